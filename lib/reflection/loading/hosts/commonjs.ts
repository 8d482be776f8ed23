// Finding and loading modules with `require`, be that Node's or Jest's.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { isModuleNamespaceObject } from 'node:util/types';
import { isObject } from '../../../core/runtime/objects.js';
import type { Module } from './module-host.js';

interface NodeModules {
  createRequire(file: string): NodeJS.Require;
}

/** What `require` says of an ES module that only `import` can load. */
const NEEDS_IMPORT: readonly unknown[] = ['ERR_REQUIRE_ESM', 'ERR_REQUIRE_ASYNC_MODULE', 'ERR_REQUIRE_CYCLE_MODULE'];

/** The `require` that a module in `folder` has. */
export function requireIn(
  folder: string,
  modules: NodeModules = process.getBuiltinModule('node:module'),
): NodeJS.Require {
  return modules.createRequire(path.join(folder, '[beanwire].cjs'));
}

/** The file that `load(specifier)` would load, if there is one. */
export function requiredFile(specifier: string, load: NodeJS.Require): string | undefined {
  try {
    const file = load.resolve(specifier);
    return path.isAbsolute(file) ? file : undefined;
  } catch {
    return undefined;
  }
}

export function urlOf(file: string | undefined): string | undefined {
  return file === undefined ? undefined : pathToFileURL(file).href;
}

export function needsImport(error: unknown): boolean {
  return isObject(error) && NEEDS_IMPORT.includes(error.code);
}

/** What `require` gave, in the shape that `import` gives it. */
export function asModule(exported: unknown): Module {
  if (isModuleNamespaceObject(exported)) return exported as Module;
  if (!isObject(exported)) return { default: exported };
  // A compiler writes exports as getters. Other getters are left alone, since some load modules or print warnings.
  const isCompiled = exported.__esModule === true;
  const names = Object.keys(exported).filter(
    (name) => isCompiled || !Object.getOwnPropertyDescriptor(exported, name)?.get,
  );
  const module = Object.create(null) as Record<string, unknown>;
  for (const name of names) module[name] = exported[name];
  return Object.assign(module, { default: exported });
}
