import { call, type Task } from '../../core/async/task.js';
import { errorOf, refusal } from '../../core/errors/beans-error.js';
import { isFactoryBean } from '../contracts.js';
import type { BeanPlan, DependencyPlan, Reference } from '../link/plan.js';
import type { BeanNames } from '../registry/bean-names.js';
import { planOfRegistered, Products } from './1-scopes/factory-bean-products.js';
import { ScopedBeans, type OnBegun } from './1-scopes/scoped-beans.js';
import type { Scopes } from './1-scopes/scopes.js';
import { SingletonBuilder, type SingletonBuilderParts } from './1-scopes/singleton-builder.js';
import type { DependencyResolver } from './2-dependencies/dependency-resolution.js';
import type { ExpressionEvaluation } from './2-dependencies/expression-evaluation.js';
import { ValueResolver, type Supply } from './2-dependencies/value-resolution.js';
import { Assembler, type AssemblyParts } from './3-assembly/assembler.js';
import { Instantiator } from './3-assembly/instantiation.js';
import { Populator } from './3-assembly/population.js';
import type { DependencyGraph } from './4-destruction/dependency-graph.js';
import { ScopedDestruction } from './4-destruction/scoped-destruction.js';
import type { Maker } from './shortcuts/shortcuts.js';
import type { Creation } from './tracking/creation.js';
import { beanFailure } from './tracking/failures.js';
import type { UserCode } from './tracking/user-code.js';

export interface CreatorParts
  extends Omit<AssemblyParts, 'instantiator' | 'populator' | 'scopedDestruction'>, SingletonBuilderParts {
  readonly names: BeanNames;
  readonly scopes: Scopes;
  readonly dependencies: DependencyGraph;
  readonly userCode: UserCode;
  readonly expressions: ExpressionEvaluation;
  readonly dependencyResolver: DependencyResolver;
}

/** Finds the bean behind a name, and has it built if its scope does not hold one. */
export class Creator implements Supply {
  readonly singletonBuilder: SingletonBuilder;
  readonly scopedDestruction: ScopedDestruction;
  readonly #parts: CreatorParts;
  readonly #assembler: Assembler;
  readonly #products: Products;
  readonly #scopedBeans: ScopedBeans;
  /** The names that have given a FactoryBean. A scope may still hold one after its definition has been replaced. */
  readonly #factoryBeans = new Set<string>();

