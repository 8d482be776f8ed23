import { describeKind } from '../core/runtime/objects.js';
import { javaPattern } from '../core/text/java-pattern.js';
import type { BinaryOperator } from './syntax-tree.js';
import { compare, equal, isNumeric, joinedText, truthOf } from './values.js';

type Arithmetic = '+' | '-' | '*' | '/' | '%' | '^';

// The same source serves numbers and bigints, which the types cannot say.
const ARITHMETIC: Record<Arithmetic, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '^': (a, b) => a ** b,
};

export function applyUnary(operator: '!' | '-' | '+', operand: unknown): unknown {
  if (operator === '!') return !truthOf(operand);
  if (!isNumeric(operand)) throw new Error(`'${operator}' needs a number, but has ${describeKind(operand)}.`);
  if (operator === '+') return operand;
  // Subtracting keeps 0 from becoming -0.
  return typeof operand === 'bigint' ? -operand : 0 - operand;
}

export function applyBinary(operator: BinaryOperator, left: unknown, right: unknown): unknown {
  switch (operator) {
    case '==':
      return equal(left, right);
    case '!=':
      return !equal(left, right);
    case '<':
      return compare(left, right) < 0;
    case '<=':
      return compare(left, right) <= 0;
    case '>':
      return compare(left, right) > 0;
    case '>=':
      return compare(left, right) >= 0;
    case 'between':
      if (!Array.isArray(right) || right.length !== 2) throw new Error("'between' needs a list of two, as in {1, 10}.");
      return compare(left, right[0]) >= 0 && compare(left, right[1]) <= 0;
    case 'matches':
      if (typeof left !== 'string' && !isNumeric(left))
        throw new Error(`'matches' needs text, but has ${describeKind(left)}.`);
      return javaPattern(right, '', true).test(String(left));
    default:
      return calculate(operator, left, right);
  }
}

function calculate(operator: Arithmetic, left: unknown, right: unknown): unknown {
  if (operator === '+' && (typeof left === 'string' || typeof right === 'string'))
    return joinedText(left) + joinedText(right);
  if (operator === '*' && typeof left === 'string' && Number.isInteger(right)) return left.repeat(right as number);
  if (!isNumeric(left) || !isNumeric(right))
    throw new Error(`'${operator}' needs two numbers, but has ${describeKind(left)} and ${describeKind(right)}.`);
  const isWhole = (value: number | bigint): boolean => typeof value === 'bigint' || Number.isInteger(value);
  if ((typeof left === 'bigint' || typeof right === 'bigint') && isWhole(left) && isWhole(right)) {
    return ARITHMETIC[operator](BigInt(left) as unknown as number, BigInt(right) as unknown as number);
  }
  // Adding 0 turns the -0 of `-4 % 2` into the 0 that Java gives.
  return ARITHMETIC[operator](Number(left), Number(right)) + 0;
}
