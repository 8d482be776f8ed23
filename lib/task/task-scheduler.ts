import { inspect } from 'node:util';
import {
  BACKGROUND_WORK,
  BeansError,
  runDetached,
  type ConfigurableBeanFactory,
  type Lifecycle,
  type Logger,
  RunningWork,
} from '../index.js';
import { PHASES } from './phases.js';
import { TaskExecutor } from './task-executor.js';
import { triggerOf, type Schedule, type Trigger } from './triggers.js';

/** The longest delay that a timer takes. Beyond it, Node fires at once. */
const LONGEST_DELAY = 2 ** 31 - 1;
/** A timer does not notice that the machine has slept, or that its clock was set. */
const CLOCK_CHECK = 60_000;

interface Task {
  readonly name: string;
  readonly work: () => unknown;
  readonly trigger: Trigger;
  timer?: NodeJS.Timeout;
  /** Set from when a run is due until it has ended. */
  isRunning?: boolean;
}

/** Runs tasks on their schedules, from the start of the context until it stops. A task never overlaps itself. */
export class TaskScheduler implements Lifecycle {
  /** How many tasks may run at once. */
  poolSize = Infinity;
  #logger: Logger = console;
  #isRunning = false;
  readonly #tasks = new Set<Task>();
  readonly #runs = new RunningWork(() => this.#pause());
  /** @internal */
  readonly [BACKGROUND_WORK]: RunningWork = this.#runs;
  readonly #pool = Object.assign(new TaskExecutor(), { queueCapacity: Infinity });

  setBeanFactory(factory: ConfigurableBeanFactory): void {
    this.#logger = factory.getLogger();
  }

  afterPropertiesSet(): void {
    if (!(this.poolSize >= 1))
      throw BeansError.of({ code: 'bad-value', message: 'It needs a pool size of at least 1.' });
  }

  /** A run that fails is logged under `name`, and the schedule goes on. Gives the function that ends it. */
  schedule(work: () => unknown, schedule: Schedule, name = 'A scheduled task'): () => void {
    const task: Task = { name, work, trigger: triggerOf(schedule) };
    this.#tasks.add(task);
    this.#plan(task, undefined);
    return () => {
      clearTimeout(task.timer);
      this.#tasks.delete(task);
    };
  }

  start(): void {
    this.#isRunning = true;
    this.#pool.corePoolSize = this.poolSize;
    for (const task of this.#tasks) if (!task.isRunning) this.#plan(task, undefined);
  }

  /** Waits for the runs that have begun. */
  async stop(): Promise<void> {
    this.#pause();
    await this.#runs.ended();
  }

  isRunning(): boolean {
    return this.#isRunning;
  }

  getPhase(): number {
    return PHASES.scheduler;
  }

  #pause(): void {
    this.#isRunning = false;
    for (const { timer } of this.#tasks) clearTimeout(timer);
  }

  #plan(task: Task, previous: number | undefined): void {
    if (!this.#isRunning || !this.#tasks.has(task)) return;
    const now = Date.now();
    const due = task.trigger.next(now, previous);
    if (due === undefined) this.#tasks.delete(task);
    else runDetached(() => this.#wait(task, due, due - now));
  }

  #wait(task: Task, due: number, left: number): void {
    const { followsClock } = task.trigger;
    const delay = Math.min(left, followsClock ? CLOCK_CHECK : LONGEST_DELAY);
    task.timer = setTimeout(() => {
      const rest = followsClock ? due - Date.now() : left - delay;
      if (rest > 0) this.#wait(task, due, rest);
      else this.#run(task, due);
    }, delay);
  }

  #run(task: Task, due: number): void {
    const ended = this.#runs.begin(task.name);
    task.isRunning = true;
    void this.#pool
      .submit(() => this.#isRunning && task.work())
      .catch((error: unknown) => this.#logger.warn(`${task.name} failed: ${describeError(error)}`))
      .then(() => {
        ended();
        task.isRunning = false;
        this.#plan(task, due);
      });
  }
}

/** Nobody else sees this error, so its stack goes into the log. */
export function describeError(error: unknown): string {
  return (error instanceof Error && error.stack) || (typeof error === 'string' ? error : inspect(error));
}
