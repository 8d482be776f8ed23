import { setIndexedFacts, type IndexedFacts } from '../types/declared-types.js';
import { realPath } from '../loading/export-origins.js';
import type { Warn } from '../../core/logger.js';
import { isProducer, prototypeChain, type Producer } from '../../core/objects.js';
import { typeKeysOf, type BeanType } from '../types/token.js';
import { ClassFacts } from './class-facts.js';
import { Declarations } from './declarations.js';
import { Identification } from './identification.js';
import type { IndexedModule, NamedType } from './index-format.js';
import { freshModulesOf, readIndex } from './index-reading.js';
import { isDeclarationFile, UnlistedModules } from './module-files.js';
import { RuntimeValues } from './runtime-values.js';
import { TypeMeanings } from './type-meanings.js';
import { TypeTokens, type IndexToken } from './type-tokens.js';

/** The type indexes on a context's classpath. */
export class TypeIndex {
  readonly #projects: readonly ProjectIndex[];
  readonly #offered = new WeakMap<Producer, readonly IndexToken[]>();

  /** @throws BeansError where an index cannot be read */
  constructor(roots: readonly string[], warn: Warn) {
    this.#projects = [...new Set(roots.map(realPath))].map((root) => new ProjectIndex(root, warn));
  }

  /** Makes the declared types of a class or function known, and those of its superclasses. */
  recognize(fn: Producer): void {
    for (const link of prototypeChain(fn).filter(isProducer)) this.#tokensOf(link);
  }

  /** What a bean of this type is found by, beside what it has at run time. A class's own token comes first. */
  erasedTypesOf(type: BeanType): BeanType[] {
    const found: IndexToken[] = [];
    for (const key of typeKeysOf(type)) {
      const tokens =
        typeof key === 'function' ? this.#tokensOf(key) : this.#projects.flatMap((project) => project.behindToken(key));
      // A subclass has said what the parameters of its generic superclass stand for, which that one leaves open.
      const settled = new Set(found.map(({ family }) => family));
      found.push(...tokens.filter(({ family }) => !settled.has(family)));
    }
    return found;
  }

  /** The token under which the index knows a class, or the interface that a user's token stands for. */
  twinOf(type: BeanType): BeanType | undefined {
    return typeof type === 'function'
      ? this.#tokensOf(type)[0]
      : this.#projects.flatMap((project) => project.behindToken(type.key))[0];
  }

  /** False if a scan of `files` is certain to find nothing new in this one of them. `plain` if it takes classes without annotations. */
  mayHoldCandidates(file: string, files: ReadonlySet<string>, plain: boolean): boolean {
    return this.#projects.every((project) => project.mayHoldCandidates(file, files, plain));
  }

  #tokensOf(fn: Producer): readonly IndexToken[] {
    const known = this.#offered.get(fn);
    if (known) return known;
    const [found] = this.#projects.flatMap((project) => project.describe(fn) ?? []);
    setIndexedFacts(fn, found?.facts);
    this.#offered.set(fn, found?.tokens ?? []);
    return found?.tokens ?? [];
  }
}

/** One index, less what is out of date. */
class ProjectIndex {
  readonly #modules: ReadonlyMap<string, IndexedModule>;
  readonly #declarations: Declarations;
  readonly #identification: Identification;
  readonly #tokens: TypeTokens;
  readonly #meanings: TypeMeanings;
  readonly #withToken = new Map<string, NamedType[]>();
  readonly #scanned = new WeakMap<ReadonlySet<string>, ReadonlySet<string | undefined>>();

  constructor(root: string, warn: Warn) {
    const index = readIndex(root);
    const modules = (this.#modules = freshModulesOf(index, root, warn));
    const declarations = (this.#declarations = new Declarations(modules));
    this.#identification = new Identification(root, modules, new UnlistedModules(root, index.modules), warn);
    this.#tokens = new TypeTokens(declarations, root);
    this.#meanings = new TypeMeanings(declarations, this.#tokens, new RuntimeValues(root, modules, declarations));
    for (const [module, indexed] of modules) {
      for (const [name, declaration] of Object.entries(indexed.declarations ?? {}))
        if ('hasToken' in declaration)
          this.#withToken.set(name, [...(this.#withToken.get(name) ?? []), { name, module }]);
    }
  }

  describe(fn: Producer): { facts: IndexedFacts; tokens: IndexToken[] } | undefined {
    const type = this.#identification.identify(fn);
    const declaration = type && this.#declarations.of(type);
    if (!type) return undefined;
    if (declaration?.kind === 'function')
      return { facts: new ClassFacts([{ members: declaration, bound: new Map() }], this.#meanings), tokens: [] };
    // A default of the class's own parameter says nothing of its instances.
    const parameters = [...this.#declarations.argumentsOf(type).keys()].map((parameter) => ({ parameter }));
    const open = parameters.length > 0 ? { ...type, arguments: parameters } : type;
    const facts = new ClassFacts(this.#declarations.layersOf(open).layers, this.#meanings);
    return { facts, tokens: this.#tokens.offeredBy(open) };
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
      for (const next of module.passesOn ?? []) if (!scanned.has(next)) reached.add(next);
    }
    return false;
  }
}
