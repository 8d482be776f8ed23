// Turns the checker's types into those of the index.
import ts from 'typescript';
import { canonicalSpecifier, isPathSpecifier } from '../../reflection/loading/module-import.js';
import { isGlobal } from '../../reflection/type-index/declarations.js';
import type { Members, NamedType, TypeReference } from '../../reflection/type-index/index-format.js';
import { isContract } from '../../reflection/type-index/type-tokens.js';
import { hasFlag, hasObjectFlag, specifierOf, targetOf } from '../checker/symbols.js';
import { compact, listOrNone } from './compact.js';
import type { TypeNames } from './type-names.js';

/** Where a type is being written down. */
export interface Site {
  readonly checker: ts.TypeChecker;
  readonly names: TypeNames;
  /** The module or package that gets what has no name of its own. */
  readonly unit: Pick<NamedType, 'module' | 'package'>;
  /** Those of the declaration. Any other stands for its constraint. */
  readonly typeParameters: readonly ts.Type[];
  /** The types that this one is inside of. */
  readonly outer: readonly ts.Type[];
  /** Gives the name of a declaration, which is written once something needs it. */
  readonly declare: (what: ts.Symbol | ComputedType) => NamedType | undefined;
  readonly membersOf: (type: ts.Type, site: Site) => Members;
  /** Told of a name that leads nowhere. */
  readonly unresolved: (node: ts.Node) => void;
}

/** An object type that the checker has worked out, such as `Partial<Options>`. */
export interface ComputedType {
  readonly type: ts.Type;
  readonly site: Site;
}

const { TypeFlags } = ts;

const KEYWORDS: readonly (readonly [ts.TypeFlags, TypeReference])[] = [
  [TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Never, 'unknown'],
  [TypeFlags.String | TypeFlags.TemplateLiteral | TypeFlags.StringMapping, 'string'],
  [TypeFlags.Number, 'number'],
  [TypeFlags.BigIntLike, 'bigint'],
  [TypeFlags.Boolean, 'boolean'],
  [TypeFlags.Null, 'null'],
  [TypeFlags.Undefined | TypeFlags.Void, 'undefined'],
  [TypeFlags.NonPrimitive, { object: true, open: true }],
  [TypeFlags.ESSymbolLike, { text: 'symbol', is: 'object' }],
];

const FUNCTION: TypeReference = { text: 'function', is: 'function' };

const GLOBALS = new Map<string, TypeReference>([
  ['String', 'string'],
  ['Number', 'number'],
  ['Boolean', 'boolean'],
  ['Object', 'unknown'],
  ['Function', FUNCTION],
]);

/** A type may nest itself with ever new arguments. */
const DEEPEST = 12;

/** `node` is the annotation that gave the type, if there is one. It still has the names that lead nowhere. */
export function referenceOf(type: ts.Type, site: Site, node?: ts.Node): TypeReference {
  const written = node && ofAnnotation(type, node, site);
  if (written) return written;
  if (site.outer.includes(type) && !isNameable(type)) return 'unknown';
  if (site.outer.length > DEEPEST) return 'unknown';
  const keyword = KEYWORDS.find(([flags]) => hasFlag(type, flags));
  if (keyword) return keyword[1];
  if (hasFlag(type, TypeFlags.Literal | TypeFlags.Enum)) return literalOf(type, site);
  const inside = { ...site, outer: [...site.outer, type] };
  if (hasFlag(type, TypeFlags.Instantiable)) return ofDeferred(type, inside);
  if (type.isUnion()) return unionOf(type.types.map((each) => referenceOf(each, inside)));
  return ofAlias(type, inside) ?? structureOf(type, inside);
}

