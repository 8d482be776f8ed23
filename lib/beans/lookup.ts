import { run, start, type Task } from '../core/async/task.js';
import { errorOf, messageOf, refusal } from '../core/errors/beans-error.js';
import type { Warn } from '../core/errors/logger.js';
import { callbackOf } from '../core/runtime/callbacks.js';
import { describeKind } from '../core/runtime/objects.js';
import { capitalize } from '../core/text/words.js';
import { isInstance, isSubtype, isToken, type BeanType } from '../reflection/types/token.js';
import type { Container } from './container.js';
import { isFactoryBean } from './contracts.js';
import type { Fetching } from './creation/2-dependencies/dependency-resolution.js';
import type { Creation } from './creation/tracking/creation.js';
import type { Wait } from './creation/tracking/user-code.js';
import { scopeOf } from './definition/bean-definition.js';
import { hintForMissing, listing } from './injection/candidates.js';
import type { Wanted } from './injection/class-metadata.js';
import type { Dependency, ObjectProvider } from './injection/dependency.js';
import { referenceTo } from './link/plan.js';
import type { ParentBeans } from './registry/parent-beans.js';

/** Answers the program's own requests for beans, by name or by type. */
export class Lookup implements Fetching {
  /** A wait that a maker has led to since then is the reason why its bean cannot be given. */
  #waitBeforeMaker: Wait | undefined;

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
    if (maker) {
      this.#waitBeforeMaker = userCode.lastWait;
      return maker();
    }
    const bean = this.now(this.bean(what), what);
    if (maker === undefined && shortcuts.isEnabled) this.#remember(what as string | BeanType);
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
      const wait = (rest: Task<unknown>): unknown =>
        this.#nowOrRefuse(rest, what, 'getBeanAsync', this.#waitBeforeMaker);
      shortcuts.makers.set(what, creator.makerOf(names.canonical(what), wait) ?? null);
    }
  }

  /** Runs a request that must not wait. If it has to, it goes on by itself, so that what it has begun is built once. */
  now<T>(request: Task<T>, what: unknown, alternative = 'getBeanAsync'): T {
    return this.#nowOrRefuse(request, what, alternative, this.container.userCode.lastWait);
  }

  #nowOrRefuse<T>(request: Task<T>, what: unknown, alternative: string, earlierWait: Wait | undefined): T {
    const { userCode } = this.container;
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

  /** A bean that the calling code's own bean needs, and is therefore destroyed before. */
  dependency(name: string): Task<unknown> {
    const requester = this.container.userCode.current();
    if (!requester) return this.bean(name);
    return this.container.creator.reference(referenceTo(name), requester);
  }

  /** A provider that code asks for. If that is the code of a bean, the bean is destroyed before what the provider gives. */
  providerOf(wanted: Pick<Wanted, 'type' | 'name'>): ObjectProvider<unknown> {
    const { dependencyResolver, dependencies, names, types } = this.container;
    const userKey = this.current()?.plan.key;
    if (userKey !== undefined) {
      for (const name of wanted.type ? types.namesOf(wanted.type) : [wanted.name ?? ''])
        dependencies.noteUse(userKey, names.canonical(name), 'possible');
    }
    const point = { beanName: '', declaringClass: undefined, name: undefined, annotations: undefined };
    const place = { point, userKey, label: 'the program', description: 'a provider', source: undefined };
    return dependencyResolver.providerOf({ ...wanted, ...place }, wanted.name);
  }

  current(): Creation | undefined {
    return this.container.userCode.current();
  }

  *injected(name: string, dependency: Dependency, requester?: Creation, args?: readonly unknown[]): Task<unknown> {
    const { creator, dependencies, names } = this.container;
    const { point, source, userKey } = dependency;
    if (!requester) {
      const bean = yield* this.bean(name, args);
      if (userKey !== undefined) dependencies.noteUse(userKey, names.canonical(name), 'seen');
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
    const { parent, canonical } = this.#locate(name);
    return parent ? parent.answersTo(`&${canonical}`) : isFactoryBean(this.container.prediction.specimen(canonical));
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
      yield* untypedFactories.buildUntypedFactories(this.current());
    return types.namesOf(requireType(type));
  }

  typesOf(name: string): BeanType[] {
    const { prediction } = this.container;
    const { parent, canonical, prefix } = this.#locate(name);
    if (parent) return parent.typesOf(prefix + canonical);
    return prefix ? [prediction.instanceType(canonical) ?? []].flat() : prediction.exposedTypes(canonical);
  }

  /** A FactoryBean that makes a new product each time counts as a prototype. */
  scopeOf(name: string): string {
    const { merged, prediction } = this.container;
    const { parent, canonical, prefix } = this.#locate(name);
    if (parent) return parent.scopeOf(prefix + canonical);
    const definition = merged.local(canonical);
    const scope = definition ? scopeOf(definition) : 'singleton';
    if (scope !== 'singleton' || prefix || !isFactoryBean(prediction.specimen(canonical))) return scope;
    const factory = this.now(this.bean(`&${canonical}`), `&${canonical}`);
    return callbackOf(factory, 'isSingleton')?.call(factory) === false ? 'prototype' : scope;
  }

  /** `parent` is there only if the bean is not this context's own. */
  #locate(name: string): { parent: ParentBeans | undefined; canonical: string; prefix: '' | '&' } {
    const { names } = this.container;
    if (!names.has(name)) throw errorOf([names.missing(name)]);
    const parent = names.hasLocal(name) ? undefined : names.parent;
    return { parent, canonical: names.canonical(name), prefix: name.startsWith('&') ? '&' : '' };
  }

  *#byName(name: string, args?: readonly unknown[]): Task<unknown> {
    const { creator, userCode, singletons, shortcuts, names, inFlight } = this.container;
    const bean = yield* creator.obtain(name, userCode.current(), args);
    const canonical = names.canonical(name);
    const isShared = singletons.get(canonical) === bean || singletons.productOf(canonical) === bean;
    if (isShared && !inFlight.unfinishedCycleOf(canonical)) shortcuts.remember(name, bean);
    return bean;
  }

  *#byType(type: BeanType): Task<unknown> {
    const { parent } = this.container.names;
    const names = yield* this.namesOfType(type);
    if (names.length > 0) return yield* this.#byName(this.#choose(names, type));
    if (parent) return yield* parent.get(type);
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

export function requireType(type: unknown): BeanType {
  if (typeof type === 'function' || isToken(type)) return type as BeanType;
  throw refusal('bad-argument', `A bean is looked up by a name, a class or a token, not by ${describeKind(type)}.`, {
    hint: type === undefined ? 'Is the class used before its module has finished loading?' : undefined,
  });
}
