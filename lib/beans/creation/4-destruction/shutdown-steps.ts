import { isNativePromise } from '../../../core/async/promises.js';
import type { Task } from '../../../core/async/task.js';
import { messageOf } from '../../../core/errors/beans-error.js';
import type { Warn } from '../../../core/errors/logger.js';
import type { BeanDefinition } from '../../definition/bean-definition.js';
import { withoutSecrets } from '../tracking/failures.js';

/** The longest delay that a timer takes. Beyond it, Node fires at once. */
const LONGEST_DELAY = 2 ** 31 - 1;

/** Runs the steps of a shutdown, none of which may keep the others from running. */
export class ShutdownSteps {
  constructor(
    private readonly timeout: number,
    private readonly warn: Warn,
  ) {}

  /** A step that fails, or is not done by the deadline, is logged and left behind. */
  *attempt(description: string, step: () => unknown, definition?: BeanDefinition): Task {
    const source = definition?.source;
    try {
      const result = step();
      if (!isNativePromise(result) || (yield this.#settlesInTime(result)) === true) return;
      this.warn(
        `${description} is not done after ${this.timeout} ms (limits.closeTimeout). Going on without it.`,
        source,
      );
    } catch (error) {
      this.warn(`${description} failed: ${withoutSecrets(messageOf(error), definition)}`, source);
    }
  }

  async #settlesInTime(work: Promise<unknown>): Promise<boolean> {
    let timer: NodeJS.Timeout | undefined;
    // The timer keeps the process alive, or a promise that nothing will settle would end it half-closed.
    const deadline = new Promise<boolean>((resolve) => {
      timer = setTimeout(resolve, Math.min(this.timeout, LONGEST_DELAY), false);
    });
    try {
      return await Promise.race([work.then(() => true), deadline]);
    } finally {
      clearTimeout(timer);
    }
  }
}
