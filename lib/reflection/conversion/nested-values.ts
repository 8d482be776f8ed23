// Converts what is inside a list, an options object or a Map. One that needs no change keeps its identity.
import { describeKind, isPlainObject } from '../../core/runtime/objects.js';
import type { ConversionSite } from './conversions.js';
import { Misfit } from './scalars.js';
import { lacksOption, listTypeOf, tableTypeOf, typeOfEntry, typeOfItem, typeOfKey } from './type-parts.js';
import type { ListType, MapType, ObjectType, ValueType } from './value-type.js';

type Convert = (value: unknown, type: ValueType, site: ConversionSite) => unknown;

export function itemsOf(value: unknown): unknown[] | undefined {
  return Array.isArray(value) || value instanceof Set ? [...(value as Iterable<unknown>)] : undefined;
}

export function keysOf(value: unknown): unknown[] | undefined {
  if (value instanceof Map) return [...(value as Map<unknown, unknown>).keys()];
  return isPlainObject(value) ? Object.keys(value) : undefined;
}

/** A value that is no list becomes the only item. */
export function toList(value: unknown, type: ListType, site: ConversionSite, convert: Convert): unknown {
  const items = itemsOf(value);
  const converted = (items ?? [value]).map((item, position) => {
    const itemType = typeOfItem(type, position);
    return itemType ? convert(item, itemType, inside(site, position)) : item;
  });
  const isRightKind = type.kind === 'array' ? Array.isArray(value) : value instanceof Set;
  if (isRightKind && converted.every((item, position) => Object.is(item, items?.[position]))) return value;
  return type.kind === 'array' ? converted : new Set(converted);
}

export function toObject(given: unknown, type: ObjectType, site: ConversionSite, convert: Convert): unknown {
  const value = given instanceof Map && !type.behaviour ? objectFrom(given) : given;
  if (!(type.fields ?? type.values) || !isPlainObject(value)) return value;
  let result = value;
  for (const [name, field] of Object.entries(value)) {
    if (lacksOption(type, name)) site.listener?.unknownOption(site.path ?? [], name, type);
    const converted = convertPart(field, typeOfEntry(type, name), `its '${name}'`, inside(site, name), convert);
    if (!Object.is(converted, field)) result = { ...result, [name]: converted };
  }
  return result;
}

export function toMap(given: unknown, type: MapType, site: ConversionSite, convert: Convert): unknown {
  if (itemsOf(given)) throw new Misfit('a map');
  const value = isPlainObject(given) ? new Map(Object.entries(given)) : given;
  if (!(type.keys ?? type.values) || !(value instanceof Map)) return value;
  const entries = [...(value as Map<unknown, unknown>)];
  const converted = entries.map(([key, item]) => {
    const [role, place] = typeof key === 'string' ? [`its '${key}'`, inside(site, key)] : ['each value', site];
    return [
      convertPart(key, typeOfKey(type), 'each key', site, convert),
      convertPart(item, typeOfEntry(type, key), role, place, convert),
    ] as const;
  });
  const isSame = converted.every((pair, at) => pair.every((part, side) => Object.is(part, entries[at]?.[side])));
  return isSame ? value : new Map(converted);
}

function objectFrom(map: ReadonlyMap<unknown, unknown>): object {
  const odd = [...map.keys()].find((key) => typeof key === 'object' || typeof key === 'function');
  if (odd !== undefined)
    throw new Misfit('a plain object', `One of its keys is ${describeKind(odd)}. Make the target a Map.`);
  return Object.fromEntries(map as ReadonlyMap<string, unknown>);
}

function inside(site: ConversionSite, step: string | number): ConversionSite {
  return site.listener ? { ...site, path: [...(site.path ?? []), step] } : site;
}

/** Only text and collections are converted: a bean that stands there is left as it is. */
function convertPart(
  part: unknown,
  type: ValueType | undefined,
  role: string,
  site: ConversionSite,
  convert: Convert,
): unknown {
  const suits = typeof part === 'string' || (itemsOf(part) && listTypeOf(type)) || (keysOf(part) && tableTypeOf(type));
  if (!type || !suits) return part;
  try {
    return convert(part, type, site);
  } catch (error) {
    throw error instanceof Misfit ? new Misfit(`${error.expected} as ${role}`, error.hint, error.cause) : error;
  }
}
