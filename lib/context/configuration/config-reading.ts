import path from 'node:path';
import { call, type Task } from '../../core/async/task.js';
import { errorOf, refusal, withLocation } from '../../core/errors/beans-error.js';
import { displayPath, SourceText, type Source } from '../../core/places/source.js';
import { splitCommas } from '../../core/text/words.js';
import { joinParts, PlaceholderResolver } from '../../env/placeholder-resolver.js';
import { profilesMatch } from '../../env/profiles.js';
import { findProperty } from '../../env/property-lookup.js';
import { MapPropertySource, type PropertySource } from '../../env/property-source.js';
import { realPath } from '../../reflection/loading/export-origins.js';
import type { ContextParts } from '../setup/context-parts.js';
import { activationOf, isActive, refuseProfileKeys, warnOfIdleKeys } from './boot-keys.js';
import { parseLocation, readConfigTree, type ConfigFiles, type ConfigLocation } from './config-locations.js';
import { documentsIn, readDocuments, type PropertyDocument } from './property-file-loading.js';

/** Locations that count as one level: the files of a profile win over the plain files of all of them. Later ones win. */
export type LocationGroup = readonly ConfigLocation[];

/** Where a document was come by. */
interface Trail {
  /** The files whose imports have led here. */
  readonly files: readonly string[];
  readonly isOfProfile: boolean;
}

/**
 * One pass over some locations and all that they import. Without `profiles` it takes only the documents that always
 * count, which is enough to learn the profiles.
 */
export class ConfigReading {
  /** The one that wins first. */
  readonly documents: PropertyDocument[] = [];
  readonly #seen = new Set<string>();
  /** The documents that count, in the order in which they were opened, for the placeholders in locations. */
  readonly #known: PropertySource[] = [];

  constructor(
    private readonly parts: ContextParts,
    private readonly files: ConfigFiles,
    /** Each file is read once, whatever the number of passes. */
    private readonly cache: Map<string, PropertyDocument[]>,
    private readonly profiles?: readonly string[],
  ) {}

  *read(groups: readonly LocationGroup[], trail: Trail = { files: [], isOfProfile: false }): Task {
    for (const group of groups.toReversed()) {
      for (const profile of this.profiles?.toReversed() ?? []) {
        for (const location of group.toReversed())
          for (const file of this.files.of(location, profile))
            yield* this.#readFile(file, location, { ...trail, isOfProfile: true });
      }
      for (const location of group.toReversed()) yield* this.#readLocation(location, trail);
    }
  }

  /** The locations that some sources list under a key. Commas set groups apart, and semicolons the members of one. */
  groupsUnder(key: string, sources: readonly PropertySource[], folder: string): LocationGroup[] {
    const found = findProperty(sources, key);
    return (found?.items ?? (found ? [found.entry] : [])).flatMap(({ value, source }) =>
      splitCommas(this.#resolve(value, source))
        .filter(Boolean)
        .map((group) =>
          group
            .split(';')
            .filter(Boolean)
            .map((written) => parseLocation(written, folder, source)),
        ),
    );
  }

  #resolve(text: string, source: Source | undefined): string {
    const { environment, host } = this.parts;
    try {
      const resolver = new PlaceholderResolver([...environment.getPropertySources(), ...this.#known], {
        limits: host.limits,
      });
      return joinParts(resolver.resolve(text));
    } catch (error) {
      throw errorOf(withLocation(error, 'unresolved-placeholder', 'This location cannot be resolved', source));
    }
  }

  *#readLocation(location: ConfigLocation, trail: Trail): Task {
    const { kind, target, written, isOptional, source } = location;
    const { host } = this.parts;
    if (kind === 'unknown') {
      const message = `beanwire cannot read '${written}'. A location starts with file:, classpath:, configtree: or env:.`;
      if (!isOptional) throw refusal('no-such-resource', message, { source });
      if (this.profiles) host.warn(message, source);
    } else if (kind === 'env') {
      const text = process.env[target];
      if (text === undefined && !isOptional) throw missing(location, 'There is no such variable.');
      const documents = documentsIn(
        new SourceText(target, text ?? ''),
        location.options.extension ?? 'properties',
        host,
      );
      yield* this.#take(documents, process.cwd(), trail);
    } else if (kind === 'configtree') {
      if (!isOptional && !this.files.hasFolder(location)) throw missing(location, 'There is no such folder.');
      for (const tree of this.files.treesOf(location).filter((each) => this.#isNew(each))) {
        const entries = readConfigTree(tree, host.limits, source);
        yield* this.#take([{ file: tree, entries, source: MapPropertySource.of(tree, entries) }], tree, trail);
      }
    } else yield* this.#readFiles(location, trail);
  }

  *#readFiles(location: ConfigLocation, trail: Trail): Task {
    const { kind, target, folders, isOptional, source, hasProfileVariants } = location;
    const files = this.files.of(location);
    if (files.length === 0 && !isOptional) {
      if (!hasProfileVariants) this.parts.host.locator.require(target, folders);
      else if (kind === 'file' && this.files.hasFolder(location))
        throw missing(location, "That is a folder: end it with '/'.");
      else if (kind === 'file' || !this.files.hasFolder(location))
        throw missing(location, `Looked for ${displayPath(this.parts.host.locator.locate(target, folders))}.`);
    }
    for (const file of files) {
      const start = trail.files.indexOf(realPath(file));
      if (start !== -1) {
        const loop = [...trail.files.slice(start), file].map(displayPath).join(' -> ');
        throw refusal('import-cycle', `These files import each other:\n${loop}`, {
          source,
          hint: 'Remove one import.',
        });
      }
      yield* this.#readFile(file, location, trail);
    }
  }

  *#readFile(file: string, { options, source }: ConfigLocation, trail: Trail): Task {
    if (!this.#isNew(file)) return;
    try {
      if (!this.cache.has(file)) this.cache.set(file, yield* readDocuments(this.parts, file, options));
    } catch (error) {
      throw source ? errorOf(withLocation(error, 'failed', 'This import failed', source)) : error;
    }
    const inner = { ...trail, files: [...trail.files, realPath(file)] };
    yield* call(this.#take(this.cache.get(file) ?? [], path.dirname(file), inner));
  }

  /** What a document imports wins over it. */
  *#take(documents: readonly PropertyDocument[], folder: string, trail: Trail): Task {
    const { profiles } = this;
    const warn = profiles ? this.parts.warn : () => undefined;
    const active = documents.flatMap((document) => {
      const activation = activationOf(document.source, warn);
      const isOfProfile = trail.isOfProfile || activation !== undefined;
      if (isOfProfile) refuseProfileKeys(document.source);
      const accepts = (list: string): boolean => profilesMatch(list, (name) => profiles?.includes(name) ?? false);
      return !activation || (profiles && isActive(activation, accepts)) ? { document, isOfProfile } : [];
    });

    active.reverse();
    for (const { document } of active) this.#known.push(document.source);
    for (const { document, isOfProfile } of active) {
      warnOfIdleKeys(document.source, 'file', this.parts.environment, warn);
      yield* this.read(this.groupsUnder('spring.config.import', [document.source], folder), { ...trail, isOfProfile });
      this.documents.push(document);
    }
  }

  #isNew(file: string): boolean {
    return this.#seen.size < this.#seen.add(realPath(file)).size;
  }
}

function missing({ written, source }: ConfigLocation, detail: string): Error {
  return refusal('no-such-resource', `There is nothing at '${written}'.`, {
    source,
    hint: `${detail}\nIf it may be missing, write 'optional:${written}'.`,
  });
}
