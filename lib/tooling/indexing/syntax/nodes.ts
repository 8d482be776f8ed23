import type { Class, Function as FunctionNode, Node } from '@babel/types';
import { isObject } from '../../../core/objects.js';

/** A dotted name, in parts. */
export type Name = readonly string[];

/** Visits a node and all within it, except within those for which `visit` gives `false`. */
export function walk(start: Node, visit: (node: Node) => boolean): void {
  const pending = [start];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (!visit(node)) continue;
    for (const child of Object.values(node) as unknown[]) {
      if (isNode(child)) pending.push(child);
      else if (Array.isArray(child)) for (const item of child) if (isNode(item)) pending.push(item);
    }
  }
}

function isNode(value: unknown): value is Node {
  return isObject(value) && typeof value.type === 'string';
}

export function isFunction(node: Node): node is FunctionNode {
  return /^(?:Function(?:Declaration|Expression)|ArrowFunctionExpression|(?:Object|Class|ClassPrivate)Method)$/.test(
    node.type,
  );
}

export function isClass(node: Node): node is Class {
  return node.type === 'ClassDeclaration' || node.type === 'ClassExpression';
}

/** An expression without the casts and checks around it. */
export function bare(node: Node): Node {
  switch (node.type) {
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSTypeAssertion':
    case 'TSNonNullExpression':
    case 'TSInstantiationExpression':
      return bare(node.expression);
    default:
      return node;
  }
}

/** The name that an expression or a type name is, if it is no more than that. */
export function nameOf(node: Node): Name | undefined {
  if (node.type === 'Identifier') return [node.name];
  if (node.type === 'TSQualifiedName') return joined(nameOf(node.left), node.right.name);
  if (node.type !== 'MemberExpression') return undefined;
  return joined(nameOf(node.object), keyOf({ key: node.property, computed: node.computed }));
}

function joined(start: Name | undefined, last: string | undefined): Name | undefined {
  return start && last !== undefined ? [...start, last] : undefined;
}

/** The name of a member, unless only running the code would tell. */
export function keyOf({ key, computed }: { key: Node; computed?: boolean | null }): string | undefined {
  if (key.type === 'Identifier') return computed ? undefined : key.name;
  if (key.type === 'PrivateName') return `#${key.id.name}`;
  return literalOf(key)?.toString();
}

export function literalOf(node: Node): string | number | boolean | undefined {
  switch (node.type) {
    case 'StringLiteral':
    case 'BooleanLiteral':
      return node.value;
    case 'NumericLiteral':
      return Number.isFinite(node.value) ? node.value : undefined;
    case 'TemplateLiteral':
      return node.expressions.length === 0 ? (node.quasis[0]?.value.cooked ?? undefined) : undefined;
    case 'UnaryExpression': {
      const operand = node.operator === '-' ? literalOf(node.argument) : undefined;
      return typeof operand === 'number' ? 0 - operand : undefined;
    }
    default:
      return undefined;
  }
}

/** The variables that a pattern declares. */
export function boundBy(pattern: Node | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'AssignmentPattern':
      return boundBy(pattern.left);
    case 'RestElement':
      return boundBy(pattern.argument);
    case 'ArrayPattern':
      return pattern.elements.flatMap(boundBy);
    case 'ObjectPattern':
      return pattern.properties.flatMap((item) => boundBy(item.type === 'RestElement' ? item : item.value));
    default:
      return [];
  }
}
