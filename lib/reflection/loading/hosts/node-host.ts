import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { realPath } from '../export-origins.js';
import { asModule, needsImport, requiredFile, requireIn, urlOf } from './commonjs.js';
import { importAtRunTime, importedUrl } from './es-modules.js';
import type { ModuleHost } from './module-host.js';
import { isEsModuleFile, programUsesRequire } from './program-format.js';

/** Node has two module systems, each with its own hooks and conditions. This asks the one that the program uses. */
export const nodeHost: ModuleHost = {
  async resolve(specifier, folder) {
    const required = requiredFile(specifier, requireIn(folder));
    if (required !== undefined && programUsesRequire(folder, required)) return urlOf(required);
    return importedUrl(specifier, folder, urlOf(required));
  },

  async load(url) {
    const file = url.startsWith('file:') ? fileURLToPath(url) : undefined;
    try {
      if (file !== undefined && isForRequire(file)) return asModule(requireIn(path.dirname(file))(file));
    } catch (error) {
      if (!needsImport(error)) throw error;
    }
    return importAtRunTime(url);
  },
};

/** `import` passes by the hooks of `require`, with which ts-node, tsx and Babel compile a file. */
function isForRequire(file: string): boolean {
  const folder = path.dirname(file);
  if (/\.[cm]?tsx?$/.test(file) && requiresTypeScript() && !isEsModuleFile(file)) return true;
  return programUsesRequire(folder, file) && (realPath(file) in requireIn(folder).cache || !isEsModuleFile(file));
}

/** Whether a hook has taught `require` to compile TypeScript. */
export function requiresTypeScript(): boolean {
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- it is where those hooks are
  return '.ts' in requireIn(process.cwd()).extensions;
}
