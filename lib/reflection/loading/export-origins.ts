import { fileURLToPath } from 'node:url';
import { realpathSync } from '../../core/resources/file-system.js';
import { isObject, isProducer, type Producer } from '../../core/runtime/objects.js';
import type { Module } from './hosts/module-host.js';

/** One export of a module that beanwire has imported. */
export interface ExportOrigin {
  /** The real path. */
  readonly file: string;
  readonly name: string;
}

const origins = new WeakMap<Producer, ExportOrigin[]>();
const files = new Set<string>();
/** By their URLs. They are looked into only once someone asks. */
const unexamined = new Map<string, Module>();

/** One URL may come with another module later, since a test runner can load it anew. */
export function noteImport(url: string, module: Module): void {
  unexamined.set(url, module);
}

/** A function does not know its module, so that is known only where beanwire has imported it itself. */
export function originsOf(fn: Producer): readonly ExportOrigin[] {
  catchUp();
  return origins.get(fn) ?? [];
}

export function hasImported(file: string): boolean {
  catchUp();
  return files.has(file);
}

function catchUp(): void {
  for (const [url, module] of unexamined) {
    unexamined.delete(url);
    const file = url.startsWith('file:') ? realPath(fileURLToPath(url)) : url;
    files.add(file);
    for (const [name, value] of exportsOf(module)) {
      if (!isProducer(value)) continue;
      const known = origins.get(value) ?? [];
      if (!known.some((origin) => origin.file === file && origin.name === name))
        origins.set(value, [...known, { file, name }]);
    }
  }
}

/** Getters of `module.exports` are left alone, since some load further modules or print warnings. */
function exportsOf(module: Module): [string, unknown][] {
  const inner = isObject(module.default) ? Object.entries(Object.getOwnPropertyDescriptors(module.default)) : [];
  const hidden = isProducer(module.default) ? [] : inner.filter(([, { enumerable }]) => enumerable);
  return [...Object.entries(module), ...hidden.map(([name, { value }]): [string, unknown] => [name, value])];
}

export function realPath(file: string): string {
  try {
    return realpathSync(file);
  } catch {
    return file;
  }
}
