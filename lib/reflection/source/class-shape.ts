import type { AnyNode, ClassExpression, MemberExpression, PropertyDefinition } from 'acorn';
import { isProducer, type Producer } from '../../core/runtime/objects.js';
import type { ValueType } from '../conversion/value-type.js';
import { literalType, parseFunction, walk } from './function-source.js';
import { constructorOf, signatureOfNode } from './signature.js';

/** What a class's source tells of its instances' fields, before any instance exists. */
export interface ClassShape {
  /** Each field that it mentions (private ones with their `#`), and the type that it is certain to start with. */
  readonly fields: ReadonlyMap<string, ValueType | undefined>;
  /** The fields that start with a value whose type only an instance shows. */
  readonly computed: ReadonlySet<string>;
  /** Whether an instance is certain to have no other field. */
  readonly closed: boolean;
}

const OPEN: ClassShape = { fields: new Map(), computed: new Set(), closed: false };
const EMPTY: ClassShape = { fields: new Map(), computed: new Set(), closed: true };

const shapes = new WeakMap<Producer, ClassShape>();

export function shapeOf(type: Producer): ClassShape {
  let shape = shapes.get(type);
  if (!shape) shapes.set(type, (shape = readShape(type)));
  return shape;
}

function readShape(type: Producer): ClassShape {
  const node = parseFunction(type);
  if (node?.type !== 'ClassExpression') return OPEN;
  const parent: unknown = Object.getPrototypeOf(type);
  const inherited = node.superClass && isProducer(parent) ? shapeOf(parent) : EMPTY;
  return new ShapeReader(inherited).read(node);
}

class ShapeReader {
  readonly #fields: Map<string, ValueType | undefined>;
  readonly #computed: Set<string>;
  #closed: boolean;

  constructor(inherited: ClassShape) {
    this.#fields = new Map(inherited.fields);
    this.#computed = new Set(inherited.computed);
    this.#closed = inherited.closed;
  }

  read(node: ClassExpression): ClassShape {
    const members = node.body.body.filter((member) => member.type !== 'StaticBlock').filter((member) => !member.static);
    for (const member of members) if (member.type === 'PropertyDefinition') this.#readField(member);
    const constructor = constructorOf(node);
    if (constructor) {
      const { parameters } = signatureOfNode(constructor);
      const parameterType = (name: string) => parameters.find((parameter) => parameter.name === name)?.type;
      this.#readConstruction(constructor.body, (value) =>
        value.type === 'Identifier' ? parameterType(value.name) : literalType(value),
      );
    }
    for (const member of members) this.#noteMentions(member);
    return { fields: this.#fields, computed: this.#computed, closed: this.#closed };
  }

  #readField(field: PropertyDefinition): void {
    const name = nameOf(field.key, field.computed);
    if (name === undefined) this.#closed = false;
    else {
      this.#fields.delete(name);
      this.#computed.delete(name);
      if (field.value) this.#assign(name, field.value, literalType(field.value));
    }
    if (field.value && !field.value.type.endsWith('FunctionExpression'))
      this.#readConstruction(field.value, literalType);
  }

  /** Follows code that runs during construction. Any use of `this` but `this.name` could add fields unseen. */
  #readConstruction(code: AnyNode, typeOf: (value: AnyNode) => ValueType | undefined): void {
    walk(code, (node, ancestors) => {
      if (node.type === 'ReturnStatement' && node.argument) this.#closed = false;
      if (node.type === 'Super' && ancestors.at(-1)?.type === 'MemberExpression') this.#closed = false;
      if (node.type !== 'ThisExpression') return true;
      const [user, access] = [ancestors.at(-2), ancestors.at(-1)];
      const defined = access && fieldDefinedBy(access);
      if (defined !== undefined) this.#computed.add(defined);
      const name = access?.type === 'MemberExpression' ? fieldAccessed(access) : undefined;
      if (name === undefined || (user?.type === 'CallExpression' && user.callee === access)) this.#closed = false;
      else if (user?.type === 'AssignmentExpression' && user.left === access)
        this.#assign(name, user.right, typeOf(user.right));
      return true;
    });
  }

  #assign(name: string, value: AnyNode, type: ValueType | undefined): void {
    const agrees = !this.#fields.has(name) || this.#fields.get(name)?.kind === type?.kind;
    this.#fields.set(name, agrees ? type : undefined);
    if (!agrees || (!type && !isAbsence(value))) this.#computed.add(name);
  }

  #noteMentions(member: AnyNode): void {
    walk(member, (node) => {
      const declared = node.type === 'PropertyDefinition' ? nameOf(node.key, node.computed) : undefined;
      const name = node.type === 'MemberExpression' ? fieldAccessed(node) : declared;
      if (name !== undefined && !this.#fields.has(name)) this.#fields.set(name, undefined);
      return true;
    });
  }
}

function isAbsence(value: AnyNode): boolean {
  return value.type === 'Literal' ? value.raw === 'null' : value.type === 'Identifier' && value.name === 'undefined';
}

function fieldAccessed(access: MemberExpression): string | undefined {
  return access.object.type === 'ThisExpression' ? nameOf(access.property, access.computed) : undefined;
}

/** A compiler may turn a field with an initial value into `defineField(this, 'name', value)`. */
function fieldDefinedBy(call: AnyNode): string | undefined {
  const [, key, value] = call.type === 'CallExpression' ? call.arguments : [];
  return value && key?.type === 'Literal' && typeof key.value === 'string' ? key.value : undefined;
}

function nameOf(key: AnyNode, computed: boolean): string | undefined {
  if (key.type === 'PrivateIdentifier') return `#${key.name}`;
  if (key.type === 'Literal') return String(key.value);
  return key.type === 'Identifier' && !computed ? key.name : undefined;
}
