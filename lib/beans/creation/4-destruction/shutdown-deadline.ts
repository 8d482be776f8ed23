import { now } from '../tracking/timings.js';

/** The longest delay that a timer takes. Beyond it, Node fires at once. */
const LONGEST_DELAY = 2 ** 31 - 1;
const MOST_LISTED = 50;

/** The timer keeps the process alive, or a promise that nothing will settle would end it half-closed. */
export function startTimer(delay: number, onDue: () => void): NodeJS.Timeout {
  return setTimeout(onDue, Math.min(delay, LONGEST_DELAY));
}

/** The time by which one whole shutdown has to be done, and what was left undone by then. */
export class ShutdownDeadline {
  readonly stillRunning = new Set<string>();
  readonly neverReached: string[] = [];
  readonly #begun = now();
  readonly #timer: NodeJS.Timeout | undefined;
  #hasPassed = false;

  constructor(
    private readonly timeout: number,
    private readonly onPassed: () => void,
  ) {
    if (timeout !== Infinity) this.#timer = startTimer(timeout, () => this.#pass());
  }

  get hasPassed(): boolean {
    return this.#hasPassed;
  }

  /** True if this call is the first to find that the time is up. */
  checkClock(): boolean {
    if (this.#hasPassed || now() - this.#begun <= this.timeout) return false;
    this.#pass();
    return true;
  }

  cancel(): void {
    clearTimeout(this.#timer);
  }

  report(): string {
    return [
      `The shutdown is not done after ${this.timeout} ms (limits.shutdownTimeout), and ends here.`,
      ...listed('Still running:', [...this.stillRunning]),
      ...listed('Never reached:', this.neverReached),
    ].join('\n');
  }

  #pass(): void {
    this.cancel();
    this.#hasPassed = true;
    this.onPassed();
  }
}

function listed(heading: string, steps: readonly string[]): string[] {
  const lines = steps.slice(0, MOST_LISTED);
  if (steps.length > MOST_LISTED) lines.push(`and ${steps.length - MOST_LISTED} more`);
  return lines.length === 0 ? [] : [heading, ...lines.map((line) => `  ${line}`)];
}
