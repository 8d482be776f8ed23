import { BeansError, type ProblemReport } from '../../index.js';
import type { Savepoint, Transaction } from '../contracts.js';
import { Turns, type Admission } from './turns.js';
import type { UnitOfWork } from './unit-of-work.js';

const OVERLAP: ProblemReport = {
  message:
    'The transaction was rolled back, since the rollback of a part of it has undone work that ran beside that part.',
  hint:
    "Await a 'NESTED' method or a query builder's transaction before the next query or event. " +
    "Inside the builder's transaction, send queries through the object that its callback is given.",
};

/** A savepoint that is set. */
interface Mark {
  readonly part: UnitOfWork;
  /** The units outside of the part that have worked since, and when they last did. A rollback undoes their work too. */
  readonly bystanders: Map<UnitOfWork, number>;
}

/** What a statement of the application's, or of a query builder's, does with a savepoint of its own. */
export interface SavepointStep {
  readonly action: 'set' | 'undo';
  readonly name: string;
}

/**
 * The savepoints of one transaction. They are a stack on one connection, while the work that wants them is concurrent.
 *
 * So parts take turns, and other work that is undone with a part dooms its own unit. A query builder's transaction is
 * not followed by the async context: work that comes while it is open may be beside it, and should wait, or inside its
 * callback, where waiting would deadlock. Such work waits until the builder ends or leaves the connection idle.
 */
export class Savepoints {
  readonly #turns = new Turns();
  readonly #stack: Mark[] = [];
  /** Counts statements and events, to tell which have come since a savepoint. */
  #time = 0;
  /** When each of the application's own savepoints was set, and the stretches of time that it has undone with them. */
  readonly #ownSavepoints = new Map<string, number>();
  readonly #undone: (readonly [from: number, to: number])[] = [];

  /** Has a statement of the unit sent in its turn. */
  send<T>(unit: UnitOfWork, send: () => T, steps: readonly SavepointStep[]): Promise<Awaited<T>> {
    return this.#turns.take({
      isExclusive: false,
      when: () => {
        unit.checkAlive();
        return this.#marksAbove(unit).at(-1)?.part.isBuilders ? 'after a short pause' : 'now';
      },
      run: () => {
        for (const { part, bystanders } of this.#stack) if (!unit.isWithin(part)) bystanders.set(unit, ++this.#time);
        for (const step of steps) this.#noteOwnStep(unit, step);
        return send();
      },
    });
  }

  /** Gives a function that tells whether the application has since gone back to a savepoint of its own from before the event. */
  noteEvent(unit: UnitOfWork): () => boolean {
    const time = ++this.#time;
    // While a builder's transaction is open, the event may be about the work of that.
    for (const { part, bystanders } of this.#stack)
      if (part.isBuilders && !unit.isWithin(part)) bystanders.set(unit, time);
    return () => this.#undone.some(([from, to]) => from < time && time < to);
  }

  /** Sets the part's savepoint in its turn, and gives the part as a transaction. */
  set(part: UnitOfWork, outer: UnitOfWork, whole: Transaction): Promise<Transaction> {
    const savepoint = whole.savepoint?.bind(whole);
    if (!savepoint)
      throw BeansError.of({
        code: 'wrong-transaction',
        message: "The propagation 'NESTED' needs savepoints, which this manager does not have.",
      });
    const when = (): Admission => {
      part.checkAlive();
      const others = this.#marksAbove(outer);
      if (others.length === 0) return 'now';
      return others.every((other) => other.part.isBuilders) ? 'after a long pause' : 'later';
    };
    const run = async (): Promise<Transaction> => {
      if (this.#marksAbove(outer).length > 0) part.warnOfWait();
      const own = await savepoint();
      const mark = { part, bystanders: new Map<UnitOfWork, number>() };
      this.#stack.push(mark);
      return {
        connection: whole.connection,
        savepoint,
        commit: () => this.#remove(mark, outer, 'commit', () => this.#release(mark, own, outer)),
        rollback: () => this.#remove(mark, outer, 'rollback', () => this.#undo(mark, own, outer)),
      };
    };
    return this.#turns.take({ isExclusive: true, when, run });
  }

  /** A unit has failed, so what waits for it is refused. */
  review(): void {
    this.#turns.review();
  }

  #noteOwnStep(unit: UnitOfWork, { action, name }: SavepointStep): void {
    const since = this.#ownSavepoints.get(name) ?? 0;
    if (action === 'set') this.#ownSavepoints.set(name, ++this.#time);
    else this.#undone.push([since, ++this.#time]);
    const mark = this.#stack.find(({ part }) => part === unit);
    if (action === 'undo' && mark) doomBystanders(mark, since);
  }

  /** The savepoints that were set after the unit's own, the innermost last. */
  #marksAbove(unit: UnitOfWork): Mark[] {
    return this.#stack.slice(this.#stack.findIndex(({ part }) => part === unit) + 1);
  }

  #remove(mark: Mark, outer: UnitOfWork, ending: 'commit' | 'rollback', step: () => Promise<void>): Promise<void> {
    const isOnTop = (): boolean => this.#marksAbove(mark.part).every(({ part }) => part.isWithin(mark.part));
    const when = (): Admission => {
      // Once the whole has ended, its connection may be someone else's.
      outer.checkAlive();
      return isOnTop() ? 'now' : 'after a long pause';
    };
    const run = async (): Promise<void> => {
      const position = this.#stack.indexOf(mark);
      if (isOnTop()) return step().finally(() => this.#stack.splice(position));
      // Another's savepoint lies above it, and may be waiting for it. Its work is kept by leaving its own where it is.
      this.#stack.splice(position, 1);
      if (ending === 'rollback') outer.doom(OVERLAP);
    };
    return this.#turns.take({ isExclusive: true, when, run });
  }

  async #release(mark: Mark, savepoint: Savepoint, outer: UnitOfWork): Promise<void> {
    try {
      await savepoint.commit();
    } catch (error) {
      if (outer.isAlive) await this.#undo(mark, savepoint, outer).catch(() => undefined);
      throw error;
    }
  }

  async #undo(mark: Mark, savepoint: Savepoint, outer: UnitOfWork): Promise<void> {
    doomBystanders(mark, 0);
    try {
      await savepoint.rollback();
    } catch (cause) {
      outer.doom({ message: 'The transaction was rolled back, since a part of it could not be undone.', cause });
      throw cause;
    }
  }
}

function doomBystanders({ bystanders }: Mark, since: number): void {
  for (const [unit, time] of bystanders) if (time > since) unit.doom(OVERLAP);
}
