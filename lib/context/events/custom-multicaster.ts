import { completionOf } from '../../core/async/promises.js';
import { callbackOf } from '../../core/runtime/callbacks.js';
import { classOf, type Class } from '../../core/runtime/objects.js';
import type { ApplicationListener } from './application-events.js';
import type { ApplicationEventMulticaster } from './simple-multicaster.js';

interface Registration {
  /** What the multicaster has on its list. It passes on only the events that the listener hears. */
  readonly filtered: ApplicationListener;
  readonly hears: WeakSet<Class>;
}

/** Has the application's own `applicationEventMulticaster` bean deliver events, and keeps its list of listeners current. */
export class CustomMulticaster {
  readonly #registered = new Map<ApplicationListener, Registration>();

  constructor(readonly bean: ApplicationEventMulticaster) {}

  /** `hearers` are those of the `listeners` that the event is for. */
  multicast(
    event: unknown,
    listeners: readonly ApplicationListener[],
    hearers: readonly ApplicationListener[],
  ): unknown {
    if (callbackOf(this.bean, 'addApplicationListener')) {
      this.#bringUpToDate(listeners);
      for (const listener of hearers) this.#registered.get(listener)?.hears.add(classOf(event) ?? Object);
    }
    return completionOf(this.bean.multicastEvent(event, hearers), this.bean);
  }

  #bringUpToDate(listeners: readonly ApplicationListener[]): void {
    for (const [listener, { filtered }] of this.#registered) {
      if (listeners.includes(listener)) continue;
      this.#registered.delete(listener);
      this.bean.removeApplicationListener?.(filtered);
    }
    for (const listener of listeners.filter((each) => !this.#registered.has(each))) {
      const hears = new WeakSet<Class>();
      const isFor = (event: unknown): boolean => this.#registered.has(listener) && hears.has(classOf(event) ?? Object);
      const filtered = {
        onApplicationEvent: (event: unknown) => (isFor(event) ? listener.onApplicationEvent(event) : undefined),
      };
      this.#registered.set(listener, { filtered, hears });
      this.bean.addApplicationListener?.(filtered);
    }
  }
}
