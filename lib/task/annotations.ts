import { defineAnnotation, type Annotation } from '../index.js';
import type { Duration } from './durations.js';

interface ScheduledAttributes {
  cron: string;
  zone: string;
  fixedRate: Duration | undefined;
  fixedDelay: Duration | undefined;
  initialDelay: Duration | undefined;
}

/** Has a method called by a cron expression, at a fixed rate or with a fixed delay. Text may have placeholders. */
export const Scheduled: Annotation<ScheduledAttributes> = defineAnnotation<ScheduledAttributes>('Scheduled', {
  id: 'beanwire.@Scheduled',
  attributes: { cron: '', zone: '', fixedRate: undefined, fixedDelay: undefined, initialDelay: undefined },
  targets: ['method'],
  repeatable: true,
});

/** Has a method, or each async method of a class, run by an executor. `value` is the name of that executor's bean. */
export const Async: Annotation<{ value: string }> = defineAnnotation('Async', {
  id: 'beanwire.@Async',
  attributes: { value: '' },
  targets: ['class', 'method'],
  inherited: true,
});
