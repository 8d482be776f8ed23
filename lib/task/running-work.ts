/** Work that has begun and not ended. */
export class RunningWork {
  readonly #pending = new Set<Promise<unknown>>();

  add(work: Promise<unknown>): void {
    const forget = (): boolean => this.#pending.delete(ended);
    const ended: Promise<unknown> = work.then(forget, forget);
    this.#pending.add(ended);
  }

  /** Also waits for what is added in the meantime. */
  async ended(): Promise<void> {
    while (this.#pending.size > 0) await Promise.all(this.#pending);
  }
}
