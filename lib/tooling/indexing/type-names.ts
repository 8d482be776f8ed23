// Gives each class and interface the name that the index knows it by: in a module, in a package, or as a global.
import path from 'node:path';
import ts from 'typescript';
import { enclosingPackage, readManifest } from '../../core/resources/package-roots.js';
import { canonicalSpecifier, isPathSpecifier } from '../../reflection/loading/module-import.js';
import type { NamedType } from '../../reflection/type-index/index-format.js';
import { indexPath, packageNameOf } from '../checker/file-names.js';
import { fileOf } from '../checker/places.js';
import { exportsOf, hasFlag, targetOf, walk } from '../checker/symbols.js';
import type { TypedProject } from '../checker/typed-project.js';
import { compact } from './compact.js';

const HOLDS_NAMES = ts.SymbolFlags.Module;
/** `LRUCache.Options` lies one namespace deep. */
const DEEPEST_NAMESPACE = 2;

export class TypeNames {
  readonly #names = new Map<ts.Symbol, NamedType | undefined>();
  readonly #taken = new Map<string, unknown>();
  /** How the project and its bean files can import what packages declare. */
  readonly #exported = new Map<ts.Symbol, NamedType>();
  readonly #listed = new Set<ts.Symbol>();
  readonly #packages = new Map<ts.SourceFile, string | undefined>();
  readonly #own: ReadonlySet<ts.SourceFile>;

  constructor(
    private readonly project: TypedProject,
    private readonly root: string,
    /** The modules that the index will have. */
    sources: readonly ts.SourceFile[],
    requested: readonly (readonly [specifier: string, module: ts.Symbol])[],
  ) {
    this.#own = new Set(sources);
    const imported = [...requested, ...sources.flatMap((source) => importsOf(project.checker, source))];
    const foreign = imported.filter(
      ([specifier, module]) => !isPathSpecifier(specifier) && !specifier.startsWith('#') && !this.isOwn(module),
    );
    for (const [specifier, module] of foreign.sort(([a], [b]) => (a < b ? -1 : 1)))
      this.#list(canonicalSpecifier(specifier), module);
  }

  isOwn(symbol: ts.Symbol): boolean {
    const file = symbol.declarations?.[0]?.getSourceFile();
    return file !== undefined && this.project.isOwn(file);
  }

  moduleKeyOf(file: ts.SourceFile): string {
    return indexPath(fileOf(file), this.root);
  }

