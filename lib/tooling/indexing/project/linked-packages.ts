import { resolve } from 'import-meta-resolve';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { realPath } from '../../../reflection/loading/export-origins.js';
import { findInstalled } from '../../../core/resources/package-roots.js';

/** What a specifier names in a package of the same workspace, which is as much the user's own as the project is. It need not be built yet. */
export function linkedFile(specifier: string, importer: string): string | undefined {
  const [name = ''] = /^(?:@[^/]+\/)?[^/]+/.exec(specifier) ?? [];
  const folder = name === 'beanwire' ? undefined : findInstalled(name, path.dirname(importer));
  if (folder === undefined || folder.split(path.sep).includes('node_modules')) return undefined;
  try {
    const file = fileURLToPath(resolve(specifier, pathToFileURL(importer).href));
    const mark = path.join('node_modules', name) + path.sep;
    // Only a file that exists comes with its links followed.
    return file.includes(mark) ? path.join(folder, file.slice(file.lastIndexOf(mark) + mark.length)) : realPath(file);
  } catch {
    return undefined;
  }
}
