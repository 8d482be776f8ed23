import { BeansError, type ProblemReport } from '../index.js';
import type { Transaction, TransactionStatus } from './contracts.js';

const OVERLAP: ProblemReport = {
  message:
    "The transaction was rolled back, since a 'NESTED' method that failed has undone other work that ran beside it.",
  hint: "Await a 'NESTED' method before the next query, or give the other work that propagation too.",
};

/** A transaction, or the part of one since a savepoint. It is begun when it is first needed. */
export class UnitOfWork implements TransactionStatus {
  state: 'active' | 'committed' | 'rolled back' = 'active';
  /** Why it cannot be committed. Its owner may have caught the failure behind that, and expect a commit. */
  #doom: ProblemReport | undefined;
  #isRollbackOnly = false;
  #begun: Promise<Transaction> | undefined;
  /** Savepoints are a stack, so the parts of one unit take turns. */
  #lastPart: Promise<unknown> = Promise.resolve();
  #unfinishedParts = 0;
  /** How often its own work, and not that of a part, has asked for the connection. */
  #uses = 0;

  constructor(
    private readonly open: () => Promise<Transaction>,
    readonly readOnly: boolean,
    readonly outer?: UnitOfWork,
  ) {}

  get hasBegun(): boolean {
    return this.#begun !== undefined;
  }

  begin(): Promise<Transaction> {
    return (this.#begun ??= this.open());
  }

  async getConnection(): Promise<unknown> {
    this.#checkActive();
    const { connection } = await this.begin();
    this.#checkActive();
    this.#uses++;
    return connection;
  }

  setRollbackOnly(): void {
    this.#isRollbackOnly = true;
  }

  doom(cause: unknown): void {
    this.#doom ??= {
      message: 'The transaction was rolled back, since a method that had joined it has failed.',
      cause,
      hint: "To go on after such a failure, give that method the propagation 'NESTED' or 'REQUIRES_NEW', or noRollbackFor.",
    };
  }

  /** A part that can be rolled back by itself. */
  nested(): UnitOfWork {
    return new UnitOfWork(() => this.#savepoint(), this.readOnly, this);
  }

  async commit(): Promise<void> {
    // Half of a part must not be committed.
    while (this.#unfinishedParts > 0) await this.#lastPart;
    if (this.#isRollbackOnly || this.#doom) await this.rollback();
    else await this.#end('committed');
    if (this.#doom && !this.#isRollbackOnly) throw BeansError.of({ ...this.#doom, code: 'rolled-back' });
  }

  rollback(): Promise<void> {
    return this.#end('rolled back');
  }

  async #end(state: 'committed' | 'rolled back'): Promise<void> {
    this.state = state;
    // A failure to begin has reached whoever needed the transaction.
    const transaction = await this.#begun?.catch(() => undefined);
    try {
      await (state === 'committed' ? transaction?.commit() : transaction?.rollback());
    } catch (error) {
      this.state = 'rolled back';
      throw error;
    }
  }

  async #savepoint(): Promise<Transaction> {
    const endTurn = await this.#takeTurn();
    try {
      this.#checkActive();
      const transaction = await this.begin();
      if (!transaction.savepoint)
        throw BeansError.of({
          code: 'wrong-transaction',
          message: "The propagation 'NESTED' needs savepoints, which this manager does not have.",
        });
      const doomOverlapping = this.#watchUses();
      // Whoever has just been given the connection sends its statement first.
      await Promise.resolve();
      this.#checkActive();
      const savepoint = await transaction.savepoint();
      const rollback = async (): Promise<void> => {
        try {
          await savepoint.rollback();
          doomOverlapping();
        } catch (error) {
          this.doom(error);
          throw error;
        }
      };
      const commit = async (): Promise<void> => {
        try {
          await savepoint.commit();
        } catch (error) {
          await rollback().catch(() => undefined);
          throw error;
        }
      };
      // Once the whole has ended, its connection may be someone else's.
      const ending = (step: () => Promise<void>) => async (): Promise<void> => {
        try {
          this.#checkActive();
          await step();
        } finally {
          endTurn();
        }
      };
      return {
        connection: transaction.connection,
        commit: ending(commit),
        rollback: ending(rollback),
        savepoint: transaction.savepoint.bind(transaction),
      };
    } catch (error) {
      endTurn();
      throw error;
    }
  }

  /** Gives the function that ends the turn. */
  async #takeTurn(): Promise<() => void> {
    const previous = this.#lastPart;
    let release = (): void => undefined;
    this.#lastPart = new Promise<void>((resolve) => (release = resolve));
    this.#unfinishedParts++;
    await previous;
    return () => {
      this.#unfinishedParts--;
      release();
    };
  }

  /** A rollback to a savepoint undoes all since then, whoever did it. Gives the function that dooms the units that lose work so. */
  #watchUses(): () => void {
    const uses = this.#uses;
    const doomOuter = this.outer && this.outer.#watchUses();
    return () => {
      if (this.#uses > uses) this.#doom ??= OVERLAP;
      doomOuter?.();
    };
  }

  #checkActive(): void {
    if (this.state !== 'active') throw endedError(this.state);
    if (this.outer) this.outer.#checkActive();
  }
}

export function endedError(state: string): Error {
  return BeansError.of({
    code: 'wrong-transaction',
    message: `This work belongs to a transaction that has been ${state}.`,
    hint: "Await all work before the method ends. For work that is meant to go on, use the propagation 'REQUIRES_NEW'.",
  });
}
