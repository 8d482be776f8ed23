import { classOf, isPlainObject } from '../../core/objects.js';
import { Resource } from '../../core/resources/resource.js';

/** What a value is converted to. */
export type ValueType =
  | { readonly kind: 'any' | 'string' | 'date' | 'url' | 'regexp' | 'class' | 'resource' }
  | { readonly kind: 'map'; readonly keys?: ValueType; readonly values?: ValueType }
  | ObjectType
  /** An enum or a union of literals, by the text that names each. */
  | { readonly kind: 'choice'; readonly constants: ReadonlyMap<string, unknown>; readonly otherwise?: ValueType }
  /** A type whose module is imported only if text has to be converted to it. `load` may throw StillLoading. */
  | { readonly kind: 'unloaded'; readonly load: () => ValueType | undefined }
  /** A static field or method, written as a class name, a dot and the member. */
  | { readonly kind: 'member' }
  /** Every file that a list of locations names. */
  | { readonly kind: 'resources' }
  /** `nullable` marks Java's wrapper types, for which empty text is null. */
  | { readonly kind: 'number' | 'decimal' | 'bigint' | 'boolean' | 'character'; readonly nullable?: boolean }
  | { readonly kind: 'integer'; readonly bits: number; readonly nullable?: boolean }
  | { readonly kind: 'array' | 'set'; readonly element?: ValueType }
  /** A user's class or enum. `stated` means that the file named it, and so asks for it to be made from the text. */
  | { readonly kind: 'instance'; readonly of: object; readonly stated?: boolean };

/** A plain object. */
export interface ObjectType {
  readonly kind: 'object';
  /** Those of an options object that are known, each with its type if that is known too. */
  readonly fields?: ReadonlyMap<string, ValueType | undefined>;
  /** Whether it is declared to have no other field. */
  readonly isComplete?: boolean;
  /** The type of all its fields, as in a `Record`. */
  readonly values?: ValueType;
  /** The name of the type if that has methods, so that neither text nor a Map becomes one. */
  readonly behaviour?: string;
}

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
  if (!declared || declared.kind !== shown?.kind) return declared ?? shown;
  const tellsInside = ['element', 'fields', 'values'].some((part) => Reflect.get(declared, part) !== undefined);
  return tellsInside ? declared : shown;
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
