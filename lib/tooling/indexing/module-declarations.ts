import ts from 'typescript';
import type { NamedType } from '../../reflection/type-index/index-format.js';
import { exportsOf, hasFlag, walk } from '../checker/symbols.js';
import type { DeclarationTable } from './declaration-table.js';
import { aliasOf } from './type-references.js';

/** What one of the project's modules declares. */
export interface ModuleDeclarations {
  readonly types: readonly NamedType[];
  /** Its classes and functions, each with the name under which the module exports it, if it does. */
  readonly makers: readonly { readonly named: NamedType; readonly exportedAs?: string }[];
  /** The same for its enums. */
  readonly enums: ReadonlyMap<NamedType, string>;
}

/** Enters a module's declarations in the table. A constant counts only if it is plainly a class or a function. */
export function declareModule(
  source: ts.SourceFile,
  module: string,
  checker: ts.TypeChecker,
  table: DeclarationTable,
): ModuleDeclarations {
  const exported = exportedNames(source, checker);
  const types: NamedType[] = [];
  const makers = new Map<NamedType, string | undefined>();
  const enums = new Map<NamedType, string>();
  walk(source, (node) => {
    const symbol = symbolDeclaredBy(node, checker);
    if (!symbol) return !ts.isFunctionLike(node);
    const holder = ts.isVariableDeclaration(node.parent)
      ? checker.getSymbolAtLocation(node.parent.name)
      : [...exported.keys()].find(({ valueDeclaration }) => valueDeclaration === node.parent);
    const exportedAs = exported.get(holder ?? symbol) ?? exported.get(symbol);
    if (ts.isFunctionLike(node) && !hasFlag(symbol, ts.SymbolFlags.Class)) {
      const named =
        exportedAs === undefined ? undefined : table.declareValue(holder ?? symbol, { module }, exportedAs, 'types');
      if (named) makers.set(named, exportedAs);
      return false;
    }
    const isResolvedAway =
      ts.isTypeAliasDeclaration(node) && aliasOf(checker.getDeclaredTypeOfSymbol(symbol)) !== symbol;
    const named = isResolvedAway ? undefined : table.declare(symbol);
    if (named?.module === module) {
      types.push(named);
      if (hasFlag(symbol, ts.SymbolFlags.Class)) makers.set(named, exportedAs);
      if (ts.isEnumDeclaration(node) && exportedAs !== undefined) enums.set(named, exportedAs);
    }
    return false;
  });
  return { types, enums, makers: Array.from(makers, ([named, exportedAs]) => ({ named, exportedAs })) };
}

function symbolDeclaredBy(node: ts.Node, checker: ts.TypeChecker): ts.Symbol | undefined {
  if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node) || ts.isEnumDeclaration(node))
    return checker.getSymbolAtLocation(node.name);
  const isGiven =
    ts.isFunctionLike(node) && (ts.isVariableDeclaration(node.parent) || ts.isExportAssignment(node.parent));
  const symbol =
    ts.isClassLike(node) || ts.isFunctionDeclaration(node) || isGiven
      ? checker.getTypeAtLocation(node).getSymbol()
      : undefined;
  return symbol && checker.getMergedSymbol(symbol);
}

/** `Outer.Inner`, for what an exported namespace has. Of several names, a symbol's own counts. */
function exportedNames(source: ts.SourceFile, checker: ts.TypeChecker): Map<ts.Symbol, string> {
  const module = moduleSymbolOf(source, checker);
  const names = new Map<ts.Symbol, string>();
  const queue = module ? [...exportsOf(checker, module)] : [];
  for (const [name, symbol] of queue) {
    const isNew = !names.has(symbol);
    if (!symbol.declarations?.some((node) => node.getSourceFile() === source) || (!isNew && symbol.name !== name))
      continue;
    names.set(symbol, name);
    if (isNew && hasFlag(symbol, ts.SymbolFlags.ValueModule) && symbol !== module)
      for (const [inner, member] of exportsOf(checker, symbol)) queue.push([`${name}.${inner}`, member]);
  }
  return names;
}

/** The checker gives that of a CommonJS module only to those who import it. */
function moduleSymbolOf(source: ts.SourceFile, checker: ts.TypeChecker): ts.Symbol | undefined {
  const own = (source as { symbol?: ts.Symbol }).symbol;
  return checker.getSymbolAtLocation(source) ?? (own && checker.getMergedSymbol(own));
}