  constructor(parts: CreatorParts) {
    const { userCode } = parts;
    const values = new ValueResolver(this, parts.linker.services, parts.expressions, userCode);
    const instantiator = new Instantiator(this, values, userCode, parts.linker.services.reflection);
    this.#parts = parts;
    this.#scopedBeans = new ScopedBeans(parts.inFlight);
    this.scopedDestruction = new ScopedDestruction(
      parts.scopes,
      this.#scopedBeans,
      parts.dependencies,
      parts.destruction,
    );
    this.#assembler = new Assembler({
      ...parts,
      instantiator,
      populator: new Populator(values, userCode, parts.names, parts.linker),
      scopedDestruction: this.scopedDestruction,
    });
    this.singletonBuilder = new SingletonBuilder(parts, this.#assembler, this.#tracked.bind(this));
    this.#products = new Products(parts.singletons, parts.inFlight, parts.initializer, userCode, parts.timings);
  }

  /** What the name gives: for a FactoryBean its product, unless the name starts with `&`. */
  *obtain(name: string, requester: Creation | undefined, args?: readonly unknown[]): Task<unknown> {
    const { names } = this.#parts;
    const canonical = names.canonical(name);
    const wantsFactory = name.startsWith('&');
    if (!names.hasLocal(canonical)) {
      const provide = names.provided.get(canonical);
      if (provide) return provide();
      if (!names.parent || !names.has(name)) throw errorOf([names.missing(name)]);
      return yield* names.parent.get(wantsFactory ? `&${canonical}` : canonical, args);
    }
    const instance = yield* this.instanceOf(canonical, requester, args);
    if (!isFactoryBean(instance)) {
      if (!wantsFactory) return instance;
      throw refusal('wrong-type', `'${name}' asks for a FactoryBean itself, but '${canonical}' is not one.`, {
        source: names.definitions.get(canonical)?.source,
        hint: "Leave out the '&'.",
      });
    }
    this.#factoryBeans.add(canonical);
    return wantsFactory ? instance : yield* this.#products.get(instance, yield* this.#planOf(canonical), requester);
  }

  /** The bean of a canonical name of this context. A FactoryBean is given as it is. */
  *instanceOf(name: string, requester: Creation | undefined, args?: readonly unknown[]): Task<unknown> {
    const { singletons, inFlight, linker } = this.#parts;
    if (singletons.has(name) && !inFlight.unfinishedCycleOf(name)) return singletons.get(name);
    const plan = linker.known(name) ?? (yield* this.#planOf(name));
    // Yielded, and not delegated to, so that a chain of beans costs no call stack.
    return yield plan.scope === 'singleton'
      ? this.singletonBuilder.get(plan, requester, args)
      : this.#prototypeOrScoped(plan, requester, args);
  }

  /** A quicker way to the prototype or scoped bean of a canonical name that has been given once, if there is one. */
  makerOf(name: string, wait: (rest: Task<unknown>) => unknown): Maker | undefined {
    const { linker, scopes, prototypeMakers, initializer } = this.#parts;
    const plan = linker.known(name);
    if (!plan) return undefined;
    const scope = scopes.get(plan.scope);
    if (!scope) return prototypeMakers.makerOf(plan);
    const { instantiation } = plan;
    // What a factory or a post-processor gives may be a FactoryBean at any time.
    if (instantiation.kind !== 'construct' || initializer.processors.length > 0) return undefined;
    if (this.#factoryBeans.has(name)) return undefined;
    const build = (onBegun?: OnBegun): Task<unknown> => this.#create(plan, undefined, undefined, onBegun);
    return this.#scopedBeans.maker(scope, plan, { build, make: prototypeMakers.makerOf(plan) }, wait);
  }

  finished({ name, toParent }: Reference, requester: Creation): unknown {
    const { shortcuts, singletons, dependencies } = this.#parts;
    const bean = toParent || !singletons.has(name) ? undefined : shortcuts.beans.get(name);
    if (bean === undefined || bean === null) return undefined;
    dependencies.note(requester.plan, name);
    return bean;
  }

  *reference({ name, toParent, source }: Reference, requester: Creation): Task<unknown> {
    const { names, dependencies } = this.#parts;
    const { parent } = names;
    if (parent && (toParent || !(names.hasLocal(name) || names.provided.has(name)))) {
      try {
        return yield* toParent ? parent.get(name) : this.obtain(name, requester);
      } catch (error) {
        throw beanFailure([requester.plan], `getting '${name}'`, error, source);
      }
    }
    const bean = yield* this.obtain(name, requester);
    dependencies.note(requester.plan, names.canonical(name));
    return bean;
  }

  dependency(plan: DependencyPlan, requester: Creation): Task<unknown> {
    return this.#parts.dependencyResolver.resolve(plan, requester);
  }

  *innerBean(plan: BeanPlan, owner: Creation): Task<unknown> {
    const { dependencies, destruction } = this.#parts;
    // Noted first, so that what the inner bean has built is destroyed with the owner even if it fails.
    dependencies.note(owner.plan, plan.key);
    if (plan.scope === 'singleton') destruction.registerInnerBean(owner.plan.key, plan.key);
    const bean = yield* call(this.#create(plan, owner));
    return isFactoryBean(bean) ? yield* this.#products.get(bean, plan, owner) : bean;
  }

  /** Builds an object as a prototype would be built, from a plan that has no name in the context. */
  createUnregistered(plan: BeanPlan, requester: Creation | undefined): Task<unknown> {
    return this.#create(plan, requester);
  }

  autowire(bean: object, plan: BeanPlan, requester: Creation | undefined): Task<unknown> {
    return this.#tracked(plan, requester, (creation) => this.#assembler.autowire(bean, creation));
  }

  *#planOf(name: string): Task<BeanPlan> {
    const { linker, names } = this.#parts;
    const definition = names.definitions.get(name);
    return linker.known(name) ?? (definition ? yield* linker.planOf(name, definition) : planOfRegistered(name));
  }

  #prototypeOrScoped(plan: BeanPlan, requester: Creation | undefined, args?: readonly unknown[]): Task<unknown> {
    const scope = this.#parts.scopes.get(plan.scope);
    if (!scope) return this.#create(plan, requester, args);
    return this.#scopedBeans.get(scope, plan, requester, (onBegun) => this.#create(plan, requester, args, onBegun));
  }

  #create(
    plan: BeanPlan,
    requester: Creation | undefined,
    args?: readonly unknown[],
    onBegun?: OnBegun,
  ): Task<unknown> {
    return this.#tracked(plan, requester, (creation) => this.#assembler.assemble(creation, args), onBegun);
  }

  /** Builds the bean's `depends-on` and then runs `build`, as one creation. */
  *#tracked(
    plan: BeanPlan,
    requester: Creation | undefined,
    build: (creation: Creation) => Task<unknown>,
    onBegun?: OnBegun,
  ): Task<unknown> {
    const { inFlight } = this.#parts;
    const creation = inFlight.begin(plan, requester);
    onBegun?.(creation);
    let bean: unknown;
    try {
      if (plan.dependsOn.length > 0)
        for (const dependency of plan.dependsOn) yield* this.reference(dependency, creation);
      bean = yield* build(creation);
    } catch (error) {
      inFlight.end(creation, { error });
      throw error;
    }
    inFlight.end(creation);
    if (requester && (plan.scope !== 'singleton' || plan.key !== plan.name))
      requester.ownDuration += creation.ownDuration;
    // A scoped bean is held back only once its scope has it, since the cycle may be waiting for that.
    if (creation.reliesOn && !onBegun) yield* inFlight.waitForCycleOf(creation, requester);
    return bean;
  }
}