/** The type itself, whatever alias it has. */
export function structureOf(type: ts.Type, site: Site): TypeReference {
  const { checker } = site;
  if (type.isIntersection()) return { allOf: type.types.map((each) => referenceOf(each, site)) };
  const args = hasObjectFlag(type, ts.ObjectFlags.Reference) ? checker.getTypeArguments(type as ts.TypeReference) : [];
  if (checker.isTupleType(type)) return tupleOf((type as ts.TupleTypeReference).target, args, site);
  const target = hasObjectFlag(type, ts.ObjectFlags.Reference) ? (type as ts.TypeReference).target : type;
  const isCallable = type.getCallSignatures().length > 0;
  if (isCallable && (!target.isClassOrInterface() || type.getProperties().length === 0)) return FUNCTION;
  if (type.getConstructSignatures().length > 0) return { text: 'class', is: 'class' };
  if (target.isClassOrInterface()) return ofDeclared(type, target, args, site);
  if (type.getProperties().length + checker.getIndexInfosOfType(type).length === 0) return 'unknown';
  const isPlain = !hasObjectFlag(type, ts.ObjectFlags.Mapped) || type.getProperties().length === 0;
  if (!isPlain || site.outer.some((outer) => outer !== type && multipliesItsParts(outer))) return computed(type, site);
  return compact({ object: true as const, ...openness(site.membersOf(type, site)) });
}

/**
 * An object type within such a type is written once, under a name. Written in place, the variants of a syntax tree
 * would each hold all the others, level after level.
 */
function multipliesItsParts(type: ts.Type): boolean {
  return type.isUnion()
    ? type.types.filter((each) => hasFlag(each, TypeFlags.StructuredType)).length > 1
    : hasObjectFlag(type, ts.ObjectFlags.Anonymous);
}

export function openness(members: Members): Members & { open?: true } {
  return members.values ? { ...members, open: true } : members;
}

function computed(type: ts.Type, site: Site): TypeReference {
  return site.declare({ type, site }) ?? 'unknown';
}

function isNameable(type: ts.Type): boolean {
  return hasObjectFlag(type, ts.ObjectFlags.ClassOrInterface | ts.ObjectFlags.Mapped) || aliasOf(type) !== undefined;
}

function literalOf(type: ts.Type, site: Site): TypeReference {
  if (type.isUnion()) return unionOf(type.types.map((each) => literalOf(each, site)));
  if (hasFlag(type, TypeFlags.BooleanLiteral)) return { literal: site.checker.typeToString(type) === 'true' };
  const member = type.getSymbol()?.valueDeclaration;
  if (type.isStringLiteral() || type.isNumberLiteral())
    return member && ts.isEnumMember(member)
      ? { literal: type.value, member: type.symbol.name }
      : { literal: type.value };
  // A member whose value is computed is looked up in its enum at run time.
  const owner =
    member && ts.isEnumMember(member) ? site.checker.getSymbolAtLocation(member.parent.name) : type.getSymbol();
  return (owner && site.declare(owner)) ?? 'unknown';
}

export function unionOf(types: readonly TypeReference[]): TypeReference {
  const flat = types.flatMap((type) => (typeof type === 'object' && 'anyOf' in type ? type.anyOf : [type]));
  const distinct = new Map(flat.map((type) => [JSON.stringify(type), type]));
  // The checker has a boolean as its two values.
  const flags = [true, false].map((literal) => JSON.stringify({ literal }));
  const isBoolean = flags.every((key) => distinct.has(key));
  const anyOf = [
    ...(isBoolean ? ['boolean' as const] : []),
    ...[...distinct].flatMap(([key, type]) => (isBoolean && flags.includes(key) ? [] : [type])),
  ];
  return anyOf.length > 1 ? { anyOf } : (anyOf[0] ?? 'unknown');
}

/** A type parameter, or a type that depends on one. */
function ofDeferred(type: ts.Type, site: Site): TypeReference {
  if (site.typeParameters.includes(type)) return { parameter: type.symbol.name };
  const constraint = site.checker.getBaseConstraintOfType(type);
  return constraint && constraint !== type ? referenceOf(constraint, site) : 'unknown';
}

