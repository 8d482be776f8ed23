import path from 'node:path';
import { Container } from '../../beans/container.js';
import { isBeanPostProcessor } from '../../beans/contracts.js';
import type { BeanPlan } from '../../beans/link/plan.js';
import { UnregisteredBeans } from '../../beans/unregistered-beans.js';
import { run, type Task } from '../../core/async/task.js';
import { warnThrough, type Warn } from '../../core/errors/logger.js';
import { ProblemList } from '../../core/errors/problem-list.js';
import { ResourceLocator } from '../../core/resources/resource-locator.js';
import { isFile, locationOf } from '../../core/resources/resource.js';
import { ROLE } from '../../core/runtime/copies.js';
import { Feature } from '../../core/runtime/feature.js';
import { capitalize } from '../../core/text/words.js';
import { Environment } from '../../env/environment.js';
import type { PropertySource } from '../../env/property-source.js';
import { INSPECTION } from '../../readers/inspection.js';
import type { PlaceholderCheck, ReaderHost } from '../../readers/reader-host.js';
import { Conversions } from '../../reflection/conversion/conversions.js';
import { ClassLoader } from '../../reflection/loading/class-loader.js';
import { Reflection } from '../../reflection/reflection.js';
import { INDEX_FILE } from '../../reflection/type-index/index-format.js';
import type * as TypeIndexModule from '../../reflection/type-index/type-index.js';
import type { BeanType } from '../../reflection/types/token.js';
import { resolveEmbedded, type PassSettings } from '../configuration/placeholder-pass.js';
import { PlaceholderTraps } from '../configuration/placeholder-traps.js';
import { Multicaster } from '../events/multicaster.js';
import type { GenericApplicationContext } from '../generic-application-context.js';
import { ContextRunner } from '../lifecycle/context-runner.js';
import { ContextState } from '../lifecycle/context-state.js';
import { LifecyclePhases } from '../lifecycle/lifecycle-phases.js';
import { ContextMessages } from '../messages/context-messages.js';
import { awareCallbacks } from '../services/aware-callbacks.js';
import { CONTEXT_TOKENS } from '../services/context-tokens.js';
import { isFactoryPostProcessor } from '../startup/factory-post-processing.js';
import { warnIfAnnotationsAreOff } from '../startup/ignored-annotations.js';
import type { SourceList } from '../startup/sources.js';
import { catchUp } from '../startup/startup.js';
import { isWiring, WIRING, type CompiledWiring } from '../startup/wiring.js';
import { counterpartOf } from '../support/counterparts.js';
import { Classpath } from './classpath.js';
import { byExtension, limitsOf, tableOf, WITHOUT_SHORTCUTS, type ContextOptions } from './options.js';
import { parentOf, type ParentContext } from './parent-context.js';
import { Strictness } from './strictness.js';

export const TYPE_INDEX = /* @__PURE__ */ new Feature<Promise<typeof TypeIndexModule>>('declared types');

/** All but those that the environment reads by itself. */
const BOOT_KEY = /^spring[._](config[._]|application[._]json$|profiles(?![._](active|default|include|group)))/i;

/** What one context consists of, wired from its options. */
export class ContextParts {
  readonly state = new ContextState();
  readonly runner: ContextRunner = new ContextRunner(this);
  /** What reading, post-processing and linking find during the refresh. */
  readonly problems = new ProblemList();
  /** What each placeholder configurer has resolved with, in their order, for the text in decorators. */
  readonly placeholderSettings: PassSettings[] = [];
  /** What has to be checked once the configurers have run. */
  readonly placeholderChecks: PlaceholderCheck[] = [];
  readonly sources: SourceList[] = [];
  /** The factory post-processors that the program has added itself. */
  readonly addedPostProcessors: object[] = [];
  /** For what is doubtful in the definitions or the settings. Under `strict` that is a problem. */
  readonly warn: Warn;
  /** For all other warnings. */
  readonly log: Warn;
  readonly strictness: Strictness;
  readonly environment: Environment;
  readonly container: Container;
  readonly events: Multicaster;
  readonly lifecycles: LifecyclePhases;
  readonly messages: ContextMessages;
  readonly placeholderTraps: PlaceholderTraps;
  readonly host: ReaderHost;
  readonly unregistered: UnregisteredBeans;
  readonly #classpath: Classpath;
  readonly #wirings = new Set<CompiledWiring>();
  #parent: ParentContext | undefined;
  #readied: Promise<void> | undefined;
  #hasConfigData = false;
  /** The last registration of classes that the program has begun, while it is under way. */
  registering: Promise<unknown> | undefined;
  /** Present once annotations are turned on. It processes the configuration classes that are new. */
  processConfiguration: ((problems: ProblemList) => Promise<void>) | undefined;
  /** Set once the post-processors have been looked for. One that shows up later has missed its turn. */
  postProcessorsKnown = false;
  /** The last say on the definitions, after all post-processors. */
  beforeLinking: (() => Task) | undefined;

