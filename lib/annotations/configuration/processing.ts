import type { BeanDefinition } from '../../beans/definition/bean-definition.js';
import { LOWEST_PRECEDENCE } from '../../beans/ordering.js';
import { scopedTargetName } from '../../beans/proxies/scoped-proxy.js';
import type { Source } from '../../core/places/source.js';
import { classNameOf, type Class } from '../../core/runtime/objects.js';
import { decapitalize } from '../../core/text/words.js';
import type { ReaderHost } from '../../readers/reader-host.js';
import { Reading } from '../../readers/reading.js';
import {
  componentDefinition,
  componentName,
  definitionBehind,
  IMPORT_NAME_GENERATOR,
  registerComponent,
  wantsScopedProxy,
} from '../component-definitions.js';
import { Order } from '../decorators/components.js';
import { ImportResource } from '../decorators/configuration.js';
import { hierarchyOf, MergedAnnotations } from '../model/merged-annotations.js';
import { annotationsIn } from '../model/store.js';
import { registerBeanMethods } from './bean-methods.js';
import {
  collecting,
  foldersOf,
  metadataOf,
  type ConfigurationClass,
  type ConfigurationHost,
} from './configuration-class.js';
import { IMPORT_METADATA } from './contracts.js';
import { conditionsHold, extension } from './extensions.js';
import { ConfigurationParser } from './parser.js';

/** Registers a class that the program names itself, unless its conditions leave it out. */
export async function registerClass(
  { registry, definitions }: ReaderHost,
  type: Class,
  from: Source | undefined,
  name?: string,
): Promise<void> {
  const metadata = metadataOf(type);
  if (!(await conditionsHold(metadata, 'PARSE_CONFIGURATION', registry))) return;
  const definition = componentDefinition(type, from);
  registerComponent(
    definitions,
    name ?? componentName(type, definition.source),
    definition,
    wantsScopedProxy(metadata.annotations),
  );
}

/** Processes the configuration classes of a registry in Spring's order, until what they bring in has no more. */
export class ConfigurationProcessing {
  readonly #parser: ConfigurationParser;
  readonly #examined = new WeakSet<BeanDefinition>();
  readonly #skipped = new Map<ConfigurationClass, boolean>();
  readonly #registered = new Set<ConfigurationClass>();
  readonly #resourcesRead = new Set<Class>();
  readonly #registrarsRun = new Map<Class, Set<unknown>>();

  /** `classesOf` loads the classes of the definitions so far, and gives each that is constructed, by name. */
  constructor(
    private readonly host: ConfigurationHost,
    private readonly classesOf: () => Promise<Map<string, Class>>,
  ) {
    this.#parser = new ConfigurationParser(host);
  }

  async run(): Promise<void> {
    for (;;) {
      const candidates = await this.#newCandidates();
      // Deferred imports wait for all others, also for those that imported bean files bring.
      const round = await (candidates.length > 0
        ? this.#parser.parse(candidates)
        : this.#parser.parseDeferred(async (importer) => !(await this.#isSkipped(importer))));
      if (candidates.length + round.length === 0) return;
      for (const configuration of round) await collecting(this.host, () => this.#register(configuration));
    }
  }

  async #newCandidates(): Promise<{ type: Class; name: string }[]> {
    const candidates: { type: Class; name: string; order: number }[] = [];
    for (const [name, type] of await this.classesOf()) {
      const definition = this.host.reader.definitions.get(name);
      if (!definition || this.#examined.has(definition)) continue;
      this.#examined.add(definition);
      if (!hierarchyOf(type).some((owner) => annotationsIn(owner).length > 0)) continue;
      candidates.push({
        type,
        name,
        order: MergedAnnotations.from(type).get(Order)?.attributes.value ?? LOWEST_PRECEDENCE,
      });
    }
    return candidates.sort((a, b) => a.order - b.order);
  }

  async #register(configuration: ConfigurationClass): Promise<void> {
    const { definitions, registry } = this.host.reader;
    if (await this.#isSkipped(configuration)) {
      const { beanName = '' } = configuration;
      for (const name of [beanName, scopedTargetName(beanName)]) if (definitions.has(name)) definitions.remove(name);
      return;
    }
    if (!this.#registered.has(configuration)) await this.#registerBeans(configuration);
    for (const { registrar, importer, source } of configuration.registrars) {
      // Subclasses of one importer share its registrars.
      const run = this.#registrarsRun.get(importer.type) ?? new Set<unknown>();
      if (run.has(registrar.constructor)) continue;
      this.#registrarsRun.set(importer.type, run.add(registrar.constructor));
      await collecting(this.host, () =>
        extension(classNameOf(registrar), source, () =>
          registrar.registerBeanDefinitions(importer, registry, IMPORT_NAME_GENERATOR),
        ),
      );
    }
  }

  async #registerBeans(configuration: ConfigurationClass): Promise<void> {
    const { definitions } = this.host.reader;
    this.#registered.add(configuration);
    const name = configuration.beanName ?? this.#registerImported(configuration);
    const definition = definitionBehind(definitions, name);
    if (definition && configuration.importedBy)
      (definition.attributes ??= new Map()).set(IMPORT_METADATA, configuration.importedBy);
    await registerBeanMethods(
      this.host,
      configuration,
      definitions.has(scopedTargetName(name)) ? scopedTargetName(name) : name,
    );
    await this.#importResources(configuration);
  }

  /** An imported class is left out with the last of the classes that import it. */
  async #isSkipped(configuration: ConfigurationClass): Promise<boolean> {
    let skipped = this.#skipped.get(configuration);
    if (skipped !== undefined) return skipped;
    skipped = configuration.importers.size > 0;
    // A class that scans its own importer must not wait for itself.
    this.#skipped.set(configuration, false);
    for (const importer of configuration.importers.keys()) skipped &&= await this.#isSkipped(importer);
    skipped ||= !(await conditionsHold(metadataOf(configuration.type), 'REGISTER_BEAN', this.host.reader.registry));
    this.#skipped.set(configuration, skipped);
    return skipped;
  }

  #registerImported(configuration: ConfigurationClass): string {
    const { type, annotations, importers } = configuration;
    const definition = componentDefinition(type, [...importers.values()][0]);
    const { definitions } = this.host.reader;
    // Two starters, or one and the application, cannot be asked to agree on the names of their classes.
    const isUnnamed = configuration.isDeferred && ['', 'default'].includes(type.name);
    const own = isUnnamed ? undefined : componentName(type, definition.source);
    const isTaken = configuration.isDeferred && own === decapitalize(type.name) && definitions.isNameInUse(own);
    const name = (configuration.beanName = own === undefined || isTaken ? definitions.generateName(definition) : own);
    registerComponent(definitions, name, definition, wantsScopedProxy(annotations));
    return name;
  }

  async #importResources(configuration: ConfigurationClass): Promise<void> {
    const { reader, problems } = this.host;
    for (const type of hierarchyOf(configuration.type).reverse()) {
      if (this.#resourcesRead.has(type)) continue;
      this.#resourcesRead.add(type);
      for (const annotation of MergedAnnotations.from(type).getAll(ImportResource)) {
        const { attributes, source } = annotation;
        const request = {
          folders: [...foldersOf(annotation), ...reader.locator.roots],
          from: source,
          reader: attributes.reader,
        };
        for (const location of attributes.value) await new Reading(reader, problems).read(location, request);
      }
    }
  }
}