function tupleOf({ fixedLength, elementFlags }: ts.TupleType, args: readonly ts.Type[], site: Site): TypeReference {
  const items = args.slice(0, elementFlags.length).map((item) => referenceOf(item, site));
  return compact({
    tuple: items.slice(0, fixedLength),
    rest: items.length > fixedLength ? unionOf(items.slice(fixedLength)) : undefined,
  });
}

function ofDeclared(type: ts.Type, target: ts.InterfaceType, args: readonly ts.Type[], site: Site): TypeReference {
  const named = site.declare(target.symbol);
  const start = target.outerTypeParameters?.length ?? 0;
  const own = args.slice(start, start + (target.localTypeParameters?.length ?? 0));
  if (!named) return computed(type, site);
  if (!isGlobal(named))
    return type !== target && needsItsArguments(target, site.checker)
      ? computed(type, site)
      : withArguments(named, withoutDefaults(own, target, site.checker), site);
  const isOptions = type.getProperties().every((property) => hasFlag(property, ts.SymbolFlags.Optional));
  if (GLOBALS.has(named.name) || (isOptions && type.getProperties().length > 0))
    return GLOBALS.get(named.name) ?? computed(type, site);
  return { ...withArguments(named, own, site), is: 'object' };
}

/** `EventEmitter`, as it is written, and not `EventEmitter<DefaultEventMap>`. */
function withoutDefaults(args: readonly ts.Type[], generic: ts.InterfaceType, checker: ts.TypeChecker): ts.Type[] {
  const defaults = generic.localTypeParameters?.map((parameter) => checker.getDefaultFromTypeParameter(parameter));
  return args.slice(0, args.findLastIndex((type, index) => type !== defaults?.[index]) + 1);
}

function withArguments(named: NamedType, args: readonly ts.Type[], site: Site): NamedType {
  const isFree = (type: ts.Type): boolean => type.isTypeParameter() && !site.typeParameters.includes(type);
  return compact({
    ...named,
    arguments: listOrNone(args.map((type) => (isFree(type) ? 'unknown' : referenceOf(type, site)))),
  });
}

/** An alias that gives an object type its name, which a class can then implement. The checker has seen through all others. */
export function aliasOf({ aliasSymbol }: ts.Type): ts.Symbol | undefined {
  const node = aliasSymbol?.declarations?.find(ts.isTypeAliasDeclaration);
  return node && (ts.isTypeLiteralNode(node.type) || ts.isIntersectionTypeNode(node.type)) ? aliasSymbol : undefined;
}

function ofAlias(type: ts.Type, site: Site): TypeReference | undefined {
  const alias = aliasOf(type);
  const named = alias && site.declare(alias);
  if (!alias || !named || isGlobal(named)) return undefined;
  const args = type.aliasTypeArguments ?? [];
  const declared = site.checker.getDeclaredTypeOfSymbol(alias);
  const parts = declared.isIntersection() ? declared.types : [declared];
  const isWorkedOut =
    args.length > 0 && parts.some((part) => isDeferred(part) || needsItsArguments(part, site.checker));
  return isWorkedOut ? computed(type, site) : withArguments(named, args, site);
}

/** Whether only the checker can tell what it comes to for given type arguments. */
export function isDeferred(type: ts.Type): boolean {
  if (type.isUnionOrIntersection()) return type.types.some(isDeferred);
  return (
    hasFlag(type, TypeFlags.Conditional | TypeFlags.IndexedAccess | TypeFlags.Index) ||
    hasObjectFlag(type, ts.ObjectFlags.Mapped)
  );
}

/** Whether generic options have a field that putting the arguments in is not enough for. */
function needsItsArguments(generic: ts.Type, checker: ts.TypeChecker): boolean {
  const hasDeferredBase = generic.isClassOrInterface() && checker.getBaseTypes(generic).some(isDeferred);
  const isData = !generic.isClass() && requiredFunctionsOf(generic, checker) === 0;
  return (
    isData &&
    (hasDeferredBase || generic.getProperties().some((property) => isDeferred(checker.getTypeOfSymbol(property))))
  );
}

