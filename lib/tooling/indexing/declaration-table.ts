import ts from 'typescript';
import { shorten } from '../../core/text/words.js';
import { isGlobal } from '../../reflection/type-index/declarations.js';
import type { Declaration, NamedType } from '../../reflection/type-index/index-format.js';
import { exportsOf, hasFlag, targetOf } from '../checker/symbols.js';
import { compact } from './compact.js';
import { computedDeclarationOf, declarationOf, declarationOfValue, type Depth } from './declarations.js';
import { isHidden, isReadonly, membersOf, type Detail } from './members.js';
import { keyOfNamed, type TypeNames } from './type-names.js';
import { requiredFunctionsOf, type ComputedType, type Site } from './type-references.js';

/** A type with this many methods is that of a bean or a stream, and not that of options. */
const METHODS_OF_AN_OBJECT = 3;

/** A declaration that the index may come to have. */
export interface Entry {
  readonly named: NamedType;
  /** The files that it is declared in. */
  readonly files: readonly ts.SourceFile[];
  /** Whether it describes data, so that the types of its fields matter wherever it is used. */
  readonly isData: () => boolean;
  readonly write: (isInFull: boolean) => Declaration | undefined;
  written?: Declaration;
  isInFull?: boolean;
}

export interface TableOptions {
  readonly factoryMethods: ReadonlySet<string>;
  /** Whether a method of the project's may be a `@Bean` method. */
  readonly mayMakeBean: (method: ts.Declaration) => boolean;
  readonly unresolved: Site['unresolved'];
}

/** All declarations that types have led to. Each is written only on demand, since a package's lead on without end. */
export class DeclarationTable {
  readonly entries = new Map<string, Entry>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly names: TypeNames,
    private readonly options: TableOptions,
  ) {}

  get(named: NamedType): Entry | undefined {
    return this.entries.get(keyOfNamed(named));
  }

  /** For a class, an interface, an alias or an enum. */
  declare(symbol: ts.Symbol): NamedType | undefined {
    const named = this.names.of(symbol);
    if (!named || isGlobal(named) || this.get(named)) return named;
    const isOwn = named.module !== undefined;
    const exportedAs =
      !isOwn && hasFlag(symbol, ts.SymbolFlags.Value) && this.names.isExported(symbol) ? named.name : undefined;
    return this.#add(
      named,
      [symbol],
      () => this.checker.getDeclaredTypeOfSymbol(symbol),
      (isInFull) => {
        const declaration = declarationOf(symbol, this.#siteIn(named), this.#depth(isOwn, isInFull));
        return declaration.kind === 'class' || declaration.kind === 'enum'
          ? compact({ ...declaration, exportedAs })
          : declaration;
      },
    );
  }

  /** For what a bean file may name: a class, or any value that can be called or constructed. */
  declareValue(symbol: ts.Symbol, unit: Site['unit'], name: string, detail: Detail): NamedType | undefined {
    const type = this.checker.getTypeOfSymbol(symbol);
    const instances = type.getSymbol();
    const isClass =
      instances !== undefined && hasFlag(instances, ts.SymbolFlags.Class) && type.getConstructSignatures().length > 0;
    const asClass = isClass ? this.declare(this.checker.getMergedSymbol(instances)) : undefined;
    if (asClass) return asClass;
    if (type.getCallSignatures().length + type.getConstructSignatures().length === 0) return undefined;
    const named = this.names.invent(unit, name, type);
    const functions = instances?.declarations ?? [];
    const isImplementedHere = functions.every((node) =>
      symbol.declarations?.some((own) => own === node || own === node.parent),
    );
    return this.#add(
      named,
      [symbol],
      () => type,
      () => declarationOfValue(type, isImplementedHere ? functions : [], this.#siteIn(named), detail),
    );
  }

  /** The symbol at the end of a way into a module's exports. */
  exportAt(module: ts.Symbol, [first = '', ...members]: readonly string[]): ts.Symbol | undefined {
    const exports = exportsOf(this.checker, module);
    const memberOf = (owner: ts.Symbol | undefined, name: string): ts.Symbol | undefined => {
      const member = owner && this.checker.getTypeOfSymbol(owner).getProperty(name);
      return member && targetOf(this.checker, member);
    };
    // The exports of a CommonJS module are also the members of its default export.
    return members.reduce(memberOf, exports.get(first) ?? memberOf(exports.get('default'), first));
  }

  #declareComputed({ type, site }: ComputedType): NamedType {
    const shown = shorten(this.checker.typeToString(type), 60);
    const named = this.names.invent(site.unit, shown, type);
    const inside = { ...site, typeParameters: [] };
    return this.#add(
      named,
      type.getProperties(),
      () => type,
      (isInFull) => computedDeclarationOf(type, inside, this.#depth(false, isInFull)),
    );
  }

  #add(named: NamedType, symbols: readonly ts.Symbol[], typeOf: () => ts.Type, write: Entry['write']): NamedType {
    if (this.get(named)) return named;
    const files = [
      ...new Set(symbols.flatMap(({ declarations = [] }) => declarations.map((node) => node.getSourceFile()))),
    ];
    const isData = (): boolean => requiredFunctionsOf(typeOf(), this.checker) < METHODS_OF_AN_OBJECT;
    this.entries.set(keyOfNamed(named), { named, files, isData, write });
    return named;
  }

  #depth(isOwn: boolean, isInFull: boolean): Depth {
    const { factoryMethods, mayMakeBean } = this.options;
    const detailOf = (member: ts.Symbol): Detail => {
      const isMethod = hasFlag(member, ts.SymbolFlags.Method);
      if (isOwn) return factoryMethods.has(member.name) || member.declarations?.some(mayMakeBean) ? 'result' : 'types';
      if (isHidden(member)) return 'none';
      // What a bean only gives, such as a pool's clients, leads to much that no bean file can set.
      if (isReadonly(member) && member.declarations?.some((node) => ts.isClassLike(node.parent))) return 'name';
      return isInFull && (!isMethod || isSetter(member.name) || factoryMethods.has(member.name)) ? 'types' : 'name';
    };
    return { detailOf, withConstructor: isOwn || isInFull };
  }

  #siteIn({ module, package: specifier }: NamedType): Site {
    return {
      checker: this.checker,
      names: this.names,
      unit: compact({ module, package: specifier }),
      typeParameters: [],
      outer: [],
      declare: (what) => ('site' in what ? this.#declareComputed(what) : this.declare(what)),
      membersOf: (type, site) => membersOf(type, site, this.#depth(false, true).detailOf),
      unresolved: this.options.unresolved,
    };
  }
}

export function isSetter(name: string): boolean {
  return /^set\p{Lu}/u.test(name);
}
