import type { Node } from '@babel/types';
import type { SourceModule } from './project/project-modules.js';
import type { Name } from './syntax/nodes.js';
import { ASSIGNED, type Declared, type Link } from './syntax/outline.js';

/** A type and a value of the same name may be two things. */
export type Meaning = 'type' | 'value';

/** Where a name comes from. A global one has neither a module nor a package. */
export interface Origin {
  readonly name: string;
  readonly module?: SourceModule;
  readonly declared?: Declared;
  readonly package?: string;
}

interface Search {
  readonly meaning: Meaning;
  readonly visited: Set<string>;
  /** The packages that an `export *` on the way may have the name from, by specifier. */
  readonly guesses: Map<string, Origin>;
}

// `import a = a.b` makes a name longer at each step, so it never comes round to one that was visited.
const LONGEST_NAME = 32;

/** Follows names through imports and exports. Packages are not read. */
export class NameTracer {
  readonly #modules: ReadonlyMap<string, SourceModule>;
  readonly #known = new Map<string, Origin>();

  constructor(modules: ReadonlyMap<string, SourceModule>) {
    this.#modules = modules;
  }

  /** Gives nothing where the trail ends: at a file that is missing, is JavaScript, or has no such export. */
  trace(module: SourceModule, link: Link, meaning: Meaning): Origin | undefined {
    const search: Search = { meaning, visited: new Set(), guesses: new Map() };
    const origin = this.#follow(module, link, [], search);
    return origin ?? (search.guesses.size === 1 ? [...search.guesses.values()][0] : undefined);
  }

  #follow(module: SourceModule, link: Link, rest: Name, search: Search): Origin | undefined {
    const name = [...link.name, ...rest];
    if (name.length > LONGEST_NAME) return undefined;
    if (link.from === undefined) return this.#inScope(module, { ...link, name }, search);
    const imported = module.imports.get(link.from);
    if (imported && 'package' in imported) return inPackage(imported.package, name);
    const target = imported && this.#modules.get(imported.file);
    return target && this.#exported(target, name, search);
  }

  #inScope(module: SourceModule, { name, scope }: Link, search: Search): Origin | undefined {
    const { declared, links } = module.outline;
    let isLocal = false;
    for (const prefix of scope) {
      const key = prefix + name.join('.');
      const own = declared.get(key);
      if (own?.nodes.some((node) => means(node, search.meaning))) return { name: key, module, declared: own };
      for (let length = 1; length <= name.length; length++) {
        const link = links.get(prefix + name.slice(0, length).join('.'));
        if (!link || (link.only === 'value' && search.meaning === 'type')) continue;
        isLocal = true;
        // `export { A }` in a namespace leads to itself first, and then to the `A` outside.
        if (isNew(search, `${module.file}\0local\0${key}`))
          return this.#follow(module, link, name.slice(length), search);
      }
      isLocal ||= name.length > 1 && declared.has(`${prefix}${name[0]}`);
    }
    return isLocal
      ? undefined
      : { name: (name[0] === 'globalThis' && name.length > 1 ? name.slice(1) : name).join('.') };
  }

  #exported(module: SourceModule, name: Name, search: Search): Origin | undefined {
    const key = `${module.file}\0${search.meaning}\0${name.join('.')}`;
    const known = this.#known.get(key);
    if (known || !isNew(search, key)) return known;
    const origin = this.#searchExports(module, name, search);
    if (origin) this.#known.set(key, origin);
    return origin;
  }

  #searchExports(module: SourceModule, name: Name, search: Search): Origin | undefined {
    const { exports, stars } = module.outline;
    const [head = '', ...rest] = name;
    const named = exports.get(head);
    const links = named ?? exports.get(ASSIGNED);
    for (const link of links ?? []) {
      const origin = this.#follow(module, link, named || head === 'default' ? rest : name, search);
      // An exported constant that is asked for as a type is not the global type of its name.
      if (origin?.module ?? origin?.package) return origin;
    }
    if (links || head === 'default') return undefined;
    for (const star of stars) {
      const imported = module.imports.get(star.from ?? '');
      const origin = this.#follow(module, star, name, search);
      if (origin && imported && 'package' in imported) search.guesses.set(imported.package, origin);
      else if (origin) return origin;
    }
    return undefined;
  }
}

function isNew({ visited }: Search, key: string): boolean {
  return visited.size < visited.add(key).size;
}

/** The default export of a CommonJS package is the package itself, so `pg.Pool` is its `Pool`. */
function inPackage(specifier: string, name: Name): Origin {
  return { name: (name[0] === 'default' ? name.slice(1) : name).join('.') || 'default', package: specifier };
}

function means({ type }: Node, meaning: Meaning): boolean {
  const isTypeAlone = type === 'TSInterfaceDeclaration' || type === 'TSTypeAliasDeclaration';
  if (meaning === 'value') return !isTypeAlone;
  return isTypeAlone || type === 'ClassDeclaration' || type === 'ClassExpression' || type === 'TSEnumDeclaration';
}
