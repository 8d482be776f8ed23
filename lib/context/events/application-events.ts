import { sameInAllCopies } from '../../core/runtime/copies.js';
import type { Class } from '../../core/runtime/objects.js';
import type { GenericApplicationContext } from '../generic-application-context.js';

/** Hears the events of its context and of that context's children. The method alone makes a bean a listener. */
export interface ApplicationListener<E = unknown> {
  /** A promise is waited for before the next listener is called. */
  onApplicationEvent(event: E): unknown;
  /** Asked with the class of each event. Without it, the listener hears all. */
  supportsEventType?(type: Class): boolean;
}

/** A base for events. Any other value can be published too, and arrives as it is. */
@sameInAllCopies
export class ApplicationEvent<S = unknown> {
  readonly timestamp: number = Date.now();

  constructor(readonly source: S) {}
}

/** All singletons are built, and the lifecycle beans that start by themselves are running. */
@sameInAllCopies
export class ContextRefreshedEvent extends ApplicationEvent<GenericApplicationContext> {}

/** `start()` has started the lifecycle beans. */
@sameInAllCopies
export class ContextStartedEvent extends ApplicationEvent<GenericApplicationContext> {}

/** `stop()` has stopped the lifecycle beans. */
@sameInAllCopies
export class ContextStoppedEvent extends ApplicationEvent<GenericApplicationContext> {}

/** The context is about to stop and destroy its beans, which all still work. */
@sameInAllCopies
export class ContextClosedEvent extends ApplicationEvent<GenericApplicationContext> {}
