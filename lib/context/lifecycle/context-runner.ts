import { run, type Task } from '../../core/async/task.js';
import { BeansError, errorOf, messageOf, withLocation } from '../../core/errors/beans-error.js';
import { ContextClosedEvent } from '../events/application-events.js';
import type { ContextParts } from '../setup/context-parts.js';
import { launch, prepare } from '../startup/startup.js';
import { forgetOnSignal } from './shutdown-hook.js';

/** Takes a context through its states. However the start ends, there is one shutdown, and it undoes only what was done. */
export class ContextRunner {
  #starting: Promise<void> | undefined;
  /** The last `start()` or `stop()`. It never rejects. */
  #switching: Promise<unknown> | undefined;
  #closing: Promise<void> | undefined;

  constructor(private readonly parts: ContextParts) {}

  async refresh(): Promise<void> {
    const { state, container } = this.parts;
    state.checkNew('refresh');
    state.moveTo('refreshing');
    try {
      await (this.#starting = run(container.userCode.followingAwaits(this.#start())));
    } catch (error) {
      await this.#shutDown(false);
      throw error instanceof BeansError ? error : errorOf(withLocation(error, 'failed', 'The start failed', undefined));
    }
  }

  /** Starts or stops the lifecycle beans, once any earlier such call is done. */
  switchBeans(on: boolean): Promise<void> {
    const { state, lifecycles, container } = this.parts;
    const switched = Promise.resolve(this.#switching).then(() => {
      state.checkOpen();
      state.checkNotClosing();
      return container.lookup.later(on ? lifecycles.start(false) : lifecycles.stop());
    });
    this.#switching = switched.catch(() => undefined);
    return switched;
  }

  close(): Promise<void> {
    return this.#shutDown(this.parts.state.current === 'active');
  }

  *#start(): Task {
    yield* prepare(this.parts);
    yield* launch(this.parts);
  }

  #shutDown(announce: boolean): Promise<void> {
    if (this.#closing) return this.#closing;
    const { state, container } = this.parts;
    const isStarting = state.current === 'refreshing';
    state.moveTo('closing');
    if (!announce) container.inFlight.refuseNew();
    // Begun a tick later, so that a callback which calls close() again finds this promise.
    return (this.#closing = Promise.resolve().then(() => run(this.#undo(announce, isStarting))));
  }

  *#undo(announce: boolean, isStarting: boolean): Task {
    const { container, events, lifecycles, state, context } = this.parts;
    const steps = container.shutdownSteps;
    // Their failures reach whoever called them.
    if (isStarting)
      yield* steps.attempt('The refresh that close() has interrupted', () => this.#starting?.catch(() => undefined));
    yield* steps.attempt('The start() or stop() that close() has interrupted', () => this.#switching);
    if (announce) yield* this.#announce();
    yield* lifecycles.stop();
    yield* container.destroy();
    events.close();
    state.moveTo('closed');
    forgetOnSignal(context);
  }

  *#announce(): Task {
    const { container, events, context, log } = this.parts;
    try {
      yield* events.publish(new ContextClosedEvent(context), (deliver, listener) => {
        const { label, definition } = container.culpritOf(listener);
        return container.shutdownSteps.attempt(`Telling ${label} of the ContextClosedEvent`, deliver, definition);
      });
    } catch (error) {
      log(`Publishing the ContextClosedEvent failed: ${messageOf(error)}`);
    }
  }
}
