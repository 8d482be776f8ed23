import { BeansError, type ProblemReport } from '../../index.js';
import type { Savepoint, Transaction } from '../contracts.js';
import { Turns, type Patience } from './turns.js';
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
  /** The units outside of the part that have worked since. A rollback to the savepoint undoes their work too. */
  readonly bystanders: Set<UnitOfWork>;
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

  /** Has a statement of the unit sent in its turn. */
  send<T>(unit: UnitOfWork, send: () => T): Promise<Awaited<T>> {
    return this.#turns.take({
      isExclusive: false,
      when: () => {
        unit.checkAlive();
        return this.#marksAbove(unit).at(-1)?.part.isBuilders ? 'a moment' : 'now';
      },
      run: () => {
        for (const { part, bystanders } of this.#stack) if (!unit.isWithin(part)) bystanders.add(unit);
        return send();
      },
    });
  }

  /** An event that is published while a builder's transaction is open may be about the work of that. */
  noteEvent(unit: UnitOfWork): void {
    for (const { part, bystanders } of this.#marksAbove(unit)) if (part.isBuilders) bystanders.add(unit);
  }

  /** Sets the part's savepoint in its turn, and gives the part as a transaction. */
  set(part: UnitOfWork, outer: UnitOfWork, whole: Transaction): Promise<Transaction> {
    const savepoint = whole.savepoint?.bind(whole);
    if (!savepoint)
      throw BeansError.of({
        code: 'wrong-transaction',
        message: "The propagation 'NESTED' needs savepoints, which this manager does not have.",
      });
    const when = (): 'now' | 'later' | Patience => {
      part.checkAlive();
      const others = this.#marksAbove(outer);
      if (others.length === 0) return 'now';
      return others.every((other) => other.part.isBuilders) ? 'a second' : 'later';
    };
    const run = async (): Promise<Transaction> => {
      if (this.#marksAbove(outer).length > 0) part.warnOfWait();
      const own = await savepoint();
      const mark = { part, bystanders: new Set<UnitOfWork>() };
      this.#stack.push(mark);
      return {
        connection: whole.connection,
        savepoint,
        commit: () => this.#remove(mark, outer, () => this.#release(mark, own, outer)),
        rollback: () => this.#remove(mark, outer, () => this.#undo(mark, own, outer)),
      };
    };
    return this.#turns.take({ isExclusive: true, when, run });
  }

  /** The part has gone back to a savepoint of its own making, at a time that is not known. */
  noteUndone(part: UnitOfWork): void {
    for (const bystander of this.#stack.find((mark) => mark.part === part)?.bystanders ?? []) bystander.doom(OVERLAP);
  }

  /** A unit has failed, so what waits for it is refused. */
  review(): void {
    this.#turns.review();
  }

  /** The savepoints that were set after the unit's own, the innermost last. */
  #marksAbove(unit: UnitOfWork): Mark[] {
    return this.#stack.slice(this.#stack.findIndex(({ part }) => part === unit) + 1);
  }

  #remove(mark: Mark, outer: UnitOfWork, step: () => Promise<void>): Promise<void> {
    return this.#turns.take({
      isExclusive: true,
      when: () => {
        // Once the whole has ended, its connection may be someone else's.
        outer.checkAlive();
        return this.#marksAbove(mark.part).every(({ part }) => part.isWithin(mark.part)) ? 'now' : 'later';
      },
      run: () => step().finally(() => this.#stack.splice(this.#stack.indexOf(mark))),
    });
  }

  async #release(mark: Mark, savepoint: Savepoint, outer: UnitOfWork): Promise<void> {
    try {
      await savepoint.commit();
    } catch (error) {
      if (outer.isAlive) await this.#undo(mark, savepoint, outer).catch(() => undefined);
      throw error;
    }
  }

  async #undo({ part }: Mark, savepoint: Savepoint, outer: UnitOfWork): Promise<void> {
    this.noteUndone(part);
    try {
      await savepoint.rollback();
    } catch (cause) {
      outer.doom({ message: 'The transaction was rolled back, since a part of it could not be undone.', cause });
      throw cause;
    }
  }
}
