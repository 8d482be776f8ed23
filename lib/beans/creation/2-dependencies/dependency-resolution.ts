import type { Task } from '../../../core/async/task.js';
import { errorOf, refusal } from '../../../core/errors/beans-error.js';
import { describeKind } from '../../../core/runtime/objects.js';
import { capitalize } from '../../../core/text/words.js';
import type { Reflection } from '../../../reflection/reflection.js';
import { isInstance } from '../../../reflection/types/token.js';
import type { Candidate, Candidates, Selection } from '../../injection/candidates.js';
import type { Dependency, Provider } from '../../injection/dependency.js';
import type { DependencyPlan } from '../../link/plan.js';
import { inOrder, orderOf } from '../../ordering.js';
import { forwardingProxy } from '../../proxies/forwarding-proxy.js';
import type { Creation } from '../tracking/creation.js';
import type { UntypedFactories } from './untyped-factories.js';

/** How beans are got for a dependency, at once or on a later request. */
export interface Fetching {
  /** `requester` is absent for a request that comes after the dependant is finished. */
  injected(name: string, dependency: Dependency, requester: Creation | undefined): Task<unknown>;
  now<T>(request: Task<T>, what: string): T;
  later<T>(request: Task<T>): Promise<T>;
  current(): Creation | undefined;
}

/** Gets what a dependency asks for: one bean or a collection, now, lazily or through a provider. */
export class DependencyResolver {
  constructor(
    private readonly candidates: Candidates,
    private readonly untypedFactories: UntypedFactories,
    private readonly fetching: Fetching,
    private readonly reflection: Reflection,
  ) {}

  /** An optional bean that is missing gives `undefined`. */
  *resolve(plan: DependencyPlan, creation: Creation): Task<unknown> {
    const { dependency, candidates } = plan;
    if (!dependency.timing) return yield* this.#fetch(plan, creation);
    const { fetching } = this;
    const fetch = (optional = dependency.optional) =>
      this.#fetch({ ...plan, isOpen: true, dependency: { ...dependency, optional } }, undefined);
    const what = candidates[0]?.name ?? dependency.type?.name ?? '';
    if (dependency.timing === 'provider') {
      const get = (): unknown => fetching.now(fetch(), what);
      return {
        get,
        getAsync: () => fetching.later(fetch()),
        getIfAvailable: () => fetching.now(fetch(true), what),
      } satisfies Provider<unknown>;
    }
    if (dependency.optional && !dependency.shape && (yield* this.#select(plan, creation)).candidates.length === 0)
      return undefined;
    const collection = dependency.shape && { array: Array, set: Set, map: Map }[dependency.shape];
    let target: unknown;
    return forwardingProxy(
      collection ?? candidates[0]?.type ?? dependency.type,
      () => (target ??= fetching.now(fetch(), what)),
    );
  }

  *#select({ dependency, candidates, isOpen }: DependencyPlan, requester: Creation | undefined): Task<Selection> {
    if (!isOpen) return { candidates };
    return yield* this.untypedFactories.settle(
      dependency,
      () => this.candidates.select(dependency),
      requester ?? this.fetching.current(),
    );
  }

  *#fetch(plan: DependencyPlan, requester: Creation | undefined): Task<unknown> {
    const { dependency } = plan;
    const { candidates, problem } = yield* this.#select(plan, requester);
    if (problem) throw errorOf([problem]);
    const found: { candidate: Candidate; bean: unknown }[] = [];
    for (const candidate of candidates)
      found.push({ candidate, bean: yield* this.fetching.injected(candidate.name, dependency, requester) });
    if (!dependency.shape) return found[0] && checked(found[0].bean, found[0].candidate, dependency);

    const present = found.filter(({ bean }) => bean !== null);
    const sorted = inOrder(
      this.reflection,
      present,
      ({ bean, candidate }) => candidate.definition?.order ?? orderOf(bean),
      ({ bean }) => bean,
    );
    if (dependency.shape === 'map') return new Map(sorted.map(({ candidate, bean }) => [candidate.name, bean]));
    const beans = sorted.map(({ bean }) => bean);
    return dependency.shape === 'set' ? new Set(beans) : beans;
  }
}

/** A bean that was chosen by its name may be of another class than is wanted. */
function checked(bean: unknown, { name }: Candidate, dependency: Dependency): unknown {
  const { type, label, description, source, prefersName } = dependency;
  if (typeof type !== 'function' || bean === null || !(prefersName || dependency.name) || isInstance(bean, type))
    return bean;
  throw refusal(
    'wrong-type',
    `${capitalize(label)} needs an instance of ${type.name} for ${description}, but '${name}' is ${describeKind(bean)}.`,
    { source },
  );
}
