/** How long a singleton took to build, in milliseconds. */
export interface BeanTiming {
  readonly name: string;
  /** When it was begun, counted from the start of the process. */
  readonly start: number;
  /** Until it was finished, with the time for the beans that it needed. */
  readonly duration: number;
  /** The part that its own code ran or waited, with that of its inner beans and prototypes. */
  readonly ownDuration: number;
}

/** Unlike `performance.now()`, this has Node load nothing. */
export function now(): number {
  return process.uptime() * 1000;
}

/** The timings of a context's singletons. Few programs ask for them, so they are kept as bare numbers. */
export class Timings {
  readonly #names: string[] = [];
  readonly #figures: number[] = [];

  record(name: string, start: number, ownDuration: number): void {
    this.#names.push(name);
    this.#figures.push(start, now() - start, ownDuration);
  }

  /** Adds what a finished bean has taken since, to make its product or to start. */
  extend(name: string, duration: number): void {
    const index = this.#names.lastIndexOf(name);
    if (index === -1) return;
    for (const at of [3 * index + 1, 3 * index + 2]) this.#figures[at] = (this.#figures[at] ?? 0) + duration;
  }

  /** In the order in which the beans were finished. */
  list(): BeanTiming[] {
    return this.#names.map((name, index) => {
      const [start = 0, duration = 0, ownDuration = 0] = this.#figures.slice(3 * index, 3 * index + 3);
      return { name, start, duration, ownDuration };
    });
  }
}
