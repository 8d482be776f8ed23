import { LOWEST_PRECEDENCE, type Ordered } from '../../beans/ordering.js';
import { completionOf } from '../../core/async/promises.js';
import { finish, type Task } from '../../core/async/task.js';
import { callbackOf } from '../../core/runtime/callbacks.js';
import { classOf, type Class } from '../../core/runtime/objects.js';
import type { ApplicationListener } from './application-events.js';
import type { ApplicationEventMulticaster } from './simple-multicaster.js';

/** Has the application's own `applicationEventMulticaster` bean deliver events, and keeps its list of listeners current. */
export class CustomMulticaster {
  /** Each listener of the context, with what stands for it on the multicaster's list. */
  readonly #registered = new Map<ApplicationListener, ApplicationListener>();
  #ranks = new Map<ApplicationListener, number>();

  constructor(
    readonly bean: ApplicationEventMulticaster,
    private readonly hears: (listener: ApplicationListener, type: Class) => Task<boolean>,
  ) {}

  /** `hearers` are those of the `listeners` that the event is for. */
  multicast(
    event: unknown,
    listeners: readonly ApplicationListener[],
    hearers: readonly ApplicationListener[],
  ): unknown {
    if (callbackOf(this.bean, 'addApplicationListener')) this.#bringUpToDate(listeners);
    return completionOf(this.bean.multicastEvent(event, hearers), this.bean);
  }

  #bringUpToDate(listeners: readonly ApplicationListener[]): void {
    this.#ranks = new Map(listeners.map((listener, rank) => [listener, rank]));
    for (const [listener, standIn] of this.#registered) {
      if (this.#ranks.has(listener)) continue;
      this.#registered.delete(listener);
      this.bean.removeApplicationListener?.(standIn);
    }
    for (const listener of listeners.filter((each) => !this.#registered.has(each))) {
      const standIn = this.#standInFor(listener);
      this.#registered.set(listener, standIn);
      this.bean.addApplicationListener?.(standIn);
    }
  }

  /** The multicaster need not know how a listener says which events it hears. */
  #standInFor(listener: ApplicationListener): ApplicationListener & Ordered {
    // The context has asked before it hands an event over, so the answer needs no waiting.
    const supportsEventType = (type: Class): boolean =>
      this.#registered.has(listener) && finish(this.hears(listener, type)) !== false;
    return {
      supportsEventType,
      getOrder: () => this.#ranks.get(listener) ?? LOWEST_PRECEDENCE,
      onApplicationEvent: (event) =>
        supportsEventType(classOf(event) ?? Object) ? listener.onApplicationEvent(event) : undefined,
    };
  }
}
