import { call, type Task } from '../../../core/async/task.js';
import type { BeanPlan } from '../../link/plan.js';
import type { Singletons } from '../1-scopes/singletons.js';
import type { DependencyGraph } from './dependency-graph.js';
import type { DestroyCallback } from './destroy-callbacks.js';
import type { ShutdownSteps } from './shutdown-steps.js';

export interface Disposal {
  readonly plan: BeanPlan;
  readonly callbacks: readonly DestroyCallback[];
  readonly onDone: () => void;
}

interface Walk {
  /** If given, the callbacks are not run but listed here, so the walk never waits. */
  readonly due?: Disposal[];
  readonly onForgotten?: ((key: string) => void) | undefined;
  readonly settle?: () => Task;
}

/** Destroys singletons in Spring's order: the last finished first, each after its dependants and before its inner beans. */
export class SingletonDestruction {
  readonly #disposals = new Map<string, Disposal>();
  readonly #innerBeans = new Map<string, Set<string>>();

  constructor(
    private readonly singletons: Singletons,
    private readonly dependencies: DependencyGraph,
    private readonly steps: ShutdownSteps,
  ) {}

  register(disposal: Disposal): void {
    this.#disposals.set(disposal.plan.key, disposal);
  }

  registerInnerBean(owner: string, inner: string): void {
    this.#innerBeans.set(owner, (this.#innerBeans.get(owner) ?? new Set<string>()).add(inner));
  }

  /** `settle` runs before each bean, and after the last, to wait for what the callbacks have left running. */
  *destroyAll(settle: () => Task): Task {
    // A destroy callback that waits gives a bean in flight the time to finish, and to register.
    while (this.#disposals.size > 0) {
      this.dependencies.adoptUses();
      for (const key of [...this.#disposals.keys()].reverse()) yield* call(this.#destroy(key, { settle }));
    }
    yield* settle();
    this.singletons.clear();
    this.dependencies.clear();
    this.#innerBeans.clear();
  }

  /** Forgets a bean and all that depends on it at once, and then runs their callbacks. */
  *retire(key: string, onForgotten?: (key: string) => void): Task {
    const due: Disposal[] = [];
    yield* call(this.#destroy(key, { due, onForgotten }));
    for (const disposal of due) yield* this.dispose(disposal);
  }

  *#destroy(key: string, walk: Walk): Task {
    const { due, onForgotten, settle } = walk;
    onForgotten?.(key);
    const disposal = this.#disposals.get(key);
    const innerBeans = this.#innerBeans.get(key) ?? [];
    this.#disposals.delete(key);
    this.#innerBeans.delete(key);
    for (const dependant of this.dependencies.takeDependants(key)) yield* call(this.#destroy(dependant, walk));
    if (settle) yield* settle();
    this.singletons.remove(key);
    if (disposal && due) due.push(disposal);
    else if (disposal) yield* this.dispose(disposal);
    for (const inner of innerBeans) yield* call(this.#destroy(inner, walk));
    this.dependencies.remove(key);
  }

  *dispose({ plan, callbacks, onDone }: Disposal): Task {
    for (const { name, run } of callbacks) {
      yield* this.steps.attempt(`Destroying ${plan.label} with ${name}()`, run, plan.definition);
    }
    onDone();
  }
}
