// Jest has its own version of node:module, whose `require` knows its transforms, mocks and `moduleNameMapper`.
// In Jest 29, `process.getBuiltinModule` passes it by.
import jestModules from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { asModule, needsImport, requiredFile, requireIn, urlOf } from './commonjs.js';
import { importAtRunTime, importedUrl } from './es-modules.js';
import type { ModuleHost } from './module-host.js';

export const jestHost: ModuleHost = {
  async resolve(specifier, folder) {
    const load = requireIn(folder, jestModules);
    const required = urlOf(requiredFile(specifier, load));
    // A test that is an ES module is no `require.main`.
    return load.main && required !== undefined ? required : importedUrl(specifier, folder, required);
  },

  async load(url) {
    if (!url.startsWith('file:')) return asModule(requireIn(process.cwd(), jestModules)(url));
    const file = fileURLToPath(url);
    const load = requireIn(path.dirname(file), jestModules);
    try {
      if (load.main || !canImport()) return asModule(load(file));
    } catch (error) {
      if (!needsImport(error) || !canImport()) throw error;
    }
    return importAtRunTime(url);
  },
};

/** Jest's `import` needs --experimental-vm-modules. */
function canImport(): boolean {
  return 'SourceTextModule' in process.getBuiltinModule('node:vm');
}
