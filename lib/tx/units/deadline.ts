import type { Transaction } from '../contracts.js';

/** A longer delay would make a timer fire at once. */
const LONGEST_DELAY = 2 ** 31 - 1;

export interface Deadline {
  readonly seconds: number;
  /** Resolves when the transaction has ended. */
  readonly ended: Promise<void>;
  /** Called when the time is up. Gives the error for whoever still waits for the transaction to begin. */
  readonly expire: () => Error;
}

/** Begins a transaction whose time is limited. The wait for a connection counts. */
export function beginWithDeadline(
  begin: () => Promise<Transaction>,
  { seconds, ended, expire }: Deadline,
): Promise<Transaction> {
  return new Promise((resolve, reject) => {
    const beginning = begin();
    // A transaction that begins too late is nobody's, and has to give its connection back.
    let interrupt = (): void => void beginning.then((late) => late.rollback()).catch(() => undefined);
    const timer = setTimeout(
      () => {
        interrupt();
        reject(expire());
      },
      Math.min(seconds * 1000, LONGEST_DELAY),
    );
    void ended.then(() => clearTimeout(timer));
    beginning.then((transaction) => {
      interrupt = () => transaction.cancel?.();
      resolve(transaction);
    }, reject);
  });
}
