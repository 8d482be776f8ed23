import { call, promiseOf, start, type Done, type Task } from '../../../core/async/task.js';
import type { Scope } from '../../contracts.js';
import type { BeanPlan } from '../../link/plan.js';
import type { Maker } from '../shortcuts/shortcuts.js';
import type { Creation } from '../tracking/creation.js';
import { beanFailure } from '../tracking/failures.js';
import type { InFlight } from '../tracking/in-flight.js';

/** `Scope.get` calls back, so scoped beans that need each other nest on the call stack. This many may. */
const DEEPEST_NESTING = 100;

class NotInScope extends Error {}

const NOT_IN_SCOPE = new NotInScope();

function refuseToCreate(): never {
  throw NOT_IN_SCOPE;
}

export type OnBegun = (creation: Creation) => void;

type Build = (onBegun?: OnBegun) => Task<unknown>;

/** Gets beans from the user's scopes, which know nothing of tasks. */
export class ScopedBeans {
  /** The results of the promises that scopes hold, so that a bean which once had to wait need not wait again. */
  readonly #settled = new WeakMap<Promise<unknown>, Done<unknown>>();
  /** Who is behind each promise that is still pending, so that a cycle through it is seen. */
  readonly #builders = new WeakMap<Promise<unknown>, Creation>();
  /** The scopes that call `create` only after `get` has returned. What it throws there could not be caught. */
  readonly #createLater = new WeakSet<Scope>();
  #nesting = 0;

  constructor(private readonly inFlight: InFlight) {}

  *get(scope: Scope, plan: BeanPlan, requester: Creation | undefined, build: Build): Task<unknown> {
    let hasReturned = false;
    const create = (): unknown => {
      if (hasReturned) this.#createLater.add(scope);
      return this.#create(scope, plan, build);
    };
    try {
      const held =
        this.#nesting < DEEPEST_NESTING ? scope.get(plan.name, create) : yield* getWithoutNesting(scope, plan, build);
      hasReturned = true;
      return yield* this.#outcomeOf(held, plan, requester);
    } catch (error) {
      throw scopeFailure(plan, error);
    }
  }

  /**
   * As `get`, for a bean that is asked for again and again. `make` is the quicker way to a new one, if there is one.
   * `wait` is given the work that is left, if any is.
   */
  maker(
    scope: Scope,
    plan: BeanPlan,
    { build, make }: { build: Build; make: Maker | undefined },
    wait: (rest: Task<unknown>) => unknown,
  ): Maker {
    const create = make ?? ((): unknown => this.#create(scope, plan, build));
    return () => {
      let held: unknown;
      try {
        held = scope.get(plan.name, create);
      } catch (error) {
        throw scopeFailure(plan, error);
      }
      const isReady = !(held instanceof Promise) && !this.inFlight.provisional(plan.key);
      return isReady ? held : wait(this.#outcomeOf(held, plan, undefined));
    };
  }

  /** The bean that a scope holds now, or the creation that it is waiting for. Nothing is built. */
  peek(scope: Scope, name: string): unknown {
    if (this.#createLater.has(scope)) return undefined;
    try {
      const held = scope.get(name, refuseToCreate);
      return held instanceof Promise ? (this.#settled.get(held)?.value ?? this.#builders.get(held)) : held;
    } catch (error) {
      // It may have reserved a place for the bean. Any other error says that it is not active.
      if (error === NOT_IN_SCOPE) scope.remove?.(name);
      return undefined;
    }
  }

  *#outcomeOf(held: unknown, plan: BeanPlan, requester: Creation | undefined): Task<unknown> {
    const bean = held instanceof Promise ? yield* this.#awaited(held, requester) : held;
    const finished = this.inFlight.provisional(plan.key);
    if (finished) yield* this.inFlight.waitForCycleOf(finished, requester);
    return bean;
  }

  *#awaited(held: Promise<unknown>, requester: Creation | undefined): Task<unknown> {
    const done = this.#settled.get(held);
    if (done) return done.value;
    const builder = this.#builders.get(held);
    if (builder && !builder.ended) yield* this.inFlight.waitFor(builder, requester);
    return yield held;
  }

  #create(scope: Scope, plan: BeanPlan, build: Build): unknown {
    this.#nesting++;
    try {
      let builder: Creation | undefined;
      const outcome = start(build((creation) => (builder = creation)));
      if (!(outcome instanceof Promise)) return outcome.value;
      const promise: Promise<unknown> = promiseOf(() =>
        outcome.then(
          (done) => {
            this.#settled.set(promise, done);
            this.#builders.delete(promise);
            return done;
          },
          (error: unknown) => {
            scope.remove?.(plan.name);
            throw error;
          },
        ),
      );
      // Its failure reaches those who wait through the creation, so nobody may be listening here.
      promise.catch(() => undefined);
      if (builder) this.#builders.set(promise, builder);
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
function* getWithoutNesting(scope: Scope, { name }: BeanPlan, build: Build): Task<unknown> {
  try {
    return scope.get(name, refuseToCreate);
  } catch (error) {
    if (!(error instanceof NotInScope)) throw error;
  }
  const bean = yield* call(build());
  return scope.get(name, () => bean);
}
