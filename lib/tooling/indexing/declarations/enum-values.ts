import type { Node, TSEnumDeclaration } from '@babel/types';
import { keyOf, literalOf, nameOf } from '../syntax/nodes.js';

type Value = string | number;

const OPERATORS: Partial<Record<string, (left: number, right: number) => number>> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '%': (left, right) => left % right,
  '**': (left, right) => left ** right,
  '<<': (left, right) => left << right,
  '>>': (left, right) => left >> right,
  '>>>': (left, right) => left >>> right,
  '&': (left, right) => left & right,
  '|': (left, right) => left | right,
  '^': (left, right) => left ^ right,
};

/** The values of the parts of an enum, if literals and its own members make all of them. */
export function enumValues(
  parts: readonly TSEnumDeclaration[],
  inDeclarationFile: boolean,
): Record<string, Value> | undefined {
  const values = new Map<string, Value>();
  for (const part of parts) {
    // An ambient enum says nothing about the members that it gives no value.
    const counts = part.const === true || !(inDeclarationFile || part.declare);
    let previous: Value = -1;
    for (const { id, initializer } of part.members) {
      const next: Value | undefined = counts && typeof previous === 'number' ? previous + 1 : undefined;
      const value: Value | undefined = initializer ? evaluate(initializer, part.id.name, values) : next;
      if (value === undefined || (typeof value === 'number' && !Number.isFinite(value))) return undefined;
      values.set(keyOf({ key: id }) ?? '', value);
      previous = value;
    }
  }
  return Object.fromEntries(values);
}

function evaluate(node: Node, owner: string, members: ReadonlyMap<string, Value>): Value | undefined {
  if (node.type === 'UnaryExpression') {
    const operand = evaluate(node.argument, owner, members);
    if (typeof operand !== 'number') return undefined;
    return node.operator === '~' ? ~operand : OPERATORS[node.operator]?.(0, operand);
  }
  if (node.type === 'BinaryExpression') {
    const left = evaluate(node.left, owner, members);
    const right = evaluate(node.right, owner, members);
    if (typeof left === 'number' && typeof right === 'number') return OPERATORS[node.operator]?.(left, right);
    return node.operator === '+' && left !== undefined && right !== undefined ? `${left}${right}` : undefined;
  }
  const name = nameOf(node);
  if (name) return members.get((name.length > 1 && name[0] === owner ? name.slice(1) : name).join('.'));
  const literal = literalOf(node);
  return typeof literal === 'boolean' ? undefined : literal;
}
