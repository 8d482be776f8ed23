import path from 'node:path';
import { Container } from '../../beans/container.js';
import { isBeanPostProcessor } from '../../beans/contracts.js';
import type { BeanPlan } from '../../beans/link/plan.js';
import { run, type Task } from '../../core/async/task.js';
import { warnThrough, type Warn } from '../../core/errors/logger.js';
import { ProblemList } from '../../core/errors/problem-list.js';
import { ResourceLocator } from '../../core/resources/resource-locator.js';
import { isFile } from '../../core/resources/resource.js';
import { capitalize } from '../../core/text/words.js';
import { Environment } from '../../env/environment.js';
import { INSPECTION } from '../../readers/inspection.js';
import type { ReaderHost } from '../../readers/reader-host.js';
import { Conversions } from '../../reflection/conversion/conversions.js';
import { ClassLoader } from '../../reflection/loading/class-loader.js';
import { Reflection } from '../../reflection/reflection.js';
import { INDEX_FILE } from '../../reflection/type-index/index-format.js';
import type { BeanType } from '../../reflection/types/token.js';
import { resolveEmbedded, type PassSettings } from '../configuration/placeholder-pass.js';
import { PlaceholderTraps } from '../configuration/placeholder-traps.js';
import { Multicaster } from '../events/multicaster.js';
import type { GenericApplicationContext } from '../generic-application-context.js';
import { ContextState } from '../lifecycle/context-state.js';
import { LifecyclePhases } from '../lifecycle/lifecycle-phases.js';
import { ContextMessages } from '../messages/context-messages.js';
import { awareCallbacks } from '../services/aware-callbacks.js';
import { CONTEXT_TOKENS } from '../services/context-tokens.js';
import { isFactoryPostProcessor } from '../startup/factory-post-processing.js';
import type { SourceList } from '../startup/sources.js';
import { counterpartOf } from '../support/counterparts.js';
import { Classpath } from './classpath.js';
import { byExtension, limitsOf, tableOf, WITHOUT_SHORTCUTS, type ContextOptions } from './options.js';
import { Strictness } from './strictness.js';

/** What one context consists of, wired from its options. */
export class ContextParts {
  readonly state = new ContextState();
  /** What reading, post-processing and linking find during the refresh. */
  readonly problems = new ProblemList();
  /** What each placeholder configurer has resolved with, in their order, for the text in decorators. */
  readonly placeholderSettings: PassSettings[] = [];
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
  readonly #classpath: Classpath;
  #readied: Promise<void> | undefined;
  /** Set once the post-processors have been looked for. One that shows up later has missed its turn. */
  postProcessorsKnown = false;
  /** The last say on the definitions, after all post-processors. */
  beforeLinking: (() => Task) | undefined;

  constructor(
    readonly context: GenericApplicationContext,
    readonly options: ContextOptions,
    parent: ContextParts | undefined,
  ) {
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
    const reflection = new Reflection(classes, options[WITHOUT_SHORTCUTS] !== true);
    const profiles = [options.profiles ?? []].flat();
    const environment = (this.environment = new Environment({
      limits,
      profiles,
      properties: options.properties,
      parent: parent?.environment,
    }));

    const container = (this.container = new Container({
      parent: parent?.container,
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
    this.events = new Multicaster(container, parent?.events, log);
    this.lifecycles = new LifecyclePhases(container, this.state);
    this.messages = new ContextMessages(parent?.messages);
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
      beforeReading: (first) => {
        this.#classpath.noteSource(first, undefined);
        return this.readyForReading();
      },
      afterReading: async (problems) => {
        if (this.state.current === 'active') await run(container.linker.linkAll(problems));
      },
    };
  }

  /** They are read when the context is refreshed. */
  addSources(list: SourceList): void {
    const { sources, places, from } = list;
    this.sources.push(list);
    this.#classpath.noteSource(sources[0], from, typeof places === 'object' ? places.scanFrom : undefined);
  }

  /** Reads the type index and the files of the `propertySources` option, once. Gives nothing where there are none. */
  readyForReading(): Promise<void> | undefined {
    if (this.#readied) return this.#readied;
    const indexed = this.host.locator.roots.filter((root) => isFile(path.join(root, INDEX_FILE)));
    if (indexed.length === 0 && !this.options[INSPECTION]?.typeIndex && this.options.propertySources === undefined)
      return undefined;
    return (this.#readied = this.#ready(indexed));
  }

  async #ready(indexed: readonly string[]): Promise<void> {
    const { reflection, classes } = this.host;
    const fromTool = this.options[INSPECTION]?.typeIndex;
    if (fromTool) reflection.index = await fromTool(this.host, indexed);
    else if (indexed.length > 0) {
      const { readIndexes, TypeIndex } = await import('../../reflection/type-index/type-index.js');
      reflection.index = new TypeIndex(readIndexes(indexed), classes, this.warn);
    }
    if (this.options.propertySources === undefined) return;
    await run((await import('../configuration/property-file-loading.js')).addPropertySources(this));
  }

  #itselfAs(type: BeanType | undefined): unknown {
    if (typeof type !== 'function')
      return CONTEXT_TOKENS.some(({ key }) => key === type?.key) ? this.context : undefined;
    return type === Object
      ? undefined
      : [this.context, this.environment].find((candidate) => candidate instanceof type);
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
