import type * as Ast from '@babel/types';
import type { NamedType, TypeReference } from '../../../reflection/type-index/index-format.js';
import type { Meaning, NameTracer, Origin } from '../name-tracer.js';
import type { SourceModule } from '../project/project-modules.js';
import { isClass, literalOf, type Name, nameOf } from '../syntax/nodes.js';
import type { Scope } from '../syntax/outline.js';
import { compact, flag, listOrNone } from './compact.js';
import { isOpen, membersOf } from './members.js';

/** Where a type is written. */
export interface Site {
  readonly tracer: NameTracer;
  readonly module: SourceModule;
  readonly scope: Scope;
  /** What each type parameter in sight is recorded as. */
  readonly typeParameters: ReadonlyMap<string, TypeReference>;
}

type Maybe = Ast.Node | null | undefined;

const KEYWORDS: Partial<Record<Ast.Node['type'], TypeReference>> = {
  TSStringKeyword: 'string',
  TSNumberKeyword: 'number',
  TSBigIntKeyword: 'bigint',
  TSBooleanKeyword: 'boolean',
  TSNullKeyword: 'null',
  TSUndefinedKeyword: 'undefined',
  TSVoidKeyword: 'undefined',
  TSUnknownKeyword: 'unknown',
  TSAnyKeyword: 'unknown',
};

export function typeOf(node: Ast.Node, site: Site): TypeReference {
  return KEYWORDS[node.type] ?? structureOf(node, site) ?? textOf(node, site);
}

function structureOf(node: Ast.Node, site: Site): TypeReference | undefined {
  switch (node.type) {
    case 'TSTypeAnnotation':
    case 'TSParenthesizedType':
      return typeOf(node.typeAnnotation, site);
    case 'TSTypeOperator': {
      const isList = node.operator === 'readonly' && node.typeAnnotation.type === 'TSArrayType';
      return isList ? typeOf(node.typeAnnotation, site) : undefined;
    }
    case 'TSArrayType':
      return { name: 'Array', arguments: [typeOf(node.elementType, site)] };
    case 'TSUnionType':
    case 'TSIntersectionType': {
      const types = node.types.map((type) => typeOf(type, site));
      // A leading `|` makes a union of one.
      if (types.length === 1) return types[0];
      return node.type === 'TSUnionType' ? { anyOf: types } : { allOf: types };
    }
    case 'TSLiteralType': {
      const literal = literalOf(node.literal);
      return literal === undefined ? undefined : { literal };
    }
    case 'TSTypeLiteral':
      return compact({
        object: true as const,
        ...membersOf(node.members, site),
        open: flag(node.members.some(isOpen)),
      });
    case 'TSTypeReference':
    case 'TSExpressionWithTypeArguments': {
      const name = nameOf(node.type === 'TSTypeReference' ? node.typeName : node.expression);
      const parameter = name && site.typeParameters.get(name.join('.'));
      return parameter ?? named(originOf(name, 'type', site), node.typeParameters, site);
    }
    case 'TSImportType': {
      const name = (node.qualifier && nameOf(node.qualifier)) ?? [];
      const origin = site.tracer.trace(site.module, { from: node.argument.value, name, scope: site.scope }, 'type');
      return named(origin, node.typeParameters, site);
    }
    default:
      return undefined;
  }
}

export function superclassOf({ superClass, superTypeParameters }: Ast.Class, site: Site): TypeReference | undefined {
  if (!superClass || superClass.type === 'NullLiteral') return undefined;
  const origin = originOf(nameOf(superClass), 'value', site);
  return (mayBeClass(origin) ? named(origin, superTypeParameters, site) : undefined) ?? textOf(superClass, site);
}

/** The class that a `new` names, unless a variable stands there. */
export function createdBy(
  { callee, typeParameters }: { callee: Ast.Node; typeParameters: Maybe },
  site: Site,
): NamedType | undefined {
  const name = nameOf(callee);
  const value = originOf(name, 'value', site);
  if (mayBeClass(value)) return named(value, typeParameters, site);
  // A constant that holds a class often has a type of the same name for its instances.
  const type = originOf(name, 'type', site);
  return type?.module && named(type, typeParameters, site);
}

/** The declared type, or else the one that the initial value spells out. */
export function declaredType(annotation: Maybe, value: Maybe, site: Site): TypeReference | undefined {
  if (annotation) return typeOf(annotation, site);
  switch (value?.type) {
    case 'NewExpression':
      return createdBy(value, site);
    case 'TSAsExpression':
    case 'TSTypeAssertion': {
      const type = value.typeAnnotation;
      const isConst = type.type === 'TSTypeReference' && nameOf(type.typeName)?.[0] === 'const';
      return isConst ? undefined : typeOf(type, site);
    }
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
      return declaredType(undefined, value.expression, site);
    default:
      return undefined;
  }
}

export function typeParametersIn(list: Maybe): Ast.TSTypeParameter[] {
  return list?.type === 'TSTypeParameterDeclaration' ? list.params : [];
}

/** The site inside a declaration with these type parameters. */
export function within(site: Site, list: Maybe, recorded: (name: string) => TypeReference): Site {
  const added = typeParametersIn(list).map(({ name }) => [name, recorded(name)] as const);
  return added.length === 0 ? site : { ...site, typeParameters: new Map([...site.typeParameters, ...added]) };
}

export function originOf(name: Name | undefined, meaning: Meaning, site: Site): Origin | undefined {
  return name && site.tracer.trace(site.module, { name, scope: site.scope }, meaning);
}

function mayBeClass(origin: Origin | undefined): boolean {
  return origin !== undefined && (origin.declared?.nodes.some(isClass) ?? true);
}

function named(origin: Origin | undefined, list: Maybe, site: Site): NamedType | undefined {
  if (!origin) return undefined;
  const given = list?.type === 'TSTypeParameterInstantiation' ? list.params : [];
  return compact({
    name: origin.name,
    module: origin.module?.path,
    package: origin.package,
    arguments: listOrNone(given.map((type) => typeOf(type, site))),
  });
}

function textOf({ start, end }: Ast.Node, { module }: Site): TypeReference {
  return { text: module.text.slice(start ?? 0, end ?? 0).replace(/\s+/g, ' ') };
}
