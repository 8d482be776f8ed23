import { sameInAllCopies } from '../runtime/copies.js';
import type { Task } from './task.js';

/**
 * Thrown by synchronous code that needs a module which is not in yet. `whenLoaded` waits for it and
 * tries again, so that linking and conversion read as plain code and stay synchronous once all is loaded.
 */
@sameInAllCopies
export class StillLoading extends Error {
  constructor(readonly loaded: Promise<unknown>) {
    super('A module is still loading.');
  }
}

/** Runs `attempt`, which must be safe to repeat, until it needs no further module. */
export function* whenLoaded<T>(attempt: () => T): Task<T> {
  for (;;) {
    try {
      return attempt();
    } catch (error) {
      if (!(error instanceof StillLoading)) throw error;
      yield error.loaded;
    }
  }
}

/** Something that is imported at its first use. */
export class Loadable<T> {
  readonly #load: () => Promise<{ value: T }>;
  #loading: Promise<void> | undefined;
  #outcome: { value: T } | { error: unknown } | undefined;

  constructor(load: () => Promise<{ value: T }>) {
    this.#load = load;
  }

  /** Starts to load. The promise never rejects: `get` throws the failure. */
  load(): Promise<void> {
    return (this.#loading ??= this.#load().then(
      (loaded) => void (this.#outcome = loaded),
      (error: unknown) => void (this.#outcome = { error }),
    ));
  }

  /** The value, if it has been loaded. */
  peek(): T | undefined {
    return this.#outcome && 'value' in this.#outcome ? this.#outcome.value : undefined;
  }

  /** @throws StillLoading */
  get(): T {
    if (!this.#outcome) throw new StillLoading(this.load());
    if ('error' in this.#outcome) throw this.#outcome.error;
    return this.#outcome.value;
  }
}
