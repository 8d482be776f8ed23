import { start, type Task } from '../core/async/task.js';
import { refusal } from '../core/errors/beans-error.js';
import type { Limits } from '../core/errors/limits.js';
import type { Warn } from '../core/errors/logger.js';
import { withPlace } from '../core/places/source.js';
import { callbackOf } from '../core/runtime/callbacks.js';
import { describeKind, isObject } from '../core/runtime/objects.js';
import { decapitalize } from '../core/text/words.js';
import type { Conversions } from '../reflection/conversion/conversions.js';
import type { ClassLoader } from '../reflection/loading/class-loader.js';
import type { Reflection } from '../reflection/reflection.js';
import type { BeanFactory } from './bean-factory.js';
import { IGNORED_HOOKS, type BeanPostProcessor, type Scope } from './contracts.js';
import { Scopes } from './creation/1-scopes/scopes.js';
import { Singletons } from './creation/1-scopes/singletons.js';
import { DependencyResolver } from './creation/2-dependencies/dependency-resolution.js';
import { ExpressionEvaluation } from './creation/2-dependencies/expression-evaluation.js';
import { UntypedFactories } from './creation/2-dependencies/untyped-factories.js';
import { CallbackHistory } from './creation/3-assembly/callback-history.js';
import { Initializer, type AwareCallback } from './creation/3-assembly/initialization.js';
import { InstantiationHooks } from './creation/3-assembly/instantiation-hooks.js';
import { DependencyGraph } from './creation/4-destruction/dependency-graph.js';
import { DestroyCallbacks } from './creation/4-destruction/destroy-callbacks.js';
import { ShutdownSteps } from './creation/4-destruction/shutdown-steps.js';
import { SingletonDestruction } from './creation/4-destruction/singleton-destruction.js';
import { Creator } from './creation/creator.js';
import { ImpliedCreations } from './creation/shortcuts/implied-creations.js';
import { PrototypeMakers } from './creation/shortcuts/prototype-makers.js';
import { Shortcuts } from './creation/shortcuts/shortcuts.js';
import { STANDS_FOR, type Culprit } from './creation/tracking/failures.js';
import { InFlight } from './creation/tracking/in-flight.js';
import { Timings } from './creation/tracking/timings.js';
import { UserCode } from './creation/tracking/user-code.js';
import { Candidates } from './injection/candidates.js';
import type { MetadataHolder } from './injection/class-metadata.js';
import type { CyclePolicy } from './link/cycles.js';
import type { LinkServices } from './link/link-scope.js';
import { LinkWarnings } from './link/link-warnings.js';
import { Linker } from './link/linker.js';
import type { BeanPlan } from './link/plan.js';
import { Lookup } from './lookup.js';
import { BeanNames } from './registry/bean-names.js';
import { checkBeanName, Definitions } from './registry/definitions.js';
import { MergedDefinitions } from './registry/merged-definitions.js';
import type { ParentLink } from './registry/parent-beans.js';
import { BeansByType } from './types/beans-by-type.js';
import { TypePrediction } from './types/type-prediction.js';

export interface ContainerOptions extends Pick<
  LinkServices,
  'resolvable' | 'resolvePlaceholders' | 'propertySources' | 'reflection' | 'takesShortcuts'
> {
  /** The public face, which beans are given. */
  readonly factory: BeanFactory;
  readonly classes: ClassLoader;
  readonly conversions: Conversions;
  readonly limits: Limits;
  /** For what is doubtful in the definitions. */
  readonly warn: Warn;
  /** For what `strict` does not make a problem. */
  readonly log: Warn;
  readonly allowBeanDefinitionOverriding: boolean;
  readonly allowCircularReferences: boolean;
  readonly awareCallbacks: readonly AwareCallback[];
  readonly provided: ReadonlyMap<string, () => unknown>;
  readonly onFinished: (plan: BeanPlan, bean: unknown) => void;
  /** Throws if the context gives no beans in its present state. */
  readonly checkOpen: (subject?: string) => void;
}

