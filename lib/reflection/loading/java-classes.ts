// The counterparts of the Java classes that bean files commonly name. Each constructor is a factory function.
import { randomUUID } from 'node:crypto';
import { EOL } from 'node:os';
import { isPlainObject } from '../../core/runtime/objects.js';
import { SYSTEM_PROPERTIES } from '../../core/runtime/system-properties.js';
import { javaPattern } from '../../core/text/java-pattern.js';
import { booleanWrapper, decimalWrapper, integerWrapper } from './java-wrappers.js';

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

/** What `toString()` gives in Java: `[1, 2]`, `{a=1}`. */
function textOf(value: unknown): string {
  if (Array.isArray(value) || value instanceof Set) return `[${itemsOf(value).map(textOf).join(', ')}]`;
  if (!(value instanceof Map)) return String(value);
  return `{${Array.from(value, (entry) => entry.map(textOf).join('=')).join(', ')}}`;
}

/** Java's `Pattern.CASE_INSENSITIVE` and its kin, with their letters. */
const PATTERN_FLAGS = {
  CASE_INSENSITIVE: [2, 'i'],
  MULTILINE: [8, 'm'],
  DOTALL: [32, 's'],
  UNICODE_CASE: [64, 'u'],
} as const;

function compilePattern(pattern: string, bits?: number): RegExp {
  const flags = Object.values(PATTERN_FLAGS).filter(([bit]) => ((bits ?? 0) & bit) !== 0);
  if (flags.reduce((sum, [bit]) => sum + bit, 0) !== (bits ?? 0))
    throw new Error('Not all of these flags are supported.');
  return javaPattern(flags.length > 0 ? `(?${flags.map(([, letter]) => letter).join('')})${pattern}` : pattern);
}

const LANG: Record<string, unknown> = {
  Object,
  String: Object.assign((text = '') => text, {
    valueOf: textOf,
    toString: () => 'class java.lang.String',
    join: (separator: string, ...items: unknown[]) =>
      items
        .flatMap((item) => (typeof item === 'object' ? itemsOf(item) : item))
        .map(String)
        .join(separator),
  }),
  Byte: integerWrapper('Byte', 8, 'parseByte'),
  Short: integerWrapper('Short', 16, 'parseShort'),
  Integer: integerWrapper('Integer', 32, 'parseInt'),
  Long: integerWrapper('Long', 64, 'parseLong'),
  Float: decimalWrapper('Float'),
  Double: decimalWrapper('Double'),
  Boolean: booleanWrapper(),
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
  'regex.Pattern': {
    compile: compilePattern,
    ...Object.fromEntries(Object.entries(PATTERN_FLAGS).map(([name, [bit]]) => [name, bit])),
  },
};

export const JAVA_CLASSES: ReadonlyMap<string, unknown> = new Map<string, unknown>([
  ...Object.entries(LANG).map(([name, value]) => [`java.lang.${name}`, value] as const),
  ...Object.entries(UTIL).map(([name, value]) => [`java.util.${name}`, value] as const),
  ['java.math.BigInteger', BigInt],
  ['java.net.URL', URL],
  ['java.net.URI', URL],
]);
