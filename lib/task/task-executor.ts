import {
  BACKGROUND_WORK,
  BeansError,
  type ConfigurableBeanFactory,
  type Lifecycle,
  type Logger,
  RunningWork,
} from '../index.js';
import { Job, JobPool } from './job-pool.js';
import { Outcome } from './outcome.js';
import { PHASES } from './phases.js';
import { rejection } from './rejection.js';

/** What happens to work that finds the queue full: it is refused, runs beyond the limit, is dropped, or the oldest is. */
export type RejectionPolicy = 'ABORT' | 'CALLER_RUNS' | 'DISCARD' | 'DISCARD_OLDEST';

const POLICIES: readonly string[] = ['ABORT', 'CALLER_RUNS', 'DISCARD', 'DISCARD_OLDEST'] satisfies RejectionPolicy[];

/** Runs work in the background, a limited amount at a time. Stopping it waits for all that it has accepted. */
export class TaskExecutor implements Lifecycle {
  /** How much runs at once. */
  corePoolSize = 8;
  /** How much may run at once while the queue is full, if that is more. */
  maxPoolSize = 0;
  queueCapacity = 10_000;
  rejectionPolicy: RejectionPolicy = 'ABORT';
  #name = 'the executor';
  #logger: Logger = console;
  #isRunning = true;
  #isAbandoned = false;
  readonly #pool = new JobPool(() => Math.max(this.corePoolSize, this.maxPoolSize));
  readonly #work = new RunningWork(() => this.#abandon());
  /** @internal */
  readonly [BACKGROUND_WORK]: RunningWork = this.#work;

  /** @internal */
  setBeanFactory(factory: ConfigurableBeanFactory): void {
    this.#logger = factory.getLogger();
  }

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

  /** The work starts after the caller has gone on. If a policy drops it, it gives `undefined`. If a shutdown does, it rejects. */
  submit<T>(work: () => T): Promise<Awaited<T> | undefined> {
    const { outcome, resolve, reject } = Outcome.deferred<Awaited<T> | undefined>(() => this.#pool.noteWaitFor(job));
    const ended = this.#work.begin(`a task of ${this.#name}`);
    const job = new Job(this.#pool, work, {
      onBegun: (result) => void (result as Promise<Awaited<T>>).then(resolve, reject).then(ended),
      onDropped: (error) => {
        ended();
        // As an unhandled rejection, it would end the process in the middle of the shutdown.
        if (error && this.#isAbandoned) void outcome.catchUnobserved(() => this.#logger.warn(error.message));
        if (error) reject(error);
        else resolve(undefined);
      },
    });
    this.#accept(job);
    return outcome;
  }

  start(): void {
    this.#isAbandoned = false;
    this.#isRunning = true;
  }

  /** Running work may submit more, which is waited for too. */
  async stop(): Promise<void> {
    await this.#work.ended();
    this.#isRunning = false;
  }

  isRunning(): boolean {
    return this.#isRunning;
  }

  getPhase(): number {
    return PHASES.executor;
  }

  /** A closing context decides itself when the work ends, since the beans that it destroys later may still hand some in. */
  destroy(): void {
    if (!this.#work.isHeldOpen) this.#abandon();
  }

  #accept(job: Job): void {
    const pool = this.#pool;
    if (!this.#isRunning && !this.#work.isHeldOpen) job.drop(rejection(`refused: ${this.#name} has stopped`));
    else if (pool.slotsInUse < this.corePoolSize) pool.begin(job);
    else if (pool.queueLength < this.queueCapacity) pool.enqueue(job);
    else if (pool.slotsInUse < this.maxPoolSize || this.rejectionPolicy === 'CALLER_RUNS') pool.begin(job);
    else if (this.rejectionPolicy === 'ABORT')
      job.drop(
        rejection(`refused: ${this.#name} is full, with ${pool.slotsInUse} running and ${pool.queueLength} waiting`),
      );
    else if (this.rejectionPolicy === 'DISCARD') job.drop();
    else {
      pool.enqueue(job);
      pool.dropOldest();
    }
  }

  #abandon(): void {
    this.#isRunning = false;
    this.#isAbandoned = true;
    if (this.#pool.queueLength === 0) return;
    const error = rejection(`dropped: ${this.#name} was shut down before its turn came`);
    while (this.#pool.queueLength > 0) this.#pool.dropOldest(error);
  }
}
