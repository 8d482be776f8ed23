// Small questions about the checker's symbols and types.
import ts from 'typescript';
import { isJavaScript } from './file-names.js';

export function hasFlag(thing: { readonly flags: number }, flags: number): boolean {
  return (thing.flags & flags) !== 0;
}

export function hasObjectFlag(type: ts.Type, flags: ts.ObjectFlags): boolean {
  return hasFlag(type, ts.TypeFlags.Object) && ((type as ts.ObjectType).objectFlags & flags) !== 0;
}

export function hasModifier(node: ts.Declaration | undefined, flags: ts.ModifierFlags): boolean {
  return node !== undefined && (ts.getCombinedModifierFlags(node) & flags) !== 0;
}

/** What an import or an export stands for. */
export function targetOf(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  return checker.getMergedSymbol(hasFlag(symbol, ts.SymbolFlags.Alias) ? checker.getAliasedSymbol(symbol) : symbol);
}

/** The type that is written on a declaration, in TypeScript or in JSDoc. */
export function annotationOf(node: ts.Node | undefined): ts.TypeNode | undefined {
  if (!node) return undefined;
  const own = 'type' in node ? (node.type as ts.TypeNode | undefined) : undefined;
  if (own ?? !isJavaScript(node.getSourceFile().fileName)) return own;
  return ts.isFunctionLike(node) ? (ts.getJSDocReturnType(node) ?? undefined) : ts.getJSDocType(node);
}

/** What a module exports under each name. `export =` and `module.exports` are its default. */
export function exportsOf(checker: ts.TypeChecker, module: ts.Symbol): Map<string, ts.Symbol> {
  const exports = new Map(checker.getExportsOfModule(module).map((symbol) => [symbol.name, targetOf(checker, symbol)]));
  const assigned = module.exports?.get(ts.InternalSymbolName.ExportEquals);
  exports.delete(ts.InternalSymbolName.ExportEquals);
  exports.delete('prototype');
  if (assigned) exports.set('default', targetOf(checker, assigned));
  return exports;
}

/** The text behind `from`, or in `require`, for a name that is imported. */
export function specifierOf(imported: ts.Node): ts.StringLiteralLike | undefined {
  const statement = ts.findAncestor(
    imported,
    (node) =>
      ts.isImportDeclaration(node) ||
      ts.isExportDeclaration(node) ||
      ts.isImportEqualsDeclaration(node) ||
      ts.isJSDocImportTag(node),
  );
  if (!statement) return undefined;
  const specifier = ts.isImportEqualsDeclaration(statement)
    ? ts.isExternalModuleReference(statement.moduleReference) && statement.moduleReference.expression
    : statement.moduleSpecifier;
  return specifier && ts.isStringLiteralLike(specifier) ? specifier : undefined;
}

/** Visits a node and all within it, except within those for which `visit` gives false. */
export function walk(node: ts.Node, visit: (node: ts.Node) => boolean): void {
  if (visit(node)) ts.forEachChild(node, (child) => walk(child, visit));
}
