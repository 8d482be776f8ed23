import { run, start, type Task } from '../core/async/task.js';
import { errorOf, messageOf, refusal } from '../core/errors/beans-error.js';
import type { Warn } from '../core/errors/logger.js';
import { describeKind } from '../core/runtime/objects.js';
import { capitalize } from '../core/text/words.js';
import { isInstance, isSubtype, isToken, type BeanType } from '../reflection/types/token.js';
import type { Container } from './container.js';
import { isFactoryBean } from './contracts.js';
import type { Fetching } from './creation/2-dependencies/dependency-resolution.js';
import type { Creation } from './creation/tracking/creation.js';
import { scopeOf } from './definition/bean-definition.js';
import { hintForMissing, listing } from './injection/candidates.js';
import type { Dependency } from './injection/dependency.js';
import { referenceTo } from './link/plan.js';

/** Answers the program's own requests for beans, by name or by type. */
export class Lookup implements Fetching {
  constructor(
    private readonly container: Container,
    private readonly warn: Warn,
  ) {}

  /** As `bean`, at once. */
  get(what: unknown, detail: unknown): unknown {
    const { shortcuts, inFlight, userCode } = this.container;
    // A bean's own code goes the whole way, so that a cycle through it is seen.
    if (detail !== undefined || !inFlight.accepting || userCode.current())
      return this.now(this.bean(what, detail), what);
    const maker = shortcuts.makers.get(what);
    if (maker) return maker();
    const bean = this.now(this.bean(what), what);
    if (maker === undefined) this.#remember(what as string | BeanType);
    return bean;
  }