  constructor(
    readonly context: GenericApplicationContext,
    readonly options: ContextOptions,
  ) {
    const parent = options.parent && parentOf(context, options.parent, 'bad-option');
    const takesShortcuts = options[WITHOUT_SHORTCUTS] !== true;
    const limits = limitsOf(options);
    const inspection = options[INSPECTION];
    const log = (this.log = inspection?.log ?? warnThrough(options.logger));
    this.strictness = new Strictness(options.strict ?? false, log);
    const warn = (this.warn = inspection?.warn ?? this.strictness.warn);
    this.#classpath = new Classpath(options);
    const locator = new ResourceLocator(this.#classpath.roots);
    const classes = new ClassLoader(
      tableOf(options.classes),
      locator.roots,
      counterpartOf,
      inspection?.loadsCode ?? true,
    );
    const reflection = new Reflection(classes, takesShortcuts);
    const profiles = [options.profiles ?? []].flat();
    const environment = (this.environment = new Environment({
      limits,
      profiles,
      properties: options.properties,
      parent: parent?.context.getEnvironment(),
    }));

    const container = (this.container = new Container({
      takesShortcuts,
      factory: context,
      classes,
      reflection,
      conversions: new Conversions(reflection, locator, (location) => environment.resolvePlaceholders(location)),
      provided: new Map<string, () => unknown>([
        ['environment', () => environment],
        ['systemProperties', () => environment.getSystemProperties()],
        ['systemEnvironment', () => ({ ...process.env })],
      ]),
      resolvable: (type) => this.#itselfAs(type),
      resolvePlaceholders: (text, origin) =>
        resolveEmbedded({ text, origin }, this.placeholderSettings, {
          sources: [...environment.getPropertySources()],
          limits,
        }),
      propertySources: () => [
        ...new Set([
          ...this.placeholderSettings.flatMap(({ sources }) => sources),
          ...environment.getPropertySources(),
        ]),
      ],
      limits,
      warn,
      log,
      allowBeanDefinitionOverriding: options.allowBeanDefinitionOverriding ?? true,
      allowCircularReferences: options.allowCircularReferences ?? true,
      awareCallbacks: awareCallbacks(context, reflection),
      checkOpen: (subject) => this.state.checkOpen(subject),
      onFinished: (plan, bean) => {
        this.#noteFinished(plan, bean);
      },
    }));
    for (const [name, scope] of tableOf(options.scopes)) container.scopes.register(name, scope);
    this.events = new Multicaster(container, () => this.#parent, log);
    this.lifecycles = new LifecyclePhases(container, this.state);
    this.messages = new ContextMessages(() => this.#parent);
    this.#parent = parent;
    container.parent.beans = parent?.beans;
    this.unregistered = new UnregisteredBeans(container, (type) => warnIfAnnotationsAreOff(this, type));
    this.placeholderTraps = new PlaceholderTraps(warn);

    this.host = {
      registry: context,
      definitions: container.definitions,
      environment,
      locator,
      classes,
      reflection,
      limits,
      warn,
      namespaces: tableOf(options.namespaces),
      readers: byExtension(options.readers),
      validation: options.validation ?? 'auto',
      journal: inspection?.journal,
      survey: inspection?.survey,
      compiledFiles: new Map(),
      compiledSearches: new Map(),
      beforeReading: (first) => {
        this.#classpath.noteSource(first, undefined);
        return this.readyForReading();
      },
      afterReading: async (problems) => {
        if (this.state.current === 'active')
          await run(this.container.userCode.followingAwaits(catchUp(this, problems)));
      },
      afterPlaceholders: (check) => void this.placeholderChecks.push(check),
      inTurn: (work) => this.#inTurn(work),
    };
  }

  get parent(): GenericApplicationContext | undefined {
    return this.#parent?.context;
  }

  /** The beans that exist keep what they were given. */
  setParent(given: unknown): void {
    const parent = given === undefined || given === null ? undefined : parentOf(this.context, given, 'bad-argument');
    this.#parent = parent;
    this.container.parent.beans = parent?.beans;
    this.environment.setParent(parent?.context.getEnvironment());
    this.container.invalidate();
  }

  /** They are read when the context is refreshed. */
  addSources(list: SourceList): void {
    const { sources, places, from } = list;
    this.sources.push(list);
    this.mount(sources);
    this.#classpath.noteSource(locationOf(sources[0]), from, typeof places === 'object' ? places.scanFrom : undefined);
  }

  /** Takes in the files of the compiled wiring among the sources, which reading the settings may already need. */
  mount(sources: readonly unknown[]): void {
    for (const wiring of sources.filter(isWiring)) {
      if (this.#wirings.has(wiring)) continue;
      this.#wirings.add(wiring);
      this.#classpath.addCompiled(wiring[WIRING].classpath());
      wiring[WIRING].mount(this);
    }
  }

  /** Reads the type index and the files of the `propertySources` option, once. Gives nothing where there are none. */
  readyForReading(): Promise<void> | undefined {
    if (this.#readied) return this.#readied;
    // Compiled wiring brings its own types.
    const roots = this.#wirings.size > 0 ? [] : this.host.locator.roots;
    const indexed = roots.filter((root) => isFile(path.join(root, INDEX_FILE)));
    if (indexed.length === 0 && !this.options[INSPECTION]?.typeIndex && !this.#needsConfigData()) return undefined;
    return (this.#readied = this.#ready(indexed));
  }

  async #ready(indexed: readonly string[]): Promise<void> {
    const { reflection, classes } = this.host;
    const fromTool = this.options[INSPECTION]?.typeIndex;
    if (fromTool) reflection.index = await fromTool(this.host, indexed);
    else if (indexed.length > 0) {
      const { readIndexes, TypeIndex } = await TYPE_INDEX.get();
      reflection.index = new TypeIndex(readIndexes(indexed), classes, this.warn);
    }
    if (this.#needsConfigData()) await this.loadConfigData(false);
  }

  async loadConfigData(isApplication: boolean): Promise<void> {
    this.#hasConfigData = true;
    await run((await import('../configuration/config-data.js')).loadConfigData(this, isApplication));
  }

  /** Most contexts have no files and none of Spring Boot's keys, and need not load the code for them. */
  #needsConfigData(): boolean {
    if (this.#hasConfigData) return false;
    const hasBootKey = (source: PropertySource): boolean =>
      [...(source.getPropertyNames?.() ?? [])].some((key) => BOOT_KEY.test(key));
    return this.options.propertySources !== undefined || [...this.environment.getPropertySources()].some(hasBootKey);
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    // During the refresh it is a post-processor that registers, and the refresh may be waiting for that.
    if (this.state.current === 'refreshing') return work();
    const done = this.registering ? this.registering.then(work) : work();
    const turn = (this.registering = done.finally(() => {
      if (this.registering === turn) this.registering = undefined;
    }));
    return turn;
  }

  #itselfAs(type: BeanType | undefined): unknown {
    if (typeof type !== 'function')
      return CONTEXT_TOKENS.some(({ key }) => key === type?.key) ? this.context : undefined;
    if (type === Object) return undefined;
    // A library with its own copy of beanwire names that copy's classes.
    const role: unknown = Object.hasOwn(type, ROLE) ? Reflect.get(type, ROLE) : undefined;
    if (role === 'environment' || role === 'context') return this[role];
    return [this.context, this.environment].find((candidate) => candidate instanceof type);
  }

  #noteFinished(plan: BeanPlan, bean: unknown): void {
    this.events.noteFinished(plan, bean);
    if (
      !this.postProcessorsKnown ||
      plan.key !== plan.name ||
      !(isBeanPostProcessor(bean) || isFactoryPostProcessor(bean))
    )
      return;
    this.warn(
      `${capitalize(plan.label)} is a post-processor, but that showed only when it was built, too late to apply it. ` +
        'Define it before refresh(), by its class or with @Bean({ type }), and with its callbacks as methods.',
      plan.definition.source,
    );
  }
}
