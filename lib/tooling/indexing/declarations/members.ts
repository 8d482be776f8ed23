import type * as Ast from '@babel/types';
import type { Field, Members, Method } from '../../../reflection/type-index/index-format.js';
import { keyOf } from '../syntax/nodes.js';
import { compact, flag, recordOrNone } from './compact.js';
import { implementationOf, parameterOf, signatureOf } from './signatures.js';
import { declaredType, type Site } from './type-references.js';

type MethodNode = Ast.ClassMethod | Ast.ClassPrivateMethod | Ast.TSDeclareMethod | Ast.TSMethodSignature;
type FieldNode = Ast.ClassProperty | Ast.ClassPrivateProperty | Ast.ClassAccessorProperty | Ast.TSPropertySignature;

export function isOpen({ type }: Ast.Node): boolean {
  return /^TS(?:IndexSignature|(?:Call|Construct)SignatureDeclaration)$/.test(type);
}

export function isStatic(node: Ast.Node): boolean {
  return 'static' in node && node.static === true;
}

export function constructorOf(nodes: readonly Ast.Node[]): Ast.ClassMethod | Ast.TSDeclareMethod | undefined {
  const methods = nodes.filter((node) => node.type === 'ClassMethod' || node.type === 'TSDeclareMethod');
  return implementationOf(methods.filter(({ kind }) => kind === 'constructor'));
}

/** The members of a class, an interface or an object type. */
export function membersOf(nodes: readonly Ast.Node[], site: Site): Members {
  const fields = new Map(parameterProperties(nodes, site));
  const methods = new Map<string, Method>();
  for (const [name, group] of byName(nodes)) {
    const callables = group.filter(isMethod);
    const getter = callables.find(({ kind }) => kind === 'get');
    const setter = callables.find(({ kind }) => kind === 'set');
    const method = implementationOf(callables);
    const field = group.find(isField);
    if (field) fields.set(name, fieldOf(field, site));
    else if (getter ?? setter) fields.set(name, accessorOf(getter, setter, site));
    else if (method) methods.set(name, methodOf(method, site));
  }
  return compact({ fields: recordOrNone(fields), methods: recordOrNone(methods) });
}

function byName(nodes: readonly Ast.Node[]): Map<string, Ast.Node[]> {
  const groups = new Map<string, Ast.Node[]>();
  for (const node of nodes) {
    const name = isField(node) || (isMethod(node) && node.kind !== 'constructor') ? keyOf(node) : undefined;
    if (name !== undefined) groups.set(name, [...(groups.get(name) ?? []), node]);
  }
  return groups;
}

function isMethod(node: Ast.Node): node is MethodNode {
  return /^(?:Class(?:Private)?Method|TSDeclareMethod|TSMethodSignature)$/.test(node.type);
}

function isField(node: Ast.Node): node is FieldNode {
  return /^(?:Class(?:Private|Accessor)?Property|TSPropertySignature)$/.test(node.type);
}

function parameterProperties(nodes: readonly Ast.Node[], site: Site): [string, Field][] {
  const properties = constructorOf(nodes)?.params.filter((node) => node.type === 'TSParameterProperty') ?? [];
  return properties.map((node) => {
    const { name = '', type, optional } = parameterOf(node, site);
    // With a default, the field always has a value.
    const mayLack = optional && node.parameter.type === 'Identifier';
    return [name, compact({ type, optional: flag(mayLack), hidden: hidden(node), readonly: flag(node.readonly) })];
  });
}

function fieldOf(node: FieldNode, site: Site): Field {
  return compact({
    type: declaredType(node.typeAnnotation, 'value' in node ? node.value : undefined, site),
    optional: flag(node.optional),
    hidden: hidden(node),
    readonly: flag(node.readonly),
    inferred: flag(!node.typeAnnotation && 'value' in node && node.value?.type === 'NewExpression'),
  });
}

function accessorOf(getter: MethodNode | undefined, setter: MethodNode | undefined, site: Site): Field {
  const written = setter && signatureOf(setter, site).parameters?.[0]?.type;
  return compact({
    type: written ?? (getter && signatureOf(getter, site).returns),
    hidden: hidden(setter ?? getter),
    readonly: flag(!setter),
  });
}

function methodOf(node: MethodNode, site: Site): Method {
  return compact({
    ...signatureOf(node, site),
    optional: flag(node.optional),
    hidden: hidden(node),
    abstract: flag('abstract' in node && node.abstract),
  });
}

function hidden(node: MethodNode | FieldNode | Ast.TSParameterProperty | undefined): true | undefined {
  if (node && 'key' in node && node.key.type === 'PrivateName') return true;
  return flag(node && 'accessibility' in node && (node.accessibility ?? 'public') !== 'public');
}
