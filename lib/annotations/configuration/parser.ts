import path from 'node:path';
import { inOrder, orderOf } from '../../beans/ordering.js';
import { whenLoaded } from '../../core/async/loading.js';
import { run } from '../../core/async/task.js';
import { errorOf, refusal, withLocation } from '../../core/errors/beans-error.js';
import type { Source } from '../../core/places/source.js';
import { classNameOf, describeKind, isProducer, methodOf, type Class } from '../../core/runtime/objects.js';
import { definingModuleOf } from '../../reflection/loading/defining-module.js';
import type { BeanType } from '../../reflection/types/token.js';
import { ComponentScan, Import, PropertySource } from '../decorators/configuration.js';
import { misuse } from '../model/attributes.js';
import { hierarchyOf } from '../model/merged-annotations.js';
import { Scan } from '../scanning/scan.js';
import { typeFrom } from '../wanted-reading.js';
import {
  collecting,
  ConfigurationClass,
  foldersOf,
  metadataOf,
  type ConfigurationHost,
} from './configuration-class.js';
import {
  DeferredImportSelector,
  type AnnotationMetadata,
  type ImportBeanDefinitionRegistrar,
  type ImportSelector,
} from './contracts.js';
import { conditionsHold, extension, instantiate } from './extensions.js';

/** One `@Import`: the class that is being parsed, the one in its hierarchy that says it, and the imports that led here. */
interface ImportSite {
  readonly configuration: ConfigurationClass;
  readonly importer: AnnotationMetadata;
  readonly source: Source;
  readonly trail: readonly Class[];
  readonly isDeferred: boolean;
  /** The exclusion filters of the selectors that led here. */
  readonly exclusions: readonly Exclusion[];
}

type Exclusion = (className: string) => boolean;

/** The first phase: follows property sources, scans and imports, and so finds every configuration class. */
export class ConfigurationParser {
  readonly #seen = new Map<Class, ConfigurationClass>();
  readonly #superclassesDone = new Set<Class>();
  #finished: ConfigurationClass[] = [];
  #deferred: { selector: ImportSelector; site: ImportSite }[] = [];

  constructor(private readonly host: ConfigurationHost) {}

  /** Gives the classes that are new, each after those that it scans and imports. */
  async parse(candidates: readonly { type: Class; name: string }[]): Promise<ConfigurationClass[]> {
    for (const { type, name } of candidates) await collecting(this.host, () => this.#parseDefined(type, name));
    return this.#finished.splice(0);
  }

  /** Asks the deferred selectors so far. An importer comes again behind what it imports, since it may have got registrars. */
  async parseDeferred(isWanted: (importer: ConfigurationClass) => Promise<boolean>): Promise<ConfigurationClass[]> {
    for (const { selector, site } of inOrder(this.host.reader.reflection, this.#deferred.splice(0), (each) =>
      orderOf(each.selector),
    )) {
      if (await isWanted(site.configuration)) await collecting(this.host, () => this.#select(selector, site));
      this.#finished.push(site.configuration);
    }
    return this.#finished.splice(0);
  }

  async #parseDefined(type: Class, name: string): Promise<void> {
    const known = this.#seen.get(type);
    if (!known) await this.#parse(new ConfigurationClass(type, name), []);
    else if (known.beanName === undefined) {
      // Its own definition counts for more than an import.
      known.beanName = name;
      known.importers.clear();
    }
  }

  async #parse(
    configuration: ConfigurationClass,
    trail: readonly Class[],
    exclusions: readonly Exclusion[] = [],
  ): Promise<void> {
    this.#seen.set(configuration.type, configuration);
    if (!(await conditionsHold(configuration, 'PARSE_CONFIGURATION', this.host.reader.registry))) return;
    for (const type of hierarchyOf(configuration.type).reverse()) {
      const importer = metadataOf(type);
      if (type === configuration.type || !this.#superclassesDone.has(type)) {
        if (type !== configuration.type) this.#superclassesDone.add(type);
        await this.#addPropertySources(importer);
        await this.#scan(importer);
      }
      // Imports count for each subclass, since a condition may yet leave the first one out.
      for (const { attributes, source } of importer.annotations.getAll(Import)) {
        const site = {
          configuration,
          importer,
          source,
          trail: [...trail, configuration.type],
          isDeferred: configuration.isDeferred,
          exclusions,
        };
        for (const given of attributes.value)
          await collecting(this.host, () => this.#import(typeFrom(given, source), site));
      }
    }
    this.#finished.push(configuration);
  }

  async #addPropertySources({ annotations }: AnnotationMetadata): Promise<void> {
    const { environment, locator, survey } = this.host.reader;
    for (const annotation of annotations.getAll(PropertySource)) {
      const { value, encoding, ignoreResourceNotFound } = annotation.attributes;
      const folders = [...foldersOf(annotation), ...locator.roots];
      for (const written of value) survey?.notePropertyFile(written, folders);
      for (const written of survey ? [] : value) {
        await collecting(this.host, async () => {
          try {
            const location = ignoreResourceNotFound
              ? environment.resolvePlaceholders(written)
              : environment.resolveRequiredPlaceholders(written);
            const files = ignoreResourceNotFound
              ? locator.find(location, folders)
              : locator.require(location, folders, annotation.source);
            for (const file of files) await this.host.addPropertyFile(file, encoding || undefined);
          } catch (error) {
            throw errorOf(withLocation(error, 'no-such-resource', `'${written}' cannot be read`, annotation.source));
          }
        });
      }
    }
  }

