import { messageOf } from '../core/errors/beans-error.js';
import { classOf } from '../core/objects.js';
import { run, type Task } from '../core/task.js';
import type { ContextParts } from './context-parts.js';
import { ContextClosedEvent } from './events/application-events.js';
import { forgetOnSignal } from './shutdown-hook.js';
import { launch, prepare } from './startup.js';

/** Takes a context through its states. However the start ends, there is one shutdown, and it undoes only what was done. */
export class ContextRunner {
  #starting: Promise<void> | undefined;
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
      throw error;
    }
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
    const { container, events, lifecycles, state, context, warn } = this.parts;
    const steps = container.shutdownSteps;
    const carryingOn = function* (description: string, task: Task): Task {
      try {
        yield* task;
      } catch (error) {
        warn(`${description} failed: ${messageOf(error)}`);
      }
    };
    // Its failure reaches whoever called refresh().
    if (isStarting)
      yield* steps.attempt('The start that close() has interrupted', () => this.#starting?.catch(() => undefined));
    if (announce) {
      const publication = events.publish(new ContextClosedEvent(context), (deliver, listener) =>
        steps.attempt(`Telling ${classOf(listener)?.name ?? 'a listener'} of the ContextClosedEvent`, deliver),
      );
      yield* carryingOn('Publishing the ContextClosedEvent', publication);
    }
    yield* carryingOn('Stopping the lifecycle beans', lifecycles.stop());
    yield* container.destroy();
    events.close();
    state.moveTo('closed');
    forgetOnSignal(context);
  }
}
