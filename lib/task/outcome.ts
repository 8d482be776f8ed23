interface Deferred<T> {
  readonly outcome: Outcome<T>;
  readonly resolve: (value: T | PromiseLike<T>) => void;
  readonly reject: (reason: unknown) => void;
}

/** The promise of background work, which notices who waits for it. Unlike a plain one, `await` calls its `then` too. */
export class Outcome<T> extends Promise<T> {
  static override readonly [Symbol.species] = Promise;
  #isObserved = false;
  #onAwaited: (() => void) | undefined;

  /** `onAwaited` is called in the async context of whoever waits. */
  static deferred<T>(onAwaited: (() => void) | undefined): Deferred<T> {
    let settlers!: Omit<Deferred<T>, 'outcome'>;
    const outcome = new Outcome<T>((resolve, reject) => (settlers = { resolve, reject }));
    outcome.#onAwaited = onAwaited;
    return { outcome, ...settlers };
  }

  /** Settles another promise as `result` does. That takes care of its failure, but is no wait for it. */
  static forward(result: unknown, { resolve, reject }: Deferred<unknown>): void {
    if (result instanceof Outcome) result.#isObserved = true;
    void watch(result, resolve, reject);
  }

  /** Has `handle` take a failure that nobody else would hear of. Fulfilled once the work and the handling have ended. */
  catchUnobserved(handle: (error: unknown) => unknown): Promise<unknown> {
    // Work may be refused at once, and `await` calls `then` only a tick later.
    return watch(this, undefined, (error) => Promise.resolve().then(() => this.#isObserved || handle(error)));
  }

  override then<A = T, B = never>(
    onFulfilled?: ((value: T) => A | PromiseLike<A>) | null,
    onRejected?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.#isObserved = true;
    const next = super.then(onFulfilled, onRejected);
    if (onFulfilled) {
      this.#onAwaited?.();
      return next;
    }
    // A `catch` is no wait, but its result may be waited for.
    const { outcome, resolve } = Outcome.deferred<A | B>(this.#onAwaited);
    resolve(next);
    return outcome;
  }
}

/** Like `then`, but an `Outcome` does not notice it. */
function watch(
  result: unknown,
  onFulfilled: ((value: unknown) => unknown) | undefined,
  onRejected: (reason: unknown) => unknown,
): Promise<unknown> {
  const promise = result instanceof Promise ? result : Promise.resolve(result);
  return Promise.prototype.then.call(promise, onFulfilled, onRejected);
}
