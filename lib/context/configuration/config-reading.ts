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

/** A document that counts, and whose imports have yet to be read. */
interface Opened {
  readonly document: PropertyDocument;
  /** Where its relative imports start from. */
  readonly folder: string;
  readonly trail: Trail;
}

/** What the first pass has found out. */
export interface Profiles {
  readonly names: readonly string[];
  /** The files that count under every profile. They keep their place if a profile's file imports them too. */
  readonly plainFiles: ReadonlySet<string>;
}

/**
 * One pass over some locations and all that they import. Without `profiles` it takes only the documents that always
 * count, which is enough to learn the profiles.
 */
export class ConfigReading {
  /** The one that wins first. */
  readonly documents: PropertyDocument[] = [];
  /** The real paths of the files that it has opened. */
  readonly seen = new Set<string>();
  /** The documents that count, in the order in which they were opened, for the placeholders in locations. */
  readonly #known: PropertySource[] = [];

  constructor(
    private readonly parts: ContextParts,
    private readonly files: ConfigFiles,
    /** Each file is read once, whatever the number of passes. */
    private readonly cache: Map<string, PropertyDocument[]>,
    private readonly profiles?: Profiles,
  ) {}

  /** All the locations are opened before any import is followed. What a document imports wins over it. */
  *read(groups: readonly LocationGroup[], trail: Trail = { files: [], isOfProfile: false }): Task {
    const opened: Opened[] = [];
    for (const group of groups.toReversed()) {
      for (const profile of this.profiles?.names.toReversed() ?? []) {
        for (const location of group.toReversed())
          for (const file of this.files.of(location, profile))
            opened.push(...(yield* this.#openFile(file, location, { ...trail, isOfProfile: true })));
      }
      for (const location of group.toReversed()) opened.push(...(yield* this.#open(location, trail)));
    }

    for (const { document } of opened) this.#known.push(document.source);
    for (const { document, folder, trail: inner } of opened) {
      yield* call(this.read(this.groupsUnder('spring.config.import', [document.source], folder), inner));
      this.documents.push(document);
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

  *#open(location: ConfigLocation, trail: Trail): Task<Opened[]> {
    const { kind, target, written, isOptional, source } = location;
    const { host } = this.parts;
    switch (kind) {
      case 'file':
      case 'folder':
        return yield* this.#openFiles(location, trail);
      case 'configtree':
        if (!isOptional && !this.files.hasFolder(location)) throw missing(location, 'There is no such folder.');
        return this.files
          .treesOf(location)
          .filter((tree) => this.#isDue(tree, trail))
          .flatMap((tree) => {
            const entries = readConfigTree(tree, host.limits, source);
            return this.#counting([{ file: tree, entries, source: MapPropertySource.of(tree, entries) }], tree, trail);
          });
      case 'env': {
        const text = process.env[target];
        if (text === undefined && !isOptional) throw missing(location, 'There is no such variable.');
        if (!this.#isDue(`env:${target}`, trail)) return [];
        const documents = yield* documentsIn(
          new SourceText(target, text ?? ''),
          location.options.extension ?? 'properties',
          host,
        );
        return this.#counting(documents, process.cwd(), trail);
      }
      case 'unknown': {
        const message = `beanwire cannot read '${written}'. A location starts with file:, classpath:, configtree: or env:.`;
        if (!isOptional) throw refusal('no-such-resource', message, { source });
        if (this.profiles) host.warn(message, source);
        return [];
      }
    }
  }

  *#openFiles(location: ConfigLocation, trail: Trail): Task<Opened[]> {
    const { kind, target, folders, isOptional, source, hasProfileVariants } = location;
    const files = this.files.of(location);
    if (files.length === 0 && !isOptional) {
      if (!hasProfileVariants) this.parts.host.locator.require(target, folders);
      else if (kind === 'file' && this.files.hasFolder(location))
        throw missing(location, "That is a folder: end it with '/'.");
      else if (kind === 'file' || !this.files.hasFolder(location))
        throw missing(location, `Looked for ${displayPath(this.parts.host.locator.locate(target, folders))}.`);
    }

    const opened: Opened[] = [];
    for (const file of files) {
      const start = trail.files.indexOf(realPath(file));
      // A packaged application.yml often asks for one in the working directory, which may be the very same.
      if (start !== -1 && !(isOptional && start === trail.files.length - 1 && location.written.includes('file:'))) {
        const loop = [...trail.files.slice(start), file].map(displayPath).join(' -> ');
        throw refusal('import-cycle', `These files import each other:\n${loop}`, {
          source,
          hint: 'Remove one import.',
        });
      }
      opened.push(...(yield* this.#openFile(file, location, trail)));
    }
    return opened;
  }

  *#openFile(file: string, { options, source }: ConfigLocation, trail: Trail): Task<Opened[]> {
    if (!this.#isDue(file, trail)) return [];
    try {
      if (!this.cache.has(file)) this.cache.set(file, yield* readDocuments(this.parts, file, options));
    } catch (error) {
      throw source ? errorOf(withLocation(error, 'failed', 'This import failed', source)) : error;
    }
    const inner = { ...trail, files: [...trail.files, realPath(file)] };
    return this.#counting(this.cache.get(file) ?? [], path.dirname(file), inner);
  }

  /** The documents that the profiles allow, the last first. */
  #counting(documents: readonly PropertyDocument[], folder: string, trail: Trail): Opened[] {
    const { profiles } = this;
    const warn = profiles ? this.parts.warn : () => undefined;
    const accepts = (list: string): boolean => profilesMatch(list, (name) => profiles?.names.includes(name) ?? false);
    const counting = documents.flatMap((document) => {
      const activation = activationOf(document.source, warn);
      const isOfProfile = trail.isOfProfile || activation !== undefined;
      if (isOfProfile) refuseProfileKeys(document.source);
      if (activation && !(profiles && isActive(activation, accepts))) return [];
      warnOfIdleKeys(document.source, 'file', this.parts.environment, warn);
      return { document, folder, trail: { ...trail, isOfProfile } };
    });
    return counting.reverse();
  }

  /** Each file is opened once. */
  #isDue(file: string, { isOfProfile }: Trail): boolean {
    if (isOfProfile && this.profiles?.plainFiles.has(realPath(file))) return false;
    return this.seen.size < this.seen.add(realPath(file)).size;
  }
}

function missing({ written, source }: ConfigLocation, detail: string): Error {
  return refusal('no-such-resource', `There is nothing at '${written}'.`, {
    source,
    hint: `${detail}\nIf it may be missing, write 'optional:${written}'.`,
  });
}
