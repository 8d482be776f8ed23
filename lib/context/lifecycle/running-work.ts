import type { BackgroundWork } from './background-work.js';

/** @internal Work that a bean has accepted and that has not ended. The context waits for it when it stops or closes. */
export class RunningWork implements BackgroundWork {
  isHeldOpen = false;
  readonly #pending = new Set<{ readonly name: string }>();
  readonly #whenIdle: (() => void)[] = [];

  constructor(private readonly onAbandoned: () => unknown) {}

  get isIdle(): boolean {
    return this.#pending.size === 0;
  }

  /** Gives the function to call when the work has ended. */
  begin(name: string): () => void {
    const work = { name };
    this.#pending.add(work);
    return () => {
      this.#pending.delete(work);
      if (this.isIdle) for (const resume of this.#whenIdle.splice(0)) resume();
    };
  }

  /** Also waits for what begins in the meantime. */
  async ended(): Promise<void> {
    while (!this.isIdle) await new Promise<void>((resolve) => this.#whenIdle.push(resolve));
  }

  unfinished(): string[] {
    return Array.from(this.#pending, ({ name }) => name);
  }

  abandon(): unknown {
    this.isHeldOpen = false;
    return this.onAbandoned();
  }
}
