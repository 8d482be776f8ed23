import path from 'node:path';
import { findingsOf } from '../../core/errors/beans-error.js';
import { DEFAULT_LIMITS } from '../../core/errors/limits.js';
import { readManifest } from '../../core/resources/package-roots.js';
import { readText } from '../../core/resources/resource.js';
import loadGlob from '../../core/runtime/lazy-glob.cjs';

const STARTS_WITH_BEANS =
  /^(?:\s|<\?[^>]*>|<!--(?:[^-]|-(?!->))*-->|<!DOCTYPE[^[>]*(?:\[[^\]]*\]\s*)?>)*<(?:[\w.-]+:)?beans[\s/>]/;
const DEFINES_A_BEAN = /^[^#!\n]*\.\((class|parent)\)/m;

/** The files of a project that match a pattern. Those of installed packages and of packages within it are not its own. */
export function filesOfProject(folder: string, pattern: string): string[] {
  const glob = (wanted: string): string[] =>
    loadGlob().globSync(wanted, { cwd: folder, ignore: ['**/node_modules/**'], followSymbolicLinks: false });
  const nested = glob('*/**/package.json').filter(
    (file) => readManifest(path.join(folder, path.dirname(file))).name !== undefined,
  );
  const isNested = (file: string): boolean =>
    nested.some((manifest) => file.startsWith(`${path.posix.dirname(manifest)}/`));
  return glob(pattern)
    .filter((file) => !isNested(file))
    .sort()
    .map((file) => path.join(folder, file));
}

/** Told by their content: XML that starts with `<beans>`, and properties that have a `(class)`. */
export function findBeanFiles(folder: string): string[] {
  return filesOfProject(folder, '**/*.{xml,properties}').filter(isBeanFile);
}

export function isBeanFile(file: string): boolean {
  return (file.endsWith('.properties') ? DEFINES_A_BEAN : STARTS_WITH_BEANS).test(textOrNothing(file));
}

/** A file that cannot be read is no bean file of the project's, as far as anyone can tell. */
export function textOrNothing(file: string): string {
  try {
    return readText(file, { limits: DEFAULT_LIMITS, warn: () => undefined, latin1Fallback: true }).text;
  } catch (error) {
    if (!findingsOf(error)) throw error;
    return '';
  }
}
