import { AsyncLocalStorage } from 'node:async_hooks';
import { runDetached } from '../index.js';

/** Is told one of the two, once. */
interface JobListener {
  onBegun(result: Promise<unknown>): void;
  /** Without an error, the job was discarded on purpose. */
  onDropped(error: Error | undefined): void;
}

/** One piece of work that was handed to an executor. */
export class Job {
  /** The unfinished jobs, of any pool, whose promises this one waits for. */
  readonly waitsFor = new Set<Job>();
  readonly #waiters = new Set<Job>();
  #hasEnded = false;

  constructor(
    readonly pool: JobPool,
    readonly work: () => unknown,
    readonly listener: JobListener,
  ) {}

  /** False if either has ended. */
  addWaiter(waiter: Job): boolean {
    if (this.#hasEnded || waiter.#hasEnded) return false;
    this.#waiters.add(waiter);
    waiter.waitsFor.add(this);
    return true;
  }

  drop(error?: Error): void {
    this.end();
    this.listener.onDropped(error);
  }

  end(): void {
    this.#hasEnded = true;
    for (const waiter of this.#waiters) waiter.waitsFor.delete(this);
    this.#waiters.clear();
    this.waitsFor.clear();
  }
}

/** One place in a pool. Its first job has lent it to the second, and so on, so the last one has the use of it. */
type Slot = Job[];

const currentJob = new AsyncLocalStorage<Job>();
let runningInAllPools = 0;
/** The pools whose queue holds a job that a running job waits for. */
const contendedPools = new Set<JobPool>();

/**
 * The running and the queued jobs of one executor.
 *
 * If all running jobs waited for queued ones, none would ever end. So a job that waits for one in its own pool's queue,
 * directly or by way of other pools, lends that job its slot. No other job gets past the limit.
 */
export class JobPool {
  readonly #slots = new Set<Slot>();
  readonly #queue = new Set<Job>();
  /** Kept, since a new iterator would first step over all that has been deleted. */
  #queueHead: Iterator<Job, undefined> | undefined;
  readonly #awaitedInQueue = new Set<Job>();

  /** `limit` gives the number of slots up to which a freed one goes to a queued job. */
  constructor(private readonly limit: () => number) {}

  get slotsInUse(): number {
    return this.#slots.size;
  }

  get queueLength(): number {
    return this.#queue.size;
  }

  begin(job: Job): void {
    const slot: Slot = [];
    this.#slots.add(slot);
    this.#runIn(slot, job);
  }

  enqueue(job: Job): void {
    this.#queue.add(job);
  }

  dropOldest(error?: Error): void {
    this.#takeOldest()?.drop(error);
  }

  /** Called by whoever waits for the job's promise. It matters only if that is another job. */
  noteWaitFor(job: Job): void {
    const waiter = currentJob.getStore();
    if (!waiter || !job.addWaiter(waiter)) return;
    if (this.#queue.has(job)) {
      this.#awaitedInQueue.add(job);
      contendedPools.add(this);
    }
    JobPool.#lendSlots();
  }

  #runIn(slot: Slot, job: Job): void {
    this.#dequeue(job);
    slot.push(job);
    runningInAllPools++;
    const end = (): void => this.#end(slot, job);
    runDetached(() => {
      const result = currentJob.run(job, () => Promise.resolve().then(job.work));
      // First, so that whoever waits for the result finds the slot free.
      result.then(end, end);
      job.listener.onBegun(result);
    });
  }

  #end(slot: Slot, job: Job): void {
    job.end();
    slot.splice(slot.lastIndexOf(job), 1);
    if (slot.length === 0) {
      this.#slots.delete(slot);
      const next = this.#slots.size < this.limit() && this.#takeOldest();
      if (next) this.begin(next);
    }
    JobPool.#lendSlots();
    // Before Node 24, a storage that is enabled slows down every promise of the process.
    if (--runningInAllPools === 0) currentJob.disable();
  }

  #takeOldest(): Job | undefined {
    if (this.#queue.size === 0) return undefined;
    const oldest = (this.#queueHead ??= this.#queue.values()).next().value;
    if (oldest) this.#dequeue(oldest);
    return oldest;
  }

  #dequeue(job: Job): void {
    if (this.#queue.delete(job) && this.#queue.size === 0) this.#queueHead = undefined;
    if (this.#awaitedInQueue.delete(job) && this.#awaitedInQueue.size === 0) contendedPools.delete(this);
  }

  static #lendSlots(): void {
    for (const pool of contendedPools) {
      for (const slot of pool.#slots) {
        const borrower = pool.#awaitedInQueue.size > 0 && pool.#queuedJobThatBlocks(slot);
        if (borrower) pool.#runIn(slot, borrower);
      }
    }
  }

  /** Follows the waits of the slot's job. A job in another pool's queue waits in turn for those that fill that pool. */
  #queuedJobThatBlocks(slot: Slot): Job | undefined {
    const reached = new Set(slot.slice(-1));
    const fullPools = new Set<JobPool>();
    for (const { waitsFor } of reached) {
      for (const job of waitsFor) {
        const { pool } = job;
        if (!pool.#queue.has(job)) reached.add(job);
        else if (pool === this) return job;
        else if (!fullPools.has(pool)) {
          fullPools.add(pool);
          for (const holders of pool.#slots) for (const holder of holders.slice(-1)) reached.add(holder);
        }
      }
    }
    return undefined;
  }
}
