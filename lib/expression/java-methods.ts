// Java's common methods. Where JavaScript has one of the same name, Java's meaning wins, so that Spring's files keep theirs.
import { javaPattern } from '../core/text/java-pattern.js';
import { plural } from '../core/text/words.js';
import { javaGettersOf } from './java-urls.js';
import { compare, entriesIn, equal, isNumeric, itemsIn, javaText } from './values.js';

type Methods<T> = Readonly<Record<string, (self: T, ...args: never[]) => unknown>>;

export function checkIndex(index: unknown, length: number, mayBeEnd = false): number {
  if (typeof index === 'number' && Number.isInteger(index) && index >= 0 && index < length + Number(mayBeEnd))
    return index;
  throw new Error(
    `There is no position ${typeof index === 'number' ? index : 'of that kind'} among ${plural(length, 'item')}.`,
  );
}

function slice(self: string | unknown[], from: number, to = self.length): unknown {
  return self.slice(checkIndex(from, checkIndex(to, self.length, true), true), to);
}

/** `$1` is a group and a backslash protects the next character, as in Java. */
function replacement(text: string): string {
  return text.replace(
    /\\(.)|\$0|\$\{(\w+)\}/gs,
    (_, escaped?: string, name?: string) => escaped?.replace('$', '$$$$') ?? (name ? `$<${name}>` : '$&'),
  );
}

function replace(self: string, pattern: RegExp, by: string): string {
  const groups = (new RegExp(`${pattern.source}|`, pattern.flags).exec('')?.length ?? 1) - 1;
  // JavaScript would leave it in the result as text.
  const isStray = (reference: string): boolean =>
    reference.startsWith('$') && !reference.endsWith('{') && !(parseInt(reference.slice(1), 10) <= groups);
  if (by.match(/\\.|\$.?/gs)?.some(isStray) && self.search(pattern) !== -1)
    throw new Error("A '$' in the replacement names no group. For the sign itself, put a backslash before it.");
  return self.replace(pattern, replacement(by));
}

function split(self: string, pattern: string, limit = 0): string[] {
  const pieces: string[] = [];
  let start = 0;
  for (const { 0: separator, index } of self.matchAll(javaPattern(pattern, 'g'))) {
    if (limit > 0 && pieces.length === limit - 1) break;
    if (index === 0 && separator === '') continue;
    pieces.push(self.slice(start, index));
    start = index + separator.length;
  }
  if (pieces.length === 0) return [self];
  pieces.push(self.slice(start));
  while (limit === 0 && pieces.at(-1) === '') pieces.pop();
  return pieces;
}

/** Where Java takes a character, a number is its code. */
function asText(part: string | number): string {
  return typeof part === 'number' ? String.fromCodePoint(part) : part;
}

const TEXT: Methods<string> = {
  length: (self) => self.length,
  isEmpty: (self) => self === '',
  isBlank: (self) => self.trim() === '',
  contains: (self, part: string) => self.includes(part),
  equalsIgnoreCase: (self, other: unknown) => typeof other === 'string' && self.toLowerCase() === other.toLowerCase(),
  charAt: (self, index: number) => self.charAt(checkIndex(index, self.length)),
  substring: slice,
  strip: (self) => self.trim(),
  trim: (self) => self.replace(/^[\0- ]+|(?<![\0- ])[\0- ]+$/g, ''),
  indexOf: (self, part: string | number, from?: number) => self.indexOf(asText(part), from),
  lastIndexOf: (self, part: string | number, from?: number) =>
    (from ?? 0) < 0 ? -1 : self.lastIndexOf(asText(part), from),
  toCharArray: (self) => self.split(''),
  matches: (self, pattern: string) => javaPattern(pattern, '', true).test(self),
  replace: (self, part: string, by: string) => self.replaceAll(part, () => by),
  replaceAll: (self, pattern: string, by: string) => replace(self, javaPattern(pattern, 'g'), by),
  replaceFirst: (self, pattern: string, by: string) => replace(self, javaPattern(pattern), by),
  split,
  compareTo(self, other: string) {
    const differing = self.split('').findIndex((character, index) => character !== other[index]);
    return differing === -1 || differing >= other.length
      ? self.length - other.length
      : self.charCodeAt(differing) - other.charCodeAt(differing);
  },
};

const NUMBER: Methods<number | bigint> = {
  intValue(self) {
    // Java would wrap a long around, and cut a double off. Which of the two this is, is not known.
    if (Math.abs(Number(self) + 0.5) > 2 ** 31) throw new Error('The number does not fit an int.');
    return Math.trunc(Number(self));
  },
  longValue: (self) => Math.trunc(Number(self)),
  doubleValue: Number,
  floatValue: Number,
  compareTo: compare,
};

const COLLECTION: Methods<unknown[]> = {
  size: (self) => self.length,
  isEmpty: (self) => self.length === 0,
  contains: (self, wanted: unknown) => self.some((item) => equal(item, wanted)),
  containsAll: (self, wanted: Iterable<unknown>) => [...wanted].every((one) => self.some((item) => equal(item, one))),
  indexOf: (self, wanted: unknown) => self.findIndex((item) => equal(item, wanted)),
  get: (self, index: number) => self[checkIndex(index, self.length)],
  getFirst: (self) => self[checkIndex(0, self.length)],
  getLast: (self) => self[checkIndex(self.length - 1, self.length)],
  subList: slice,
  toArray: (self) => [...self],
  toString: javaText,
};

const getOrDefault = (self: ReadonlyMap<unknown, unknown>, key: unknown, fallback: unknown = null): unknown =>
  self.get(key) ?? fallback;

const MAP: Methods<ReadonlyMap<unknown, unknown>> = {
  size: (self) => self.size,
  isEmpty: (self) => self.size === 0,
  containsKey: (self, key: unknown) => self.has(key),
  containsValue: (self, wanted: unknown) => [...self.values()].some((value) => equal(value, wanted)),
  get: getOrDefault,
  getOrDefault,
  getProperty: getOrDefault,
  keySet: (self) => new Set(self.keys()),
  stringPropertyNames: (self) => new Set(self.keys()),
  values: (self) => [...self.values()],
  entrySet: (self) => Array.from(self, ([key, value]) => ({ key, value })),
  toString: javaText,
};

/** The methods that Java gives a value, each bound to it. */
export function javaMethodsOf(value: unknown): ReadonlyMap<string, (...args: unknown[]) => unknown> {
  const bind = <T>(methods: Methods<T>, self: T) =>
    new Map(
      Object.entries(methods).map(([name, method]) => [
        name,
        (...args: unknown[]) => method(self, ...(args as never[])),
      ]),
    );
  if (typeof value === 'string') return bind(TEXT, value);
  if (isNumeric(value)) return bind(NUMBER, value);
  if (value instanceof URL) return bind(javaGettersOf(value), value);
  const items = itemsIn(value);
  if (items) return bind(COLLECTION, items);
  const entries = entriesIn(value);
  return entries ? bind(MAP, entries) : new Map();
}
