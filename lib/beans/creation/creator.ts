import type { Conversions } from '../../core/conversion/conversions.js';
import { errorOf, refusal } from '../../core/errors/beans-error.js';
import { prototypeOf } from '../../core/objects.js';
import { call, type Task } from '../../core/task.js';
import { isFactoryBean } from '../contracts.js';
import type { Linker } from '../link/linker.js';
import type { DependencyResolver } from './dependency-resolution.js';
import type { BeanPlan, DependencyPlan, Reference } from '../link/plan.js';
import type { BeanNames } from '../registry/bean-names.js';
import { Assembler, type AssemblyParts } from './assembly.js';
import type { Creation } from './creation.js';
import type { Dependencies } from './dependencies.js';
import type { ExpressionEvaluation } from './expression-evaluation.js';
import { beanFailure } from './failures.js';
import type { InFlight } from './in-flight.js';
import { Instantiator } from './instantiation.js';
import { Populator } from './population.js';
import { planOfRegistered, Products } from './products.js';
import { ScopedBeans } from './scoped-beans.js';
import type { Maker, Shortcuts } from './shortcuts.js';
import type { Singletons } from './singletons.js';
import type { Timings } from './timings.js';
import type { UserCode } from './user-code.js';
import { ValueResolver, type Supply } from './value-resolution.js';

export interface CreatorParts extends Omit<AssemblyParts, 'instantiator' | 'populator'> {
  readonly names: BeanNames;
  readonly linker: Linker;
  readonly singletons: Singletons;
  readonly shortcuts: Shortcuts;
  readonly timings: Timings;
  readonly dependencies: Dependencies;
  readonly inFlight: InFlight;
  readonly userCode: UserCode;
  readonly conversions: Conversions;
  readonly expressions: ExpressionEvaluation;
  readonly dependencyResolver: DependencyResolver;
  /** Gets a bean that this context does not have. */
  readonly fromParent: ((name: string, args?: readonly unknown[]) => Task<unknown>) | undefined;
}

/** Finds the bean behind a name, and has it built if its scope does not hold one. */
export class Creator implements Supply {
  readonly #parts: CreatorParts;
  readonly #assembler: Assembler;
  readonly #products: Products;
  readonly #scopedBeans = new ScopedBeans();

