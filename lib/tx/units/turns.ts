import { clearImmediate, clearTimeout, setImmediate, setTimeout } from 'node:timers';

/** How long the connection has stood idle: for one turn of the event loop, or for `LONG_PAUSE`. */
type Pause = 'after a short pause' | 'after a long pause';

/** When work may begin. A pause is for work that should wait for another's, unless that is itself waiting for this. */
export type Admission = 'now' | 'later' | Pause;

const LONG_PAUSE = 1000;

/** Work that waits for the connection of a transaction. */
export interface Turn<T> {
  /** Whether it needs the connection to itself, as setting or ending a savepoint does. */
  readonly isExclusive: boolean;
  /** Asked after each change. It throws to refuse the work. */
  readonly when: () => Admission;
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
  #shortPause: NodeJS.Immediate | undefined;
  #longPause: NodeJS.Timeout | undefined;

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

  /** Lets in the first that has been waiting for such a pause. */
  #admit(pause: Pause): void {
    const index = this.#waiting.findIndex((turn) => this.#tryToStart(turn, pause));
    if (index === -1) return;
    this.#waiting.splice(index, 1);
    this.review();
  }

  /** Whether it has been dealt with, by starting or by refusing it. */
  #tryToStart(turn: Waiting, pause?: Pause): boolean {
    try {
      const when = turn.when();
      const isFree = turn.isExclusive ? this.#running === 0 : !this.#isExclusive;
      if (!isFree || (when !== 'now' && when !== pause)) return false;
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
    clearImmediate(this.#shortPause);
    clearTimeout(this.#longPause);
    if (this.#waiting.length === 0 || this.#running > 0) return;
    this.#shortPause = setImmediate(() => this.#admit('after a short pause'));
    this.#longPause = setTimeout(() => this.#admit('after a long pause'), LONG_PAUSE);
  }
}
