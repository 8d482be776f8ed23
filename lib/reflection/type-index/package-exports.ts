import { isProducer, type Producer } from '../../core/runtime/objects.js';
import type { ClassLoader } from '../loading/class-loader.js';
import { exportMark, findExport } from '../loading/class-search.js';
import { canonicalSpecifier, type Module } from '../loading/module-import.js';
import type { IndexedPackage, NamedType } from './index-format.js';

/** Tells which declaration of a package a class or a function is, from the name by which it was loaded. */
export class PackageExports {
  readonly #types = new WeakMap<Producer, NamedType>();
  #modulesSeen = 0;

  constructor(
    private readonly packages: ReadonlyMap<string, IndexedPackage>,
    private readonly classes: ClassLoader,
  ) {
    for (const [name, value] of classes.given) {
      const mark = exportMark(name);
      const exported = mark === undefined ? 'default' : name.slice(mark + 1);
      this.#match(name.slice(0, mark), { [exported]: value });
    }
  }

  identify(fn: Producer): NamedType | undefined {
    const { modules } = this.classes;
    for (let next = modules[this.#modulesSeen]; next; next = modules[++this.#modulesSeen])
      this.#match(next.specifier, next.module);
    return this.#types.get(fn);
  }

  #match(specifier: string, module: Module): void {
    for (const [name, type] of Object.entries(this.packages.get(canonicalSpecifier(specifier))?.exports ?? {})) {
      // The factory method of a whole module is a static method of its default export, or else an export.
      const value = findExport(module, name) ?? findExport(module, name.replace(/^default\./, ''));
      if (isProducer(value)) this.#types.set(value, type);
    }
  }
}
