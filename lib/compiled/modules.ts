import { pathToFileURL } from 'node:url';
import { addToSnapshot } from '../core/resources/snapshot.js';
import type { FoundModule } from '../core/runtime/recording.js';
import { compiledModules, keyOf } from '../reflection/loading/compiled-modules.js';
import type { Module } from '../reflection/loading/module-import.js';
import { restoreNames } from './original-names.js';
import type { Placement } from './placement.js';
import type { WiringData } from './wiring-format.js';

/** An `import()` or a `require()` that a bundler has followed. `null` is for a module of which only the existence matters. */
export type ModuleImport = (() => unknown) | null;

/** The modules of one compiled wiring. */
export class WiringModules {
  readonly #named = new Set<number>();

  constructor(
    private readonly data: WiringData,
    private readonly imports: readonly ModuleImport[],
    private readonly absolute: (path: string) => string,
    private readonly placement: Placement['kind'],
  ) {}

  urlOf(position: number): string {
    const { path = '' } = this.data.modules[position] ?? {};
    return path.startsWith('node:') ? path : pathToFileURL(this.absolute(path)).href;
  }

  /** Has them answer in place of the disk. None is evaluated before it is asked for. */
  register(): void {
    const { data, absolute } = this;
    for (const [position, { path }] of data.modules.entries()) {
      if (!path.startsWith('node:')) addToSnapshot(absolute(path));
      if (this.imports[position]) compiledModules.imports.set(this.urlOf(position), () => this.#load(position));
    }
    for (const [folder, specifier, position] of data.resolutions)
      compiledModules.resolutions.set(keyOf(absolute(folder), specifier), this.urlOf(position));
  }

  /** What each scan has found, by its key. */
  searches(): [string, FoundModule[]][] {
    const { data, absolute } = this;
    return data.searches.map(({ folder, basePackage, isAbsolute, pattern, found }) => [
      keyOf(absolute(folder), isAbsolute ? absolute(basePackage) : basePackage, pattern),
      found.map(([position, base]) => ({ file: absolute(data.modules[position]?.path ?? ''), base: absolute(base) })),
    ]);
  }

  async #load(position: number): Promise<{ module: Module }> {
    const loaded = await this.#evaluate(position);
    if (this.placement === 'in place') return loaded;
    const reached = new Set([position]);
    for (const next of reached) {
      if (this.#named.has(next)) continue;
      const { functions, imports = [] } = this.data.modules[next] ?? {};
      if (functions)
        restoreNames((await this.#evaluate(next)).module, functions, this.absolute, this.placement === 'bundled');
      for (const imported of imports) reached.add(imported);
    }
    for (const each of reached) this.#named.add(each);
    return loaded;
  }

  async #evaluate(position: number): Promise<{ module: Module }> {
    const given = this.imports[position]?.();
    if (given instanceof Promise) return { module: (await given) as Module };
    // `require` gives the namespace of an ES module, and of any other what `import` would call the default.
    const isNamespace = Reflect.get(Object(given) as object, Symbol.toStringTag) === 'Module';
    return { module: isNamespace ? (given as Module) : { default: given } };
  }
}
