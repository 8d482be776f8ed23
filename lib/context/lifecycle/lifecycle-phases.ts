import type { Container } from '../../beans/container.js';
import { beanFailure } from '../../beans/creation/tracking/failures.js';
import { now } from '../../beans/creation/tracking/timings.js';
import { scopeOf } from '../../beans/definition/bean-definition.js';
import { completionOf, isPromise } from '../../core/async/promises.js';
import { call, finish, settled, type Task } from '../../core/async/task.js';
import { callbackOf, isStandIn } from '../../core/runtime/callbacks.js';
import type { MaybePromise } from '../../core/runtime/objects.js';
import { namesWhere } from '../startup/bean-roles.js';
import type { BackgroundDrain } from './background-work.js';
import type { ContextState } from './context-state.js';

/** A singleton that runs, such as a server. With `getPhase` or `isAutoStartup`, it starts when the context is refreshed. */
export interface Lifecycle {
  start(): unknown;
  stop(): unknown;
  isRunning(): MaybePromise<boolean>;
  /** Lower phases start first and stop last. */
  getPhase?(): number;
  isAutoStartup?(): boolean;
}

const LAST_PHASE = 2 ** 31 - 1;

function isLifecycle(bean: unknown): bean is Lifecycle {
  return (callbackOf(bean, 'isRunning', 0) && callbackOf(bean, 'start') && callbackOf(bean, 'stop')) !== undefined;
}

function isSmart(bean: unknown): boolean {
  return (callbackOf(bean, 'getPhase', 0) ?? callbackOf(bean, 'isAutoStartup', 0)) !== undefined;
}

function phaseOf(bean: Lifecycle): number {
  return (callbackOf(bean, 'getPhase', 0)?.call(bean) as number | undefined) ?? (isSmart(bean) ? LAST_PHASE : 0);
}

function startsByItself(bean: Lifecycle): boolean {
  return callbackOf(bean, 'isAutoStartup', 0)?.call(bean) !== false;
}

function* isRunning(bean: Lifecycle): Task<boolean> {
  const answer = bean.isRunning();
  return yield* settled(isPromise(answer) ? Promise.resolve(answer) : answer);
}

/** Starts and stops the lifecycle beans by phase. A bean's own dependencies count for more than its phase. */
export class LifecyclePhases {
  constructor(
    private readonly container: Container,
    private readonly state: ContextState,
  ) {}

  *start(autoStartupOnly: boolean): Task {
    const { container } = this;
    for (const name of namesWhere(container, (specimen) => isLifecycle(specimen) && isSmart(specimen))) {
      const definition = container.merged.local(container.names.canonical(name));
      if (definition && scopeOf(definition) === 'singleton') yield* container.creator.obtain(name, undefined);
    }
    const pending = this.existing();
    const phases = new Map<string, number>();
    for (const [name, bean] of pending) {
      try {
        if (!autoStartupOnly || (isSmart(bean) && startsByItself(bean))) phases.set(name, phaseOf(bean));
      } catch (error) {
        throw beanFailure([container.culprit(name)], 'saying when it starts', error);
      }
    }
    for (const [name] of [...phases].sort((a, b) => a[1] - b[1]))
      yield* call(this.#startAfterDependencies(name, pending, autoStartupOnly));
  }

  /** Carries on past a bean that fails to stop, or takes too long. */
  *stop(background: BackgroundDrain): Task {
    const { container } = this;
    container.dependencies.adoptUses();
    const pending = this.existing();
    background.holdOpen(pending);
    const phases = new Map<string, number>();
    for (const [name, bean] of pending) {
      const { definition } = container.culprit(name);
      phases.set(
        name,
        container.shutdownSteps.ask(`Asking '${name}' for its phase`, () => phaseOf(bean), definition) ?? 0,
      );
    }
    for (const [name] of [...phases].sort((a, b) => b[1] - a[1]))
      yield* call(this.#stopAfterDependants(name, pending, background));
  }

  existing(): Map<string, Lifecycle> {
    const { singletons, definitions } = this.container;
    const beans = new Map<string, Lifecycle>();
    [...definitions.names(), ...singletons.registeredNames()].forEach((name) => {
      const singleton = singletons.get(name);
      const bean = singletons.hasProduct(name) && !isLifecycle(singleton) ? singletons.productOf(name) : singleton;
      if (!isStandIn(bean) && isLifecycle(bean) && !singletons.isStandIn(name)) beans.set(name, bean);
    });
    return beans;
  }

  *#startAfterDependencies(name: string, pending: Map<string, Lifecycle>, autoStartupOnly: boolean): Task {
    const bean = pending.get(name);
    if (!bean) return;
    pending.delete(name);
    for (const dependency of this.container.dependencies.dependenciesOf(name)) {
      yield* call(this.#startAfterDependencies(dependency, pending, autoStartupOnly));
    }
    this.state.checkNotClosing();
    try {
      const isWanted = !autoStartupOnly || startsByItself(bean);
      if (!isWanted || (yield* isRunning(bean))) return;
      const begun = now();
      yield* this.container.userCode.waitFor({ label: `'${name}'`, step: 'start' }, completionOf(bean.start(), bean));
      if (this.state.current === 'refreshing') this.container.timings.extend(name, now() - begun);
    } catch (error) {
      throw beanFailure([this.container.culprit(name)], 'start', error);
    }
  }

  *#stopAfterDependants(name: string, pending: Map<string, Lifecycle>, background: BackgroundDrain): Task {
    const { container } = this;
    const bean = pending.get(name);
    if (!bean) return;
    pending.delete(name);
    for (const dependant of container.dependencies.dependantsOf(name))
      yield* call(this.#stopAfterDependants(dependant, pending, background));
    const wasInTime = yield* container.shutdownSteps.attempt(
      () => background.describeStop(name),
      () => finish(stopIfRunning(bean)),
      container.culprit(name).definition,
    );
    yield* background.afterStopping(name, wasInTime);
  }
}

function* stopIfRunning(bean: Lifecycle): Task {
  if (yield* isRunning(bean)) yield* settled(completionOf(bean.stop(), bean));
}
