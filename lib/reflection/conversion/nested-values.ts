// Converts what is inside an options object or a Map. One that needs no change keeps its identity.
import { isPlainObject } from '../../core/objects.js';
import { Misfit } from './scalars.js';
import type { ObjectType, ValueType } from './value-type.js';

type Convert = (value: unknown, type: ValueType) => unknown;

export function withFields(value: unknown, { fields, values }: ObjectType, convert: Convert): unknown {
  if (!(fields ?? values) || !isPlainObject(value)) return value;
  let result = value;
  for (const name of Object.keys(value)) {
    const type = fields?.get(name) ?? values;
    if (!type) continue;
    const converted = convertPart(value[name], type, `its '${name}'`, convert);
    if (!Object.is(converted, value[name])) result = { ...result, [name]: converted };
  }
  return result;
}

export function withEntries(value: unknown, { keys, values }: ValueType & { kind: 'map' }, convert: Convert): unknown {
  if (!(keys ?? values) || !(value instanceof Map)) return value;
  const given = [...(value as Map<unknown, unknown>)];
  const converted = given.map(
    ([key, item]) =>
      [
        convertPart(key, keys, 'each key', convert),
        convertPart(item, values, typeof key === 'string' ? `its '${key}'` : 'each value', convert),
      ] as const,
  );
  const isSame = converted.every((pair, at) => pair.every((part, side) => Object.is(part, given[at]?.[side])));
  return isSame ? value : new Map(converted);
}

/** Only text and collections are converted: a bean that stands there is left as it is. */
function convertPart(part: unknown, type: ValueType | undefined, role: string, convert: Convert): unknown {
  const isList = Array.isArray(part) || part instanceof Set;
  const isTable = part instanceof Map || isPlainObject(part);
  const suits = { array: isList, set: isList, map: isTable, object: isTable }[type?.kind as string];
  if (!type || !(typeof part === 'string' || suits)) return part;
  try {
    return convert(part, type);
  } catch (error) {
    throw error instanceof Misfit ? new Misfit(`${error.expected} as ${role}`, error.hint, error.cause) : error;
  }
}
