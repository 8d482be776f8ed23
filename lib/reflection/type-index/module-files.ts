import path from 'node:path';
import { isFile } from '../../core/resources/resource.js';
import type { IndexedModule } from './index-format.js';

const DECLARATIONS = /\.d\.([cm]?)ts$/;

export function isDeclarationFile(source: string): boolean {
  return DECLARATIONS.test(source);
}

/** The files that a module may run from, apart from its source. */
export function compiledFormsOf(source: string, module: IndexedModule | undefined): string[] {
  return isDeclarationFile(source) ? [source.replace(DECLARATIONS, '.$1js')] : Object.keys(module?.outputs ?? {});
}

/** Tells the project's modules that were added after it was indexed, from where it keeps and compiles the others. */
export class UnlistedModules {
  readonly #listed = new Set<string>();
  /** The folder of the sources, by that of the compiled files. */
  readonly #folders = new Map<string, string>();

  constructor(root: string, modules: Readonly<Record<string, IndexedModule>>) {
    for (const [source, module] of Object.entries(modules)) {
      for (const name of [source, ...compiledFormsOf(source, module)]) this.#listed.add(path.join(root, name));
      for (const output of Object.keys(module.outputs ?? {})) {
        const [from, to] = [source, output].map((name) => name.split('/').slice(0, -1)) as [string[], string[]];
        while (from.length > 0 && from.at(-1) === to.at(-1)) for (const folders of [from, to]) folders.pop();
        this.#folders.set(path.join(root, ...to, path.sep), path.join(root, ...from, path.sep));
      }
    }
  }

  /** Whether it is one of the project's modules, or the compiled form of one. */
  isOfProject(file: string): boolean {
    return this.#listed.has(file) || this.sourceOf(file) !== undefined;
  }

  /** The source of a file that the index should have, and has not. */
  sourceOf(file: string): string | undefined {
    if (this.#listed.has(file)) return undefined;
    const sources = [...this.#folders].flatMap(([compiled, written]) =>
      [compiled, written]
        .filter((folder) => file.startsWith(folder))
        .map((folder) => [written, file.slice(folder.length)] as const),
    );
    const own = sources.filter(([, name]) => !name.split(path.sep).includes('node_modules'));
    return own
      .map(([folder, name]) => folder + name.replace(/\.([cm]?)js$/, '.$1ts'))
      .find((source) => source.endsWith('ts') && isFile(source));
  }
}
