import {
  BeanDefinitionBuilder,
  NamespaceHandlerSupport,
  type BeanValue,
  type Class,
  type ParserContext,
  type XmlElement,
} from '../lib/index.js';
import {
  enableAsync,
  enableScheduling,
  registerScheduledTasks,
  TaskExecutor,
  TaskScheduler,
  type ScheduledMethod,
} from '../lib/task/index.js';
import { copyAttributes } from './attributes.js';

const EXECUTOR_PROPERTIES = {
  'pool-size': 'poolSize',
  'queue-capacity': 'queueCapacity',
  'rejection-policy': 'rejectionPolicy',
};

export default class TaskHandler extends NamespaceHandlerSupport {
  init(): void {
    this.registerBeanDefinitionParser('annotation-driven', {
      parse(element, { registry }) {
        enableScheduling(registry, { scheduler: beanIn(element, 'scheduler') });
        enableAsync(registry, {
          executor: beanIn(element, 'executor'),
          exceptionHandler: beanIn(element, 'exception-handler'),
        });
      },
    });
    // The defaults are those of Spring's elements.
    this.registerBeanDefinitionParser('executor', {
      parse: (element, context) =>
        define(element, context, TaskExecutor, { corePoolSize: 1, queueCapacity: Infinity }, EXECUTOR_PROPERTIES),
    });
    this.registerBeanDefinitionParser('scheduler', {
      parse: (element, context) =>
        define(element, context, TaskScheduler, { poolSize: 1 }, { 'pool-size': 'poolSize' }),
    });
    this.registerBeanDefinitionParser('scheduled-tasks', { parse: parseScheduledTasks });
  }
}

function beanIn(element: XmlElement, attribute: string): BeanValue | undefined {
  const name = element.getAttribute(attribute).trim();
  return name === '' ? undefined : { kind: 'idref', name, source: element.getAttributeNode(attribute)?.valueSource };
}

function define(
  element: XmlElement,
  context: ParserContext,
  type: Class,
  defaults: object,
  properties: Readonly<Record<string, string>>,
): void {
  const builder = BeanDefinitionBuilder.genericBeanDefinition(type);
  for (const [name, value] of Object.entries(defaults)) builder.addPropertyValue(name, value);
  copyAttributes(element, context, builder, properties);
  context.registry.registerBeanDefinition(element.getAttribute('id').trim(), builder.getBeanDefinition());
}

function parseScheduledTasks(element: XmlElement, context: ParserContext): void {
  const methods = element.children.map((task): ScheduledMethod => {
    const [cron, zone, fixedRate, fixedDelay, initialDelay] = [
      'cron',
      'zone',
      'fixed-rate',
      'fixed-delay',
      'initial-delay',
    ].map((name) => task.getAttribute(name));
    const schedule = { cron, zone, fixedRate, fixedDelay, initialDelay };
    return {
      beanName: task.getAttribute('ref').trim(),
      methodName: task.getAttribute('method').trim(),
      schedule,
      source: task.source,
    };
  });
  registerScheduledTasks(context.registry, methods, {
    scheduler: beanIn(element, 'scheduler'),
    source: element.source,
  });
}
