import path from 'node:path';
import { messageOf, refusal } from '../../core/errors/beans-error.js';
import type { Warn } from '../../core/errors/logger.js';
import { displayPath } from '../../core/places/source.js';
import { readFileSync } from '../../core/resources/file-system.js';
import { findInstalled, versionOf } from '../../core/resources/package-roots.js';
import { isFile } from '../../core/resources/resource.js';
import { restartOnChange } from '../../core/resources/watch-mode.js';
import { isPlainObject } from '../../core/runtime/objects.js';
import { quotedList } from '../../core/text/words.js';
import { contentHash } from './content-hash.js';
import { INDEX_FILE, INDEX_VERSION, type IndexedModule, type IndexedPackage, type IndexFile } from './index-format.js';

export const REINDEX = "Run 'beanwire index' again.";

/** The parts of an index that still hold. */
export interface FreshIndex {
  readonly modules: ReadonlyMap<string, IndexedModule>;
  readonly packages: ReadonlyMap<string, IndexedPackage>;
}

/** Leaves out, and reports, each module and package that has changed, and all whose types were worked out from those. */
export function freshPartsOf(index: IndexFile, root: string, warn: Warn): FreshIndex {
  const modules = new Map(Object.entries(index.modules));
  const packages = new Map(Object.entries(index.packages ?? {}));
  const changes = new Map([...packages].map(([specifier, indexed]) => [specifier, changeOfVersion(root, indexed)]));
  const stale = new Set([
    ...[...packages.keys()].filter((specifier) => changes.get(specifier) !== undefined),
    ...[...modules].filter(([source, module]) => !isFresh(root, source, module)).map(([source]) => source),
  ]);
  for (const changed of stale)
    for (const [source, { tracedThrough }] of modules) if (tracedThrough?.includes(changed)) stale.add(source);
  if (stale.size > 0) {
    const names = [...stale].map((key) => (packages.has(key) ? key : displayPath(path.join(root, key))));
    const message = `The type index is out of date for ${quotedList(names, 'and', 5)}, and is not used there.`;
    const reasons = [...new Set(changes.values())].filter((change) => change !== undefined);
    warn([message, ...reasons, REINDEX].join(' '), { file: path.join(root, INDEX_FILE), line: 1, column: 1 });
  }
  for (const key of stale) if (!packages.delete(key)) modules.delete(key);
  return { modules, packages };
}

/** A deployment has no `@types` packages, and a bundle has no packages at all. */
function changeOfVersion(root: string, { versions, from = '' }: IndexedPackage): string | undefined {
  for (const [name, indexed] of Object.entries(versions)) {
    const folder = findInstalled(name, path.join(root, from));
    const installed = folder === undefined ? indexed : versionOf(folder);
    if (installed !== indexed) return `It has ${name} ${indexed}, and ${installed} is installed.`;
  }
  return undefined;
}

export function readIndex(root: string): IndexFile {
  const file = path.join(root, INDEX_FILE);
  const unusable = (reason: string, hint = REINDEX): Error =>
    refusal('bad-index', `The type index ${displayPath(file)} ${reason}.`, { hint });
  restartOnChange(file);
  let index: unknown;
  try {
    index = JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, ''));
  } catch (error) {
    throw unusable(`cannot be read: ${messageOf(error)}`);
  }
  if (isPlainObject(index) && typeof index.version === 'number' && index.version > INDEX_VERSION)
    throw unusable(`has the format ${index.version}, of a later beanwire`, `Upgrade beanwire. Or: ${REINDEX}`);
  const { version, modules, packages = {} } = isPlainObject(index) ? index : {};
  const isModule = (module: unknown): boolean => isPlainObject(module) && typeof module.hash === 'string';
  const isPackage = (indexed: unknown): boolean => isPlainObject(indexed) && isPlainObject(indexed.versions);
  const holds = (table: unknown, test: (unit: unknown) => boolean): boolean =>
    isPlainObject(table) && Object.values(table).every(test);
  if ((version !== 1 && version !== INDEX_VERSION) || !holds(modules, isModule) || !holds(packages, isPackage))
    throw unusable('is not as beanwire writes it');
  return index as IndexFile;
}

/** A deployment may have only the compiled files, and a bundle has neither those nor the sources. */
function isFresh(root: string, source: string, { hash, outputs = {} }: IndexedModule): boolean {
  const isUnchanged = (name: string, expected: string | null): boolean => {
    const file = path.join(root, name);
    return expected === null || !isFile(file) || contentHash(readFileSync(file, 'utf8')) === expected;
  };
  if (isFile(path.join(root, source))) return isUnchanged(source, hash);
  return Object.entries(outputs).every(([output, expected]) => isUnchanged(output, expected));
}
