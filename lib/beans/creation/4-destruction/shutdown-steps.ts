import { isNativePromise } from '../../../core/async/promises.js';
import type { Task } from '../../../core/async/task.js';
import { messageOf } from '../../../core/errors/beans-error.js';
import type { Limits } from '../../../core/errors/limits.js';
import type { Warn } from '../../../core/errors/logger.js';
import type { BeanDefinition } from '../../definition/bean-definition.js';
import { withoutSecrets } from '../tracking/failures.js';
import { ShutdownDeadline, startTimer } from './shutdown-deadline.js';

interface RunningStep {
  readonly describe: () => string;
  stopWaiting?: () => void;
}

/** Runs the steps of a shutdown. None may keep the others from running, and none begins once the deadline has passed. */
export class ShutdownSteps {
  /** Also those that were left behind, for as long as they run. */
  readonly #running = new Set<RunningStep>();
  #deadline: ShutdownDeadline | undefined;

  constructor(
    private readonly limits: Limits,
    private readonly warn: Warn,
  ) {}

  /** Whether the shutdown kept to `limits.shutdownTimeout`. Past that, it runs on only to list the steps that it skips. */
  *withinDeadline(shutdown: Task): Task<boolean> {
    const deadline = (this.#deadline = new ShutdownDeadline(this.limits.shutdownTimeout ?? Infinity, () => {
      for (const { describe, stopWaiting } of this.#running) {
        deadline.stillRunning.add(describe());
        stopWaiting?.();
      }
    }));
    try {
      yield* shutdown;
    } finally {
      deadline.cancel();
      this.#deadline = undefined;
    }
    if (deadline.hasPassed) this.warn(deadline.report());
    return !deadline.hasPassed;
  }

  /** A step that fails, or is not done in time, is logged and left behind. False if it has not ended, or not begun. */
  *attempt(description: string | (() => string), work: () => unknown, definition?: BeanDefinition): Task<boolean> {
    const describe = typeof description === 'string' ? () => description : description;
    if (this.#deadline?.hasPassed) {
      this.#deadline.neverReached.push(describe());
      return false;
    }
    const result = this.ask(describe(), work, definition);
    if (isNativePromise(result)) return yield* this.waitFor(describe, result, definition);
    this.#checkClockAfter({ describe });
    return true;
  }

  /** For a synchronous question that the shutdown needs answered even past its deadline. A failure is logged. */
  ask<T>(description: string, question: () => T, definition?: BeanDefinition): T | undefined {
    try {
      return question();
    } catch (error) {
      this.#logFailure(description, error, definition);
      return undefined;
    }
  }

  /** For work that is under way already, if there is any. False if it is left behind. */
  *waitFor(describe: () => string, work: Promise<unknown> | undefined, definition?: BeanDefinition): Task<boolean> {
    if (!work) return true;
    const step: RunningStep = { describe };
    this.#running.add(step);
    const ended = work
      .catch((error: unknown) => this.#logFailure(describe(), error, definition))
      .finally(() => {
        this.#checkClockAfter(step);
        this.#running.delete(step);
      });
    this.#deadline?.checkClock();
    if (this.#deadline?.hasPassed) this.#deadline.stillRunning.add(describe());
    else yield this.#untilEndedOrLate(step, ended, definition);
    return !this.#running.has(step);
  }

  async #untilEndedOrLate(step: RunningStep, ended: Promise<unknown>, definition?: BeanDefinition): Promise<void> {
    const { closeTimeout } = this.limits;
    const interrupted = new Promise<void>((resolve) => (step.stopWaiting = resolve));
    const timer = startTimer(closeTimeout, () => {
      step.stopWaiting?.();
      const message = `${step.describe()} is not done after ${closeTimeout} ms (limits.closeTimeout). Going on without it.`;
      this.warn(message, definition?.source);
    });
    await Promise.race([ended, interrupted]).finally(() => clearTimeout(timer));
  }

  /** A step that blocks the event loop keeps the deadline's timer from firing. */
  #checkClockAfter(step: RunningStep): void {
    if (this.#deadline?.checkClock()) this.#deadline.stillRunning.add(step.describe());
  }

  #logFailure(description: string, error: unknown, definition: BeanDefinition | undefined): void {
    this.warn(`${description} failed: ${withoutSecrets(messageOf(error), definition)}`, definition?.source);
  }
}