export function requiredFunctionsOf(type: ts.Type, checker: ts.TypeChecker): number {
  const required = type.getProperties().filter((property) => !hasFlag(property, ts.SymbolFlags.Optional));
  const isFunction = (property: ts.Symbol): boolean =>
    hasFlag(property, ts.SymbolFlags.Method) || checker.getTypeOfSymbol(property).getCallSignatures().length > 0;
  return required.filter(isFunction).length;
}

/** What only the annotation tells: a name that the checker could not resolve, or that has a token beside it. */
function ofAnnotation(type: ts.Type, node: ts.Node, site: Site): TypeReference | undefined {
  const { checker } = site;
  const inner = (part: ts.TypeNode): TypeReference => referenceOf(checker.getTypeFromTypeNode(part), site, part);
  if (ts.isParenthesizedTypeNode(node)) return ofAnnotation(type, node.type, site);
  const isAny = (each: ts.Type): boolean => hasFlag(each, TypeFlags.Any);
  if (ts.isUnionTypeNode(node) && isAny(type)) return unionOf(node.types.map(inner));
  if (ts.isArrayTypeNode(node) && isAny(checker.getTypeFromTypeNode(node.elementType)))
    return { name: 'Array', arguments: [inner(node.elementType)] };
  if (ts.isImportTypeNode(node) && isAny(type) && !checker.getSymbolAtLocation(node)?.declarations?.length) {
    site.unresolved(node);
    return importedInPlace(node) ?? { text: node.getText() };
  }
  const name = ts.isTypeReferenceNode(node)
    ? node.typeName
    : ts.isExpressionWithTypeArguments(node)
      ? node.expression
      : undefined;
  const symbol = name && checker.getSymbolAtLocation(name);
  const target = symbol && targetOf(checker, symbol);
  if (target?.declarations?.length) {
    const hasToken = hasFlag(target, ts.SymbolFlags.TypeAlias) && hasFlag(target, ts.SymbolFlags.Variable);
    const named = hasToken ? site.names.of(target) : undefined;
    return named && isContract(named) ? named : undefined;
  }
  if (!name || !isAny(type)) return undefined;
  site.unresolved(name);
  return importedName(name, checker) ?? { text: node.getText().replace(/\s+/g, ' ') };
}

/** A package without declarations still has its classes at run time, by which beans can be found. */
export function importedName(name: ts.Node, checker: ts.TypeChecker): NamedType | undefined {
  const [, ...members] = name.getText().split('.');
  const first = checker.getSymbolAtLocation(name.getFirstToken() ?? name);
  // The project's own modules may pass the name on.
  const aliases = new Set(first && hasFlag(first, ts.SymbolFlags.Alias) ? [first] : []);
  for (const alias of aliases) {
    const [node] = alias.declarations ?? [];
    const specifier = node && specifierOf(node)?.text;
    if (node && specifier !== undefined && isPackageSpecifier(specifier)) {
      const isNamed = ts.isImportSpecifier(node) || ts.isExportSpecifier(node);
      const exported = isNamed ? [(node.propertyName ?? node.name).text] : [];
      return { name: [...exported, ...members].join('.') || 'default', package: canonicalSpecifier(specifier) };
    }
    const next = checker.getImmediateAliasedSymbol(alias);
    if (next && hasFlag(next, ts.SymbolFlags.Alias)) aliases.add(next);
  }
  return undefined;
}

/** The same for `import('pg').Pool`. */
function importedInPlace({ argument, qualifier }: ts.ImportTypeNode): NamedType | undefined {
  const specifier =
    ts.isLiteralTypeNode(argument) && ts.isStringLiteral(argument.literal) ? argument.literal.text : '.';
  return isPackageSpecifier(specifier)
    ? { name: qualifier?.getText() ?? 'default', package: canonicalSpecifier(specifier) }
    : undefined;
}

function isPackageSpecifier(specifier: string): boolean {
  return !isPathSpecifier(specifier) && !specifier.startsWith('#');
}
