import { fileURLToPath } from 'node:url';
import { realpathSync } from '../../core/resources/file-system.js';
import { isObject, isProducer, type Producer } from '../../core/runtime/objects.js';
import { importedModules, type Module } from './module-import.js';

/** One export of a module that beanwire has imported. */
export interface ExportOrigin {
  /** The real path. */
  readonly file: string;
  readonly name: string;
}

const origins = new WeakMap<Producer, ExportOrigin[]>();
const files = new Set<string>();
let modulesSeen = 0;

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
  if (modulesSeen === importedModules.size) return;
  for (const [url, module] of [...importedModules].slice(modulesSeen)) {
    const file = url.startsWith('file:') ? realPath(fileURLToPath(url)) : url;
    files.add(file);
    for (const [name, value] of exportsOf(module))
      if (isProducer(value)) origins.set(value, [...(origins.get(value) ?? []), { file, name }]);
  }
  modulesSeen = importedModules.size;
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
