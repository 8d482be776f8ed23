import type { ShutdownSteps } from '../../beans/creation/4-destruction/shutdown-steps.js';
import type { Task } from '../../core/async/task.js';

/** @internal The key under which a lifecycle bean, such as an executor, has its `BackgroundWork`. */
export const BACKGROUND_WORK: unique symbol = Symbol.for('beanwire.backgroundWork.1');

/** @internal What a bean runs for other beans, which may hand it more from their own `stop()` and destroy callbacks. */
export interface BackgroundWork {
  /** Set while the context stops or closes. The bean then accepts work even after its `stop()` and `destroy()`. */
  isHeldOpen: boolean;
  readonly isIdle: boolean;
  ended(): Promise<void>;
  /** The names of what has not ended, for messages. */
  unfinished(): string[];
  /**
   * Nobody will wait any longer, so the bean rejects the work that has not begun, and accepts no more. It may give a
   * promise, to have those failures handled while the other beans are still there.
   */
  abandon(): unknown;
}

/** Has each step of a stop or a shutdown wait for the background work that the steps before it have handed in. */
export class BackgroundDrain {
  readonly #held = new Map<string, BackgroundWork>();
  /** Those whose bean has had its turn to stop. Until then, work may be waiting for a bean of a later phase to end it. */
  readonly #awaited = new Set<BackgroundWork>();
  /** Those that have outlasted one wait, and would only hold up each further step as long. */
  readonly #overdue = new Set<BackgroundWork>();

  constructor(private readonly steps: ShutdownSteps) {}

  holdOpen(beans: ReadonlyMap<string, object>): void {
    for (const [name, bean] of beans) {
      if (!(BACKGROUND_WORK in bean)) continue;
      const work = bean[BACKGROUND_WORK] as BackgroundWork;
      work.isHeldOpen = true;
      this.#held.set(name, work);
    }
  }

  describeStop(name: string): string {
    const work = this.#held.get(name);
    return withUnfinished(`Stopping '${name}'`, work ? [work] : []);
  }

  *afterStopping(name: string, wasInTime: boolean): Task {
    const work = this.#held.get(name);
    if (work) (wasInTime ? this.#awaited : this.#overdue).add(work);
    yield* this.#drain();
  }

  /** Work that is overdue must not begin on beans that are gone. */
  *beforeDestroying(): Task {
    yield* this.#drain();
    if (this.#overdue.size === 0) return;
    const handling: unknown[] = [];
    for (const work of this.#overdue) {
      if (work.isIdle) this.#awaited.add(work);
      else handling.push(work.abandon());
    }
    this.#overdue.clear();
    yield* this.steps.attempt('Reporting the background work that was dropped', () => Promise.all(handling));
  }

  /** Ends a stop, after which the beans may start again. */
  release(): void {
    for (const work of this.#held.values()) work.isHeldOpen = false;
    for (const works of [this.#held, this.#awaited, this.#overdue]) works.clear();
  }

  /** Ends a shutdown, also one whose deadline has kept the beans from being stopped. */
  close(): void {
    for (const work of this.#held.values()) work.abandon();
    this.release();
  }

  *#drain(): Task {
    if (!this.#firstBusy()) return;
    const works = [...this.#awaited];
    const describe = (): string => withUnfinished('The background work', works);
    if (yield* this.steps.waitFor(describe, this.#untilAllAreIdle())) return;
    for (const work of works) this.#overdue.add(work);
    this.#awaited.clear();
  }

  /** Work may go on to a bean that was idle a moment ago. */
  async #untilAllAreIdle(): Promise<void> {
    for (let work = this.#firstBusy(); work; work = this.#firstBusy()) await work.ended();
  }

  #firstBusy(): BackgroundWork | undefined {
    for (const work of this.#awaited) if (!work.isIdle) return work;
    return undefined;
  }
}

function withUnfinished(step: string, works: readonly BackgroundWork[]): string {
  const counts = new Map<string, number>();
  for (const name of works.flatMap((work) => work.unfinished())) counts.set(name, (counts.get(name) ?? 0) + 1);
  const names = Array.from(counts, ([name, count]) => (count === 1 ? name : `${name}, ${count} times`));
  return names.length === 0 ? step : `${step} (unfinished: ${names.join('; ')})`;
}
