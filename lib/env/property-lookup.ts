import { refusal } from '../core/errors/beans-error.js';
import { listsAround } from './property-keys.js';
import type { PropertyEntry, PropertySource } from './property-source.js';
import { environmentVariables } from './system-sources.js';

/** A property as the source of the highest precedence has it. */
export interface FoundProperty {
  readonly source: PropertySource;
  readonly entry: PropertyEntry;
  /** The items, where the source gives a list. The entry's value then has them with commas between. */
  readonly items?: readonly PropertyEntry[];
  /** Where the key names an item of text with commas: its position there, once placeholders are resolved. */
  readonly position?: number;
}

/** These are the shell's own, and not meant to replace a list. */
const SHELL_VARIABLE = /^(user|path|home|shell|lang|term|host|hostname|mail|editor|pwd)$/i;

/**
 * Asks the sources in order. A list is replaced whole: the first source that gives it, in any form, is the only one that
 * is asked for its items. `skips` passes over a match.
 */
export function findProperty(
  sources: readonly PropertySource[],
  key: string,
  skips?: (found: FoundProperty) => boolean,
): FoundProperty | undefined {
  const [list] = listsAround(key);
  const isListSomewhere =
    list !== undefined && sources.some((source) => hasList(source, list) || source.findEntry?.(list)?.replacesList);

  for (const source of sources) {
    const found = findIn(source, key);
    if (found?.items) refuseGaps(key, found.items.length, sources.slice(0, sources.indexOf(source) + 1));
    if (found && !skips?.(found)) return found;
    // A list of objects has no value of its own, and hides those below it all the same.
    if (!found && source !== environmentVariables && source.hasList?.(key)) return undefined;
    if (list === undefined || !isListSomewhere) continue;
    if (hasList(source, list)) return undefined;
    const text = source === environmentVariables && SHELL_VARIABLE.test(list) ? undefined : entryIn(source, list);
    const position = /^\[(\d+)\]$/.exec(key.slice(list.length))?.[1];
    if (text) return position === undefined ? undefined : { source, entry: text, position: Number(position) };
  }
  return undefined;
}

function findIn(source: PropertySource, key: string): FoundProperty | undefined {
  // YAML's number keys are written `pages.404` here, and `pages[404]` in Spring.
  const entry =
    entryIn(source, key) ?? (key.includes('[') ? entryIn(source, key.replace(/\[(\d+)\]/g, '.$1')) : undefined);
  if (entry && !entry.isList) return { source, entry };

  const items: PropertyEntry[] = [];
  // A source that cannot list its keys may answer to any.
  for (let item; source.getPropertyNames && (item = entryIn(source, `${key}[${items.length}]`));) items.push(item);
  const [first] = items;
  if (!first) return entry && { source, entry, items };
  return {
    source,
    entry: { ...first, key: entry?.key ?? key, value: items.map(({ value }) => value).join(',') },
    items,
  };
}

export function entryIn(source: PropertySource, key: string): PropertyEntry | undefined {
  // A subclass of MapPropertySource may have its own getProperty, which has the last word.
  const entry = source.findEntry?.(key);
  const value: unknown = source.getProperty(key) ?? (entry && source.getProperty(entry.key));
  if (value === undefined || value === null) return undefined;
  const text = typeof value === 'string' ? value : (value as { toString(): string }).toString();
  return { key, source: source.getPropertySource?.(entry?.key ?? key), ...entry, value: text };
}

function hasList(source: PropertySource, key: string): boolean {
  return source.hasList?.(key) ?? (source.getPropertyNames !== undefined && entryIn(source, `${key}[0]`) !== undefined);
}

/** An item that the list would silently go without: one behind a gap, or one that a higher source gives alone. */
function refuseGaps(key: string, length: number, sources: readonly PropertySource[]): void {
  for (const source of sources.filter((each) => each.getPropertyNames !== undefined)) {
    const positions =
      source === sources.at(-1) ? [length + 1] : Array.from({ length: Math.min(length, 100) }, (_, at) => at + 1);
    const stray = positions.map((position) => entryIn(source, `${key}[${position}]`)).find(Boolean);
    if (!stray) continue;
    throw refusal(
      'bad-value',
      `'${stray.key}' (${source.name}) is an item of a list whose earlier items are not there.`,
      {
        source: stray.source,
        hint: 'A list is replaced whole: give all of its items in one source, numbered from 0.',
      },
    );
  }
}
