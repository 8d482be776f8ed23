// Whether the source of a class proves that each new instance has the same data. Instances cannot show that, since two
// tosses of a coin or two looks at the clock may agree. Whatever is not understood here counts as varying.
import type { AnyNode, ClassExpression, Function as FunctionNode } from 'acorn';
import { prototypeChain, type Class, type Producer } from '../../core/runtime/objects.js';
import { parseFunction, walk } from './function-source.js';

/** How an instance comes about, and which of its fields count. */
export interface Construction {
  readonly type: Class;
  /** What gives the instance, unless that is `new type()`. */
  readonly factory: Producer | undefined;
  /** The setters and the init methods that are called on it. */
  readonly callbacks: readonly Producer[];
  readonly isData: (field: string) => boolean;
  /** Whether the value of the field is known to be that of a constant argument. */
  readonly isGiven: (field: string) => boolean;
}

/** With constant arguments, each of these gives constant data. */
const CONTAINERS = ['Object', 'Array', 'Map', 'Set', 'Date', 'URL'];

/** What TypeScript, esbuild, Babel and SWC make of fields and their decorators. */
const COMPILER_HELPER = /^(__runInitializers|__publicField|__name|_defineProperty|_define_property)\d*$/;

export function hasConstantData(construction: Construction): boolean {
  const { type, factory, callbacks } = construction;
  const isConstant = (code: Producer): boolean => {
    const node = parseFunction(code);
    if (!node) return CONTAINERS.includes(code.name);
    return node.type === 'ClassExpression' ? isConstantClass(node, construction) : isConstantBody(node, construction);
  };
  const classes = prototypeChain(type).filter((link) => Object.hasOwn(link, 'prototype')) as Class[];
  return [...classes, ...callbacks].every(isConstant) && (!factory || isConstantFactory(factory, construction));
}

function isConstantClass({ body }: ClassExpression, construction: Construction): boolean {
  return body.body.every((member) => {
    if (member.type === 'StaticBlock' || member.static) return true;
    if (member.type === 'MethodDefinition')
      return member.kind !== 'constructor' || isConstantBody(member.value, construction);
    return !member.value || new Reading(construction).assigns(nameOf(member.key, member.computed), member.value);
  });
}

function isConstantBody(code: FunctionNode, construction: Construction): boolean {
  const reading = new Reading(construction, code);
  // A statement that neither reaches the instance nor skips what follows, such as one that logs, sets no data.
  return statementsOf(code).every(
    (statement) => !contains(statement, /^(ThisExpression|Super|ReturnStatement)$/) || reading.isConstant(statement),
  );
}

/** It has to do nothing but give a literal, or a new instance, whose class answers for what it is passed. */
function isConstantFactory(factory: Producer, construction: Construction): boolean {
  const code = parseFunction(factory);
  if (!code || code.type === 'ClassExpression') return false;
  const [first] = statementsOf(code);
  const result = first?.type === 'ReturnStatement' ? first.argument : first;
  const reading = new Reading(construction, code);
  if (result?.type === 'NewExpression') return result.callee.type === 'Identifier' && reading.passes(result.arguments);
  return /^(Object|Array)Expression$/.test(result?.type ?? '') && reading.isConstant(result);
}

/** The expressions of one function, or of the initial value of a field. */
class Reading {
  readonly #locals = new Set<string>();

  constructor(
    private readonly construction: Construction,
    code?: FunctionNode,
  ) {
    const declarations: AnyNode[] = [...(code?.params ?? [])];
    if (code) declarations.push(...nodesOf(code.body).flatMap((node) => ('id' in node && node.id ? node.id : [])));
    for (const node of declarations.flatMap(nodesOf)) if (node.type === 'Identifier') this.#locals.add(node.name);
  }

  assigns(field: string | undefined, value: AnyNode): boolean {
    if (field === undefined) return false;
    if (!this.construction.isData(field) && !contains(value, /^ThisExpression$/)) return true;
    const isArgument = value.type === 'Identifier' && this.#locals.has(value.name);
    return isArgument ? this.construction.isGiven(field) : this.isConstant(value);
  }

