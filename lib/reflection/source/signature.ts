import type { AnyNode, ClassExpression, Function as FunctionNode, Pattern } from 'acorn';
import { isProducer, methodNames, prototypeOf, type Producer } from '../../core/runtime/objects.js';
import { BOOLEAN, NUMBER, type ValueType } from '../conversion/value-type.js';
import type { Parameter, Signature } from '../types/signatures.js';
import { literalType, parseFunction, sourceOf, walk } from './function-source.js';

const UNREADABLE: Signature = { parameters: [], variadic: true };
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

/** The parameters of a function or of a class's constructor, as its source shows them. Each source is parsed once. */
export function parsedSignatureOf(fn: Producer): Signature {
  let signature = signatures.get(fn);
  if (!signature) signatures.set(fn, (signature = readSignature(fn)));
  return signature;
}

function readSignature(fn: Producer): Signature {
  const node = parseFunction(fn);
  if (!node) return UNREADABLE;
  if (node.type !== 'ClassExpression') return signatureOfNode(node);
  const constructor = constructorOf(node);
  if (!node.superClass || (constructor && !forwardsArguments(constructor)))
    return constructor ? signatureOfNode(constructor) : NONE;
  const parent: unknown = Object.getPrototypeOf(fn);
  return isProducer(parent) ? { inheritedFrom: parent, ...parsedSignatureOf(parent) } : UNREADABLE;
}

/** `constructor() { super(...arguments); ... }` is how compilers add fields to a subclass. */
function forwardsArguments({ params, body }: FunctionNode): boolean {
  const [rest] = params;
  const name = !rest ? 'arguments' : rest.type === 'RestElement' && nameOf(rest.argument);
  return contains(body, (node) => {
    if (node.type !== 'CallExpression' || node.callee.type !== 'Super') return false;
    const [first] = node.arguments;
    return first?.type === 'SpreadElement' && nameOf(first.argument) === name;
  });
}

function nameOf(node: AnyNode): string | undefined {
  return node.type === 'Identifier' ? node.name : undefined;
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
    variadic: named.length < node.params.length || contains(node.body, (inner) => nameOf(inner) === 'arguments'),
  };
}

function toParameter(pattern: Pattern): Parameter {
  const optional = pattern.type === 'AssignmentPattern';
  const binding = optional ? pattern.left : pattern;
  return {
    name: nameOf(binding),
    type: binding === pattern && pattern.type === 'Identifier' ? undefined : literalType(pattern),
    optional,
  };
}

/** Whether a function's own code has such a node. A function or class inside it has a `this` and `arguments` of its own. */
function contains(body: AnyNode, matches: (node: AnyNode) => boolean): boolean {
  let found = false;
  walk(body, (node) => {
    found ||= matches(node);
    return !found && !/^(Function(Expression|Declaration)|ClassBody)$/.test(node.type);
  });
  return found;
}

export function isClassSyntax(fn: Producer): boolean {
  return sourceOf(fn).startsWith('class');
}

const CONVERTERS: readonly Producer[] = [String, Number, Boolean, BigInt, Symbol];
const usesThis = new WeakMap<Producer, boolean>();

/** Whether a producer is meant for `new`. Others are factory functions, and are called. */
export function isConstructor(fn: Producer): boolean {
  const prototype = prototypeOf(fn);
  const source = sourceOf(fn);
  if (source.startsWith('class')) return prototype !== undefined;
  if (CONVERTERS.includes(fn)) return false;
  if (!prototype || (prototype.constructor !== fn && /^(async|function\s*\*|\*)/.test(source))) return false;
  if (source.endsWith('{ [native code] }') || methodNames(prototype).length > 0) return true;
  if (!usesThis.has(fn)) usesThis.set(fn, /\bthis\b|\btarget\b/.test(source) && refersToInstance(fn));
  return usesThis.get(fn) === true;
}

function refersToInstance(fn: Producer): boolean {
  const isInstance = (node: AnyNode): boolean =>
    node.type === 'ThisExpression' || (node.type === 'MetaProperty' && node.meta.name === 'new');
  const node = parseFunction(fn);
  return !node || contains(node.body, isInstance);
}
