import { importAtRunTime, importerIn } from './hosts/es-modules.js';
import { isInJest } from './hosts/test-runners.js';

/** Imports a package of beanwire's own that no bundler should take in, and that Jest's `require` could not load. */
export function importUnbundled(name: string): Promise<unknown> {
  const outsideOfJest = isInJest() && typeof __dirname === 'string' ? importerIn(__dirname) : undefined;
  return outsideOfJest ? outsideOfJest.load(name) : importAtRunTime(name);
}