  async #scan(metadata: AnnotationMetadata): Promise<void> {
    const { reader, problems } = this.host;
    const scans = metadata.annotations.getAll(ComponentScan);
    if (scans.length === 0 || !(await conditionsHold(metadata, 'REGISTER_BEAN', reader.registry))) return;
    for (const scan of scans) {
      const { attributes, source } = scan;
      // Without a folder it is the class's own, also where a composed annotation from elsewhere brings the scan.
      const own = metadata.annotations.uses.find((use) => use.source === source);
      const folders = foldersOf(attributes.value.length === 0 && own ? { origin: own } : scan);
      const itself = { custom: { match: ({ type }: AnnotationMetadata) => type === metadata.type } };
      const options = { ...attributes, excludeFilters: [itself, ...(attributes.excludeFilters ?? [])] };
      const named = [...attributes.value];
      for (const given of attributes.basePackageClasses)
        await collecting(this.host, async () => named.push(await folderOfClass(typeFrom(given, source), source)));
      const basePackages = attributes.value.length + attributes.basePackageClasses.length > 0 ? named : ['.'];
      const registered = await new Scan(reader, problems, { basePackages, options, folders, source }).register();
      for (const { name, definition } of registered)
        await collecting(this.host, () => this.#parseDefined(definition.beanClass as Class, name));
    }
  }

  async #import(type: unknown, site: ImportSite): Promise<void> {
    const { configuration, importer, source, trail } = site;
    if (!isProducer(type)) throw misuse(`Only classes can be imported, not ${describeKind(type)}.`, source);
    const imported = type as Class;
    const names =
      site.exclusions.length > 0 ? [imported.name, ...this.host.reader.classes.dottedNamesOf(imported)] : [];
    if (names.some((name) => site.exclusions.some((excludes) => excludes(name)))) return;
    if (trail.includes(imported)) {
      const loop = [...trail.slice(trail.indexOf(imported)), imported].map(({ name }) => name).join(' -> ');
      throw refusal('import-cycle', `These classes import each other:\n${loop}`, {
        source,
        hint: 'Remove one import: beans see each other without it.',
      });
    }
    const make = <T>() =>
      extension(imported.name, source, () => instantiate(imported as new () => T, this.host.reader.registry));
    if (methodOf(imported.prototype, 'selectImports')) {
      const selector = await make<ImportSelector>();
      const inner = { ...site, trail: [...trail, imported] };
      if (this.host.reader.reflection.implements(selector, DeferredImportSelector))
        this.#deferred.push({ selector, site: { ...inner, isDeferred: true } });
      else await this.#select(selector, inner);
    } else if (methodOf(imported.prototype, 'registerBeanDefinitions')) {
      configuration.registrars.push({ registrar: await make<ImportBeanDefinitionRegistrar>(), importer, source });
    } else {
      const known = this.#seen.get(imported);
      const target = known ?? new ConfigurationClass(imported, undefined);
      if (target.beanName === undefined) target.importers.set(configuration, source);
      target.importedBy = importer;
      if (known) return;
      target.isDeferred = site.isDeferred;
      await this.#parse(target, trail, site.exclusions);
    }
  }

  async #select(selector: ImportSelector, site: ImportSite): Promise<void> {
    const { classes } = this.host.reader;
    const exclusions = [...site.exclusions];
    const selected = await extension(classNameOf(selector), site.source, async () => {
      const own = selector.getExclusionFilter?.();
      if (own) exclusions.push(own);
      // A class that is left out is not even loaded.
      const given = (await selector.selectImports(site.importer)).filter(
        (each) => typeof each !== 'string' || !exclusions.some((excludes) => excludes(each)),
      );
      return Promise.all(
        given.map((each) =>
          run(whenLoaded(() => (typeof each === 'string' ? classes.getProducer(each, site.source) : each))),
        ),
      );
    });
    for (const type of selected) await this.#import(type, { ...site, exclusions });
  }
}

async function folderOfClass(type: BeanType, source: Source): Promise<string> {
  const file = typeof type === 'function' ? await definingModuleOf(type) : undefined;
  if (file !== undefined) return path.dirname(file);
  throw misuse(
    `The module of ${type.name} is not known, so its folder cannot be scanned.`,
    source,
    "Name the folder in 'basePackages'.",
  );
}
