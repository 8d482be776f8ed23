import type { Source } from '../core/places/source.js';
import { isPlainObject } from '../core/runtime/objects.js';

/** A named set of properties. The environment asks its sources in order, and the first value wins. */
export interface PropertySource {
  readonly name: string;
  /** Gives nothing for a key that it does not have. */
  getProperty(key: string): string | undefined;
  /** Lets a missing key be reported with near matches. */
  getPropertyNames?(): Iterable<string>;
  /** Lets errors say where a value was written. */
  getPropertySource?(key: string): Source | undefined;
  /** @internal Whether it comes first even for a configurer that puts its own files before the environment. */
  readonly winsOverLocalFiles?: boolean;
}

/** A property as a file holds it. */
export interface PropertyEntry {
  readonly key: string;
  readonly value: string;
  readonly source?: Source;
}

/** Properties held in memory. Nested objects become dotted keys, and a list becomes `key[0]`, `key[1]` and `key`. */
export class MapPropertySource implements PropertySource {
  readonly #entries = new Map<string, PropertyEntry>();

  constructor(
    readonly name: string,
    properties: Readonly<Record<string, unknown>> | ReadonlyMap<string, unknown> = {},
  ) {
    for (const entry of flatten('', properties)) this.#entries.set(entry.key, entry);
  }

  /** @internal Of entries with one key, the last wins. */
  static of(name: string, entries: Iterable<PropertyEntry>): MapPropertySource {
    const source = new MapPropertySource(name);
    for (const entry of entries) source.#entries.set(entry.key, entry);
    return source;
  }

  getProperty(key: string): string | undefined {
    return this.#entries.get(key)?.value;
  }

  getPropertyNames(): Iterable<string> {
    return this.#entries.keys();
  }

  getPropertySource(key: string): Source | undefined {
    return this.#entries.get(key)?.source;
  }
}

export function flatten(key: string, value: unknown): PropertyEntry[] {
  if (value === undefined || value === null) return [];
  if (Array.isArray(value)) {
    const items = value.flatMap((item, index) => flatten(`${key}[${index}]`, item));
    return [...items, ...joinedList(key, items, value.length)];
  }
  const pairs =
    value instanceof Map ? [...(value as Map<unknown, unknown>)] : isPlainObject(value) && Object.entries(value);
  if (pairs) return pairs.flatMap(([name, item]) => flatten(childKey(key, String(name)), item));
  return [{ key, value: value instanceof Date ? value.toISOString() : (value as { toString(): string }).toString() }];
}

export function childKey(parent: string, name: string): string {
  return parent === '' || name.startsWith('[') ? parent + name : `${parent}.${name}`;
}

/** A list of plain values also answers to its own key, with commas between them, which converts back to a list. */
export function joinedList(key: string, items: readonly PropertyEntry[], length: number): PropertyEntry[] {
  const isFlat = items.length === length && items.every((item, index) => item.key === `${key}[${index}]`);
  // An item with a comma in it would come back as two.
  if (!isFlat || items.some(({ value }) => value.includes(','))) return [];
  return [{ key, value: items.map(({ value }) => value).join(','), source: items[0]?.source }];
}
