// Writes down one class, interface, alias, enum or function.
import ts from 'typescript';
import { isNamed } from '../../reflection/type-index/declarations.js';
import type {
  ClassDeclaration,
  Declaration,
  InterfaceDeclaration,
  TypeReference,
} from '../../reflection/type-index/index-format.js';
import { hasFlag, targetOf } from '../checker/symbols.js';
import { compact, flag, listOrNone } from './compact.js';
import { dependsOnArguments, isHidden, membersOf, signatureOf, type Detail } from './members.js';
import { importedName, openness, referenceOf, structureOf, type Site } from './type-references.js';

/** How much of a declaration is wanted. */
export interface Depth {
  readonly detailOf: (member: ts.Symbol) => Detail;
  /** Whether beans may be made of it. */
  readonly withConstructor: boolean;
}

export function declarationOf(symbol: ts.Symbol, outside: Site, depth: Depth): Declaration {
  const { checker } = outside;
  if (hasFlag(symbol, ts.SymbolFlags.Enum)) return { kind: 'enum' };
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  const own = (type.isClassOrInterface() ? type.localTypeParameters : type.aliasTypeArguments) ?? [];
  const site = { ...outside, typeParameters: own };
  const typeParameters = listOrNone(
    own.map((parameter) => {
      const fallback = checker.getDefaultFromTypeParameter(parameter);
      return compact({ name: parameter.symbol.name, default: fallback && referenceOf(fallback, site) });
    }),
  );
  if (!type.isClassOrInterface()) {
    const inside = { ...site, membersOf: (each: ts.Type, at: Site) => membersOf(each, at, depth.detailOf) };
    return compact({ kind: 'alias', typeParameters, type: structureOf(type, inside) });
  }
  const isOwn = (member: ts.Symbol): boolean =>
    (member.declarations ?? []).some((node) =>
      symbol.declarations?.includes(ts.findAncestor(node.parent, isTypeBody) as ts.Declaration),
    );
  const detailOf = (member: ts.Symbol): Detail =>
    isOwn(member) || dependsOnArguments(member, checker) ? depth.detailOf(member) : 'none';
  const members = membersOf(type, site, detailOf);
  if (hasFlag(symbol, ts.SymbolFlags.Class))
    return compact({ ...classOf(symbol, type, site, depth), typeParameters, ...members });
  const hasToken = flag(symbol.declarations?.some((node) => makesToken(node, checker)));
  const open = flag(members.values ?? type.getCallSignatures().length + type.getConstructSignatures().length);
  return compact({
    kind: 'interface',
    typeParameters,
    extends: listOrNone(basesOf(symbol, type, site)),
    ...members,
    open,
    hasToken,
  });
}

function isTypeBody(node: ts.Node): boolean {
  return ts.isClassLike(node) || ts.isInterfaceDeclaration(node);
}

export function computedDeclarationOf(type: ts.Type, site: Site, { detailOf }: Depth): InterfaceDeclaration {
  return { kind: 'interface', ...openness(membersOf(type, site, detailOf)), computed: true };
}

/** For a function, or for a constant that can be called or constructed. Gives nothing for any other value. */
export function declarationOfValue(
  type: ts.Type,
  declarations: readonly ts.Node[],
  site: Site,
  detail: Detail,
): Declaration | undefined {
  const [calls, constructions] = [type.getCallSignatures(), type.getConstructSignatures()];
  const [first] = constructions;
  if (first)
    return {
      kind: 'class',
      extends: referenceOf(first.getReturnType(), site),
      ...signatureOf(constructions, [], site, 'types'),
    };
  return calls.length > 0 ? { kind: 'function', ...signatureOf(calls, declarations, site, detail) } : undefined;
}