/** Wires the parts of one context's bean factory together, and keeps them in step when definitions change. */
export class Container {
  readonly scopes = new Scopes();
  readonly parent: ParentLink = { beans: undefined };
  readonly timings = new Timings();
  readonly dependencies = new DependencyGraph();
  readonly userCode = new UserCode();
  readonly metadata: MetadataHolder = { current: undefined };
  readonly history = new CallbackHistory(this.dependencies, this.parent);
  readonly shortcuts: Shortcuts;
  readonly cycles: CyclePolicy;
  readonly conversions: Conversions;
  readonly reflection: Reflection;
  readonly checkOpen: ContainerOptions['checkOpen'];
  readonly definitions: Definitions;
  readonly singletons: Singletons;
  readonly names: BeanNames;
  readonly merged: MergedDefinitions;
  readonly prediction: TypePrediction;
  readonly types: BeansByType;
  readonly candidates: Candidates;
  readonly untypedFactories: UntypedFactories;
  readonly linker: Linker;
  readonly inFlight: InFlight;
  readonly initializer: Initializer;
  readonly shutdownSteps: ShutdownSteps;
  readonly destruction: SingletonDestruction;
  readonly expressions: ExpressionEvaluation;
  readonly dependencyResolver: DependencyResolver;
  readonly creator: Creator;
  readonly lookup: Lookup;
  /** Changes whenever the definitions may have. */
  revision = 0;
  readonly #hooks: InstantiationHooks;
  readonly #prototypeMakers: PrototypeMakers;
  readonly #retirements = new Set<Promise<unknown>>();

  constructor(options: ContainerOptions) {
    const { warn, log, reflection, allowCircularReferences } = options;
    const { parent, scopes, timings, dependencies, userCode, metadata, history } = this;
    const shortcuts = (this.shortcuts = new Shortcuts(options.takesShortcuts));
    const cycles = (this.cycles = { allowCircularReferences });
    this.reflection = reflection;
    this.conversions = options.conversions;
    this.checkOpen = options.checkOpen;

    const definitions = (this.definitions = new Definitions({
      allowOverriding: options.allowBeanDefinitionOverriding,
      warn: log,
      onChange: (name, replaced) => {
        this.#redefined(name, replaced);
      },
    }));
    const singletons = (this.singletons = new Singletons(shortcuts, (name) => {
      shortcuts.forgetTypes();
      this.untypedFactories.noteBuilt();
      this.types.reconsider(name);
    }));
    const names = (this.names = new BeanNames(definitions, singletons, parent, options.provided));
    const merged = (this.merged = new MergedDefinitions(names));
    const prediction = (this.prediction = new TypePrediction(merged, reflection, singletons));
    const types = (this.types = new BeansByType(definitions, singletons, prediction));
    const knowledge = { names, merged, prediction, types, metadata };
    const candidates = (this.candidates = new Candidates(knowledge));
    const awareProperties = new Set(
      options.awareCallbacks.map(({ method }) => decapitalize(method.slice('set'.length))),
    );
    const linker = (this.linker = new Linker(
      {
        ...options,
        ...knowledge,
        scopes,
        candidates,
        awareProperties,
        dependencies,
        warnings: new LinkWarnings(warn),
        providerOf: (dependency) => this.dependencyResolver.providerOf(dependency),
        noteUseByCaller(name) {
          const caller = userCode.current();
          if (caller) dependencies.noteUse(caller.plan.key, names.canonical(name), 'seen');
        },
      },
      cycles,
    ));

    const inFlight = (this.inFlight = new InFlight(cycles));
    const initializer = (this.initializer = new Initializer(options.awareCallbacks, userCode, metadata, history));
    const hooks = (this.#hooks = new InstantiationHooks(initializer, userCode, linker));
    this.shutdownSteps = new ShutdownSteps(options.limits, log);
    const destruction = (this.destruction = new SingletonDestruction(singletons, dependencies, this.shutdownSteps));
    const expressions = (this.expressions = new ExpressionEvaluation(names, options.conversions, options.limits));
    const prototypeMakers = (this.#prototypeMakers = new PrototypeMakers(
      linker,
      shortcuts,
      initializer,
      (userCode.implied = new ImpliedCreations(inFlight)),
    ));
    const state = {
      expressions,
      singletons,
      shortcuts,
      timings,
      dependencies,
      inFlight,
      scopes,
      destruction,
      prototypeMakers,
    };
    this.lookup = new Lookup(this, log);
    this.untypedFactories = new UntypedFactories({
      types,
      linker,
      names,
      warn,
      build: (name, requester) => this.creator.instanceOf(name, requester),
    });
    this.dependencyResolver = new DependencyResolver(linker, this.untypedFactories, this.lookup);
    this.creator = new Creator({
      ...options,
      ...state,
      ...knowledge,
      linker,
      userCode,
      initializer,
      hooks,
      history,
      cycles,
      destroyCallbacks: new DestroyCallbacks(initializer, linker.services),
      dependencyResolver: this.dependencyResolver,
    });
  }

