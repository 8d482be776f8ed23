import { clearImmediate, clearTimeout, setImmediate, setTimeout } from 'node:timers';

/** How long the connection has to stand idle before work that a query builder may be waiting for is let in. */
export type Patience = 'a moment' | 'a second';

/** Work that waits for the connection of a transaction. */
export interface Turn<T> {
  /** Whether it needs the connection to itself, as setting or ending a savepoint does. */
  readonly isExclusive: boolean;
  /** Asked after each change. It throws to refuse the work. */
  readonly when: () => 'now' | 'later' | Patience;
  readonly run: () => T;
}

interface Waiting extends Turn<unknown> {
  readonly resolve: (result: unknown) => void;
  readonly reject: (error: unknown) => void;
}

/** Lets work onto the connection of one transaction, each as soon as it may, and otherwise in the order of arrival. */
export class Turns {
  #waiting: Waiting[] = [];
  #running = 0;
  #isExclusive = false;
  #moment: NodeJS.Immediate | undefined;
  #second: NodeJS.Timeout | undefined;

  take<T>(turn: Turn<T>): Promise<Awaited<T>> {
    return new Promise<unknown>((resolve, reject) => {
      const waiting = { ...turn, resolve, reject };
      if (!this.#tryToStart(waiting)) this.#waiting.push(waiting);
      this.#watchIdleness();
    }) as Promise<Awaited<T>>;
  }

  /** Asks all that wait anew. */
  review(): void {
    this.#waiting = this.#waiting.filter((turn) => !this.#tryToStart(turn));
    this.#watchIdleness();
  }

  /** Lets in the first that has no more patience than this. */
  #admit(idleFor: Patience): void {
    const index = this.#waiting.findIndex((turn) => this.#tryToStart(turn, idleFor));
    if (index === -1) return;
    this.#waiting.splice(index, 1);
    this.review();
  }

  /** Whether it has been dealt with, by starting or by refusing it. */
  #tryToStart(turn: Waiting, idleFor?: Patience): boolean {
    try {
      const when = turn.when();
      const isFree = turn.isExclusive ? this.#running === 0 : !this.#isExclusive;
      if (!isFree || (when !== 'now' && when !== idleFor)) return false;
    } catch (error) {
      turn.reject(error);
      return true;
    }
    this.#running++;
    this.#isExclusive = turn.isExclusive;
    const result = new Promise((resolve) => resolve(turn.run()));
    const finish = (): void => {
      this.#running--;
      this.#isExclusive = false;
      this.review();
    };
    void result.then(turn.resolve, turn.reject).finally(finish);
    return true;
  }

  #watchIdleness(): void {
    clearImmediate(this.#moment);
    clearTimeout(this.#second);
    if (this.#waiting.length === 0 || this.#running > 0) return;
    this.#moment = setImmediate(() => this.#admit('a moment'));
    this.#second = setTimeout(() => this.#admit('a second'), 1000);
  }
}
