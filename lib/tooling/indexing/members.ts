// Writes down the fields, methods and signatures of a type.
import ts from 'typescript';
import { isNamed, PRIMITIVES } from '../../reflection/type-index/declarations.js';
import type {
  Field,
  Members,
  Method,
  Parameter,
  Signature,
  TypeReference,
} from '../../reflection/type-index/index-format.js';
import { isJavaScript } from '../checker/file-names.js';
import { annotationOf, hasFlag, hasModifier } from '../checker/symbols.js';
import { compact, flag, recordOrNone } from './compact.js';
import { isDeferred, referenceOf, unionOf, type Site } from './type-references.js';

/** How much is written of a member: its name alone, its types, or also the type that it is inferred to return. */
export type Detail = 'none' | 'name' | 'types' | 'result';

export function membersOf(type: ts.Type, site: Site, detailOf: (member: ts.Symbol) => Detail): Members {
  const fields = new Map<string, Field>();
  const methods = new Map<string, Method>();
  for (const member of site.checker.getPropertiesOfType(type)) {
    // A member whose key is a symbol cannot be named in a bean file.
    const detail =
      String(member.escapedName).startsWith('__@') || member.name === 'prototype' ? 'none' : detailOf(member);
    if (detail === 'none') continue;
    if (hasFlag(member, ts.SymbolFlags.Method)) methods.set(member.name, methodOf(member, site, detail));
    else fields.set(member.name, fieldOf(member, site, detail));
  }
  const indexed = site.checker
    .getIndexInfosOfType(type)
    .filter(({ keyType }) => !hasFlag(keyType, ts.TypeFlags.ESSymbolLike));
  const values = indexed.length > 0 ? unionOf(indexed.map((info) => referenceOf(info.type, site))) : undefined;
  return compact({ fields: recordOrNone(fields), methods: recordOrNone(methods), values });
}

export function isHidden(member: ts.Symbol): boolean {
  const node = member.declarations?.find(ts.isSetAccessor) ?? member.declarations?.[0];
  return member.name.startsWith('#') || hasModifier(node, ts.ModifierFlags.NonPublicAccessibilityModifier);
}

export function isReadonly({ declarations = [] }: ts.Symbol): boolean {
  return declarations.some(ts.isGetAccessor)
    ? !declarations.some(ts.isSetAccessor)
    : hasModifier(declarations[0], ts.ModifierFlags.Readonly);
}

/** Whether a subtype has to say what an inherited field comes to, since putting its type arguments in is not enough. */
export function dependsOnArguments({ valueDeclaration }: ts.Symbol, checker: ts.TypeChecker): boolean {
  const annotation =
    valueDeclaration && !ts.isFunctionLike(valueDeclaration) ? annotationOf(valueDeclaration) : undefined;
  return annotation !== undefined && isDeferred(checker.getTypeFromTypeNode(annotation));
}

function fieldOf(member: ts.Symbol, site: Site, detail: Detail): Field {
  const { checker } = site;
  const declarations = member.declarations ?? [];
  const setter = declarations.find(ts.isSetAccessor);
  const node = setter?.parameters[0] ?? declarations.find((each) => annotationOf(each)) ?? declarations[0];
  const traits = {
    optional: flag(hasFlag(member, ts.SymbolFlags.Optional)),
    hidden: flag(isHidden(member)),
    readonly: flag(isReadonly(member)),
  };
  if (detail === 'name') return compact(traits);
  const takesAnother =
    setter !== undefined &&
    node !== undefined &&
    annotationOf(node) !== undefined &&
    declarations.some(ts.isGetAccessor);
  const type = takesAnother ? checker.getTypeAtLocation(node) : checker.getTypeOfSymbol(member);
  return compact({ ...typeOf(type, node, site, traits.optional), ...traits });
}

/** The type of a field or a parameter. */
function typeOf(
  type: ts.Type,
  node: ts.Node | undefined,
  site: Site,
  isOptional?: boolean,
): Pick<Field, 'type' | 'inferred'> {
  const annotation = annotationOf(node);
  const initial = node && 'initializer' in node ? (node.initializer as ts.Expression | undefined) : undefined;
  // A member of a mapped type has no declaration, and a cast says as much as an annotation.
  if (annotation ?? (!node || (initial && ts.isAssertionExpression(initial) && !ts.isConstTypeReference(initial.type))))
    return { type: withoutUndefined(referenceOf(type, site, annotation), isOptional) };
  const inferred = withoutUndefined(referenceOf(site.checker.getBaseTypeOfLiteralType(type), site), isOptional);
  const saysNothing = inferred === 'unknown' || inferred === 'null' || inferred === 'undefined';
  // JavaScript has not been held to what is inferred for it, so only the plainest counts.
  const isTrusted = !isJavaScript(node.getSourceFile().fileName) || PRIMITIVES.has(inferred);
  return saysNothing || !isTrusted ? {} : { type: inferred, inferred: true };
}

