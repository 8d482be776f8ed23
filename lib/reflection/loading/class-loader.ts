import path from 'node:path';
import { Loadable, StillLoading, whenLoaded } from '../../core/async/loading.js';
import { run } from '../../core/async/task.js';
import { findingsOf, refusal } from '../../core/errors/beans-error.js';
import { folderOf, type Source } from '../../core/places/source.js';
import { isObject, isProducer, type Producer } from '../../core/runtime/objects.js';
import {
  describeExports,
  exportMark,
  findExport,
  follow,
  isDottedName,
  noSuchExport,
  searchClass,
  withNestedMarked,
  type Named,
} from './class-search.js';
import { exportNames, resolveModule, type Module } from './module-import.js';

/** Imports the counterpart of one of Java's or Spring's own classes, or gives nothing if there is none. */
export type Counterparts = (name: string) => Promise<unknown>;

/** Gives what class names stand for, and imports each at most once. Its errors have no place: the caller adds that. */
export class ClassLoader {
  /** The modules that class names have led to, in the order in which they came in. */
  readonly modules: { readonly specifier: string; readonly module: Module }[] = [];
  readonly #roots: readonly string[];
  readonly #counterparts: Counterparts;
  /** By the file that names them. All exports of a module share one search. */
  readonly #searches = new Map<string | undefined, Map<string, Loadable<Named>>>();

  constructor(
    /** What the `classes` option says that names stand for. */
    readonly given: ReadonlyMap<string, unknown>,
    roots: readonly string[],
    counterparts: Counterparts,
    /** Without it, only globals and counterparts are given. Other names are refused as `not-loaded`. */
    readonly loadsCode: boolean,
  ) {
    this.#roots = roots;
    this.#counterparts = counterparts;
  }

  get roots(): readonly string[] {
    return this.#roots;
  }

  /** Imports what a name stands for. `root` is that of the package whose META-INF says it, where names may start from too. */
  async load(name: string, from: Source | undefined, root?: string): Promise<unknown> {
    const loader =
      root === undefined
        ? this
        : new ClassLoader(this.given, [root, ...this.#roots], this.#counterparts, this.loadsCode);
    const load = (place: Source | undefined) => run(whenLoaded(() => loader.get(name, place).value));
    return load(from).catch((error: unknown) => {
      if (root === undefined) throw error;
      return load({ file: path.join(root, 'package.json'), line: 1, column: 1 }).catch((second: unknown) => {
        // A module that was found and has failed tells more than one that was not found.
        throw (second as Partial<{ cause: unknown }>).cause === undefined ? error : second;
      });
    });
  }

  /** Whether the name leads to something. A whole module is not imported to find that out. */
  async has(name: string, from: Source | undefined): Promise<boolean> {
    if (this.#atHand(name) !== undefined) return true;
    const isModule = exportMark(name) === undefined;
    if (isModule && (await resolveModule(name, folderOf(from)).catch(() => undefined)) !== undefined) return true;
    return this.load(name, from).then(
      () => true,
      (error: unknown) => findingsOf(error)?.[0]?.code === 'class-load-failed',
    );
  }

  /** The names with a package under which a class was given, or has been found. */
  dottedNamesOf(type: unknown): string[] {
    const found = [...this.#searches.values()].flatMap((searches) =>
      [...searches].map(([name, search]) => [name, search.peek()?.value] as const),
    );
    return [...this.given, ...found].flatMap(([name, value]) =>
      value === type && name.includes('.') && isDottedName(name) ? name : [],
    );
  }

  /** @throws StillLoading */
  get(name: string, from: Source | undefined): Named {
    const atHand = this.#atHand(name);
    if (atHand !== undefined) return { value: atHand };
    const named = this.#search(name, from).get();
    const mark = exportMark(name);
    if (mark === undefined || !named.module) return named;
    const value = findExport(named.module, name.slice(mark + 1));
    if (value === undefined) throw noSuchExport(named.module, name.slice(0, mark), name.slice(mark + 1));
    return { value };
  }

  /**
   * As `get`, where only a class or a function will do.
   * @throws StillLoading
   */
  getProducer(name: string, from: Source | undefined): Producer {
    const { value, module } = this.get(name, from);
    if (isProducer(value)) return value;
    if (!module) throw refusal('no-such-class', `It is ${isObject(value) ? 'an object' : 'a value'}, not a class.`);
    const [only, ...others] = exportNames(module);
    throw refusal('no-such-class', 'The default export of that module is not a class or a function.', {
      hint:
        only !== undefined && others.length === 0
          ? `Did you mean '${name}#${only}'?`
          : `Name an export after a '#'. ${describeExports(module)}`,
    });
  }

  /**
   * Whether the name is of code that this loader was told not to import.
   * @throws StillLoading
   */
  isLeftOut(name: string, from: Source | undefined): boolean {
    try {
      this.get(name, from);
      return false;
    } catch (error) {
      if (error instanceof StillLoading) throw error;
      return findingsOf(error)?.[0]?.code === 'not-loaded';
    }
  }

  /** What the name stands for, if that is known without waiting. */
  peek(name: string, from: Source | undefined): unknown {
    const atHand = this.#atHand(name);
    if (atHand !== undefined) return atHand;
    const named = this.#search(name, from).peek();
    const mark = exportMark(name);
    return mark === undefined || !named?.module ? named?.value : findExport(named.module, name.slice(mark + 1));
  }

  /** Starts to import a class, so that many can load side by side. Gives nothing if there is nothing to wait for. */
  preload(name: string, from: Source | undefined): Promise<unknown> | undefined {
    return this.#atHand(name) === undefined ? this.#search(name, from).load() : undefined;
  }

  #atHand(name: string): unknown {
    return this.given.get(name) ?? globalNamed(name) ?? this.#nestedInGiven(name);
  }

  #nestedInGiven(name: string): unknown {
    if (this.given.size === 0 || !isDottedName(name)) return undefined;
    const [outer = '', ...members] = withNestedMarked(name).split(/(?<=[^.])\$/);
    return members.length > 0 ? follow(this.given.get(outer), members) : undefined;
  }

  #search(className: string, from: Source | undefined): Loadable<Named> {
    const name = className.slice(0, (exportMark(className) ?? Infinity) + 1);
    let searches = this.#searches.get(from?.file);
    if (!searches) this.#searches.set(from?.file, (searches = new Map<string, Loadable<Named>>()));
    let search = searches.get(name);
    if (!search)
      searches.set(name, (search = new Loadable(async () => ({ value: await this.#find(name, folderOf(from)) }))));
    return search;
  }

  async #find(name: string, folder: string): Promise<Named> {
    const counterpart = isDottedName(name) ? await this.#counterparts(name) : undefined;
    if (counterpart !== undefined) return { value: counterpart };
    if (!this.loadsCode) throw refusal('not-loaded', `'${name}' is not loaded.`);
    const named = await searchClass(name, { folder, roots: this.#roots, knownNames: [...this.given.keys()] });
    if (named.module) this.modules.push({ specifier: name.slice(0, exportMark(name)), module: named.module });
    return named;
  }
}

/** `Map`, `URL`, `Intl.NumberFormat`. Lower-case names are left to packages: `crypto` is the module. */
function globalNamed(name: string): unknown {
  if (!/^[A-Z]\w*(\.[A-Z]\w*)?$/.test(name)) return undefined;
  return name.split('.').reduce<unknown>((owner, key) => (isObject(owner) ? owner[key] : undefined), globalThis);
}
