import type { GenericApplicationContext, Lifecycle } from '../../index.js';
import { withAncestors } from '../ancestry.js';
import { RequestBeans } from './request-scope.js';
import { SessionBeans } from './session-scope.js';
import { Visit, type VisitCounter } from './visit.js';

const NAME = 'beanwire.requestGate';

/** Lets requests into a context. It stops before any other bean does, and that waits for those that are in. */
export class Gate implements Lifecycle, VisitCounter {
  #isOpen = true;
  /** Only a number, so that a handler that never ends does not keep its request in memory. */
  #inside = 0;
  /** Each is called when a visit leaves, until it gives true. */
  #waiting: (() => boolean)[] = [];

  /** The first use gives the context and its ancestors their scopes, unless they have their own of those names. */
  static of(context: GenericApplicationContext): Gate {
    if (context.containsLocalBean(NAME)) return context.getBean(NAME) as Gate;
    for (const each of withAncestors(context)) {
      if (!each.getRegisteredScope('request')) each.registerScope('request', new RequestBeans());
      if (!each.getRegisteredScope('session')) each.registerScope('session', new SessionBeans(each));
    }
    const gate = new Gate();
    context.registerSingleton(NAME, gate);
    return gate;
  }

  /** False once the context is stopping. */
  admit(visit: Visit): boolean {
    if (visit.isCountedBy(this)) return true;
    if (this.#isOpen) visit.addCounter(this);
    return this.#isOpen;
  }

  enter(): void {
    this.#inside++;
  }

  leave(): void {
    this.#inside--;
    if (this.#waiting.length > 0) this.#waiting = this.#waiting.filter((isDone) => !isDone());
  }

  start(): void {
    this.#isOpen = true;
  }

  stop(): Promise<void> {
    this.#isOpen = false;
    // A handler that closes the context would wait for itself.
    const caller = Visit.current();
    return new Promise((resolve) => {
      const isDone = (): boolean => {
        const others = this.#inside - (caller?.isCountedBy(this) && !caller.isOver ? 1 : 0);
        if (others === 0) resolve();
        return others === 0;
      };
      if (!isDone()) this.#waiting.push(isDone);
    });
  }

  isRunning(): boolean {
    return this.#isOpen;
  }

  /** Beyond a server, which has the last phase by default, and beyond the schedules, whose last runs may take long. */
  getPhase(): number {
    return 2 ** 32;
  }
}
