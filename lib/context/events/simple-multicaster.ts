import type { ConfigurableBeanFactory } from '../../beans/bean-factory.js';
import { orderOf } from '../../beans/ordering.js';
import { unlessDetached } from '../../core/async/detaching.js';
import { completionOf, isPromise } from '../../core/async/promises.js';
import { finish, settled, type Task } from '../../core/async/task.js';
import { messageOf } from '../../core/errors/beans-error.js';
import type { Logger } from '../../core/errors/logger.js';
import { classOf } from '../../core/runtime/objects.js';
import type { ApplicationListener } from './application-events.js';

/** A bean named `applicationEventMulticaster` delivers the events of its context, in place of the context itself. */
export interface ApplicationEventMulticaster {
  /**
   * Called for each event, with the context's listeners that hear it, in their order. `publishEvent` waits for a
   * promise that it gives.
   */
  multicastEvent(event: unknown, listeners: readonly ApplicationListener[]): unknown;
  /** For one that keeps its own list, as in Spring. Each listener that it is given here ignores the events that are not for it. */
  addApplicationListener?(listener: ApplicationListener): unknown;
  removeApplicationListener?(listener: ApplicationListener): unknown;
}

type Executor = { submit(work: () => unknown): unknown } | { execute(work: () => unknown): unknown };

/** Calls the listeners in turn, as a context does by itself, or hands each call to an executor. */
export class SimpleApplicationEventMulticaster implements ApplicationEventMulticaster {
  /** With one, such as a `TaskExecutor`, the publisher does not wait for the listeners. */
  taskExecutor: Executor | null = null;
  /** With one, a listener's failure goes there, and the other listeners are still called. */
  errorHandler: { handleError(error: unknown): unknown } | ((error: unknown) => unknown) | null = null;

  #logger: Logger | undefined;
  readonly #listeners = new Set<ApplicationListener>();

  setBeanFactory(factory: ConfigurableBeanFactory): void {
    this.#logger = factory.getLogger();
  }

  setTaskExecutor(taskExecutor: SimpleApplicationEventMulticaster['taskExecutor']): void {
    this.taskExecutor = taskExecutor;
  }

  setErrorHandler(errorHandler: SimpleApplicationEventMulticaster['errorHandler']): void {
    this.errorHandler = errorHandler;
  }

  addApplicationListener(listener: ApplicationListener): void {
    this.#listeners.add(listener);
  }

  removeApplicationListener(listener: ApplicationListener): void {
    this.#listeners.delete(listener);
  }

  /** It goes by its own list, on which the context has put its listeners. */
  multicastEvent(event: unknown): unknown {
    const hearers = [...this.#listeners].filter((each) => each.supportsEventType?.(classOf(event) ?? Object) !== false);
    return finish(
      this.#multicast(
        event,
        hearers.sort((a, b) => orderOf(a) - orderOf(b)),
      ),
    );
  }

  /** Override it to do something around each call. */
  protected invokeListener(listener: ApplicationListener, event: unknown): unknown {
    return finish(this.#invoke(listener, event));
  }

  *#multicast(event: unknown, listeners: readonly ApplicationListener[]): Task {
    for (const listener of listeners) {
      if (this.taskExecutor) this.#handOver(this.taskExecutor, listener, event);
      else yield* settled(completionOf(this.invokeListener(listener, event)));
    }
  }

  #handOver(executor: Executor, listener: ApplicationListener, event: unknown): void {
    const work = async (): Promise<void> => {
      try {
        await this.invokeListener(listener, event);
      } catch (error) {
        this.#logger?.warn(`A listener failed, and its publisher has gone on: ${messageOf(error)}`);
      }
    };
    const outcome = 'execute' in executor ? executor.execute(work) : executor.submit(work);
    void completionOf(outcome)?.catch((error: unknown) => {
      this.#logger?.warn(`A listener misses an event: ${messageOf(error)}`);
    });
  }

  *#invoke(listener: ApplicationListener, event: unknown): Task {
    try {
      yield* settled(tell(listener, event));
    } catch (error) {
      const handler = this.errorHandler;
      if (!handler) throw error;
      yield* settled(completionOf(typeof handler === 'function' ? handler(error) : handler.handleError(error)));
    }
  }
}

/** Gives what the publisher has to wait for. */
export function tell(listener: ApplicationListener, event: unknown): Promise<unknown> | undefined {
  const result = unlessDetached(listener.onApplicationEvent(event));
  return result !== listener && isPromise(result) ? completionOf(result) : undefined;
}
