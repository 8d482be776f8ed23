import { BeansError } from '../index.js';
import type { Savepoint, Transaction, TransactionStatus } from './contracts.js';

/** A transaction, or the part of one since a savepoint. It is begun when it is first needed. */
export class UnitOfWork implements TransactionStatus {
  state: 'active' | 'committed' | 'rolled back' = 'active';
  /** Set where a method that had joined it has failed. Its caller may have caught that, and expect a commit. */
  #doom: { readonly error: unknown } | undefined;
  #isRollbackOnly = false;
  #begun: Promise<Transaction> | undefined;
  /** Savepoints are a stack, so the parts of one unit take turns. */
  #lastPart: Promise<unknown> = Promise.resolve();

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
    return connection;
  }

  setRollbackOnly(): void {
    this.#isRollbackOnly = true;
  }

  doom(error: unknown): void {
    this.#doom ??= { error };
  }

  /** A part that can be rolled back by itself. */
  nested(): UnitOfWork {
    return new UnitOfWork(() => this.#savepoint(), this.readOnly, this);
  }

  async commit(): Promise<void> {
    if (this.#isRollbackOnly || this.#doom) await this.rollback();
    else await this.#end('committed');
    if (this.#doom && !this.#isRollbackOnly) {
      throw BeansError.of({
        code: 'rolled-back',
        message: 'The transaction was rolled back, since a method that had joined it has failed.',
        cause: this.#doom.error,
        hint: "To go on after such a failure, give that method the propagation 'NESTED' or 'REQUIRES_NEW', or noRollbackFor.",
      });
    }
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
      this.outer?.doom(error);
      throw error;
    }
  }

  async #savepoint(): Promise<Transaction> {
    const turn = this.#lastPart;
    let done = (): void => undefined;
    this.#lastPart = new Promise<void>((resolve) => (done = resolve));
    try {
      await turn;
      const connection = await this.getConnection();
      const transaction = await this.begin();
      if (!transaction.savepoint)
        throw BeansError.of({
          code: 'wrong-transaction',
          message: "The propagation 'NESTED' needs savepoints, which this manager does not have.",
        });
      const savepoint = await transaction.savepoint();
      // Once the whole has ended, its connection may be someone else's.
      const ending = (step: keyof Savepoint) => async (): Promise<void> => {
        try {
          this.#checkActive();
          await savepoint[step]();
        } finally {
          done();
        }
      };
      return {
        connection,
        commit: ending('commit'),
        rollback: ending('rollback'),
        savepoint: transaction.savepoint.bind(transaction),
      };
    } catch (error) {
      done();
      throw error;
    }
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
