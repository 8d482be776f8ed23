import { Resource } from '../../core/resources/resource.js';
import { memoizePair } from '../../core/runtime/memoize.js';
import { classOf, isPlainObject, isProducer } from '../../core/runtime/objects.js';
import type { BeanType } from '../types/token.js';

/** What a value is converted to. */
export type ValueType = TypeDeclaration &
  (
    | { readonly kind: 'any' | 'string' | 'date' | 'url' | 'regexp' | 'class' | 'resource' }
    /** Declared, but as something that says nothing about text. */
    | { readonly kind: 'unknown' }
    | { readonly kind: 'function' }
    | ListType
    | MapType
    | ObjectType
    /** An enum or a union of literals, by the text that names each. */
    | { readonly kind: 'choice'; readonly constants: ReadonlyMap<string, unknown> }
    | { readonly kind: 'union'; readonly alternatives: readonly ValueType[] }
    /** A type whose module is imported only if text has to be converted to it. `load` may throw StillLoading. */
    | {
        readonly kind: 'unloaded';
        readonly load: () => ValueType | undefined;
        readonly members?: () => TableType | undefined;
      }
    /** A static field or method, written as a class name, a dot and the member. */
    | { readonly kind: 'member' }
    /** Every file that a list of locations names. */
    | { readonly kind: 'resources' }
    /** `nullable` marks Java's wrapper types, for which empty text is null. */
    | { readonly kind: 'number' | 'decimal' | 'bigint' | 'boolean' | 'character'; readonly nullable?: boolean }
    | { readonly kind: 'integer'; readonly bits: number; readonly nullable?: boolean }
    /** A user's class or enum. `stated` means that the file named it, and so asks for it to be made from the text. */
    | { readonly kind: 'instance'; readonly of: object; readonly stated?: boolean }
  );

/** What a type has beside its kind, where it comes from a declaration. */
export interface TypeDeclaration {
  /** As its author would write it. */
  readonly name?: string;
  /** A declaration file can be narrower than its code, so what does not fit this type is passed on with a warning. */
  readonly isAdvisory?: boolean;
  /** Why a bean of these types cannot be one. It may throw StillLoading. */
  readonly mismatch?: (types: readonly BeanType[]) => Mismatch | undefined;
}

export interface Mismatch {
  /** "has no 'send'" */
  readonly reason: string;
  /** Whether the bean is refused. Otherwise it gets a warning. */
  readonly isCertain: boolean;
}

export interface ListType extends TypeDeclaration {
  readonly kind: 'array' | 'set';
  readonly element?: ValueType;
  /** The types of its first items, as in a tuple. */
  readonly items?: readonly (ValueType | undefined)[];
}

interface Entries extends TypeDeclaration {
  /** The entries that are known by name, each with its type if that is known too. */
  readonly fields?: ReadonlyMap<string, ValueType | undefined>;
  /** The type of all other entries, as in a `Record`. */
  readonly values?: ValueType;
}

export interface MapType extends Entries {
  readonly kind: 'map';
  readonly keys?: ValueType;
}

/** A plain object. */
export interface ObjectType extends Entries {
  readonly kind: 'object';
  /** Whether it is declared to have no other field. */
  readonly isComplete?: boolean;
  /** The name of the type if that has methods, so that neither text nor a Map becomes one. */
  readonly behaviour?: string;
}

export type TableType = MapType | ObjectType;

/** Keeps a value as it is, on purpose. */
export const ANY: ValueType = { kind: 'any' };
export const UNKNOWN: ValueType = { kind: 'unknown' };
export const STRING: ValueType = { kind: 'string' };
export const NUMBER: ValueType = { kind: 'number' };
export const BIGINT: ValueType = { kind: 'bigint' };
export const BOOLEAN: ValueType = { kind: 'boolean' };