  /** A constructor that has a source is read itself. A built-in one makes data of what it is passed. */
  passes(args: readonly AnyNode[]): boolean {
    const { type } = this.construction;
    const isBuiltIn = [Array, Map, Set].some((each) => type === each || type.prototype instanceof each);
    return args.every((node) => !contains(node, /^ThisExpression$/) && (!isBuiltIn || this.isConstant(node)));
  }

  readonly isConstant = (node: AnyNode | null | undefined): boolean => {
    const all = (...nodes: (AnyNode | null)[]): boolean => nodes.every(this.isConstant);
    switch (node?.type) {
      case undefined:
      case 'Literal':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        return true;
      case 'Identifier':
        // By convention, a capital begins the name of a constant or an enum.
        return /^([A-Z]\w|undefined$)/.test(node.name) && !this.#locals.has(node.name);
      case 'MemberExpression': {
        const field = fieldOf(node);
        if (field === undefined) return all(node.object, node.computed ? node.property : null);
        return this.construction.isData(field) && !(field in this.construction.type.prototype);
      }
      case 'AssignmentExpression':
        return node.operator === '=' && this.#assignsField(fieldOf(node.left), node.right);
      case 'CallExpression':
        if (node.callee.type === 'Super') return this.passes(node.arguments);
        return node.callee.type === 'Identifier' && this.#isConstantHelperCall(node.callee.name, node.arguments);
      case 'NewExpression': {
        const name = node.callee.type === 'Identifier' ? node.callee.name : '';
        return CONTAINERS.includes(name) && (name !== 'Date' || node.arguments.length > 0) && all(...node.arguments);
      }
      case 'ExpressionStatement':
        return all(node.expression);
      case 'UnaryExpression':
      case 'SpreadElement':
        return all(node.argument);
      case 'BinaryExpression':
      case 'LogicalExpression':
        return all(node.left, node.right);
      case 'SequenceExpression':
      case 'TemplateLiteral':
        return all(...node.expressions);
      case 'ArrayExpression':
        return all(...node.elements);
      case 'ObjectExpression':
        return all(...node.properties);
      case 'Property':
        return node.kind === 'init' && all(node.computed ? node.key : null, node.value);
      default:
        return false;
    }
  };

  /** A member of the class may be a setter, which runs code of its own. */
  #assignsField(field: string | undefined, value: AnyNode): boolean {
    return field !== undefined && !(field in this.construction.type.prototype) && this.assigns(field, value);
  }

  #isConstantHelperCall(name: string, args: readonly AnyNode[]): boolean {
    const isCompilers = (node: AnyNode): boolean =>
      node.type === 'ThisExpression' || (node.type === 'Identifier' && /^_(init\d*|\w*nitializers)$/.test(node.name));
    return COMPILER_HELPER.test(name) && args.every((node) => isCompilers(node) || this.isConstant(node));
  }
}

function statementsOf({ body }: FunctionNode): readonly AnyNode[] {
  return body.type === 'BlockStatement' ? body.body : [body];
}

/** The name in `this.name`. */
function fieldOf(node: AnyNode): string | undefined {
  const isOwn = node.type === 'MemberExpression' && node.object.type === 'ThisExpression';
  return isOwn ? nameOf(node.property, node.computed) : undefined;
}

function nameOf(key: AnyNode, isComputed: boolean): string | undefined {
  if (key.type === 'Literal') return String(key.value);
  if (key.type === 'PrivateIdentifier') return `#${key.name}`;
  return key.type === 'Identifier' && !isComputed ? key.name : undefined;
}

function contains(root: AnyNode, type: RegExp): boolean {
  return nodesOf(root).some((node) => type.test(node.type));
}

function nodesOf(root: AnyNode): AnyNode[] {
  const nodes: AnyNode[] = [];
  walk(root, (node) => nodes.push(node) > 0);
  return nodes;
}
