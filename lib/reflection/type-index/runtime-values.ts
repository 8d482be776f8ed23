import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { Loadable } from '../../core/async/loading.js';
import { isFile } from '../../core/resources/resource.js';
import { findExport } from '../loading/class-search.js';
import { compiledModules } from '../loading/compiled-modules.js';
import { hasImported, realPath } from '../loading/export-origins.js';
import { importModule, resolveModule, runsTypeScript } from '../loading/module-import.js';
import type { Declarations } from './declarations.js';
import type { IndexedModule, NamedType } from './index-format.js';
import { compiledFormsOf, isDeclarationFile } from './module-files.js';

/** Finds the class or token behind the name of a type. */
export class RuntimeValues {
  readonly #values = new Map<string, Loadable<unknown>>();

  constructor(
    private readonly root: string,
    private readonly modules: ReadonlyMap<string, IndexedModule>,
    private readonly declarations: Declarations,
  ) {}

  /**
   * Nothing, for a type that leaves no value behind.
   * @throws StillLoading
   */
  of(type: NamedType): unknown {
    if (type.module === undefined && type.package === undefined) return findExport(globalThis, type.name);
    const key = JSON.stringify([type.module, type.package, type.name]);
    let value = this.#values.get(key);
    if (!value) this.#values.set(key, (value = new Loadable(() => this.#load(type))));
    return value.get();
  }

  async #load(type: NamedType): Promise<{ value: unknown }> {
    const declaration = this.declarations.of(type);
    const name = declaration && 'exportedAs' in declaration ? declaration.exportedAs : type.package && type.name;
    try {
      const url =
        name && (type.package ? await resolveModule(type.package, this.root) : this.#urlOf(type.module ?? ''));
      return { value: name && url ? findExport((await importModule(url)).module, name) : undefined };
    } catch {
      // A package that is imported only for its types need not load, or even be installed.
      return { value: undefined };
    }
  }

  /** The source or its compiled form, whichever the application's own imports get. */
  #urlOf(source: string): string | undefined {
    const outputs = compiledFormsOf(source, this.modules.get(source));
    const names = runsTypeScript() && !isDeclarationFile(source) ? [source, ...outputs] : [...outputs, source];
    const files = names.map((name) => path.join(this.root, name));
    const file =
      files.find((each) => compiledModules.imports.has(pathToFileURL(each).href) || hasImported(realPath(each))) ??
      files.find(isFile);
    return file && pathToFileURL(file).href;
  }
}
