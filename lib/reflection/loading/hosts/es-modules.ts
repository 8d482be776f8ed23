// Finding and loading modules with Node's `import`.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { isObject } from '../../../core/runtime/objects.js';
import type { Module } from './module-host.js';

/** What an ES module can do from where it lies. */
interface Importer {
  resolve(specifier: string): string;
  load(specifier: string): Promise<Module>;
}

interface CompilableModule {
  readonly exports: Partial<Importer>;
  _compile(source: string, file: string, format: 'module'): void;
}

const IMPORTER = 'export const resolve = (name) => import.meta.resolve(name), load = (name) => import(name);';

/** Node's code, and Yarn's. */
const NOT_FOUND: readonly unknown[] = ['ERR_MODULE_NOT_FOUND', 'MODULE_NOT_FOUND'];

const importers = new Map<string, Importer | undefined>();

/**
 * Only `import.meta.resolve` knows the process's loaders and conditions, and it answers only for its own module. So a
 * module is made in memory as if it lay in `folder`. Node has no public way to do that, so this may give nothing.
 */
export function importerIn(folder: string): Importer | undefined {
  if (!importers.has(folder)) importers.set(folder, compileImporter(path.join(folder, '[beanwire].mjs')));
  return importers.get(folder);
}

function compileImporter(file: string): Importer | undefined {
  try {
    const module = new (process.getBuiltinModule('node:module').Module)(file) as unknown as CompilableModule;
    module._compile(IMPORTER, file, 'module');
    const { resolve, load } = module.exports;
    return resolve && load && { resolve, load };
  } catch {
    return undefined;
  }
}

/**
 * The URL that `import(specifier)` would load from a module in `folder`. Its file need not exist. Where `import` does
 * not know the name, `otherwise` is given.
 */
export async function importedUrl(specifier: string, folder: string, otherwise?: string): Promise<string | undefined> {
  try {
    return (
      importerIn(folder)?.resolve(specifier) ??
      (await import('import-meta-resolve')).resolve(specifier, pathToFileURL(folder + path.sep).href)
    );
  } catch (error) {
    if (otherwise !== undefined || (isObject(error) && NOT_FOUND.includes(error.code))) return otherwise;
    throw error;
  }
}

/** An `import()` that a bundler leaves for Node to carry out. */
export function importAtRunTime(specifier: string): Promise<Module> {
  return import(/* webpackIgnore: true */ /* @vite-ignore */ specifier) as Promise<Module>;
}
