import path from 'node:path';
import { isPlainObject } from '../../../core/objects.js';
import { readFileSync } from '../../../core/resources/file-system.js';

const CONDITIONS = ['types', 'node', 'import', 'require', 'module-sync', 'default'];

/**
 * The "imports" of a package.json. Node's own resolution does not serve: it gives one target, and wants that to
 * exist, where the index may be made before the build.
 */
export class SubpathImports {
  readonly #entries: readonly [key: string, target: unknown][];

  constructor(folder: string) {
    const prefixLength = (key: string): number => (key.includes('*') ? key.indexOf('*') : Number.MAX_SAFE_INTEGER);
    this.#entries = Object.entries(importsOf(folder)).sort(
      ([one], [other]) => prefixLength(other) - prefixLength(one) || other.length - one.length,
    );
  }

  /** Relative paths and specifiers of packages, the preferred one first. */
  targetsOf(specifier: string, customConditions: readonly string[]): string[] {
    for (const [key, target] of this.#entries) {
      const starred = match(key, specifier);
      if (starred === undefined) continue;
      return flatten(target, [...CONDITIONS, ...customConditions]).map((text) => text.split('*').join(starred));
    }
    return [];
  }
}

function importsOf(folder: string): Record<string, unknown> {
  try {
    const manifest: unknown = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8').trim());
    return isPlainObject(manifest) && isPlainObject(manifest.imports) ? manifest.imports : {};
  } catch {
    // Node refuses to start with such a package.json, and says why.
    return {};
  }
}

/** What the star of a key stands for, if the key matches. */
function match(key: string, specifier: string): string | undefined {
  const [prefix = '', suffix] = key.split('*');
  if (suffix === undefined) return key === specifier ? '' : undefined;
  const fits = specifier.length >= key.length && specifier.startsWith(prefix) && specifier.endsWith(suffix);
  return fits ? specifier.slice(prefix.length, specifier.length - suffix.length) : undefined;
}

function flatten(target: unknown, conditions: readonly string[]): string[] {
  if (typeof target === 'string') return [target];
  if (Array.isArray(target)) return target.flatMap((item) => flatten(item, conditions));
  if (!isPlainObject(target)) return [];
  return Object.entries(target).flatMap(([name, item]) => (conditions.includes(name) ? flatten(item, conditions) : []));
}