function classOf(symbol: ts.Symbol, type: ts.InterfaceType, site: Site, depth: Depth): ClassDeclaration {
  const { checker } = site;
  const node = symbol.declarations?.find(ts.isClassLike);
  const bases = basesOf(symbol, type, site);
  const implemented = [
    ...heritageOf(symbol, ts.SyntaxKind.ImplementsKeyword),
    ...(node ? ts.getJSDocImplementsTags(node).map((tag) => tag.class) : []),
  ];
  const declaration: ClassDeclaration = {
    kind: 'class',
    extends: bases.length > 1 ? { allOf: bases } : bases[0],
    implements: listOrNone(implemented.map((each) => referenceOf(checker.getTypeAtLocation(each), site, each))),
  };
  if (!depth.withConstructor) return declaration;
  const statics = checker.getTypeOfSymbol(symbol);
  const constructors = node?.members.filter(ts.isConstructorDeclaration) ?? symbol.declarations ?? [];
  const [base] = bases;
  // Anything but a plain superclass of the project's is left to the checker, which knows what its constructor comes to.
  const inherits =
    constructors.length === 0 && (!base || !isNamed(base) || base.module !== undefined) && !isGeneric(base);
  const isResolved = constructors.length > 0 || checker.getBaseTypes(type).length > 0;
  const isStaticMethod = (member: ts.Symbol): boolean => hasFlag(member, ts.SymbolFlags.Method) && !isHidden(member);
  return {
    ...declaration,
    ...(!inherits && isResolved && signatureOf(statics.getConstructSignatures(), constructors, site, 'types')),
    staticMethods:
      site.unit.module === undefined
        ? undefined
        : membersOf(statics, site, (member) => (isStaticMethod(member) ? depth.detailOf(member) : 'none')).methods,
  };
}

function isGeneric(base: TypeReference | undefined): boolean {
  return typeof base === 'object' && ('allOf' in base || 'arguments' in base);
}

function heritageOf({ declarations = [] }: ts.Symbol, keyword: ts.SyntaxKind): ts.ExpressionWithTypeArguments[] {
  const clauses = declarations.flatMap((node) =>
    ts.isClassLike(node) || ts.isInterfaceDeclaration(node) ? [...(node.heritageClauses ?? [])] : [],
  );
  return clauses.filter(({ token }) => token === keyword).flatMap(({ types }) => [...types]);
}

/** The checker leaves out a base that it cannot resolve. The index keeps it, so that the members do not count as complete. */
function basesOf(symbol: ts.Symbol, type: ts.InterfaceType, site: Site): TypeReference[] {
  const { checker } = site;
  const unresolved = heritageOf(symbol, ts.SyntaxKind.ExtendsKeyword).filter((each) =>
    hasFlag(checker.getTypeAtLocation(each), ts.TypeFlags.Any),
  );
  for (const { expression } of unresolved) site.unresolved(expression);
  return [
    ...checker
      .getBaseTypes(type)
      .filter((base) => !hasFlag(base, ts.TypeFlags.Any))
      .map((base) => referenceOf(base, site)),
    ...unresolved.map(({ expression }) => importedName(expression, checker) ?? { text: expression.getText() }),
  ];
}

function makesToken(node: ts.Node, checker: ts.TypeChecker): boolean {
  const call =
    ts.isVariableDeclaration(node) && node.initializer && ts.isCallExpression(node.initializer)
      ? node.initializer
      : undefined;
  return call !== undefined && isCallOf(call, 'token', checker);
}

/** Whether it calls a function of this name, also one that is imported under another. */
export function isCallOf({ expression }: ts.CallExpression, name: string, checker: ts.TypeChecker): boolean {
  if (ts.isPropertyAccessExpression(expression)) return expression.name.text === name;
  if (!ts.isIdentifier(expression)) return false;
  if (expression.text === name) return true;
  const symbol = checker.getSymbolAtLocation(expression);
  const [node] = symbol?.declarations ?? [];
  return (
    symbol !== undefined &&
    node !== undefined &&
    ts.isImportSpecifier(node) &&
    ((node.propertyName ?? node.name).text === name || targetOf(checker, symbol).name === name)
  );
}