  /** Called once a look-up has needed no waiting. */
  #remember(what: string | BeanType): void {
    const { shortcuts, creator, names, types, untypedFactories } = this.container;
    if (typeof what !== 'string') {
      const candidates = untypedFactories.mayBuildAll && !types.hasUnknown() ? types.namesOf(what) : [];
      if (candidates.length === 0) return;
      const name = this.#choose(candidates, what);
      this.#remember(name);
      shortcuts.share(name, what);
    } else if (!shortcuts.beans.has(what) && !shortcuts.makers.has(what)) {
      shortcuts.makers.set(what, creator.makerOf(names.canonical(what), (rest) => this.now(rest, what)) ?? null);
    }
  }

  /** Runs a request that must not wait. If it has to, it goes on by itself, so that what it has begun is built once. */
  now<T>(request: Task<T>, what: unknown, alternative = 'getBeanAsync'): T {
    const { userCode } = this.container;
    const earlierWait = userCode.lastWait;
    const outcome = start(request);
    if (!(outcome instanceof Promise)) return outcome.value;
    const argument = typeof what === 'string' ? `'${what}'` : (what as BeanType).name;
    outcome.catch((error: unknown) => {
      this.warn(`Building ${argument}, which nothing waits for, failed: ${messageOf(error)}`);
    });
    const wait = userCode.lastWait === earlierWait ? undefined : userCode.lastWait;
    const reason = wait ? `${wait.label} has to wait for ${wait.step}` : 'it has to wait for a bean or a module';
    throw refusal('async-bean', `${capitalize(argument)} cannot be given at once: ${reason}.`, {
      source:
        typeof what === 'string'
          ? this.container.definitions.get(this.container.names.canonical(what))?.source
          : undefined,
      hint: `Use await ${alternative}(${argument}).`,
    });
  }

  later<T>(request: Task<T>): Promise<T> {
    return run(this.container.userCode.followingAwaits(request));
  }

  /** `detail` is the type that the bean must have, or its constructor arguments. */
  *bean(what: unknown, detail?: unknown): Task<unknown> {
    this.container.checkOpen();
    if (typeof what !== 'string') return yield* this.#byType(requireType(what));
    const bean = yield* this.#byName(what, Array.isArray(detail) ? detail : undefined);
    if (detail === undefined || Array.isArray(detail)) return bean;
    const type = requireType(detail);
    if (isInstance(bean, type) || this.typesOf(what).some((known) => isToken(known) && isSubtype(known, type)))
      return bean;
    throw refusal(
      'wrong-type',
      `'${what}' is ${describeKind(bean)}, and was expected to be of the type ${type.name}.`,
      {
        source: this.container.merged.find(what)?.source,
      },
    );
  }

  forChild(what: unknown, args?: readonly unknown[]): Task<unknown> {
    this.container.checkOpen('The parent context');
    return this.bean(what, args);
  }

  /** A bean that the calling code's own bean needs, and is therefore destroyed before. */
  dependency(name: string): Task<unknown> {
    const requester = this.container.userCode.current();
    if (!requester) return this.bean(name);
    return this.container.creator.reference(referenceTo(name), requester);
  }

  current(): Creation | undefined {
    return this.container.userCode.current();
  }

  *injected(name: string, { point, source }: Dependency, requester: Creation | undefined): Task<unknown> {
    const { creator, dependencies, names } = this.container;
    if (!requester) {
      const bean = yield* this.bean(name);
      // A bean that is fetched lazily still has to outlive the one that uses it.
      dependencies.add(point.beanName, names.canonical(name));
      return bean;
    }
    requester.filling = point;
    try {
      return yield* creator.reference(referenceTo(name, source), requester);
    } finally {
      requester.filling = undefined;
    }
  }

  /** False for `&name` where the bean is known to be no FactoryBean. */
  answersTo(name: string): boolean {
    if (!name.startsWith('&')) return true;
    const { owner, canonical } = this.#ownerOf(name);
    return isFactoryBean(owner.prediction.specimen(canonical));
  }

  *beansOfType(type: unknown): Task<Map<string, unknown>> {
    const beans = new Map<string, unknown>();
    for (const name of yield* this.namesOfType(type)) beans.set(name, yield* this.#byName(name));
    return beans;
  }

  /** Builds what has to exist before its type is known, except while the definitions are still being processed. */
  *namesOfType(type: unknown): Task<string[]> {
    const { types, untypedFactories, inFlight } = this.container;
    this.container.checkOpen();
    if (untypedFactories.mayBuildAll && inFlight.accepting && types.hasUnknown())
      yield* untypedFactories.revealAll(this.current());
    return types.namesOf(requireType(type));
  }

  typesOf(name: string): BeanType[] {
    const { owner, canonical } = this.#ownerOf(name);
    if (!name.startsWith('&')) return owner.prediction.exposedTypes(canonical);
    return [owner.prediction.instanceType(canonical) ?? []].flat();
  }

  /** A FactoryBean that makes a new product each time counts as a prototype. */
  scopeOf(name: string): string {
    const { owner, canonical } = this.#ownerOf(name);
    const definition = owner.merged.local(canonical);
    const scope = definition ? scopeOf(definition) : 'singleton';
    if (scope !== 'singleton' || name.startsWith('&') || !isFactoryBean(owner.prediction.specimen(canonical)))
      return scope;
    const factory = owner.lookup.now(owner.lookup.bean(`&${canonical}`), `&${canonical}`);
    return isFactoryBean(factory) && factory.isSingleton?.() === false ? 'prototype' : scope;
  }

  #ownerOf(name: string): { owner: Container; canonical: string } {
    const { names, parent } = this.container;
    if (!names.has(name)) throw errorOf([names.missing(name)]);
    const canonical = names.canonical(name);
    return parent && !names.hasLocal(name) ? parent.lookup.#ownerOf(canonical) : { owner: this.container, canonical };
  }

  *#byName(name: string, args?: readonly unknown[]): Task<unknown> {
    const { creator, userCode, singletons, shortcuts, names, inFlight } = this.container;
    const bean = yield* creator.obtain(name, userCode.current(), args);
    const canonical = names.canonical(name);
    const isShared = singletons.get(canonical) === bean || singletons.productOf(canonical) === bean;
    if (isShared && !inFlight.unfinishedCycleOf(canonical)) shortcuts.beans.set(name, bean);
    return bean;
  }

  *#byType(type: BeanType): Task<unknown> {
    const { parent } = this.container;
    const names = yield* this.namesOfType(type);
    if (names.length > 0) return yield* this.#byName(this.#choose(names, type));
    if (parent) return yield* parent.lookup.forChild(type);
    throw refusal('no-such-bean', `There is no bean of the type ${type.name}.`, { hint: hintForMissing(type) });
  }

  #choose(names: readonly string[], type: BeanType): string {
    const { candidates } = this.container;
    const all = names.map((name) => candidates.describe(name));
    const willing = all.filter(({ definition }) => definition?.autowireCandidate !== false);
    const rivals = willing.length > 0 ? willing : all;
    const chosen = candidates.choose(rivals);
    if (chosen) return chosen.name;
    throw refusal('ambiguous-bean', `Several beans have the type ${type.name}:\n${listing(rivals)}`, {
      hint: 'Ask for one by name, or mark exactly one as primary.',
    });
  }
}

function requireType(type: unknown): BeanType {
  if (typeof type === 'function' || isToken(type)) return type as BeanType;
  throw refusal('bad-argument', `A bean is looked up by a name, a class or a token, not by ${describeKind(type)}.`, {
    hint: type === undefined ? 'Is the class used before its module has finished loading?' : undefined,
  });
}
