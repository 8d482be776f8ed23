import type { Logger } from '../../index.js';

/** After so many milliseconds, a wait that may never end is reported. */
export const STALL = 10_000;

/** The work that a commit has to wait for, since half of it must not be committed. */
export class Participants {
  readonly #present = new Set<{ readonly label: string }>();
  #wake: (() => void) | undefined;

  get isEmpty(): boolean {
    return this.#present.size === 0;
  }

  /** Gives the function to call when the work has ended. */
  add(label: string): () => void {
    const participant = { label };
    this.#present.add(participant);
    return () => {
      this.#present.delete(participant);
      if (this.isEmpty) this.interrupt();
    };
  }

  /** Resolves when the last has ended, or on `interrupt`. */
  async waitFor(owner: string, logger: Logger): Promise<void> {
    const timer = setTimeout(() => {
      const labels = new Set([...this.#present].map(({ label }) => label));
      logger.warn(
        `The commit of ${owner} has waited ${STALL / 1000} s for ${[...labels].join(', ')}, which it did not await. ` +
          'Start work that is meant to go on with runDetached or @Async.',
      );
    }, STALL).unref();
    await new Promise<void>((resolve) => (this.#wake = resolve));
    clearTimeout(timer);
  }

  interrupt(): void {
    this.#wake?.();
  }
}
