import { BeansError, runDetached, type Lifecycle } from '../index.js';
import { PHASES } from './phases.js';

/** What happens to work that finds the queue full: it is refused, runs beyond the limit, is dropped, or the oldest is. */
export type RejectionPolicy = 'ABORT' | 'CALLER_RUNS' | 'DISCARD' | 'DISCARD_OLDEST';

const POLICIES: readonly string[] = ['ABORT', 'CALLER_RUNS', 'DISCARD', 'DISCARD_OLDEST'] satisfies RejectionPolicy[];

interface Job {
  readonly run: () => Promise<void>;
  readonly drop: () => void;
}

/** Runs work in the background, a limited amount at a time. Stopping it waits for all that it has accepted. */
export class TaskExecutor implements Lifecycle {
  /** How much runs at once. */
  corePoolSize = 8;
  /** How much may run at once while the queue is full, if that is more. */
  maxPoolSize = 0;
  queueCapacity = 10_000;
  rejectionPolicy: RejectionPolicy = 'ABORT';
  #name = 'the executor';
  #isOpen = true;
  readonly #queue = new Set<Job>();
  readonly #running = new Set<Promise<void>>();

  setBeanName(name: string): void {
    this.#name = `'${name}'`;
  }

  /** `'5'`, or `'5-25'` for both sizes. */
  setPoolSize(size: string | number): void {
    const [, core, max = core] = /^\s*(\d+)(?:\s*-\s*(\d+))?\s*$/.exec(String(size)) ?? [];
    if (core === undefined || Number(max) < Number(core))
      throw BeansError.of({ code: 'bad-value', message: `'${size}' is no pool size, such as '5' or '5-25'.` });
    // A pool that may shrink to nothing still has to start its work.
    [this.corePoolSize, this.maxPoolSize] = [Number(core) || Number(max), Number(max)];
  }

  afterPropertiesSet(): void {
    if (this.corePoolSize >= 1 && this.queueCapacity >= 0 && POLICIES.includes(this.rejectionPolicy)) return;
    const message = `It needs a pool size of at least 1, a queue capacity of at least 0, and one of the policies ${POLICIES.join(', ')}.`;
    throw BeansError.of({ code: 'bad-value', message });
  }

  /** The work starts after the caller has gone on. Work that a policy drops gives `undefined`. */
  submit<T>(work: () => T): Promise<Awaited<T> | undefined> {
    return new Promise((resolve, reject) => {
      const run = (): Promise<void> =>
        runDetached(() => Promise.resolve().then(work)).then((result) => resolve(result as Awaited<T>), reject);
      this.#accept({ run, drop: () => resolve(undefined) });
    });
  }

  start(): void {
    this.#isOpen = true;
  }

  /** Running work may submit more, which is waited for too. */
  async stop(): Promise<void> {
    while (this.#running.size > 0) await Promise.all(this.#running);
    this.#isOpen = false;
  }

  isRunning(): boolean {
    return this.#isOpen;
  }

  getPhase(): number {
    return PHASES.executor;
  }

  /** If the shutdown has given up waiting, what is still queued must not start on beans that are gone. */
  destroy(): void {
    this.#isOpen = false;
    for (const job of this.#queue) job.drop();
    this.#queue.clear();
  }

  #accept(job: Job): void {
    if (!this.#isOpen) throw this.#rejection('has stopped');
    if (this.#running.size < this.corePoolSize) this.#begin(job);
    else if (this.#queue.size < this.queueCapacity) this.#queue.add(job);
    else if (this.#running.size < this.maxPoolSize || this.rejectionPolicy === 'CALLER_RUNS') this.#begin(job);
    else if (this.rejectionPolicy === 'ABORT')
      throw this.#rejection(`is full, with ${this.#running.size} running and ${this.#queue.size} waiting`);
    else if (this.rejectionPolicy === 'DISCARD') job.drop();
    else {
      this.#queue.add(job);
      this.#takeOldest()?.drop();
    }
  }

  #begin(job: Job): void {
    const running: Promise<void> = job.run().then(() => {
      this.#running.delete(running);
      const next = this.#running.size < Math.max(this.corePoolSize, this.maxPoolSize) ? this.#takeOldest() : undefined;
      if (next) this.#begin(next);
    });
    this.#running.add(running);
  }

  #takeOldest(): Job | undefined {
    const [oldest] = this.#queue;
    if (oldest) this.#queue.delete(oldest);
    return oldest;
  }

  #rejection(reason: string): Error {
    return BeansError.of({ code: 'task-rejected', message: `The work is refused: ${this.#name} ${reason}.` });
  }
}
