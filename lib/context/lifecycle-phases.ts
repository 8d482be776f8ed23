import type { Container } from '../beans/container.js';
import { hasAny, isFactoryBean } from '../beans/contracts.js';
import { scopeOf } from '../beans/definition/bean-definition.js';
import { attribute, errorOf } from '../core/errors/beans-error.js';
import { methodOf, type MaybePromise } from '../core/objects.js';
import { call, run, settled, type Task } from '../core/task.js';
import { namesWhere } from './bean-roles.js';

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
  return ['isRunning', 'start', 'stop'].every((name) => methodOf(bean, name));
}

function isSmart(bean: unknown): boolean {
  return hasAny(bean, ['getPhase', 'isAutoStartup']);
}

function phaseOf(bean: Lifecycle): number {
  return bean.getPhase?.() ?? (isSmart(bean) ? LAST_PHASE : 0);
}

/** Starts and stops the lifecycle beans by phase. A bean's own dependencies count for more than its phase. */
export class LifecyclePhases {
  constructor(private readonly container: Container) {}

  /** `checkGoing` throws if the context has been closed meanwhile. */
  *start(autoStartupOnly: boolean, checkGoing: () => void): Task {
    const { container } = this;
    for (const name of namesWhere(container, (specimen) => isLifecycle(specimen) && isSmart(specimen))) {
      const definition = container.merged.local(container.names.canonical(name));
      if (definition && scopeOf(definition) === 'singleton') yield* container.creator.obtain(name, undefined);
    }
    const pending = this.#existing();
    const roots = [...pending].filter(
      ([, bean]) => !autoStartupOnly || (isSmart(bean) && bean.isAutoStartup?.() !== false),
    );
    for (const [name] of roots.sort(([, a], [, b]) => phaseOf(a) - phaseOf(b))) {
      yield* call(this.#startAfterDependencies(name, pending, autoStartupOnly, checkGoing));
    }
  }

  /** Carries on past a bean that fails to stop, or takes too long. */
  *stop(): Task {
    const pending = this.#existing();
    for (const [name] of [...pending].sort(([, a], [, b]) => phaseOf(b) - phaseOf(a))) {
      yield* call(this.#stopAfterDependants(name, pending));
    }
  }

  #existing(): Map<string, Lifecycle> {
    const { singletons, definitions } = this.container;
    const beans = new Map<string, Lifecycle>();
    for (const name of [...definitions.names(), ...singletons.registeredNames()]) {
      const singleton = singletons.get(name);
      const bean = isFactoryBean(singleton) && !isLifecycle(singleton) ? singletons.productOf(name) : singleton;
      if (isLifecycle(bean)) beans.set(name, bean);
    }
    return beans;
  }

  *#startAfterDependencies(
    name: string,
    pending: Map<string, Lifecycle>,
    autoStartupOnly: boolean,
    checkGoing: () => void,
  ): Task {
    const bean = pending.get(name);
    if (!bean) return;
    pending.delete(name);
    for (const dependency of this.container.dependencies.dependenciesOf(name)) {
      yield* call(this.#startAfterDependencies(dependency, pending, autoStartupOnly, checkGoing));
    }
    checkGoing();
    try {
      const isWanted = !autoStartupOnly || bean.isAutoStartup?.() !== false;
      if (isWanted && !(yield* settled(bean.isRunning()))) yield* settled(bean.start());
    } catch (error) {
      throw errorOf(
        attribute(error, 'creation-failed', `'${name}' failed to start`, this.container.definitions.get(name)?.source),
      );
    }
  }

  *#stopAfterDependants(name: string, pending: Map<string, Lifecycle>): Task {
    const { dependencies, shutdownSteps, definitions } = this.container;
    const bean = pending.get(name);
    if (!bean) return;
    pending.delete(name);
    for (const dependant of [...dependencies.dependantsOf(name)])
      yield* call(this.#stopAfterDependants(dependant, pending));
    yield* shutdownSteps.attempt(`Stopping '${name}'`, () => run(stopIfRunning(bean)), definitions.get(name)?.source);
  }
}

function* stopIfRunning(bean: Lifecycle): Task {
  if (yield* settled(bean.isRunning())) yield* settled(bean.stop());
}