const BY_CLASS = new Map<unknown, ValueType>([
  [String, STRING],
  [Number, NUMBER],
  [BigInt, BIGINT],
  [Boolean, BOOLEAN],
  [Array, { kind: 'array' }],
  [Set, { kind: 'set' }],
  [Map, { kind: 'map' }],
  [Object, { kind: 'object' }],
  [Date, { kind: 'date' }],
  [URL, { kind: 'url' }],
  [RegExp, { kind: 'regexp' }],
  [Function, { kind: 'class' }],
  [Resource, { kind: 'resource' }],
]);

export function typeOfClass(type: object, stated = false): ValueType {
  return BY_CLASS.get(type) ?? { kind: 'instance', of: type, stated };
}

/** A declared type wins over the one that a default shows, unless that is the same and tells what is inside too. */
export function preferDeclared(declared: ValueType | undefined, shown: ValueType | undefined): ValueType | undefined {
  return declared && shown ? preferredOf(declared, shown) : (declared ?? shown);
}

const preferredOf = memoizePair((declared: ValueType, shown: ValueType): ValueType => {
  const inside = ['element', 'items', 'fields', 'values'].map((part) => Reflect.get(declared, part) as unknown);
  const tellsInside = inside.some((part) => part !== undefined && (part as ValueType).kind !== 'unknown');
  // Text for a field that starts as a function names another function.
  const isVague = declared.kind === 'unknown' || (declared.kind === 'function' && shown.kind === 'class');
  if (!isVague && (declared.kind !== shown.kind || tellsInside)) return declared;
  const { name, isAdvisory, mismatch } = declared;
  return { ...shown, name: isVague ? undefined : name, isAdvisory, mismatch };
});

export function isKnown(type: ValueType | undefined): type is ValueType {
  return type !== undefined && type.kind !== 'unknown';
}

/** The type in TypeScript's words. */
export function describeValueType(type: ValueType): string {
  if (type.name !== undefined) return type.name;
  if (type.kind === 'union') return [...new Set(type.alternatives.map(describeValueType))].join(' | ');
  if (type.kind === 'choice') return Array.from(type.constants.values(), (each) => JSON.stringify(each)).join(' | ');
  if (type.kind === 'array' && type.element) return `${describeValueType(type.element)}[]`;
  const kind = familyOf(type);
  const named = classOfType(type);
  return isProducer(named) && !/^(string|number|bigint|boolean|object)$/.test(kind) ? named.name : kind;
}

/** The class of the values that a type gives, for choosing a user's converter. */
export function classOfType(type: ValueType): unknown {
  if (type.kind === 'instance') return type.of;
  const kind = familyOf(type);
  return [...BY_CLASS].find(([, known]) => known.kind === kind)?.[0];
}

/** Java's number types are one type here. */
export function familyOf({ kind }: ValueType): ValueType['kind'] {
  return kind === 'integer' || kind === 'decimal' ? 'number' : kind;
}

/** The type that a field's initial value shows. Null and undefined show none. */
export function typeOfValue(value: unknown): ValueType | undefined {
  if (value === null || value === undefined) return undefined;
  if (Array.isArray(value)) return { kind: 'array', element: commonPrimitiveType(value) };
  if (value instanceof Set) return { kind: 'set', element: commonPrimitiveType([...(value as Set<unknown>)]) };
  if (typeof value === 'function') return typeOfClass(Function);
  if (!isPlainObject(value)) return typeOfClass(classOf(value) ?? Object);
  const fields = Object.entries(Object.getOwnPropertyDescriptors(value));
  return { kind: 'object', fields: new Map(fields.map(([name, field]) => [name, commonPrimitiveType([field.value])])) };
}

function commonPrimitiveType(items: readonly unknown[]): ValueType | undefined {
  const [first] = items;
  const isPrimitive = typeof first !== 'object' && typeof first !== 'function';
  return isPrimitive && items.every((item) => typeof item === typeof first) ? typeOfValue(first) : undefined;
}
