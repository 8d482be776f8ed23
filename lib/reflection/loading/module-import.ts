import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isFile } from '../../core/resources/resource.js';
import { isObject } from '../../core/runtime/objects.js';
import { recording } from '../../core/runtime/recording.js';
import { compiledModules, keyOf } from './compiled-modules.js';
import { noteImport } from './export-origins.js';
import type { Module, ModuleHost } from './hosts/module-host.js';
import { nodeHost, requiresTypeScript } from './hosts/node-host.js';
import { isInJest, runningTestFile, vitestMocker } from './hosts/test-runners.js';

export type { Module };

const EXTENSIONS = ['.js', '.mjs', '.cjs', '.ts', '.mts', '.cts'];

/** The module file at a path: as written, the TypeScript file behind a `.js` name, or with an extension added. */
export function findModuleFile(file: string): string | undefined {
  if (isFile(file)) return file;
  const stems = [file, path.join(file, 'index')];
  const completed = stems.flatMap((stem) => EXTENSIONS.map((extension) => stem + extension));
  return [file.replace(/\.([cm]?)js$/, '.$1ts'), ...completed].find(isFile);
}

/** Whether the process runs TypeScript itself, so that of `x.ts` and `x.js` its imports get the first. */
export function runsTypeScript(): boolean {
  const launch = [...process.execArgv, process.env.NODE_OPTIONS].join(' ');
  const program = runningTestFile() ?? process.argv[1] ?? '';
  return /\b(tsx|ts-node|swc-node)\b/.test(launch) || /\.[cm]?tsx?$/.test(program) || requiresTypeScript();
}

export function isPathSpecifier(specifier: string): boolean {
  return /^\.\.?([/\\]|$)/.test(specifier) || path.isAbsolute(specifier);
}

/** One of Node's own modules has two names. This gives the one with `node:`. */
export function canonicalSpecifier(specifier: string): string {
  const { isBuiltin } = process.getBuiltinModule('node:module');
  return isBuiltin(specifier) && !specifier.startsWith('node:') ? `node:${specifier}` : specifier;
}

async function moduleHost(): Promise<ModuleHost> {
  const mocker = vitestMocker();
  if (mocker) return (await import('./hosts/vitest-host.js')).vitestHost(mocker);
  return isInJest() ? (await import('./hosts/jest-host.js')).jestHost : nodeHost;
}

/** The URL of what a module of the program in `folder` gets for `specifier`, or nothing if there is no such module. */
export async function resolveModule(specifier: string, folder: string): Promise<string | undefined> {
  const url = compiledModules.resolutions.get(keyOf(folder, specifier)) ?? (await resolveOnDisk(specifier, folder));
  if (url !== undefined) recording.recorder?.moduleResolved(specifier, folder, url);
  return url;
}

async function resolveOnDisk(specifier: string, folder: string): Promise<string | undefined> {
  if (isPathSpecifier(specifier)) return existing(path.resolve(folder, specifier.replaceAll('\\', '/')));
  if (specifier.startsWith('node:')) return process.getBuiltinModule(specifier) ? specifier : undefined;
  // Node's own `events` wins over an installed package of that name, which Vite would give.
  if (canonicalSpecifier(specifier) !== specifier) return canonicalSpecifier(specifier);
  const url = await (await moduleHost()).resolve(specifier, folder);
  if (url?.startsWith('node:')) return url;
  return url?.startsWith('file:') ? existing(fileURLToPath(url)) : undefined;
}

function existing(file: string): string | undefined {
  const found = findModuleFile(file);
  return found === undefined ? undefined : pathToFileURL(found).href;
}

const PATIENCE = 5000;
const DEADLOCK =
  'it is, or imports, the module that is awaiting the context, so each waits for the other. ' +
  "Move the class to a module of its own, or pass it in the 'classes' option.";

const pending = new Set<(error: Error) => void>();
const imported = new Map<string, Module>();

/** By their URLs. Their host keeps each in any case. */
export const importedModules: ReadonlyMap<string, Module> = imported;

/**
 * Imports a module. One that is, or imports, the module which awaits the context can never finish.
 * Node would then run out of work and exit without a word, so that moment is turned into an error.
 */
export function importModule(url: string): Promise<{ module: Module }> {
  return new Promise((resolve, reject) => {
    if (pending.size === 0) process.on('beforeExit', failStuckImports);
    pending.add(reject);
    // While a timer or a server keeps the process alive, that moment never comes.
    const reminder = setTimeout(
      () => process.emitWarning(`beanwire is still waiting for ${url} to load. Perhaps ${DEADLOCK}`),
      PATIENCE,
    ).unref();
    recording.recorder?.moduleImported(url);
    (compiledModules.imports.get(url)?.() ?? importFromHost(url))
      .then(({ module }) => {
        imported.set(url, module);
        noteImport(url, module);
        resolve({ module });
      }, reject)
      .finally(() => {
        clearTimeout(reminder);
        pending.delete(reject);
        if (pending.size === 0) process.off('beforeExit', failStuckImports);
      })
      .catch(reject);
  });
}

async function importFromHost(url: string): Promise<{ module: Module }> {
  return { module: await (await moduleHost()).load(url) };
}

function failStuckImports(): void {
  const stuck = [...pending];
  pending.clear();
  process.off('beforeExit', failStuckImports);

  // Work on the event loop keeps the process alive for whatever handles the error.
  setImmediate(() => {
    for (const reject of stuck) reject(new Error(DEADLOCK));
  });
}

/** The default export, also where a transpiler has put it inside `module.exports`. */
export function defaultExportOf(module: Module): unknown {
  const { default: value } = module;
  return isObject(value) && value.__esModule === true && 'default' in value ? value.default : value;
}

/** A named export, also one of a CommonJS module that Node's static analysis did not see. */
export function namedExportOf(module: Module, name: string): unknown {
  if (name === 'default') return defaultExportOf(module);
  if (Reflect.has(module, name)) return Reflect.get(module, name);
  return isObject(module.default) && Object.hasOwn(module.default, name) ? module.default[name] : undefined;
}

export function exportNames(module: Module): string[] {
  const hidden = isObject(module.default) ? Object.keys(module.default) : [];
  const names = new Set([...Object.keys(module), ...hidden]);
  return [...names].filter((name) => !['default', '__esModule', 'module.exports'].includes(name));
}

/** Whether a module is the index of its folder, which usually only passes on what the others export. */
export function isBarrel(file: string): boolean {
  return path.parse(file).name === 'index';
}
