import type { TransactionPhase } from '../contracts.js';
import type { State } from './life.js';

/** A call that waits for a phase of a transaction. */
export interface Synchronization {
  readonly phase: TransactionPhase;
  readonly order: number;
  /** The state of the work that asked for it, which a savepoint may have undone in a transaction that goes on. */
  readonly state: () => State;
  /** Only one that is called before the commit may fail. */
  readonly call: () => unknown;
}

const IS_DUE: Readonly<Record<TransactionPhase, (state: State) => boolean>> = {
  BEFORE_COMMIT: (state) => state === 'preparing',
  AFTER_COMMIT: (state) => state === 'committed',
  AFTER_ROLLBACK: (state) => state === 'rolled back',
  AFTER_COMPLETION: () => true,
};

/** The calls that wait for the phases of one transaction. Those of a phase go by their order, and then as they came. */
export class Synchronizations {
  readonly #before: Synchronization[] = [];
  readonly #after: Synchronization[] = [];
  #isCompleted = false;

  get isEmpty(): boolean {
    return this.#before.length + this.#after.length === 0;
  }

  get hasBeforeCommit(): boolean {
    return this.#before.length > 0;
  }

  /** One that comes after the transaction's end is called at once, and its promise is given. */
  add(synchronization: Synchronization): Promise<void> | undefined {
    (synchronization.phase === 'BEFORE_COMMIT' ? this.#before : this.#after).push(synchronization);
    return this.#isCompleted ? this.afterCompletion() : undefined;
  }

  beforeCommit(): Promise<void> {
    return callInOrder(this.#before.splice(0));
  }

  afterCompletion(): Promise<void> {
    this.#isCompleted = true;
    this.#before.length = 0;
    return callInOrder(this.#after.splice(0));
  }
}

async function callInOrder(waiting: Synchronization[]): Promise<void> {
  for (const { phase, state, call } of waiting.sort((a, b) => a.order - b.order))
    if (IS_DUE[phase](state())) await call();
}
