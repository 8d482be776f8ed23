import type { Task } from '../../../core/async/task.js';
import { errorOf, messageOf, refusal } from '../../../core/errors/beans-error.js';
import { describeKind } from '../../../core/runtime/objects.js';
import { capitalize } from '../../../core/text/words.js';
import { isInstance } from '../../../reflection/types/token.js';
import { scopeOf } from '../../definition/bean-definition.js';
import type { Candidate, Selection } from '../../injection/candidates.js';
import type { Dependency, ObjectProvider } from '../../injection/dependency.js';
import { objectProvider, type ProviderRequest } from '../../injection/object-provider.js';
import { scopedBeanHeldBy } from '../../link/held-scopes.js';
import type { Linker } from '../../link/linker.js';
import type { DependencyPlan } from '../../link/plan.js';
import { inOrder, LOWEST_PRECEDENCE, orderOf } from '../../ordering.js';
import { forwardingProxy } from '../../proxies/forwarding-proxy.js';
import type { Creation } from '../tracking/creation.js';
import { withoutSecrets } from '../tracking/failures.js';
import type { UntypedFactories } from './untyped-factories.js';

/** How beans are got for a dependency, at once or on a later request. */
export interface Fetching {
  /** `requester` is absent for a request that comes after the dependant is finished. */
  injected(name: string, dependency: Dependency, requester?: Creation, args?: readonly unknown[]): Task<unknown>;
  now<T>(request: Task<T>, what: string): T;
  later<T>(request: Task<T>): Promise<T>;
  current(): Creation | undefined;
}

interface Found {
  readonly candidate: Candidate;
  readonly bean: unknown;
}

/** Gets what a dependency asks for: one bean or a collection, now, lazily or through a provider. */
export class DependencyResolver {
  constructor(
    private readonly linker: Linker,
    private readonly untypedFactories: UntypedFactories,
    private readonly fetching: Fetching,
  ) {}

  /** An optional bean that is missing gives `undefined`. */
  *resolve({ dependency, candidates, isOpen }: DependencyPlan, creation: Creation): Task<unknown> {
    if (dependency.timing === 'provider') return this.providerOf(dependency, candidates[0]?.name);
    const isNeededNow = !dependency.timing || (dependency.optional && !dependency.shape);
    const selection = isOpen && isNeededNow ? yield* this.#select(dependency, creation) : { candidates };
    if (!dependency.timing) return this.#shaped(dependency, yield* this.#fetch(dependency, selection, creation));
    if (isNeededNow && selection.candidates.length === 0) return undefined;
    return this.#lazyProxy(dependency, candidates[0], creation.plan.scope);
  }

  /** `likelyName` is for messages. */
  providerOf(dependency: Dependency, likelyName?: string): ObjectProvider<unknown> {
    const { fetching } = this;
    const what = likelyName ?? dependency.type?.name ?? '';
    return objectProvider({
      now: (request, args) => fetching.now(this.#provide(dependency, request, args), what),
      later: (args) => fetching.later(this.#provide(dependency, 'required', args)),
    });
  }

  *#provide(given: Dependency, request: ProviderRequest, args: readonly unknown[] | undefined): Task<unknown> {
    const isAll = request === 'all' || request === 'all in order';
    const dependency: Dependency =
      request === 'required' ? given : { ...given, optional: true, shape: isAll ? 'array' : given.shape };
    const selection = yield* this.#select(dependency, undefined);
    if (request === 'unique' && selection.problem?.code === 'ambiguous-bean') return undefined;
    const found = yield* this.#fetch(dependency, selection, undefined, args);
    if (request !== 'all') return this.#shaped(dependency, found);
    return found.map(({ bean }) => bean).filter((bean) => bean !== null);
  }

  /** It keeps what it has fetched, except a bean of another scope than its holder's: that is fetched for each use. */
  #lazyProxy(dependency: Dependency, likely: Candidate | undefined, holderScope: string): object {
    const what = likely?.name ?? dependency.type?.name ?? '';
    const isKept = ({ candidate }: Found): boolean => ['singleton', holderScope].includes(this.#lifetimeOf(candidate));
    let kept: unknown;

    const collection = dependency.shape && { array: Array, set: Set, map: Map }[dependency.shape];
    return forwardingProxy(collection ?? likely?.type ?? dependency.type, () => {
      if (kept !== undefined) return kept;
      const found = this.fetching.now(this.#selectAndFetch(dependency), what);
      const target = this.#shaped(dependency, found);
      if (found.every(isKept)) kept = target;
      return target;
    });
  }

  /** A prototype lasts as long as its holder, unless it has been given a scoped bean. */
  #lifetimeOf({ name, definition }: Candidate): string {
    const { linker } = this;
    const scope = definition ? scopeOf(definition) : 'singleton';
    if (scope !== 'prototype') return scope;
    const plan = linker.known(name);
    return (
      (plan && scopedBeanHeldBy(plan, (other) => linker.known(other), linker.services)?.shorterScope) ?? 'singleton'
    );
  }

  *#selectAndFetch(dependency: Dependency): Task<Found[]> {
    return yield* this.#fetch(dependency, yield* this.#select(dependency, undefined), undefined);
  }

  #select(dependency: Dependency, requester: Creation | undefined): Task<Selection> {
    const select = (): Selection => this.linker.services.candidates.select(dependency);
    return this.untypedFactories.settle(dependency, select, requester ?? this.fetching.current());
  }

  *#fetch(
    dependency: Dependency,
    { candidates, problem }: Selection,
    requester: Creation | undefined,
    args?: readonly unknown[],
  ): Task<Found[]> {
    if (problem) throw errorOf([problem]);
    const found: Found[] = [];
    for (const candidate of candidates)
      found.push({ candidate, bean: yield* this.fetching.injected(candidate.name, dependency, requester, args) });
    return found;
  }

  #shaped(dependency: Dependency, found: readonly Found[]): unknown {
    if (!dependency.shape) return found[0] && checked(found[0].bean, found[0].candidate, dependency);
    const sorted = inOrder(
      this.linker.services.reflection,
      found.filter(({ bean }) => bean !== null),
      (each) => this.#orderOf(each),
      ({ bean }) => bean,
    );
    if (dependency.shape === 'map') return new Map(sorted.map(({ candidate, bean }) => [candidate.name, bean]));
    const beans = sorted.map(({ bean }) => bean);
    return dependency.shape === 'set' ? new Set(beans) : beans;
  }

  /** Any bean may be in a collection, so its `getOrder` may well be a business method. */
  #orderOf({ bean, candidate: { name, definition } }: Found): number {
    try {
      return definition?.order ?? orderOf(bean);
    } catch (error) {
      const failure = withoutSecrets(messageOf(error), definition);
      const message = `'${name}' comes last in a collection, since its getOrder() failed: ${failure}`;
      this.linker.services.warnings.once(`getOrder ${name}`, message, definition?.source);
      return LOWEST_PRECEDENCE;
    }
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
