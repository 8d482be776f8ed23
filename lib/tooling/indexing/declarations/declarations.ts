import type * as Ast from '@babel/types';
import type * as Index from '../../../reflection/type-index/index-format.js';
import type { NameTracer } from '../name-tracer.js';
import { isDeclarationFile } from '../project/file-names.js';
import type { SourceModule } from '../project/project-modules.js';
import { isClass, isFunction, nameOf } from '../syntax/nodes.js';
import { compact, flag, listOrNone } from './compact.js';
import { enumValues } from './enum-values.js';
import { constructorOf, isOpen, isStatic, membersOf } from './members.js';
import { implementationOf, parametersOf, signatureOf } from './signatures.js';
import { originOf, type Site, superclassOf, typeOf, typeParametersIn, within } from './type-references.js';

export function declarationsOf(
  module: SourceModule,
  exportedNames: ReadonlyMap<string, string>,
  tracer: NameTracer,
): Map<string, Index.Declaration> {
  const declarations = new Map<string, Index.Declaration>();
  for (const [key, { nodes, scope }] of module.outline.declared) {
    const declaration = merge(nodes, exportedNames.get(key), { tracer, module, scope, typeParameters: new Map() });
    if (declaration) declarations.set(key, compact(declaration));
  }
  return declarations;
}

/** A name has one entry, so a type comes before a function of the same name. */
function merge(nodes: readonly Ast.Node[], exportedAs: string | undefined, site: Site): Index.Declaration | undefined {
  const interfaces = nodes.filter((node) => node.type === 'TSInterfaceDeclaration');
  const theClass = nodes.find(isClass);
  if (theClass) return { kind: 'class', exportedAs, ...classOf(theClass, interfaces, site) };
  if (interfaces.length > 0) {
    return { ...interfaceOf(interfaces, site), hasToken: flag(nodes.some((node) => makesToken(node, site))) };
  }

  const enums = nodes.filter((node) => node.type === 'TSEnumDeclaration');
  if (enums.length > 0)
    return { kind: 'enum', exportedAs, values: enumValues(enums, isDeclarationFile(site.module.file)) };

  const alias = nodes.find((node) => node.type === 'TSTypeAliasDeclaration');
  if (alias) {
    const { inside, typeParameters } = generic([alias], site);
    return { kind: 'alias', typeParameters, type: typeOf(alias.typeAnnotation, inside) };
  }

  const callable = implementationOf(nodes.filter((node) => isFunction(node) || node.type === 'TSDeclareFunction'));
  return callable && exportedAs !== undefined ? { kind: 'function', ...signatureOf(callable, site) } : undefined;
}

function classOf(
  node: Ast.Class,
  merged: readonly Ast.TSInterfaceDeclaration[],
  site: Site,
): Omit<Index.ClassDeclaration, 'kind'> {
  const { inside, typeParameters } = generic([node, ...merged], site);
  const members = [...node.body.body, ...merged.flatMap(({ body }) => body.body)];
  const interfaces = [...(node.implements ?? []), ...merged.flatMap((part) => part.extends ?? [])];
  const instanceMembers = members.filter((member) => !isStatic(member));
  const constructor = constructorOf(members);
  return {
    typeParameters,
    extends: superclassOf(node, inside),
    implements: distinctTypes(interfaces, inside),
    // An empty list stays: without one, the constructor would be the inherited one.
    parameters: constructor && parametersOf(constructor.params, inside),
    ...membersOf(instanceMembers, inside),
    staticMethods: membersOf(members.filter(isStatic), site).methods,
  };
}

function interfaceOf(parts: readonly Ast.TSInterfaceDeclaration[], site: Site): Index.InterfaceDeclaration {
  const { inside, typeParameters } = generic(parts, site);
  const members = parts.flatMap(({ body }) => body.body);
  const parents = parts.flatMap((part) => part.extends ?? []);
  return {
    kind: 'interface',
    typeParameters,
    extends: distinctTypes(parents, inside),
    ...membersOf(members, inside),
    open: flag(members.some(isOpen)),
  };
}

/** Merged declarations have the same type parameters, but any one of them may give a default. */
function generic(
  parts: readonly { typeParameters?: Ast.Node | null }[],
  site: Site,
): { inside: Site } & Pick<Index.AliasDeclaration, 'typeParameters'> {
  const inside = parts.reduce(
    (outer, part) => within(outer, part.typeParameters, (parameter) => ({ parameter })),
    site,
  );
  const defaults = new Map<string, Ast.TSType | null | undefined>();
  for (const parameter of parts.flatMap((part) => typeParametersIn(part.typeParameters))) {
    defaults.set(parameter.name, defaults.get(parameter.name) ?? parameter.default);
  }
  const list = [...defaults].map(([name, type]) => (type ? { name, default: typeOf(type, inside) } : { name }));
  return { inside, typeParameters: listOrNone(list) };
}

function distinctTypes(nodes: readonly Ast.Node[], site: Site): readonly Index.TypeReference[] | undefined {
  const types = nodes.map((node) => typeOf(node, site));
  return listOrNone([...new Map(types.map((type) => [JSON.stringify(type), type])).values()]);
}

function makesToken(node: Ast.Node, site: Site): boolean {
  const callee = node.type === 'CallExpression' ? nameOf(node.callee) : undefined;
  return callee?.at(-1) === 'token' || originOf(callee, 'value', site)?.name === 'token';
}
