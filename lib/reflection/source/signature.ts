import type { AnyNode, ClassExpression, Function as FunctionNode, Pattern } from 'acorn';
import { BOOLEAN, NUMBER, type ValueType } from '../conversion/value-type.js';
import { isProducer, methodNames, prototypeOf, type Producer } from '../../core/objects.js';
import { literalType, parseFunction, sourceOf, walk } from './function-source.js';
import { plainParameterNames } from './source-glance.js';

export interface Parameter {
  /** A destructured parameter has no name. */
  readonly name?: string;
  /** The type of its default. */
  readonly type?: ValueType;
  readonly optional: boolean;
}

export interface Signature {
  readonly parameters: readonly Parameter[];
  /** Whether it may take more arguments than it names. So does a function whose source cannot be read. */
  readonly variadic: boolean;
  /** The superclass whose constructor it is, where a class passes its arguments on unseen. */
  readonly inheritedFrom?: Producer;
}

const UNKNOWN: Signature = { parameters: [], variadic: true };
const NONE: Signature = { parameters: [], variadic: false };

const takes = (type: ValueType, variadic = false): Signature => ({
  parameters: [{ name: 'value', type, optional: true }],
  variadic,
});

/** It starts with the globals that would make nonsense of text without a word: `Boolean('false')` is true. */
const signatures = new WeakMap<Producer, Signature>([
  [Number, takes(NUMBER)],
  [Boolean, takes(BOOLEAN)],
  [Date, takes({ kind: 'date' }, true)],
]);

/** The parameters of a function or of a class's constructor. A source that has to be parsed is parsed once. */
export function signatureOf(fn: Producer): Signature {
  let signature = signatures.get(fn);
  if (signature) return signature;
  const names = plainParameterNames(fn);
  if (names) return { parameters: names.map((name) => ({ name, optional: false })), variadic: false };
  signatures.set(fn, (signature = readSignature(fn)));
  return signature;
}

function readSignature(fn: Producer): Signature {
  const node = parseFunction(fn);
  if (!node) return UNKNOWN;
  if (node.type !== 'ClassExpression') return signatureOfNode(node);
  const { superClass } = node;
  const constructor = constructorOf(node);
  const own = constructor && signatureOfNode(constructor);
  // `constructor() { super(...arguments); ... }` is how compilers add fields to a subclass.
  const forwards = !own || (own.variadic && own.parameters.length === 0);
  if (!forwards || !superClass) return own ?? NONE;
  const parent: unknown = Object.getPrototypeOf(fn);
  return isProducer(parent) ? { inheritedFrom: parent, ...signatureOf(parent) } : UNKNOWN;
}

/** The class itself, or the superclass whose constructor takes its arguments. */
export function constructorOwner(type: Producer): Producer {
  return Object.getPrototypeOf(type) === Function.prototype ? type : (signatureOf(type).inheritedFrom ?? type);
}

export function constructorOf(node: ClassExpression): FunctionNode | undefined {
  for (const member of node.body.body) {
    if (member.type === 'MethodDefinition' && member.kind === 'constructor') return member.value;
  }
  return undefined;
}

export function signatureOfNode(node: FunctionNode): Signature {
  const named = node.params.filter((parameter) => parameter.type !== 'RestElement');
  return {
    parameters: named.map(toParameter),
    variadic: named.length < node.params.length || usesArguments(node.body),
  };
}

function toParameter(pattern: Pattern): Parameter {
  const optional = pattern.type === 'AssignmentPattern';
  const binding = optional ? pattern.left : pattern;
  return {
    name: binding.type === 'Identifier' ? binding.name : undefined,
    type: binding === pattern && pattern.type === 'Identifier' ? undefined : literalType(pattern),
    optional,
  };
}

function usesArguments(body: AnyNode): boolean {
  let found = false;
  walk(body, (node) => {
    found ||= node.type === 'Identifier' && node.name === 'arguments';
    return !found;
  });
  return found;
}

/** Whether a producer is meant for `new`. Others are factory functions, and are called. */
export function isConstructor(fn: Producer): boolean {
  const prototype = prototypeOf(fn);
  const source = sourceOf(fn);
  if (source.startsWith('class')) return prototype !== undefined;
  if (([String, Number, Boolean, BigInt, Symbol] as Producer[]).includes(fn)) return false;
  if (!prototype || (prototype.constructor !== fn && /^(async|function\s*\*|\*)/.test(source))) return false;
  return /\bthis\b|\bnew\.target\b|\[native code\]/.test(source) || methodNames(prototype).length > 0;
}
