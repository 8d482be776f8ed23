import type { GenericApplicationContext, Lifecycle } from '../../index.js';
import { withAncestors } from '../ancestry.js';
import { RequestBeans } from './request-scope.js';
import { SessionBeans } from './session-scope.js';
import { Visit } from './visit.js';

const NAME = 'beanwire.requestGate';

/** Lets requests into a context. It stops before any other bean does, and that waits for those that are in. */
export class Gate implements Lifecycle {
  #isOpen = true;
  /** Each knows its index, so that it can leave at once. A Set would be rehashed again and again. */
  readonly #inside: { readonly visit: Visit; index: number }[] = [];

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
    if (this.#isOpen) this.track(visit);
    return this.#isOpen || this.#inside.some((entry) => entry.visit === visit);
  }

  track(visit: Visit): void {
    const entry = { visit, index: this.#inside.length };
    this.#inside.push(entry);
    visit.whenOver(() => {
      const last = this.#inside.pop();
      if (last && last !== entry) this.#inside[(last.index = entry.index)] = last;
    });
  }

  /**
   * Has a stop wait for a handler, until `visit.release()`. A visit is over by now if its client left while the host
   * was waiting. False if a stop has begun since then, which knows nothing of it.
   */
  hold(visit: Visit): boolean {
    const { isOver } = visit;
    if (isOver && !this.#isOpen) return false;
    visit.hold();
    if (isOver) this.track(visit);
    return true;
  }

  start(): void {
    this.#isOpen = true;
  }

  async stop(): Promise<void> {
    this.#isOpen = false;
    // A handler that closes the context would wait for itself.
    const others = this.#inside.filter(({ visit }) => visit !== Visit.current());
    await Promise.all(others.map(({ visit }) => new Promise<void>((resolve) => visit.whenOver(resolve))));
  }

  isRunning(): boolean {
    return this.#isOpen;
  }

  /** Beyond a server, which has the last phase by default, and beyond the schedules, whose last runs may take long. */
  getPhase(): number {
    return 2 ** 32;
  }
}