  /** The key of the module or the package that has a declaration. One of JavaScript's own has none. */
  unitOf(node: ts.Node): Pick<NamedType, 'module' | 'package'> {
    const file = node.getSourceFile();
    if (this.project.isOwn(file)) return { module: this.moduleKeyOf(file) };
    const ambient = ambientModuleOf(node);
    if (ambient) return { package: canonicalSpecifier(ambient.name.text) };
    if (!this.#packages.has(file)) this.#packages.set(file, packageDeclaredBy(file));
    return compact({ package: this.#packages.get(file) });
  }

  /** Gives nothing for what a function declares, or a module that is left out. */
  of(symbol: ts.Symbol): NamedType | undefined {
    if (!this.#names.has(symbol)) this.#names.set(symbol, this.#name(symbol));
    return this.#names.get(symbol);
  }

  /** Whether a package exports it under that name. */
  isExported(symbol: ts.Symbol): boolean {
    return this.#exported.has(symbol);
  }

  /** A name in a unit for something that has none of its own there. */
  invent(unit: Pick<NamedType, 'module' | 'package'>, wanted: string, identity: unknown): NamedType {
    for (let number = 1; ; number++) {
      const named = { name: number === 1 ? wanted : `${wanted}~${number}`, ...unit };
      if (!this.#taken.has(keyOfNamed(named))) this.#taken.set(keyOfNamed(named), identity);
      if (this.#taken.get(keyOfNamed(named)) === identity) return named;
    }
  }

  #name(symbol: ts.Symbol): NamedType | undefined {
    const node = symbol.declarations?.find((each) => !ts.isModuleDeclaration(each));
    const name = node && qualifiedNameOf(node);
    if (!node || name === undefined) return undefined;
    if (this.isOwn(symbol))
      return this.#own.has(node.getSourceFile()) ? this.invent(this.unitOf(node), name, symbol) : undefined;
    if (isGlobalDeclaration(node)) return { name };
    const ambient = ambientModuleOf(node);
    const module = ambient && this.project.checker.getSymbolAtLocation(ambient.name);
    if (ambient && module) this.#list(canonicalSpecifier(ambient.name.text), module);
    return this.#exported.get(symbol) ?? this.invent(this.unitOf(node), name, symbol);
  }

  #list(specifier: string, module: ts.Symbol): void {
    if (this.#listed.size === this.#listed.add(module).size) return;
    const { checker } = this.project;
    const queue = [...exportsOf(checker, module)].sort(([a], [b]) => Number(a === 'default') - Number(b === 'default'));
    for (const [name, symbol] of queue) {
      const isAnothers =
        symbol.declarations?.[0] &&
        packageNameOf(this.unitOf(symbol.declarations[0]).package ?? '') !== packageNameOf(specifier);
      const earlier = this.#exported.get(symbol);
      // What two packages export goes by the one that declares it.
      if (earlier && (isAnothers === true || packageNameOf(earlier.package ?? '') === packageNameOf(specifier)))
        continue;
      const named = { name, package: specifier };
      this.#exported.set(symbol, named);
      this.#taken.set(keyOfNamed(named), symbol);
      if (hasFlag(symbol, HOLDS_NAMES) && name.split('.').length <= DEEPEST_NAMESPACE)
        for (const inner of checker.getExportsOfModule(symbol))
          queue.push([`${name}.${inner.name}`, targetOf(checker, inner)]);
    }
  }
}

export function keyOfNamed({ module, package: specifier, name }: NamedType): string {
  return JSON.stringify([module, specifier, name]);
}

/** The modules that a file imports or passes on, by their specifiers. */
export function importsOf(checker: ts.TypeChecker, source: ts.SourceFile): [string, ts.Symbol][] {
  const imports: [string, ts.Symbol][] = [];
  walk(source, (node) => {
    const holder = node.parent as ts.Node | undefined;
    const isSpecifier =
      ts.isStringLiteral(node) &&
      holder !== undefined &&
      (ts.isImportDeclaration(holder) ||
        ts.isExportDeclaration(holder) ||
        ts.isExternalModuleReference(holder) ||
        ts.isImportTypeNode(holder.parent));
    const module = isSpecifier ? checker.getSymbolAtLocation(node) : undefined;
    if (isSpecifier && module) imports.push([node.text, module]);
    return !ts.isBlock(node);
  });
  return imports;
}

/** The folder of the installed package that has a file. Its own folders may have a package.json too, without a name. */
export function packageFolderOf(file: ts.SourceFile): string | undefined {
  let folder = enclosingPackage(path.dirname(fileOf(file)));
  while (
    folder !== undefined &&
    readManifest(folder).version === undefined &&
    path.basename(path.dirname(folder)) !== 'node_modules'
  )
    folder = folder === path.dirname(folder) ? undefined : enclosingPackage(path.dirname(folder));
  return folder;
}

/** `pg`, for a file of `@types/pg`. */
function packageDeclaredBy(file: ts.SourceFile): string | undefined {
  const folder = ts.isExternalModule(file) ? packageFolderOf(file) : undefined;
  const name = folder && readManifest(folder).name;
  return typeof name === 'string'
    ? name.replace(/^@types\/(?:(.*)__)?/, (_, scope?: string) => (scope ? `@${scope}/` : ''))
    : undefined;
}

function ambientModuleOf(node: ts.Node): (ts.ModuleDeclaration & { name: ts.StringLiteral }) | undefined {
  return ts.findAncestor(
    node,
    (each): each is ts.ModuleDeclaration & { name: ts.StringLiteral } =>
      ts.isModuleDeclaration(each) && ts.isStringLiteral(each.name),
  );
}

function isGlobalDeclaration(node: ts.Node): boolean {
  const isInGlobalBlock = ts.findAncestor(
    node,
    (each) => ts.isModuleDeclaration(each) && hasFlag(each, ts.NodeFlags.GlobalAugmentation),
  );
  return isInGlobalBlock !== undefined || (!ambientModuleOf(node) && !ts.isExternalModule(node.getSourceFile()));
}

/** `Outer.Inner`. A class that a constant or an export is given has the name of that. */
function qualifiedNameOf(node: ts.Declaration): string | undefined {
  if (ts.findAncestor(node.parent, (each) => ts.isFunctionLike(each) && !ts.isJSDocSignature(each))) return undefined;
  const holder = ts.isVariableDeclaration(node.parent) ? node.parent : node;
  const own = ts.getNameOfDeclaration(holder);
  const names = [own && ts.isIdentifier(own) && own.text !== 'exports' ? own.text : 'default'];
  for (let outer: ts.Node = node; !ts.isSourceFile(outer); outer = outer.parent) {
    if (
      ts.isModuleDeclaration(outer) &&
      !hasFlag(outer, ts.NodeFlags.GlobalAugmentation) &&
      ts.isIdentifier(outer.name)
    )
      names.unshift(outer.name.text);
  }
  return names.join('.');
}