  /** Drops all that was worked out from the definitions, which a post-processor may have changed in place. */
  invalidate(): void {
    this.revision++;
    this.linker.reset();
    this.types.reset();
    this.shortcuts.clear();
  }

  /** One that is there already moves to the end. */
  addPostProcessors(processors: readonly BeanPostProcessor[]): void {
    if (processors.length === 0) return;
    for (const processor of processors) this.#warnOfIgnoredHooks(processor);
    this.initializer.processors = [
      ...new Set([...this.initializer.processors.filter((other) => !processors.includes(other)), ...processors]),
    ];
    this.#prototypeMakers.reset();
    this.shortcuts.clear();
  }

  registerScope(name: string, scope: Scope): void {
    this.scopes.register(name, scope);
    this.shortcuts.clear();
  }

  culprit(name: string): Culprit {
    return { label: `'${name}'`, definition: this.merged.tryLocal(this.names.canonical(name)) };
  }

  /** For an object that may or may not be a singleton of this context. */
  culpritOf(bean: unknown): Culprit {
    if (isObject(bean) && Object.hasOwn(bean, STANDS_FOR)) return bean[STANDS_FOR] as Culprit;
    const name = this.definitions.names().find((candidate) => this.singletons.get(candidate) === bean);
    return name === undefined ? { label: describeKind(bean), definition: undefined } : this.culprit(name);
  }

  /** Whether a singleton that was finished, top-level or inner, has not been destroyed since. */
  holds({ key, name }: BeanPlan, bean: unknown): boolean {
    return key === name ? this.singletons.get(key) === bean : this.dependencies.dependantsOf(key).length > 0;
  }

  registerSingleton(name: string, singleton: unknown): void {
    checkBeanName(name, undefined);
    if (singleton === undefined) throw refusal('bad-argument', `The singleton '${name}' is undefined.`);
    if (this.singletons.has(name) || this.definitions.aliases.get(name)) {
      const source = (this.definitions.aliases.get(name) ?? this.definitions.get(name))?.source;
      throw refusal('duplicate-name', `There is already a bean ${withPlace(`'${name}'`, source)}.`);
    }
    this.singletons.register(name, singleton);
    this.invalidate();
  }

  /** Refuses new beans, gives those in flight the time to finish, and destroys all, with `settle` between any two. */
  *destroy(settle: () => Task): Task {
    this.inFlight.refuseNew();
    yield* this.waitForBeans('Building the beans that were under way', this.inFlight.whenIdle());
    if (this.#retirements.size > 0) yield Promise.all(this.#retirements);
    yield* this.creator.scopedDestruction.destroyPutOff();
    yield* this.destruction.destroyAll(settle);
    this.invalidate();
  }

  /** Has the shutdown wait for work that builds or starts beans. If that takes too long, the message names them. */
  *waitForBeans(description: string, work: Promise<unknown> | undefined): Task {
    const describe = (): string => {
      const waits = Array.from(this.userCode.waits, ({ label, step }) => `${label} in ${step}`);
      return waits.length === 0 ? description : `${description} (waiting for ${waits.join(', ')})`;
    };
    yield* this.shutdownSteps.waitFor(describe, work);
  }

  #warnOfIgnoredHooks(processor: BeanPostProcessor): void {
    for (const [hook, remedy] of Object.entries(IGNORED_HOOKS)) {
      if (!callbackOf(processor, hook)) continue;
      const { label, definition } = this.culpritOf(processor);
      this.linker.services.warnings.once(
        `${label} ${hook}`,
        `${hook}() of ${label} is never called. ${remedy}`,
        definition?.source,
      );
    }
  }

  /** What was built from a replaced definition is destroyed, with its dependants and the beans that inherit from it. */
  #redefined(name: string, replaced: boolean): void {
    this.invalidate();
    if (replaced) this.#hooks.resetDefinition(name);
    if (this.singletons.isEmpty || !(replaced || this.singletons.has(name))) return;
    // A lazy proxy keeps the bean that it has fetched, so its holder goes too.
    this.dependencies.adoptSeenUses();
    const affected = new Set([name]);
    for (const ancestor of affected) {
      for (const [child, { parentName }] of this.definitions.entries()) {
        if (parentName !== undefined && this.names.canonical(parentName) === ancestor) affected.add(child);
      }
      const outcome = start(this.destruction.retire(ancestor));
      if (!(outcome instanceof Promise)) continue;
      const retirement: Promise<unknown> = outcome.finally(() => this.#retirements.delete(retirement));
      this.#retirements.add(retirement);
    }
  }
}
