import path from 'node:path';
import { messageOf, refusal } from '../../core/errors/beans-error.js';
import type { Warn } from '../../core/logger.js';
import { isPlainObject } from '../../core/objects.js';
import { readFileSync } from '../../core/resources/file-system.js';
import { isFile } from '../../core/resources/resource.js';
import { displayPath } from '../../core/source.js';
import { quotedList } from '../../core/words.js';
import { contentHash } from './content-hash.js';
import { INDEX_FILE, INDEX_VERSION, type IndexedModule, type IndexFile } from './index-format.js';

export const REINDEX = "Run 'beanwire index' again.";

/** The modules of the index under a root that still are as it says. The others are reported. */
export function freshModulesOf(index: IndexFile, root: string, warn: Warn): Map<string, IndexedModule> {
  const file = path.join(root, INDEX_FILE);
  const modules = new Map(Object.entries(index.modules));
  const stale = [...modules].filter(([source, module]) => !isFresh(root, source, module)).map(([source]) => source);
  const changed = new Set(stale);
  for (const [source, { tracedThrough = [] }] of modules)
    if (!changed.has(source) && tracedThrough.some((barrel) => changed.has(barrel))) stale.push(source);
  for (const source of stale) modules.delete(source);
  if (stale.length > 0) {
    const names = stale.map((source) => displayPath(path.join(root, source)));
    const message = `The type index is out of date for ${quotedList(names, 'and', 5)}, and is not used there.`;
    warn(`${message} ${REINDEX}`, { file, line: 1, column: 1 });
  }
  return modules;
}

export function readIndex(root: string): IndexFile {
  const file = path.join(root, INDEX_FILE);
  const unusable = (reason: string, hint = REINDEX): Error =>
    refusal('bad-index', `The type index ${displayPath(file)} ${reason}.`, { hint });
  let index: unknown;
  try {
    index = JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, ''));
  } catch (error) {
    throw unusable(`cannot be read: ${messageOf(error)}`);
  }
  if (isPlainObject(index) && typeof index.version === 'number' && index.version > INDEX_VERSION)
    throw unusable(`has the format ${index.version}, of a later beanwire`, `Upgrade beanwire. Or: ${REINDEX}`);
  const modules = isPlainObject(index) && index.version === INDEX_VERSION ? index.modules : undefined;
  const isModule = (module: unknown): boolean => isPlainObject(module) && typeof module.hash === 'string';
  if (!isPlainObject(modules) || !Object.values(modules).every(isModule))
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
