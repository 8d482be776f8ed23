import type { Source } from '../core/places/source.js';
import { isPlainObject } from '../core/runtime/objects.js';
import { isVariableName, listsAmongVariables, listsAround, relaxedKey, variableNames } from './property-keys.js';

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
  /** @internal The entry for a key, in whichever spelling the source allows. */
  findEntry?(key: string): PropertyEntry | undefined;
  /** @internal Whether it gives a list under this key, by index or as a YAML list. */
  hasList?(key: string): boolean;
}

/** A property as a file holds it. */
export interface PropertyEntry {
  readonly key: string;
  readonly value: string;
  readonly source?: Source;
  /** Its number, from 1, in a file that has several. */
  readonly document?: number;
  /** How placeholders in the value are read, if not as Spring reads them. */
  readonly syntax?: 'shell' | 'literal';
  /** Whether it is secret whatever its key is. */
  readonly isSecret?: boolean;
  /** Whether it stands for a whole list, with commas between the items. */
  readonly isList?: boolean;
  /** Whether it is text that has replaced the list of an earlier document, and so answers for its items. */
  readonly replacesList?: boolean;
}

/** How a source matches keys: as they are written, by Spring Boot's relaxed names, or as variables are found. */
export type KeyMatching = 'exact' | 'relaxed' | 'variables';

/** Properties held in memory. Nested objects become dotted keys, and a list becomes `key[0]`, `key[1]` and `key`. */
export class MapPropertySource implements PropertySource {
  readonly #entries = new Map<string, PropertyEntry>();
  #matching: KeyMatching = 'relaxed';
  /** Made at the first key that is not there as it is written. */
  #index: { entries: Map<string, PropertyEntry>; lists: Set<string> } | undefined;

  constructor(
    readonly name: string,
    properties: Readonly<Record<string, unknown>> | ReadonlyMap<string, unknown> = {},
  ) {
    for (const entry of flatten('', properties)) this.#entries.set(entry.key, entry);
  }

  /** @internal Of entries with one key, the last wins. */
  static of(name: string, entries: Iterable<PropertyEntry>, matching: KeyMatching = 'relaxed'): MapPropertySource {
    const source = new MapPropertySource(name);
    source.#matching = matching;
    for (const entry of entries) source.#entries.set(entry.key, entry);
    return source;
  }

  getProperty(key: string): string | undefined {
    return this.#entryOf(key)?.value;
  }

  getPropertyNames(): Iterable<string> {
    return this.#entries.keys();
  }

  getPropertySource(key: string): Source | undefined {
    return this.#entryOf(key)?.source;
  }

  /** @internal */
  findEntry(key: string): PropertyEntry | undefined {
    const entry = this.#entryOf(key);
    if (entry || this.#matching !== 'relaxed' || isVariableName(key)) return entry;
    return this.#indexed().entries.get(relaxedKey(key));
  }

  /** @internal */
  hasList(key: string): boolean {
    const { lists } = this.#indexed();
    if (this.#matching !== 'variables') return lists.has(normalized(key, this.#matching));
    return lists.size > 0 && variableNames(key).some((name) => lists.has(name));
  }

  #entryOf(key: string): PropertyEntry | undefined {
    if (this.#matching !== 'variables') return this.#entries.get(key);
    return this.#entries.get(variableNames(key).find((name) => this.#entries.has(name)) ?? key);
  }

  #indexed(): { entries: Map<string, PropertyEntry>; lists: Set<string> } {
    if (this.#index) return this.#index;
    const index = (this.#index = { entries: new Map<string, PropertyEntry>(), lists: new Set<string>() });
    if (this.#matching === 'variables') index.lists = listsAmongVariables(this.#entries.keys());
    for (const entry of this.#entries.values()) {
      index.entries.set(normalized(entry.key, this.#matching), entry);
      for (const list of listsStartedBy(entry)) index.lists.add(normalized(list, this.#matching));
    }
    return index;
  }
}

/** The lists whose first item an entry belongs to. `pages[404]` alone is no list. */
function listsStartedBy({ key, isList }: PropertyEntry): string[] {
  const lists = listsAround(key).filter((list) => key.startsWith('[0]', list.length));
  return isList ? [...lists, key] : lists;
}

function normalized(key: string, matching: KeyMatching): string {
  return matching === 'relaxed' && !isVariableName(key) ? relaxedKey(key) : key;
}

/** The entries of several documents as one. A later document replaces a value, and a list whole. */
export function mergeDocuments(
  documents: readonly (readonly PropertyEntry[])[],
  matching: KeyMatching = 'relaxed',
): PropertyEntry[] {
  const nameOf = (key: string): string => normalized(key, matching);
  const [keys, lists] = [new Set<string>(), new Set<string>()];
  const everyList = new Set(documents.flat().flatMap(listsStartedBy).map(nameOf));
  const kept = documents.toReversed().map((entries) => {
    const own = entries.filter(
      ({ key }) => ![key, ...listsAround(key)].map(nameOf).some((each) => keys.has(each) || lists.has(each)),
    );
    for (const entry of entries) {
      keys.add(nameOf(entry.key));
      for (const list of listsStartedBy(entry)) lists.add(nameOf(list));
    }
    return own.map((entry) =>
      everyList.has(nameOf(entry.key)) && !entry.isList ? { ...entry, replacesList: true } : entry,
    );
  });
  return kept.reverse().flat();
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
export function joinedList(
  key: string,
  items: readonly PropertyEntry[],
  length: number,
  source?: Source,
): PropertyEntry[] {
  const isFlat = items.length === length && items.every((item, index) => item.key === `${key}[${index}]`);
  // An item with a comma in it would come back as two.
  if (!isFlat || items.some(({ value }) => value.includes(','))) return [];
  return [{ key, value: items.map(({ value }) => value).join(','), source: items[0]?.source ?? source, isList: true }];
}
