import { errorOf, messageOf, refusal } from '../core/errors/beans-error.js';
import type { Warn } from '../core/logger.js';
import { describeKind } from '../core/objects.js';
import { withPlace } from '../core/source.js';
import { run, start, type Task } from '../core/task.js';
import { isInstance, isSubtype, isToken, type BeanType } from '../core/token.js';
import { capitalize } from '../core/words.js';
import type { Container } from './container.js';
import { isFactoryBean } from './contracts.js';
import { scopeOf } from './definition/bean-definition.js';

/** Answers the program's own requests for beans, by name or by type. */
export class Lookup {
  constructor(
    private readonly container: Container,
    private readonly warn: Warn,
  ) {}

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
    return this.container.creator.reference({ kind: 'reference', name, toParent: false, source: undefined }, requester);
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

  /** As in Spring, a FactoryBean is built, even a lazy one, if it has to be asked what it makes. */
  *namesOfType(type: unknown): Task<string[]> {
    const { types, merged, creator, userCode, inFlight } = this.container;
    this.container.checkOpen();
    for (const name of types.undecidedFactories()) {
      const definition = merged.tryLocal(name);
      if (!definition || scopeOf(definition) !== 'singleton' || inFlight.claimOn(name)) continue;
      yield* creator.instanceOf(name, userCode.current());
    }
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
    const { creator, userCode, singletons, names, inFlight } = this.container;
    const bean = yield* creator.obtain(name, userCode.current(), args);
    const canonical = names.canonical(name);
    const isShared = singletons.get(canonical) === bean || singletons.productOf(canonical) === bean;
    if (isShared && !inFlight.unfinishedCycleOf(canonical)) singletons.ready.set(name, bean);
    return bean;
  }

  *#byType(type: BeanType): Task<unknown> {
    const { parent } = this.container;
    const names = yield* this.namesOfType(type);
    if (names.length > 0) return yield* this.#byName(this.#choose(names, type));
    if (parent) return yield* parent.lookup.forChild(type);
    throw refusal('no-such-bean', `There is no bean of the type ${type.name}.`, {
      hint: isToken(type)
        ? `A class declares it with: static interfaces = [${type.name}]`
        : 'Define one. The type of a bean that a factory makes is known only once that bean is built.',
    });
  }

  #choose(names: readonly string[], type: BeanType): string {
    const definitionOf = (name: string) => this.container.definitions.get(this.container.names.canonical(name));
    const willing = names.filter((name) => definitionOf(name)?.autowireCandidate !== false);
    const candidates = willing.length > 0 ? willing : names;
    const primaries = candidates.filter((name) => definitionOf(name)?.primary);
    const [chosen, ...rivals] = primaries.length > 0 ? primaries : candidates;
    if (chosen !== undefined && rivals.length === 0) return chosen;
    const listing = [chosen ?? '', ...rivals].map((name) => withPlace(`'${name}'`, definitionOf(name)?.source));
    throw refusal('ambiguous-bean', `Several beans have the type ${type.name}:\n${listing.join('\n')}`, {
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
