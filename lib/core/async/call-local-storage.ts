import { AsyncLocalStorage } from 'node:async_hooks';
import { sharedByCopies } from '../runtime/copies.js';

/** A bean's creation, which may use its caller's values until it has ended. */
interface Borrower {
  readonly ended: boolean;
}

interface Entry<T> {
  readonly value: T;
  readonly borrower?: Borrower;
}

const storages = sharedByCopies('call-local-storages.1', () => new Map<string, AsyncLocalStorage<Entry<unknown>>>());

/**
 * An `AsyncLocalStorage` for a value that belongs to one call, such as its transaction. A singleton that the call
 * happens to build sees the value only while it is being built, so the timers and sockets that it opens do not keep it.
 */
export class CallLocalStorage<T> {
  readonly #storage: AsyncLocalStorage<Entry<T>>;

  /** Storages of one name hold the same value, also in two installed copies of a package. */
  constructor(name: string) {
    if (!storages.has(name)) storages.set(name, new AsyncLocalStorage());
    this.#storage = storages.get(name) as AsyncLocalStorage<Entry<T>>;
  }

  getStore(): T | undefined {
    const entry = this.#storage.getStore();
    return entry?.borrower?.ended ? undefined : entry?.value;
  }

  run<R>(value: T, work: () => R): R {
    return this.#storage.run({ value }, work);
  }

  enterWith(value: T): void {
    this.#storage.enterWith({ value });
  }
}

/**
 * Runs code of a bean that may outlive its caller. If there is a borrower, what that code starts loses the caller's
 * values when the borrower ends.
 */
export function lendingCallLocals<R>(findBorrower: () => Borrower | undefined, code: () => R): R {
  let run = code;
  for (const storage of storages.values()) {
    const entry = storage.getStore();
    const borrower = entry && !entry.borrower?.ended ? findBorrower() : undefined;
    const inner = run;
    if (borrower) run = () => storage.run({ value: entry?.value, borrower }, inner);
  }
  return run();
}
