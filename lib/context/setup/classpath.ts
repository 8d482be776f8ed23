import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { annotationsIn } from '../../annotations/model/store.js';
import type { Source } from '../../core/places/source.js';
import { enclosingPackage } from '../../core/resources/package-roots.js';
import { pathOfFileUrl } from '../../core/resources/resource-locator.js';
import { isProducer, type Class } from '../../core/runtime/objects.js';
import { realPath } from '../../reflection/loading/export-origins.js';
import type { ContextOptions } from './options.js';

/** The folders that a context finds its index, its settings and its `classpath:` files in. */
export class Classpath {
  readonly roots: string[];
  #awaitsSource: boolean;

  constructor({ classpath }: ContextOptions) {
    this.roots = [classpath ?? process.cwd()].flat().map((root) => path.resolve(pathOf(root)));
    this.#awaitsSource = classpath === undefined;
  }

  /** The roots that compiled wiring was made with take the place of the default ones, and follow those of the option. */
  addCompiled(roots: readonly string[]): void {
    const all = this.#awaitsSource ? [...roots, ...this.roots] : [...this.roots, ...roots];
    this.#awaitsSource = false;
    this.roots.splice(0, Infinity, ...new Set(all));
  }

  /**
   * Without the `classpath` option, the package that holds the first source is a root too. So an application finds
   * its files from any working directory. `from` is where the program names the source, and `base` what a scan starts from.
   */
  noteSource(source: unknown, from: Source | undefined, base?: string): void {
    if (!this.#awaitsSource || source === undefined) return;
    this.#awaitsSource = false;
    const file = fileOf(source, from, base);
    const root = file === undefined ? undefined : enclosingPackage(file);
    if (root !== undefined && root !== this.roots[0] && realPath(root) !== this.roots[0]) this.roots.push(root);
  }
}

function fileOf(source: unknown, from: Source | undefined, base: string | undefined): string | undefined {
  if (isProducer(source)) {
    const { file = '' } = annotationsIn(source as Class)[0]?.use.source ?? from ?? {};
    return path.isAbsolute(file) ? file : undefined;
  }
  if (source instanceof URL) return source.protocol === 'file:' ? pathOf(source) : undefined;
  if (typeof source !== 'string') return undefined;
  if (source.startsWith('file:')) return path.resolve(pathOfFileUrl(source.slice('file:'.length)));
  return path.resolve(base === undefined ? '' : path.dirname(base), source.replace(/^[a-z]{2,}\*?:/, ''));
}

function pathOf(location: string | URL): string {
  return location instanceof URL || location.startsWith('file:') ? fileURLToPath(location) : location;
}
