// The counterparts of the Java classes that bean files commonly name. Each constructor is a factory function.
import { randomUUID } from 'node:crypto';
import { EOL } from 'node:os';
import { isPlainObject } from '../../core/runtime/objects.js';
import { SYSTEM_PROPERTIES } from '../../core/runtime/system-properties.js';
import { parseDecimal, parseInteger } from '../conversion/scalars.js';

type Entry = [unknown, unknown];

/** Java's collections are constructed from another collection, or from a capacity, which means nothing here. */
function itemsOf(from: unknown): unknown[] {
  if (isPlainObject(from)) return Object.entries(from);
  return Array.isArray(from) || from instanceof Set || from instanceof Map ? [...(from as Iterable<unknown>)] : [];
}

function naturalOrder(a: unknown, b: unknown): number {
  return (a as string) < (b as string) ? -1 : Number((a as string) > (b as string));
}

const list = (from?: unknown): unknown[] => itemsOf(from);
const set = (from?: unknown): Set<unknown> => new Set(itemsOf(from));
const map = (from?: unknown): Map<unknown, unknown> => new Map(itemsOf(from) as Entry[]);
const sortedSet = (from?: unknown): Set<unknown> => new Set(itemsOf(from).sort(naturalOrder));
const sortedMap = (from?: unknown): Map<unknown, unknown> =>
  new Map((itemsOf(from) as Entry[]).sort(([a], [b]) => naturalOrder(a, b)));

function wrapper(parse: (text: string) => unknown, parserName: string, constants: object): object {
  const valueOf = (value: unknown): unknown => parse(String(value));
  return Object.assign((value: unknown) => valueOf(value), { valueOf, [parserName]: valueOf }, constants);
}

function integer(bits: number, parserName: string): object {
  // No number holds the ends of Java's long, so the nearest that are exact stand in.
  const MAX_VALUE = Math.min(2 ** (bits - 1) - 1, Number.MAX_SAFE_INTEGER);
  const MIN_VALUE = Math.max(-(2 ** (bits - 1)), Number.MIN_SAFE_INTEGER);
  return wrapper((text) => parseInteger(text, bits), parserName, { MAX_VALUE, MIN_VALUE });
}

const { MAX_VALUE, MIN_VALUE, POSITIVE_INFINITY, NEGATIVE_INFINITY } = Number;
const DECIMAL_CONSTANTS = { MAX_VALUE, MIN_VALUE, POSITIVE_INFINITY, NEGATIVE_INFINITY, NaN };

const LANG: Record<string, unknown> = {
  Object,
  String: Object.assign((text = '') => text, {
    valueOf: String,
    join: (separator: string, ...items: unknown[]) =>
      items
        .flatMap((item) => (typeof item === 'object' ? itemsOf(item) : item))
        .map(String)
        .join(separator),
  }),
  Byte: integer(8, 'parseByte'),
  Short: integer(16, 'parseShort'),
  Integer: integer(32, 'parseInt'),
  Long: integer(64, 'parseLong'),
  Float: wrapper(parseDecimal, 'parseFloat', DECIMAL_CONSTANTS),
  Double: wrapper(parseDecimal, 'parseDouble', DECIMAL_CONSTANTS),
  Boolean: wrapper((text) => text.toLowerCase() === 'true', 'parseBoolean', { TRUE: true, FALSE: false }),
  Math: Object.assign(Object.defineProperties({}, Object.getOwnPropertyDescriptors(Math)), {
    signum: Math.sign,
    toRadians: (degrees: number) => (degrees / 180) * Math.PI,
    toDegrees: (radians: number) => (radians * 180) / Math.PI,
    floorDiv: (a: number, b: number) => Math.floor(a / b),
    floorMod: (a: number, b: number) => a - Math.floor(a / b) * b,
  }),
  System: {
    currentTimeMillis: () => Date.now(),
    lineSeparator: () => EOL,
    getProperty: (key: string, fallback: string | null = null) => SYSTEM_PROPERTIES.get(key)?.() ?? fallback,
    getenv: (name?: string) =>
      name === undefined ? new Map(Object.entries(process.env)) : (process.env[name] ?? null),
  },
  Exception: Error,
  RuntimeException: Error,
  Throwable: Error,
};

const UTIL: Record<string, unknown> = {
  ArrayList: list,
  LinkedList: list,
  Vector: list,
  ArrayDeque: list,
  'concurrent.CopyOnWriteArrayList': list,
  HashSet: set,
  LinkedHashSet: set,
  'concurrent.CopyOnWriteArraySet': set,
  TreeSet: sortedSet,
  HashMap: map,
  LinkedHashMap: map,
  Hashtable: map,
  'concurrent.ConcurrentHashMap': map,
  TreeMap: sortedMap,
  Properties: (defaults?: unknown): object => Object.fromEntries(itemsOf(defaults) as [string, unknown][]),
  Arrays: { asList: (...items: unknown[]) => (items.length === 1 && Array.isArray(items[0]) ? list(items[0]) : items) },
  Collections: {
    emptyList: list,
    emptySet: set,
    emptyMap: map,
    singletonList: (item: unknown) => [item],
    singleton: (item: unknown) => new Set([item]),
    singletonMap: (key: unknown, value: unknown) => new Map([[key, value]]),
    unmodifiableList: (from: unknown) => Object.freeze(list(from)),
  },
  Date,
  UUID: { randomUUID: () => randomUUID() },
  'regex.Pattern': { compile: (pattern: string) => new RegExp(pattern) },
};

export const JAVA_CLASSES: ReadonlyMap<string, unknown> = new Map<string, unknown>([
  ...Object.entries(LANG).map(([name, value]) => [`java.lang.${name}`, value] as const),
  ...Object.entries(UTIL).map(([name, value]) => [`java.util.${name}`, value] as const),
  ['java.math.BigInteger', BigInt],
  ['java.net.URL', URL],
  ['java.net.URI', URL],
]);
