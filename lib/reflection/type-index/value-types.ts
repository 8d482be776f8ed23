import { isProducer } from '../../core/runtime/objects.js';
import { advisory, tableTypeOf, withDeclaration } from '../conversion/type-parts.js';
import { BIGINT, BOOLEAN, NUMBER, STRING, typeOfClass, UNKNOWN, type ValueType } from '../conversion/value-type.js';
import type { BeanType } from '../types/token.js';
import type { Assignability } from './assignability.js';
import {
  isDeclaredApart,
  isGlobal,
  isNamed,
  substitute,
  type Declarations,
  type Layer,
  type Layers,
} from './declarations.js';
import type { NamedType, OtherType, TypeReference } from './index-format.js';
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

const NULLABLE = { nullable: true };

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
    private readonly assignability: Assignability,
  ) {}

  of(type: TypeReference | undefined, depth = 0): ValueType {
    if (!type || depth > DEEPEST) return UNKNOWN;
    const declared = this.declarations.alternativesOf(type);
    const alternatives = declared.filter((each) => !isAbsence(each));
    const [only, other] = alternatives;
    if (!only) return UNKNOWN;
    const name = describeType(other ? { anyOf: alternatives } : only);
    const mismatch = (types: readonly BeanType[]) => this.assignability.mismatch(alternatives, types);
    const constants = new Map(alternatives.flatMap((each) => this.#constantsOf(each) ?? []));
    const parts = alternatives.filter((each) => !this.#constantsOf(each)).map((each) => this.#single(each, depth));
    if (constants.size > 0) parts.push({ kind: 'choice', constants });
    const [first = UNKNOWN] = parts;
    const whole: ValueType = parts.length > 1 ? { kind: 'union', alternatives: parts } : first;
    // Empty text, which is also what YAML's null comes to, can only mean null here.
    const isNullable = declared.includes('null') && (whole === NUMBER || whole === BIGINT || whole === BOOLEAN);
    return withDeclaration(isNullable ? { ...whole, ...NULLABLE } : whole, { name, mismatch });
  }

  /** Whether it is a date, a URL or the like, which no bean is chosen by. */
  isMadeFromText(type: NamedType): boolean {
    return BY_NAME.has(this.tokens.nameKey(type));
  }

  /** A member of an enum is known by its name, and by its value. */
  #constantsOf(type: TypeReference): [string, unknown][] | undefined {
    if (typeof type === 'object' && 'literal' in type)
      return [String(type.literal), ...('member' in type ? [type.member] : [])].map((text) => [text, type.literal]);
    const declaration = isNamed(type) ? this.declarations.of(type) : undefined;
    if (declaration?.kind !== 'enum' || !declaration.values) return undefined;
    const members = Object.entries(declaration.values);
    return [...members.map(([, value]): [string, unknown] => [String(value), value]), ...members];
  }

  #single(type: TypeReference, depth: number): ValueType {
    const primitive = this.declarations.primitiveBehind(type);
    if (typeof primitive === 'string') return PRIMITIVES[primitive] ?? UNKNOWN;
    if (typeof type === 'string') return UNKNOWN;
    const inner = (argument: TypeReference | undefined) => this.of(argument, depth + 1);
    if ('tuple' in type) return { kind: 'array', items: type.tuple.map(inner), element: type.rest && inner(type.rest) };
    if ('text' in type) return kindOfOther(type);
    if (!isNamed(type)) return this.#object(type);
    const [first, second] = type.arguments ?? [];
    const collection = collectionOf(type);
    if (collection === 'map') return { kind: 'map', keys: inner(first), values: inner(second) };
    if (collection === 'record') return { kind: 'object', values: inner(second) };
    if (collection) return { kind: collection, element: inner(first) };
    const known = BY_NAME.get(this.tokens.nameKey(type));
    const kind = this.declarations.of(type)?.kind;
    return known ?? (kind === 'class' || kind === 'enum' ? this.#loadedLater(type, kind) : this.#object(type));
  }

  #loadedLater(type: NamedType, kind: 'class' | 'enum'): ValueType {
    const load = (): ValueType | undefined => {
      const value = this.values.of(type);
      if (value && (isProducer(value) || typeof value === 'object')) return typeOfClass(value);
      return kind === 'class' ? { kind: 'object', behaviour: describeType(type) } : undefined;
    };
    return {
      kind: 'unloaded',
      load,
      members: () => tableTypeOf(this.#object(type)),
      isAdvisory: isDeclaredApart(type),
    };
  }

  #object(type: TypeReference): ValueType {
    const key = this.tokens.keyOf(type);
    const known = this.#objects.get(key);
    if (known) return known;
    const { layers, isComplete } = this.declarations.layersOf(type);
    if (layers.length === 0) return isNamed(type) && type.is ? kindOfOther({ text: type.name, is: type.is }) : UNKNOWN;
    const indexed = layers.find(({ members }) => members.values);
    let fields: Map<string, ValueType | undefined> | undefined;
    const readFields = () => (fields ??= this.#fieldsOf(layers));
    const made: ValueType & { values?: ValueType } = {
      kind: 'object',
      // Most types that a package's options lead to are never given a value.
      get fields() {
        return readFields();
      },
      behaviour: hasBehaviour({ layers, isComplete }) ? describeType(type) : undefined,
      isComplete,
      isAdvisory: layers.every(({ isAdvisory }) => isAdvisory),
    };
    // Kept before the type of its values is known, since that may be the same.
    this.#objects.set(key, made);
    if (indexed?.members.values) made.values = this.of(substitute(indexed.members.values, indexed.bound), 1);
    return made;
  }

  #fieldsOf(layers: readonly Layer[]): Map<string, ValueType | undefined> {
    const fields = new Map<string, ValueType | undefined>();
    for (const { members, bound, isAdvisory } of layers.toReversed()) {
      const methods = Object.keys(members.methods ?? {}).map((name) => [name, { type: FUNCTION }] as const);
      for (const [name, field] of [...methods, ...Object.entries(members.fields ?? {})]) {
        const type = this.of(field.type && substitute(field.type, bound));
        fields.set(name, isAdvisory ? advisory(type) : type);
      }
    }
    return fields;
  }
}

const FUNCTION: TypeReference = { text: 'function', is: 'function' };

function kindOfOther({ text, is }: OtherType): ValueType {
  if (is === 'object') return { kind: 'object', behaviour: text, isAdvisory: true };
  return is ? { kind: is, isAdvisory: true } : UNKNOWN;
}

function hasBehaviour({ layers }: Layers): boolean {
  const isFunction = (type: TypeReference | undefined): boolean =>
    typeof type === 'object' && 'text' in type && (type.is === 'function' || type.text.includes('=>'));
  return layers.some(
    ({ members: { fields = {}, methods = {} } }) =>
      Object.values(methods).some(({ optional }) => !optional) ||
      Object.values(fields).some(({ optional, type }) => !optional && isFunction(type)),
  );
}
