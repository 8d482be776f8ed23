import type { Warn } from '../../core/errors/logger.js';
import { isProducer, prototypeChain, type Producer } from '../../core/runtime/objects.js';
import type { ClassLoader } from '../loading/class-loader.js';
import { realPath } from '../loading/export-origins.js';
import type { DeclaredMembers, DeclaredType } from '../types/declared-types.js';
import { typeKeysOf, type BeanType } from '../types/token.js';
import type { IndexFile } from './index-format.js';
import { readIndex } from './index-reading.js';
import { ProjectIndex, type Description } from './project-index.js';
import { contractsAmong, isContract, type IndexToken } from './type-tokens.js';

/** An index with the folder that its paths start from. */
export interface RootedIndex {
  readonly root: string;
  readonly index: IndexFile;
  /** Whether it is a part of compiled wiring, whose sources need not be there to compare it with. */
  readonly isCompiled?: boolean;
}

/** @throws BeansError where an index cannot be read */
export function readIndexes(roots: readonly string[]): RootedIndex[] {
  return [...new Set(roots.map(realPath))].map((root) => ({ root, index: readIndex(root) }));
}

/** The type indexes of a context. Of several that know a class, the first counts. */
export class TypeIndex {
  readonly #projects: readonly ProjectIndex[];
  readonly #descriptions = new WeakMap<Producer, { readonly found: Description | undefined; readonly at: number }>();

  constructor(
    readonly indexes: readonly RootedIndex[],
    private readonly classes: ClassLoader,
    warn: Warn,
  ) {
    this.#projects = indexes.map((each) => new ProjectIndex(each, classes, warn));
  }

  /** Of this very class or function. */
  ownMembersOf(fn: Producer): DeclaredMembers | undefined {
    return this.#describe(fn)?.members;
  }

  /** The nearest class that the index knows speaks for its subclasses, as far as they add nothing. */
  membersOf(type: Producer): DeclaredMembers | undefined {
    for (const link of prototypeChain(type).filter(isProducer)) {
      const members = this.ownMembersOf(link);
      if (members) return members;
    }
    return undefined;
  }

  /** What a bean of this type is found by, beside what it has at run time. A class's own token comes first. */
  erasedTypesOf(type: BeanType): BeanType[] {
    const found: IndexToken[] = [];
    for (const key of typeKeysOf(type)) {
      const tokens =
        typeof key === 'function'
          ? (this.#describe(key)?.tokens ?? [])
          : this.#projects.flatMap((project) => project.behindToken(key));
      // A subclass has said what the parameters of its generic superclass stand for, which that one leaves open.
      const settled = new Set(found.map(({ family }) => family));
      found.push(...tokens.filter(({ family }) => !settled.has(family)));
    }
    return [...found, ...contractsAmong(found)];
  }

  /** The types that a class allows as the first type argument of one of beanwire's interfaces. */
  argumentOfContract(type: BeanType, contract: string): DeclaredType | undefined {
    const tokens = this.erasedTypesOf(type).filter((each): each is IndexToken => 'reference' in each);
    const token = tokens.find(({ reference }) => isContract(reference) && reference.name === contract);
    const [argument] = token?.reference.arguments ?? [];
    return argument && this.#projects.find(({ root }) => root === token?.root)?.meanings.declared(argument);
  }

  /** The token under which the index knows a class, or the interface that a user's token stands for. */
  twinOf(type: BeanType): BeanType | undefined {
    return typeof type === 'function'
      ? this.#describe(type)?.tokens[0]
      : this.#projects.flatMap((project) => project.behindToken(type.key))[0];
  }

  /** False if a scan of `files` is certain to find nothing new in this one of them. `plain` if it takes classes without annotations. */
  mayHoldCandidates(file: string, files: ReadonlySet<string>, plain: boolean): boolean {
    return this.#projects.every((project) => project.mayHoldCandidates(file, files, plain));
  }

  /** A function that was not known is looked for again once another module is in, which may export it. */
  #describe(fn: Producer): Description | undefined {
    const known = this.#descriptions.get(fn);
    const at = this.classes.modules.length;
    if (known && (known.found ?? known.at === at)) return known.found;
    let found: Description | undefined;
    for (const project of this.#projects) found ??= project.describe(fn);
    this.#descriptions.set(fn, { found, at });
    return found;
  }
}
