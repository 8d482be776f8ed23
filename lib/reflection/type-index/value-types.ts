import { BIGINT, BOOLEAN, NUMBER, STRING, typeOfClass, type ValueType } from '../conversion/value-type.js';
import { isProducer } from '../../core/objects.js';
import { isGlobal, isNamed, substitute, type Declarations, type Layers } from './declarations.js';
import type { NamedType, TypeReference } from './index-format.js';
import type { RuntimeValues } from './runtime-values.js';
import { describeType, type TypeTokens } from './type-tokens.js';

const PRIMITIVES: Partial<Record<string, ValueType>> = {
  string: STRING,
  number: NUMBER,
  bigint: BIGINT,
  boolean: BOOLEAN,
};

const BY_NAME = new Map<string, ValueType>([
  ['#Date', { kind: 'date' }],
  ['#RegExp', { kind: 'regexp' }],
  ['#URL', { kind: 'url' }],
  ['node:url#URL', { kind: 'url' }],
  ['beanwire#FileSystemResource', { kind: 'resource' }],
]);

const COLLECTIONS = new Map<string, 'array' | 'set' | 'map' | 'record'>([
  ['Array', 'array'],
  ['ReadonlyArray', 'array'],
  ['Iterable', 'array'],
  ['Set', 'set'],
  ['ReadonlySet', 'set'],
  ['Map', 'map'],
  ['ReadonlyMap', 'map'],
  ['Record', 'record'],
]);

/** A generic type may nest itself with ever new arguments. */
const DEEPEST = 8;

export function collectionOf(type: TypeReference): 'array' | 'set' | 'map' | 'record' | undefined {
  return isNamed(type) && isGlobal(type) ? COLLECTIONS.get(type.name) : undefined;
}

export function isAbsence(type: TypeReference): boolean {
  return type === 'null' || type === 'undefined';
}

/** Works out what text and collections are converted to for a declared type. */
export class ValueTypes {
  readonly #objects = new Map<string, ValueType>();

  constructor(
    private readonly declarations: Declarations,
    private readonly tokens: TypeTokens,
    private readonly values: RuntimeValues,
  ) {}

  of(type: TypeReference | undefined, depth = 0): ValueType | undefined {
    if (!type || depth > DEEPEST) return undefined;
    const alternatives = this.declarations.alternativesOf(type).filter((each) => !isAbsence(each));
    const constants = alternatives.flatMap((each) => this.#constantsOf(each) ?? []);
    const [other, ...more] = alternatives.filter((each) => !this.#constantsOf(each));
    if (more.length > 0) return undefined;
    const otherwise = other && this.#single(other, depth);
    if (constants.length === 0 || (other && (!otherwise || otherwise.kind === 'string'))) return otherwise;
    return { kind: 'choice', constants: new Map(constants), otherwise };
  }

  /** A member of an enum is known by its name, and by its value. */
  #constantsOf(type: TypeReference): [string, unknown][] | undefined {
    if (typeof type === 'object' && 'literal' in type) return [[String(type.literal), type.literal]];
    const declaration = isNamed(type) ? this.declarations.of(type) : undefined;
    if (declaration?.kind !== 'enum' || !declaration.values) return undefined;
    const members = Object.entries(declaration.values);
    return [...members.map(([, value]): [string, unknown] => [String(value), value]), ...members];
  }

  #single(type: TypeReference, depth: number): ValueType | undefined {
    const primitive = this.declarations.primitiveBehind(type);
    if (typeof primitive === 'string') return PRIMITIVES[primitive];
    if (typeof type === 'string') return undefined;
    if (!isNamed(type)) return this.#object(type, depth);
    const [first, second] = type.arguments ?? [];
    const inner = (argument: TypeReference | undefined) => this.of(argument, depth + 1);
    const collection = collectionOf(type);
    if (collection === 'map') return { kind: 'map', keys: inner(first), values: inner(second) };
    if (collection === 'record') return { kind: 'object', values: inner(second) };
    if (collection) return { kind: collection, element: inner(first) };
    const kind = this.declarations.of(type)?.kind;
    if (kind === 'class' || kind === 'enum') return this.#loadedLater(type, kind);
    return BY_NAME.get(this.tokens.nameKey(type)) ?? this.#object(type, depth);
  }

  #loadedLater(type: NamedType, kind: 'class' | 'enum'): ValueType {
    const load = (): ValueType | undefined => {
      const value = this.values.of(type);
      if (value && (isProducer(value) || typeof value === 'object')) return typeOfClass(value);
      return kind === 'class' ? { kind: 'object', behaviour: describeType(type) } : undefined;
    };
    return { kind: 'unloaded', load };
  }

  #object(type: TypeReference, depth: number): ValueType | undefined {
    const key = this.tokens.keyOf(type);
    const known = this.#objects.get(key);
    if (known) return known;
    const { layers, isComplete } = this.declarations.layersOf(type);
    if (layers.length === 0) return undefined;
    const fields = new Map<string, ValueType | undefined>();
    const behaviour = hasBehaviour({ layers, isComplete }) ? describeType(type) : undefined;
    const made: ValueType = { kind: 'object', fields, behaviour, isComplete };
    // Kept before its fields are known, since one of them may be of the same type.
    this.#objects.set(key, made);
    for (const { members, bound } of layers.toReversed()) {
      for (const name of Object.keys(members.methods ?? {})) fields.set(name, undefined);
      for (const [name, field] of Object.entries(members.fields ?? {}))
        fields.set(name, this.of(field.type && substitute(field.type, bound), depth + 1));
    }
    return made;
  }
}

function hasBehaviour({ layers }: Layers): boolean {
  const isFunction = (type: TypeReference | undefined): boolean =>
    typeof type === 'object' && 'text' in type && type.text.includes('=>');
  return layers.some(
    ({ members: { fields = {}, methods = {} } }) =>
      Object.values(methods).some(({ optional }) => !optional) ||
      Object.values(fields).some(({ optional, type }) => !optional && isFunction(type)),
  );
}
