import type { Warn } from '../../core/errors/logger.js';
import type { Producer } from '../../core/runtime/objects.js';
import type { ClassLoader } from '../loading/class-loader.js';
import { realPath } from '../loading/export-origins.js';
import { isBarrel } from '../loading/module-import.js';
import type { DeclaredMembers } from '../types/declared-types.js';
import { Declarations } from './declarations.js';
import { Identification } from './identification.js';
import type { IndexedModule, NamedType } from './index-format.js';
import { freshPartsOf } from './index-reading.js';
import { isDeclarationFile, UnlistedModules } from './module-files.js';
import { PackageExports } from './package-exports.js';
import { RuntimeValues } from './runtime-values.js';
import type { RootedIndex } from './type-index.js';
import { TypeMeanings } from './type-meanings.js';
import { TypeTokens, type IndexToken } from './type-tokens.js';

/** What an index knows of a class or a function. */
export interface Description {
  readonly members: DeclaredMembers;
  /** What its instances are found by. The first stands for the class itself. */
  readonly tokens: readonly IndexToken[];
}

/** One index, less what is out of date. */
export class ProjectIndex {
  readonly root: string;
  readonly meanings: TypeMeanings;
  readonly #modules: ReadonlyMap<string, IndexedModule>;
  readonly #declarations: Declarations;
  readonly #identification: Identification;
  readonly #packageExports: PackageExports;
  readonly #tokens: TypeTokens;
  readonly #withToken = new Map<string, NamedType[]>();
  readonly #scanned = new WeakMap<ReadonlySet<string>, ReadonlySet<string | undefined>>();

  constructor({ root, index, isCompiled }: RootedIndex, classes: ClassLoader, warn: Warn) {
    this.root = root;
    const fresh = isCompiled
      ? { modules: new Map(Object.entries(index.modules)), packages: new Map(Object.entries(index.packages ?? {})) }
      : freshPartsOf(index, root, warn);
    const modules = (this.#modules = fresh.modules);
    const declarations = (this.#declarations = new Declarations(fresh));
    const unlisted = new UnlistedModules(root, index.modules);
    this.#identification = new Identification(root, modules, declarations, unlisted, warn);
    this.#packageExports = new PackageExports(fresh.packages, classes);
    this.#tokens = new TypeTokens(declarations, root);
    this.meanings = new TypeMeanings(declarations, this.#tokens, new RuntimeValues(root, modules, declarations));
    for (const [module, indexed] of modules) {
      for (const [name, declaration] of Object.entries(indexed.declarations ?? {}))
        if ('hasToken' in declaration)
          this.#withToken.set(name, [...(this.#withToken.get(name) ?? []), { name, module }]);
    }
  }

  describe(fn: Producer): Description | undefined {
    const type = this.#packageExports.identify(fn) ?? this.#identification.identify(fn);
    const declaration = type && this.#declarations.of(type);
    if (!type || !declaration) return undefined;
    // A default of the class's own parameter says nothing of its instances.
    const parameters = [...this.#declarations.argumentsOf(type).keys()].map((parameter) => ({ parameter }));
    const open = parameters.length > 0 ? { ...type, arguments: parameters } : type;
    const tokens = declaration.kind === 'function' ? [] : this.#tokens.offeredBy(open);
    return { members: this.meanings.membersOf(open), tokens };
  }

  /** A token has the name of its interface. */
  behindToken(key: symbol): IndexToken[] {
    const [only, other] = this.#withToken.get(key.description ?? '') ?? [];
    return only && !other ? this.#tokens.offeredBy(only) : [];
  }

  mayHoldCandidates(file: string, files: ReadonlySet<string>, plain: boolean): boolean {
    const moduleAt = (each: string): string | undefined => this.#identification.moduleAt(realPath(each));
    const scanned = this.#scanned.get(files) ?? new Set(Array.from(files, moduleAt));
    this.#scanned.set(files, scanned);
    const reached = new Set([moduleAt(file) ?? '']);
    for (const name of reached) {
      const module = this.#modules.get(name);
      // A declaration file shows no decorators.
      if (!module || isDeclarationFile(name) || module.classes === 'annotated' || (plain && module.classes))
        return true;
      // The first module to give a class decides its place in the order. A scan takes the barrels last.
      const isFoundEarlier = (other: string): boolean => isBarrel(file) && scanned.has(other) && !isBarrel(other);
      for (const next of module.passesOn ?? []) if (!isFoundEarlier(next)) reached.add(next);
    }
    return false;
  }
}
