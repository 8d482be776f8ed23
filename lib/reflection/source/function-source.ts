import type { AnyNode, ArrowFunctionExpression, ClassExpression, Expression, FunctionExpression, Options } from 'acorn';
import lazy from '../../core/runtime/lazy-packages.cjs';
import { isObject, prototypeChain, type Producer } from '../../core/runtime/objects.js';
import { BIGINT, BOOLEAN, NUMBER, STRING, type ValueType } from '../conversion/value-type.js';

// The text is cut out of its module and class, so what only those would allow has to be allowed here.
const OUT_OF_CONTEXT: Options = {
  ecmaVersion: 'latest',
  checkPrivateFields: false,
  allowSuperOutsideMethod: true,
  allowImportExportEverywhere: true,
};

export function sourceOf(fn: Producer): string {
  return Function.prototype.toString.call(fn);
}

/** Whether the text is in the source of the class or of a superclass. */
export function mentions(type: Producer, text: string): boolean {
  return prototypeChain(type).some((link) => typeof link === 'function' && sourceOf(link as Producer).includes(text));
}

/** The syntax tree of a class, function or method. Native and bound functions have none. */
export function parseFunction(
  fn: Producer,
): ClassExpression | FunctionExpression | ArrowFunctionExpression | undefined {
  const source = sourceOf(fn);
  if (source.endsWith('{ [native code] }')) return undefined;
  const node = parseExpression(source) ?? parseExpression(`{${source}}`);
  const [member] = node?.type === 'ObjectExpression' ? node.properties : [];
  const found = member?.type === 'Property' ? member.value : node;
  switch (found?.type) {
    case 'ClassExpression':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return found;
    default:
      return undefined;
  }
}

function parseExpression(source: string): Expression | undefined {
  try {
    return lazy.acorn().parseExpressionAt(`(${source})`, 0, OUT_OF_CONTEXT);
  } catch {
    return undefined;
  }
}

/** Calls `visit` for the node and all below it, with the nodes that lead there. `false` skips a node's children. */
export function walk(root: AnyNode, visit: (node: AnyNode, ancestors: readonly AnyNode[]) => boolean): void {
  const ancestors: AnyNode[] = [];
  const descend = (value: unknown): void => {
    if (Array.isArray(value)) value.forEach(descend);
    else if (isNode(value) && visit(value, ancestors)) {
      ancestors.push(value);
      Object.values(value).forEach(descend);
      ancestors.pop();
    }
  };
  descend(root);
}

function isNode(value: unknown): value is AnyNode {
  return isObject(value) && typeof value.type === 'string';
}

const CONSTRUCTED: Readonly<Record<string, ValueType>> = {
  Array: { kind: 'array' },
  Set: { kind: 'set' },
  Map: { kind: 'map' },
  Date: { kind: 'date' },
  URL: { kind: 'url' },
  RegExp: { kind: 'regexp' },
};

/** The type of an initial value or of a parameter, where its syntax alone tells. */
export function literalType(node: AnyNode | null | undefined): ValueType | undefined {
  switch (node?.type) {
    case 'Literal':
      if (node.regex) return CONSTRUCTED.RegExp;
      return { string: STRING, number: NUMBER, boolean: BOOLEAN, bigint: BIGINT }[typeof node.value as string];
    case 'TemplateLiteral':
      return STRING;
    case 'Identifier':
      return node.name === 'Infinity' || node.name === 'NaN' ? NUMBER : undefined;
    case 'UnaryExpression':
      // Minifiers write `true` as `!0`.
      if (node.operator === '!') return BOOLEAN;
      return node.operator === '-' || node.operator === '+' ? literalType(node.argument) : undefined;
    case 'BinaryExpression':
      return /^([-+*/%]|\*\*|<<)$/.test(node.operator) ? commonType([node.left, node.right]) : undefined;
    case 'ArrayExpression':
      return { kind: 'array', element: commonType(node.elements) };
    case 'AssignmentPattern':
      return literalType(node.left.type === 'ObjectPattern' ? node.left : node.right);
    case 'ObjectPattern':
    case 'ObjectExpression': {
      const members = node.properties.flatMap((member) =>
        member.type === 'Property' && !member.computed ? [member] : [],
      );
      const nameOf = (key: AnyNode): string =>
        key.type === 'Identifier' ? key.name : key.type === 'Literal' ? String(key.value) : '';
      return { kind: 'object', fields: new Map(members.map(({ key, value }) => [nameOf(key), literalType(value)])) };
    }
    case 'NewExpression': {
      const name = node.callee.type === 'Identifier' ? node.callee.name : '';
      const items = literalType(node.arguments[0]);
      if (name === 'Set' && items?.kind === 'array') return { kind: 'set', element: items.element };
      return Object.hasOwn(CONSTRUCTED, name) ? CONSTRUCTED[name] : undefined;
    }
    default:
      return undefined;
  }
}

function commonType(nodes: readonly (AnyNode | null)[]): ValueType | undefined {
  const [first, ...rest] = nodes.map(literalType);
  return rest.every((type) => type === first) ? first : undefined;
}

/** The `this.name()` calls of a method itself, and not of the functions that it makes. */
export function methodsCalledBy(method: Producer | undefined): string[] {
  const root = method && parseFunction(method);
  const names: string[] = [];
  if (!root) return names;
  walk(root, (node) => {
    const callee = node.type === 'CallExpression' && node.callee.type === 'MemberExpression' ? node.callee : undefined;
    if (callee?.object.type === 'ThisExpression' && callee.property.type === 'Identifier' && !callee.computed)
      names.push(callee.property.name);
    return node === root || !/Function|Class/.test(node.type);
  });
  return names;
}
