import { LOWEST_PRECEDENCE, ORDER } from '../../beans/ordering.js';
import type { Logger } from '../../core/errors/logger.js';
import type { Class } from '../../core/runtime/objects.js';
import { declareInterfaces, type BeanType } from '../../reflection/types/token.js';
import type { Annotation, Attributes } from '../model/annotation-type.js';
import { aliasFor } from '../model/attributes.js';
import { builtInAnnotation } from '../model/define-annotation.js';
import type { MergedAnnotations } from '../model/merged-annotations.js';

interface Naming {
  /** The bean's name. By default that of the class, with a small first letter. */
  value: string;
}

/** Makes a class a bean, where it is scanned. */
export const Component = builtInAnnotation<Naming>('Component', { attributes: { value: '' }, targets: ['class'] });

function stereotype(name: string): Annotation<Naming> {
  return builtInAnnotation<Naming>(name, {
    attributes: { value: aliasFor(Component, 'value') },
    meta: [Component],
    targets: ['class'],
  });
}

export const Service = stereotype('Service');
export const Repository = stereotype('Repository');
export const Controller = stereotype('Controller');

/** On a class, the same as `@Component`. Where something is injected, the same as `@Qualifier`. */
export const Named = builtInAnnotation<Naming>('Named', { attributes: { value: '' } });

/** Any mode but `no` and `default` injects a proxy, which fetches the bean from its scope for each use. */
export type ScopedProxyMode = 'default' | 'no' | 'targetClass' | 'interfaces';

export const Scope = builtInAnnotation<{ value: string; scopeName: string; proxyMode: ScopedProxyMode }>('Scope', {
  attributes: { value: '', scopeName: aliasFor('value'), proxyMode: 'default' },
  targets: ['class', 'method'],
});

/** JSR-330's way to say `@Scope('singleton')`. */
export const Singleton = builtInAnnotation('Singleton', { meta: [Scope('singleton')], targets: ['class', 'method'] });

/** On a component or `@Bean`, builds it at its first use. Where something is injected, injects a proxy that does so. */
export const Lazy = builtInAnnotation<{ value: boolean }>('Lazy', { attributes: { value: true } });

export const DependsOn = builtInAnnotation<{ value: string[] }>('DependsOn', {
  attributes: { value: [] },
  targets: ['class', 'method'],
});

export const Primary = builtInAnnotation('Primary', { targets: ['class', 'method'] });

function markOrder(type: Class, { value }: Attributes): void {
  Object.defineProperty(type, ORDER, { value, configurable: true });
}

/** The bean's place in injected collections and among listeners. Lower goes first. */
export const Order = builtInAnnotation<{ value: number }>(
  'Order',
  { attributes: { value: LOWEST_PRECEDENCE }, targets: ['class', 'method'] },
  { mark: markOrder },
);

/** As `@Order`, and of several beans that fit one place, the one with the lowest value is chosen. */
export const Priority = builtInAnnotation<{ value: number }>(
  'Priority',
  { attributes: { value: LOWEST_PRECEDENCE }, required: ['value'], targets: ['class'], inherited: true },
  {
    mark(type, attributes) {
      if (!Object.hasOwn(type, ORDER)) markOrder(type, attributes);
    },
  },
);

/** Declares the interfaces of a class, or of what a `@Bean` method makes, by their tokens. */
export const Implements = builtInAnnotation<{ value: BeanType[] }>(
  'Implements',
  { attributes: { value: [] }, required: ['value'], targets: ['class', 'method'], repeatable: true, takesClass: true },
  { mark: (type, { value }) => declareInterfaces(type, value as BeanType[]) },
);

/** Called once the bean is injected, before `afterPropertiesSet`. It may be async. */
export const PostConstruct = builtInAnnotation('PostConstruct', { targets: ['method'] });

/** Called first when the bean is destroyed. It may be async. */
export const PreDestroy = builtInAnnotation('PreDestroy', { targets: ['method'] });

type EventClass = Class | (() => Class);

/**
 * Decides when a listener method is called, for an annotation that has `@EventListener` among its meta-annotations.
 * It is asked once for each method, at the start, and may throw to refuse it. The function that it gives is called
 * as each event is published, ahead of all listeners. It gives false to have the method called in its turn. Otherwise
 * it calls `deliver` itself, at any time or never, and the publisher waits for a promise that it gives.
 */
export type EventDispatcher = (method: {
  readonly label: string;
  readonly annotations: MergedAnnotations;
  readonly order: number;
  readonly logger: Logger;
}) => (deliver: () => unknown) => false | Promise<void> | undefined;

/** Has a method called with each event of these classes, for which the `condition`, an expression over `#event`, holds. */
export const EventListener = builtInAnnotation<{
  value: EventClass[];
  classes: EventClass[];
  condition: string;
  dispatcher: EventDispatcher | null;
}>('EventListener', {
  attributes: { value: [], classes: aliasFor('value'), condition: '', dispatcher: null },
  targets: ['method'],
  takesClass: true,
});
