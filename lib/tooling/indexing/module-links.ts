// How a module depends on others: whose values it passes on, and what its types were worked out from.
import ts from 'typescript';
import { isJavaScript } from '../checker/file-names.js';
import { hasFlag, specifierOf, targetOf, walk } from '../checker/symbols.js';

/** The declarations that the values come from which a module exports again. */
export function passedOn(source: ts.SourceFile, checker: ts.TypeChecker): (ts.Node | string)[] {
  const origins: (ts.Node | string)[] = [];
  const add = (node: ts.Node, symbol: ts.Symbol | undefined): void => {
    const target = symbol && targetOf(checker, symbol);
    const [origin] = target?.declarations ?? [];
    const specifier = specifierOf(symbol?.declarations?.[0] ?? node)?.text ?? specifierOf(node)?.text;
    if (origin && target && hasFlag(target, ts.SymbolFlags.Value)) origins.push(origin);
    else if (!origin && specifier !== undefined) origins.push(specifier);
  };
  const addName = (node: ts.Node | undefined): void => {
    if (
      node &&
      (ts.isIdentifier(node) ||
        (ts.isPropertyAccessExpression(node) && checker.getTypeAtLocation(node).getConstructSignatures().length > 0))
    )
      add(node, checker.getSymbolAtLocation(node));
  };
  for (const statement of source.statements) {
    if (ts.isExportAssignment(statement)) addName(statement.expression);
    if (ts.isVariableStatement(statement))
      for (const { initializer } of statement.declarationList.declarations) addName(initializer);
    if (!ts.isExportDeclaration(statement) || statement.isTypeOnly) continue;
    const { exportClause, moduleSpecifier } = statement;
    if (exportClause && ts.isNamedExports(exportClause))
      for (const element of exportClause.elements.filter(({ isTypeOnly }) => !isTypeOnly))
        add(element, checker.getSymbolAtLocation(element.name));
    else if (moduleSpecifier) add(statement, checker.getSymbolAtLocation(moduleSpecifier));
  }
  return origins.filter((origin) => typeof origin === 'string' || origin.getSourceFile() !== source);
}

/**
 * The declarations in other modules whose change may change this module's entry. A class or an interface that is only
 * named is not among them, since the index refers to its own entry.
 */
export function tracedThrough(source: ts.SourceFile, checker: ts.TypeChecker): ts.Node[] {
  const origins = new Set<ts.Node>();
  walk(source, (node) => {
    const specifier = ts.isExportDeclaration(node)
      ? node.moduleSpecifier
      : ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)
        ? node.argument.literal
        : undefined;
    const module = specifier && checker.getSymbolAtLocation(specifier)?.valueDeclaration;
    // A barrel is as old as those behind it, but a change to one of their classes is none of the barrel's.
    if (module && (ts.isImportTypeNode(node) || isBarrel(module))) origins.add(module);
    if (ts.isIdentifier(node)) for (const origin of originsOfName(node, checker)) origins.add(origin);
    return !(ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || ts.isDecorator(node) || isOnlyCode(node));
  });
  return [...origins].filter((origin) => origin.getSourceFile() !== source);
}

function originsOfName(name: ts.Identifier, checker: ts.TypeChecker): ts.Node[] {
  const symbol = checker.getSymbolAtLocation(name);
  const [imported] = symbol && hasFlag(symbol, ts.SymbolFlags.Alias) ? (symbol.declarations ?? []) : [];
  const specifier = imported && specifierOf(imported);
  if (!symbol || !specifier) return [];
  const module = checker.getSymbolAtLocation(specifier)?.valueDeclaration;
  const member = ts.isQualifiedName(name.parent) ? checker.getSymbolAtLocation(name.parent.right) : undefined;
  const target = targetOf(checker, member ?? symbol);
  const [origin] = target.declarations ?? [];
  const isOnlyNamed =
    hasFlag(target, ts.SymbolFlags.Class | ts.SymbolFlags.Interface) && !ts.findAncestor(name, computesType);
  const barrel = module && module.getSourceFile() !== origin?.getSourceFile() && isBarrel(module) ? [module] : [];
  return [...barrel, ...(origin && !isOnlyNamed ? [origin] : [])];
}

function isBarrel(module: ts.Node): boolean {
  return (
    ts.isSourceFile(module) &&
    !module.fileName.includes('/node_modules/') &&
    module.statements.some((each) => ts.isExportDeclaration(each) || ts.isExportAssignment(each))
  );
}

function computesType(node: ts.Node): boolean {
  return (
    ts.isIndexedAccessTypeNode(node) ||
    ts.isConditionalTypeNode(node) ||
    ts.isMappedTypeNode(node) ||
    ts.isTypeQueryNode(node) ||
    ts.isPropertyAccessExpression(node) ||
    (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.KeyOfKeyword)
  );
}

/** Whether no declared type can come from it. */
function isOnlyCode(node: ts.Node): boolean {
  if (ts.isSourceFile(node)) return false;
  const { parent } = node;
  if (ts.isBlock(node) || (ts.isExpressionStatement(node) && !isJavaScript(node.getSourceFile().fileName))) return true;
  return 'initializer' in parent && parent.initializer === node && 'type' in parent && parent.type !== undefined;
}
