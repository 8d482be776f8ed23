import { AsyncLocalStorage } from 'node:async_hooks';

/** A listener's promise that has this key goes its own way: the publisher neither waits for it nor hears of its failure. */
export const DETACHED: unique symbol = Symbol.for('beanwire.detached');

export function unlessDetached(result: unknown): unknown {
  return result instanceof Promise && DETACHED in result ? undefined : result;
}

/** Taken here, since a part that loads on demand may well be loaded from within a request. */
const atImport = AsyncLocalStorage.snapshot();

/** Runs work that outlives its caller outside of the caller's transaction, request and any other `AsyncLocalStorage`. */
export function runDetached<T>(work: () => T): T {
  return atImport(work);
}