function withoutUndefined(type: TypeReference, isOptional = false): TypeReference {
  return isOptional && typeof type === 'object' && 'anyOf' in type
    ? unionOf(type.anyOf.filter((each) => each !== 'undefined'))
    : type;
}

function methodOf(member: ts.Symbol, site: Site, detail: Detail): Method {
  const { checker } = site;
  const signatures = () => checker.getNonNullableType(checker.getTypeOfSymbol(member)).getCallSignatures();
  return compact({
    ...(detail !== 'name' && signatureOf(signatures(), member.declarations ?? [], site, detail)),
    optional: flag(hasFlag(member, ts.SymbolFlags.Optional)),
    hidden: flag(isHidden(member)),
    abstract: flag(hasModifier(member.declarations?.[0], ts.ModifierFlags.Abstract)),
  });
}

/** `signatures` are the ways to call a function. Its implementation, if there is one, is among its `declarations`. */
export function signatureOf(
  signatures: readonly ts.Signature[],
  declarations: readonly ts.Node[],
  site: Site,
  detail: Detail,
): Signature {
  const implementation = declarations
    .filter(ts.isFunctionLike)
    .find((node) => 'body' in node && node.body !== undefined);
  const overloads = signatures.flatMap((signature) => spread(oneSignature(signature, site, detail), signature, site));
  const isOverloaded = signatures.some(
    (each) => each.declaration !== implementation || tuplesOf(each, site).length > 0,
  );
  const own = implementation && isOverloaded ? site.checker.getSignatureFromDeclaration(implementation) : undefined;
  return isOverloaded ? { ...(own && oneSignature(own, site, detail)), overloads } : (overloads[0] ?? {});
}

/** A rest parameter of the type `[] | [Options]` stands for two ways to call a function. */
function spread(written: Signature, signature: ts.Signature, site: Site): Signature[] {
  const ways = tuplesOf(signature, site).map(({ tuple, rest }) =>
    compact({
      ...written,
      parameters: [...(written.parameters ?? []), ...tuple.map((type) => ({ type, optional: true as const }))],
      rest,
    }),
  );
  return ways.length > 0 ? ways : [written];
}

function tuplesOf({ parameters }: ts.Signature, site: Site): Extract<TypeReference, { tuple: unknown }>[] {
  const last = parameters.at(-1);
  if (!last?.declarations?.find(ts.isParameter)?.dotDotDotToken) return [];
  const type = referenceOf(site.checker.getTypeOfSymbol(last), site);
  const alternatives = typeof type === 'object' && 'anyOf' in type ? type.anyOf : [type];
  return alternatives.filter((each) => typeof each === 'object' && 'tuple' in each);
}

function oneSignature(signature: ts.Signature, site: Site, detail: Detail): Signature {
  const { checker } = site;
  const parameters: Parameter[] = [];
  let rest: TypeReference | undefined;
  for (const symbol of signature.parameters) {
    const node = symbol.declarations?.find(ts.isParameter);
    const type = checker.getTypeOfSymbol(symbol);
    const optional = flag(node && (node.initializer ?? checker.isOptionalParameter(node)));
    // The checker adds a rest parameter without a declaration to JavaScript that reads `arguments`.
    if (node && !node.dotDotDotToken)
      parameters.push(
        compact({
          name: ts.isIdentifier(node.name) ? node.name.text : undefined,
          ...typeOf(type, node, site, optional),
          optional,
        }),
      );
    else if (node) {
      const list = referenceOf(type, site);
      rest = isNamed(list) ? list.arguments?.[0] : 'unknown';
    }
  }
  const { declaration } = signature;
  const annotation = annotationOf(declaration);
  const isConstructor =
    !declaration || ts.isConstructorDeclaration(declaration) || ts.isConstructSignatureDeclaration(declaration);
  // Inferring a result makes the checker go through the function's body.
  const hasResult = !isConstructor && (annotation !== undefined || detail === 'result');
  return compact({
    parameters,
    rest,
    returns: hasResult ? referenceOf(signature.getReturnType(), site, annotation) : undefined,
  });
}
