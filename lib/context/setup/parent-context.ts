import { asParent } from '../../beans/as-parent.js';
import type { ParentBeans } from '../../beans/registry/parent-beans.js';
import type { Task } from '../../core/async/task.js';
import { refusal } from '../../core/errors/beans-error.js';
import { callbackOf } from '../../core/runtime/callbacks.js';
import { describeKind } from '../../core/runtime/objects.js';
import type { Delivery } from '../events/multicaster.js';
import type { GenericApplicationContext } from '../generic-application-context.js';
import type { MessageSource } from '../messages/message-source.js';
import type { ContextParts } from './context-parts.js';

/**
 * A context answers to this key with what its children need of it, also those of another installed copy of beanwire.
 * The number counts up when `ParentContext` or `ParentBeans` changes.
 */
export const AS_PARENT: unique symbol = Symbol.for('beanwire.asParent.1');

export interface ParentContext {
  readonly context: GenericApplicationContext;
  readonly beans: ParentBeans;
  publish(event: unknown, delivery?: Delivery): Task;
  messageSource(): MessageSource | null;
}

export function showToChildren({ context, container, events, messages }: ContextParts): ParentContext {
  return {
    context,
    beans: asParent(container),
    publish: (event, delivery) => events.publish(event, delivery),
    messageSource: () => messages.source(),
  };
}

/** `code` tells an option from an argument. */
export function parentOf(child: object, given: unknown, code: 'bad-option' | 'bad-argument'): ParentContext {
  const parent = callbackOf(given, AS_PARENT)?.call(given) as ParentContext | undefined;
  if (!parent && callbackOf(given, 'getBeanDefinitionNames'))
    throw refusal(code, 'The parent is a context of another version of beanwire, which this one cannot use.', {
      hint: "Install one version for both. 'npm ls beanwire' shows who needs which.",
    });
  if (!parent) throw refusal(code, `A parent is a context, not ${describeKind(given)}.`);
  for (let next: GenericApplicationContext | undefined = parent.context; next; next = next.getParent())
    if (next === child) throw refusal(code, 'A context cannot be its own ancestor.');
  return parent;
}
