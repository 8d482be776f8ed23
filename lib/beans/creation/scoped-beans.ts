import { call, promiseOf, start, type Done, type Task } from '../../core/task.js';
import type { Scope } from '../contracts.js';
import type { BeanPlan } from '../link/plan.js';
import { beanFailure } from './failures.js';
import type { Maker } from './shortcuts.js';

/** `Scope.get` calls back, so scoped beans that need each other nest on the call stack. This many may. */
const DEEPEST_NESTING = 100;

class NotInScope extends Error {}

/** Gets beans from the user's scopes, which know nothing of tasks. */
export class ScopedBeans {
  /** The results of the promises that scopes hold, so that a bean which once had to wait need not wait again. */
  readonly #settled = new WeakMap<Promise<unknown>, Done<unknown>>();
  #nesting = 0;

  *get(scope: Scope, plan: BeanPlan, build: () => Task<unknown>): Task<unknown> {
    try {
      const held =
        this.#nesting < DEEPEST_NESTING
          ? scope.get(plan.name, () => this.#create(scope, plan, build))
          : yield* getWithoutNesting(scope, plan, build);
      return held instanceof Promise ? yield* this.#outcomeOf(held, plan) : held;
    } catch (error) {
      throw scopeFailure(plan, error);
    }
  }

  /** As `get`, for a bean that is asked for again and again. `wait` is given the work that is left, if any is. */
  maker(scope: Scope, plan: BeanPlan, build: () => Task<unknown>, wait: (rest: Task<unknown>) => unknown): Maker {
    const create = (): unknown => this.#create(scope, plan, build);
    return () => {
      let held: unknown;
      try {
        held = scope.get(plan.name, create);
      } catch (error) {
        throw scopeFailure(plan, error);
      }
      return held instanceof Promise ? wait(this.#outcomeOf(held, plan)) : held;
    };
  }

  *#outcomeOf(held: Promise<unknown>, plan: BeanPlan): Task<unknown> {
    const done = this.#settled.get(held);
    try {
      return done ? done.value : yield held;
    } catch (error) {
      throw scopeFailure(plan, error);
    }
  }

  #create(scope: Scope, plan: BeanPlan, build: () => Task<unknown>): unknown {
    this.#nesting++;
    try {
      const outcome = start(build());
      if (!(outcome instanceof Promise)) return outcome.value;
      const promise: Promise<unknown> = promiseOf(() =>
        outcome.then(
          (done) => {
            this.#settled.set(promise, done);
            return done;
          },
          (error: unknown) => {
            scope.remove?.(plan.name);
            throw error;
          },
        ),
      );
      return promise;
    } finally {
      this.#nesting--;
    }
  }
}

function scopeFailure(plan: BeanPlan, error: unknown): Error {
  return beanFailure([plan], `the scope '${plan.scope}'`, error);
}

/** Asks whether the scope has the bean, builds it outside of the callback if not, and then hands it in. */
function* getWithoutNesting(scope: Scope, { name }: BeanPlan, build: () => Task<unknown>): Task<unknown> {
  try {
    return scope.get(name, () => {
      throw new NotInScope();
    });
  } catch (error) {
    if (!(error instanceof NotInScope)) throw error;
  }
  const bean = yield* call(build());
  return scope.get(name, () => bean);
}
