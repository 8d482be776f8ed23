// Vitest leaves installed packages to Node, so an `import()` of ours would load a second, uncompiled copy of a test's
// modules. It has no public way to its module runner: where the one below is not found, Node has to do.
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { isFile } from '../../../core/resources/resource.js';
import { urlOf } from './commonjs.js';
import type { Module, ModuleHost } from './module-host.js';
import { nodeHost } from './node-host.js';

interface Mocker {
  /** From Vitest 4 on. */
  readonly moduleRunner?: { import(file: string): Promise<Module> };
  resolveId?(specifier: string, importer: string): Promise<{ file?: string }>;
  /** In Vitest 3. */
  readonly executor?: {
    resolveUrl(file: string): Promise<[id: string, file: string]>;
    dependencyRequest(id: string, file: string, importers: string[]): Promise<Module>;
  };
  resolvePath?(specifier: string, importer: string): Promise<{ fsPath: string }>;
}

export function vitestHost(mocker: Mocker): ModuleHost {
  return {
    async resolve(specifier, folder) {
      // Vite starts from the project's root unless the importer exists, or its name ends like this.
      const importer = path.join(folder, '*').replaceAll(path.sep, '/');
      const file =
        (await mocker.resolveId?.(specifier, importer))?.file ??
        (await mocker.resolvePath?.(specifier, importer))?.fsPath;
      const isFound = file !== undefined && path.isAbsolute(file) && isFile(file);
      return isFound ? urlOf(file) : nodeHost.resolve(specifier, folder);
    },

    async load(url) {
      const { moduleRunner, executor } = mocker;
      const id = url.startsWith('file:') ? fileURLToPath(url).replaceAll(path.sep, '/') : url;
      if (moduleRunner) return plain(await moduleRunner.import(id));
      if (executor) return plain(await executor.dependencyRequest(...(await executor.resolveUrl(id)), []));
      return nodeHost.load(url);
    },
  };
}

/** A mocked module throws when it is asked for an export that it lacks. */
function plain(module: Module): Module {
  return Object.assign(Object.create(null) as Module, module, 'default' in module && { default: module.default });
}
