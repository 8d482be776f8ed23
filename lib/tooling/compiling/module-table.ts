import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { annotationsIn } from '../../annotations/model/store.js';
import { visitDefinition } from '../../beans/definition/visit.js';
import type { CompiledModule } from '../../compiled/wiring-format.js';
import { isProducer, type Class } from '../../core/runtime/objects.js';
import { exportMark, findExport, simpleNamesOf } from '../../reflection/loading/class-search.js';
import {
  exportNames,
  importedModules,
  importModule,
  isPathSpecifier,
  resolveModule,
} from '../../reflection/loading/module-import.js';
import { originalFunctionsOf } from './original-functions.js';
import { ownImportsOf } from './own-imports.js';
import type { ProjectPaths } from './project-paths.js';
import type { Surveyed } from './survey.js';

/** The modules of compiled wiring: those that a survey has met, and the project's modules that these import. */
export class ModuleTable {
  /** By URL, in the order of their paths. */
  readonly #positions = new Map<string, number>();
  readonly #imports = new Map<string, readonly string[]>();
  /** What follows the `#` in the class names of the definitions, and their factory methods. */
  readonly #exportsNamed = new Set(['default']);
  readonly #factoryMethods = new Set<string>();

  private constructor(
    private readonly surveyed: Surveyed,
    private readonly paths: ProjectPaths,
  ) {}

  /** `sources` are the URLs of the modules that the command line names. */
  static async of(surveyed: Surveyed, paths: ProjectPaths, sources: readonly string[]): Promise<ModuleTable> {
    const table = new ModuleTable(surveyed, paths);
    const { imported, resolutions } = surveyed.trace;
    const evaluated = new Set([...sources, ...imported]);
    for (const url of evaluated) {
      const own = paths.isOwn(url) && importedModules.has(url) ? await ownImportsOf(url, paths) : [];
      // Their importer has evaluated them already.
      for (const each of own) if (await importModule(each).catch(() => false)) evaluated.add(each);
      table.#imports.set(
        url,
        own.filter((each) => evaluated.has(each)),
      );
    }
    const urls = new Set([...evaluated, ...Array.from(resolutions.values(), ({ url }) => url)]);
    for (const url of [...urls].sort()) table.#positions.set(url, table.#positions.size);
    table.#noteNames();
    return table;
  }

  /** The files of those that are the project's own. */
  get ownFiles(): string[] {
    return [...this.#imports.keys()].filter((url) => this.paths.isOwn(url)).map((url) => fileURLToPath(url));
  }

  positionOf(url: string): number | undefined {
    return this.#positions.get(url);
  }

  isImported(url: string): boolean {
    return this.#imports.has(url);
  }

  describeAll(): CompiledModule[] {
    return Array.from(this.#positions.keys(), (url) => {
      const imports = (this.#imports.get(url) ?? []).flatMap((each) => this.positionOf(each) ?? []);
      const functions = this.#functionsOf(url);
      return {
        path: url.startsWith('node:') ? url : this.paths.relative(fileURLToPath(url)),
        imports: imports.length > 0 ? imports : undefined,
        functions: functions.length > 0 ? functions : undefined,
      };
    });
  }

  /** How the compiled module imports each. Of one that was only looked for, it does not. */
  async specifiers(): Promise<(string | undefined)[]> {
    const written = new Map<string, string[]>();
    for (const { url, specifier } of this.surveyed.trace.resolutions.values())
      written.set(url, [...(written.get(url) ?? []), specifier]);
    const specifiers: (string | undefined)[] = [];
    for (const url of this.#positions.keys())
      specifiers.push(this.isImported(url) ? await this.#specifierOf(url, written.get(url) ?? []) : undefined);
    return specifiers;
  }

  async #specifierOf(url: string, written: readonly string[]): Promise<string> {
    if (url.startsWith('node:')) return url;
    const folder = path.dirname(this.paths.out);
    for (const specifier of this.paths.isOwn(url) ? [] : written.filter((each) => !isPathSpecifier(each)))
      if ((await resolveModule(specifier, folder).catch(() => undefined)) === url) return specifier;
    const relative = path.relative(folder, fileURLToPath(url)).replaceAll(path.sep, '/');
    // As in TypeScript's own imports, the name is that of the compiled file, unless the project writes otherwise.
    const name = written.some((each) => /\.[cm]?tsx?$/.test(each))
      ? relative
      : relative.replace(/\.([cm]?)tsx?$/, '.$1js');
    return name.startsWith('../') ? name : `./${name}`;
  }

  #noteNames(): void {
    for (const [, root] of this.surveyed.definitions)
      visitDefinition(root, {
        definition: ({ beanClassName: name = '', factoryMethodName: method }) => {
          const mark = exportMark(name);
          const exported = mark === undefined ? simpleNamesOf(name).join('.') : name.slice(mark + 1);
          this.#exportsNamed.add(exported);
          if (method === undefined) return;
          this.#factoryMethods.add(method);
          this.#exportsNamed.add(method).add(`${exported}.${method}`);
        },
      });
  }

  /** Of a package, only what bean files name or what has annotations. */
  #functionsOf(url: string): NonNullable<CompiledModule['functions']> {
    const module = this.isImported(url) && !url.startsWith('node:') ? importedModules.get(url) : undefined;
    if (!module) return [];
    const isOwn = this.paths.isOwn(url);
    const own = ['default', ...exportNames(module).sort()];
    const isAnnotated = (name: string): boolean => {
      // A getter of `module.exports` may load further modules, or print a warning.
      const value: unknown =
        name in module ? module[name] : Object.getOwnPropertyDescriptor(module.default ?? {}, name)?.value;
      return isProducer(value) && annotationsIn(value as Class).length > 0;
    };
    const nested = [...this.#exportsNamed].filter(
      (name) => name.includes('.') && own.includes(name.replace(/\..*/, '')),
    );
    const exports = [...own.filter((name) => isOwn || this.#exportsNamed.has(name) || isAnnotated(name)), ...nested];
    const options = { factoryMethods: this.#factoryMethods, relative: (file: string) => this.paths.relative(file) };
    return originalFunctionsOf(
      module,
      exports.filter((name) => isProducer(findExport(module, name))),
      options,
    );
  }
}