  constructor(parts: CreatorParts) {
    const { userCode } = parts;
    const values = new ValueResolver(this, parts.conversions, parts.expressions, userCode);
    const instantiator = new Instantiator(this, values, userCode);
    this.#parts = parts;
    this.#assembler = new Assembler({
      ...parts,
      instantiator,
      populator: new Populator(values, userCode, parts.names, parts.linker),
    });
    this.#products = new Products(parts.singletons, parts.inFlight, parts.initializer, userCode);
  }

  /** What the name gives: for a FactoryBean its product, unless the name starts with `&`. */
  *obtain(name: string, requester: Creation | undefined, args?: readonly unknown[]): Task<unknown> {
    const { names, fromParent } = this.#parts;
    const canonical = names.canonical(name);
    const wantsFactory = name.startsWith('&');
    if (!names.hasLocal(canonical)) {
      const provide = names.provided.get(canonical);
      if (provide) return provide();
      if (!fromParent || !names.has(name)) throw errorOf([names.missing(name)]);
      return yield* fromParent(wantsFactory ? `&${canonical}` : canonical, args);
    }
    const instance = yield* this.instanceOf(canonical, requester, args);
    if (!isFactoryBean(instance)) {
      if (!wantsFactory) return instance;
      throw refusal('wrong-type', `'${name}' asks for a FactoryBean itself, but '${canonical}' is not one.`, {
        source: names.definitions.get(canonical)?.source,
        hint: "Leave out the '&'.",
      });
    }
    return wantsFactory ? instance : yield* this.#products.get(instance, yield* this.#planOf(canonical), requester);
  }

  /** The bean of a canonical name of this context. A FactoryBean is given as it is. */
  *instanceOf(name: string, requester: Creation | undefined, args?: readonly unknown[]): Task<unknown> {
    const { singletons, scopes, inFlight, linker } = this.#parts;
    if (singletons.has(name) && !inFlight.unfinishedCycleOf(name)) return singletons.get(name);
    const plan = linker.known(name) ?? (yield* this.#planOf(name));
    if (plan.scope === 'singleton') return yield* call(this.#singleton(plan, requester, args));
    const scope = scopes.get(plan.scope);
    if (!scope) return yield* call(this.#create(plan, requester, args));
    return yield* this.#scopedBeans.get(scope, plan, () => this.#create(plan, requester, args));
  }

  /** A quicker way to the prototype or scoped bean of a canonical name that has been given once, if there is one. */
  makerOf(name: string, wait: (rest: Task<unknown>) => unknown): Maker | undefined {
    const { linker, scopes, prototypeMakers, initializer, userCode } = this.#parts;
    const plan = linker.known(name);
    if (!plan) return undefined;
    const scope = scopes.get(plan.scope);
    if (!scope) return prototypeMakers.makerOf(plan);
    const { instantiation } = plan;
    // What a factory or a post-processor gives may be a FactoryBean at any time.
    if (instantiation.kind !== 'construct' || initializer.processors.length > 0) return undefined;
    if (isFactoryBean(prototypeOf(instantiation.type))) return undefined;
    return this.#scopedBeans.maker(scope, plan, () => this.#create(plan, userCode.current(), undefined), wait);
  }

  finished({ name, toParent }: Reference, requester: Creation): unknown {
    const { shortcuts, singletons, dependencies } = this.#parts;
    const bean = toParent || !singletons.has(name) ? undefined : shortcuts.beans.get(name);
    if (bean === undefined || bean === null) return undefined;
    dependencies.add(requester.plan.key, name);
    return bean;
  }

  *reference({ name, toParent, source }: Reference, requester: Creation): Task<unknown> {
    const { names, dependencies, fromParent } = this.#parts;
    if (fromParent && (toParent || !(names.hasLocal(name) || names.provided.has(name)))) {
      try {
        return yield* toParent ? fromParent(name) : this.obtain(name, requester);
      } catch (error) {
        throw beanFailure([requester.plan], `getting '${name}'`, error, source);
      }
    }
    const bean = yield* this.obtain(name, requester);
    dependencies.add(requester.plan.key, names.canonical(name));
    return bean;
  }

  dependency(plan: DependencyPlan, requester: Creation): Task<unknown> {
    return this.#parts.dependencyResolver.resolve(plan, requester);
  }

  *innerBean(plan: BeanPlan, owner: Creation): Task<unknown> {
    const { dependencies, destruction } = this.#parts;
    // Noted first, so that what the inner bean has built is destroyed with the owner even if it fails.
    dependencies.add(owner.plan.key, plan.key);
    if (plan.scope === 'singleton') destruction.registerInnerBean(owner.plan.key, plan.key);
    const bean = yield* call(this.#create(plan, owner, undefined));
    return isFactoryBean(bean) ? yield* this.#products.get(bean, plan, owner) : bean;
  }

  *#planOf(name: string): Task<BeanPlan> {
    const { linker, names } = this.#parts;
    const definition = names.definitions.get(name);
    return linker.known(name) ?? (definition ? yield* linker.planOf(name, definition) : planOfRegistered(name));
  }

  #create(plan: BeanPlan, requester: Creation | undefined, args: readonly unknown[] | undefined): Task<unknown> {
    return this.#tracked(plan, requester, (creation) => this.#assembler.assemble(creation, args));
  }

  *#singleton(plan: BeanPlan, requester: Creation | undefined, args: readonly unknown[] | undefined): Task<unknown> {
    const { inFlight, shortcuts, linker } = this.#parts;
    const found = this.#isTaken(plan) ? yield* this.#existing(plan, requester) : undefined;
    if (found) return found.bean;
    const bean = yield* this.#tracked(plan, requester, (creation) => this.#claimAndAssemble(creation, args));
    if (isFactoryBean(bean) || inFlight.unfinishedCycleOf(plan.key) || this.#parts.singletons.get(plan.key) !== bean)
      return bean;
    shortcuts.beans.set(plan.key, bean);
    linker.release(plan.key);
    return bean;
  }

  #isTaken({ key }: BeanPlan): boolean {
    return this.#parts.singletons.has(key) || this.#parts.inFlight.claimOn(key) !== undefined;
  }

  /** The singleton, if it is finished or someone else is building it. */
  *#existing({ key }: BeanPlan, requester: Creation | undefined): Task<{ bean: unknown } | undefined> {
    const { singletons, inFlight } = this.#parts;
    const obstacle = (): Creation | undefined => inFlight.claimOn(key) ?? inFlight.unfinishedCycleOf(key);
    for (let claimed = obstacle(); claimed; claimed = obstacle()) {
      const early = yield* inFlight.waitFor(claimed, requester);
      if (!early) continue;
      return {
        bean: claimed.plan.key === key ? yield* this.#assembler.earlyReference(claimed, early) : singletons.get(key),
      };
    }
    return singletons.has(key) ? { bean: singletons.get(key) } : undefined;
  }

  *#claimAndAssemble(creation: Creation, args: readonly unknown[] | undefined): Task<unknown> {
    const { singletons, inFlight, destruction } = this.#parts;
    const { plan } = creation;
    // While its `depends-on` were built, one of them or another request may have built this bean.
    const found = this.#isTaken(plan) ? yield* this.#existing(plan, creation) : undefined;
    if (found) return found.bean;
    inFlight.claim(creation);
    try {
      const bean = yield* this.#assembler.assemble(creation, args);
      inFlight.checkAccepting(plan);
      singletons.add(plan.key, bean);
      this.#parts.timings.record(plan.key, creation.start, creation.ownDuration);
      return bean;
    } catch (error) {
      // Its inner beans go, and so do the beans that were given it unfinished.
      yield* destruction.retire(plan.key);
      throw error;
    }
  }

  /** Builds the bean's `depends-on` and then runs `build`, as one creation. */
  *#tracked(
    plan: BeanPlan,
    requester: Creation | undefined,
    build: (creation: Creation) => Task<unknown>,
  ): Task<unknown> {
    const { inFlight } = this.#parts;
    const creation = inFlight.begin(plan, requester);
    try {
      for (const dependency of plan.dependsOn) yield* this.reference(dependency, creation);
      const bean = yield* build(creation);
      inFlight.end(creation);
      if (requester && (plan.scope !== 'singleton' || plan.key !== plan.name))
        requester.ownDuration += creation.ownDuration;
      return bean;
    } catch (error) {
      inFlight.end(creation, { error });
      throw error;
    }
  }
}
