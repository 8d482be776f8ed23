import { AsyncLocalStorage } from 'node:async_hooks';
import { lendingCallLocals } from '../../../core/async/call-local-storage.js';
import { isNativePromise } from '../../../core/async/promises.js';
import { settled, type Task } from '../../../core/async/task.js';
import type { Source } from '../../../core/places/source.js';
import type { Creation } from './creation.js';
import { beanFailure } from './failures.js';
import { now } from './timings.js';

/** A bean, and the step of it that has given a promise. */
export interface Wait {
  readonly label: string;
  readonly step: string;
}

/**
 * Calls the user's code on behalf of a bean. That code may ask the container for more beans, so it is
 * remembered whose code is running: a cycle through it is then seen as one, and does not deadlock.
 */
export class UserCode {
  /** The last promise that a creation had to wait for, for messages. */
  lastWait: Wait | undefined;
  /** The promises that are being waited for now, the oldest first. */
  readonly waits = new Set<Wait>();
  /** Knows whose code a shortcut is running. */
  implied: { current(): Creation | undefined } | undefined;
  #running: Creation | undefined;
  readonly #acrossAwaits = new AsyncLocalStorage<Creation>();
  #asyncRequests = 0;

  /** The creation on whose behalf the calling code runs, if it is still under way. */
  current(): Creation | undefined {
    const creation =
      this.#running ?? this.implied?.current() ?? (this.#asyncRequests > 0 ? this.#acrossAwaits.getStore() : undefined);
    return creation?.ended ? undefined : creation;
  }

  /** Follows callbacks across their awaits while a task runs. That slows all promises, so it is turned off after. */
  *followingAwaits<T>(task: Task<T>): Task<T> {
    this.#asyncRequests++;
    try {
      return yield* task;
    } finally {
      if (--this.#asyncRequests === 0) this.#acrossAwaits.disable();
    }
  }

  /** `step` completes "'pool' failed in ...". A promise is waited for. */
  *run<T>(creation: Creation, step: string, code: () => T, source?: Source): Task<Awaited<T>> {
    const result = this.begin(creation, step, code, source);
    return (isNativePromise(result) ? yield* this.complete(creation, step, result, source) : result) as Awaited<T>;
  }

  /** The first half of `run`, which needs no task. A promise that it gives has to go to `complete`. */
  begin<T>(creation: Creation, step: string, code: () => T, source?: Source): T {
    const start = now();
    try {
      return this.enter(creation, code);
    } catch (error) {
      throw failureOf(creation, step, error, source);
    } finally {
      creation.ownDuration += now() - start;
    }
  }

  /** The second half of `run`. */
  *complete(creation: Creation, step: string, pending: Promise<unknown>, source?: Source): Task<unknown> {
    const start = now();
    try {
      this.lastWait = { label: creation.plan.label, step };
      return yield* this.waitFor(this.lastWait, pending);
    } catch (error) {
      throw failureOf(creation, step, error, source);
    } finally {
      creation.ownDuration += now() - start;
    }
  }

  *waitFor(wait: Wait, result: unknown): Task<unknown> {
    this.waits.add(wait);
    try {
      return yield* settled(result);
    } finally {
      this.waits.delete(wait);
    }
  }

  /** As `run`, but the result and any error pass as they are. */
  enter<T>(creation: Creation, code: () => T): T {
    const outer = this.#running;
    this.#running = creation;
    creation.isInUserCode = true;
    // A prototype lives as long as whoever asked for it. Any other bean outlives the call that happens to build it.
    const run = (): T =>
      lendingCallLocals(() => creation.lineage().find(({ plan }) => plan.scope !== 'prototype'), code);
    try {
      return this.#asyncRequests > 0 ? this.#acrossAwaits.run(creation, run) : run();
    } finally {
      this.#running = outer;
    }
  }
}

function failureOf(creation: Creation, step: string, error: unknown, source: Source | undefined): Error {
  const plans = creation.lineage().map(({ plan }) => plan);
  return beanFailure(plans, step, error, source);
}
