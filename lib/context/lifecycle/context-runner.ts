import { finish, run, settled, type Task } from '../../core/async/task.js';
import { BeansError, errorOf, withLocation } from '../../core/errors/beans-error.js';
import { ContextClosedEvent } from '../events/application-events.js';
import type { ContextParts } from '../setup/context-parts.js';
import { launch, prepare } from '../startup/startup.js';
import { BackgroundDrain } from './background-work.js';
import { shutdownHook, type Shutdown } from './shutdown-hook.js';

/** Takes a context through its states. However the start ends, there is one shutdown, and it undoes only what was done. */
export class ContextRunner {
  #starting: Promise<void> | undefined;
  /** The last `start()` or `stop()`, while it is under way. It never rejects. */
  #switching: Promise<unknown> | undefined;
  /** Tells whether the shutdown kept to its deadline. */
  #closing: Promise<boolean> | undefined;
  #onSignal: Shutdown | undefined;

  constructor(private readonly parts: ContextParts) {}

  async refresh(): Promise<void> {
    const { state, container } = this.parts;
    state.checkNew('refresh');
    state.moveTo('refreshing');
    try {
      await (this.#starting = run(container.userCode.followingAwaits(this.#start())));
    } catch (error) {
      await this.#shutDown(false);
      // A start that a signal has interrupted is no failure, and its error would end the process before other contexts close.
      if (this.#onSignal) await shutdownHook().pendingExit();
      throw error instanceof BeansError ? error : errorOf(withLocation(error, 'failed', 'The start failed', undefined));
    }
  }

  /** Starts or stops the lifecycle beans, once any earlier such call is done. */
  switchBeans(on: boolean): Promise<void> {
    const { state, lifecycles, container } = this.parts;
    const switched = Promise.resolve(this.#switching).then(() => {
      state.checkOpen();
      state.checkNotClosing();
      return container.lookup.later(on ? lifecycles.start(false) : this.#stop());
    });
    const forget = (): void => {
      if (this.#switching === turn) this.#switching = undefined;
    };
    const turn: Promise<void> = (this.#switching = switched.then(forget, forget));
    return switched;
  }

  async close(): Promise<void> {
    await this.#shutDown(this.parts.state.current === 'active');
  }

  /** Closes the context, and tells whether that kept to `limits.shutdownTimeout`. */
  async closeInTime(): Promise<boolean> {
    // A subclass may have more to close.
    await this.parts.context.close();
    return (await this.#closing) ?? true;
  }

  closeOnSignal(): void {
    if (this.parts.state.current !== 'closed') shutdownHook().add((this.#onSignal ??= () => this.closeInTime()));
  }

  *#start(): Task {
    const postProcessors = yield* prepare(this.parts);
    yield* launch(this.parts, postProcessors);
  }

  *#stop(): Task {
    const { container, lifecycles, state } = this.parts;
    const background = new BackgroundDrain(container.shutdownSteps);
    try {
      yield* lifecycles.stop(background);
    } finally {
      // A shutdown that has begun meanwhile needs the work held open, and ends that itself.
      if (state.current !== 'closing') background.release();
    }
  }

  #shutDown(announce: boolean): Promise<boolean> {
    if (this.#closing) return this.#closing;
    const { state, container } = this.parts;
    const isStarting = state.current === 'refreshing';
    state.moveTo('closing');
    if (!announce) container.inFlight.refuseNew();
    const shutdown = container.shutdownSteps.withinDeadline(this.#undo(announce, isStarting));
    // Begun a tick later, so that a callback which calls close() again finds this promise.
    return (this.#closing = Promise.resolve().then(() => run(shutdown)));
  }

  *#undo(announce: boolean, isStarting: boolean): Task {
    const { container, events, lifecycles, state } = this.parts;
    // Their failures reach whoever called them.
    const starting = isStarting ? this.#starting?.catch(() => undefined) : undefined;
    yield* container.waitForBeans('The refresh that close() has interrupted', starting);
    yield* container.waitForBeans('The start() or stop() that close() has interrupted', this.#switching);
    const background = new BackgroundDrain(container.shutdownSteps);
    background.holdOpen(lifecycles.existing());
    if (announce) yield* this.#announce();
    yield* lifecycles.stop(background);
    yield* container.destroy(() => background.beforeDestroying());
    background.close();
    events.close();
    state.moveTo('closed');
    if (this.#onSignal) shutdownHook().remove(this.#onSignal);
  }

  /** The listeners are all found before any is told, since building a lazy one is a step that may hang too. */
  *#announce(): Task {
    const { container, events, context } = this.parts;
    const steps = container.shutdownSteps;
    const deliveries: [listener: object, deliver: () => unknown][] = [];
    const finding = events.publish(new ContextClosedEvent(context), (deliver, listener) =>
      settled(deliveries.push([listener, deliver])),
    );
    yield* steps.attempt('Publishing the ContextClosedEvent', () => finish(finding));
    for (const [listener, deliver] of deliveries) {
      const { label, definition } = container.culpritOf(listener);
      yield* steps.attempt(`Telling ${label} of the ContextClosedEvent`, deliver, definition);
    }
  }
}
