import type { PropertyValue } from './bean-definition.js';

/** Up to this many, a search is quicker than an index. */
const MOST_SEARCHED = 32;

interface Index {
  readonly positions: Map<string, number>;
  length: number;
  last: PropertyValue | undefined;
}

const indexes = new WeakMap<readonly PropertyValue[], Index>();

/** The position of a property in a definition's list, or -1. Asking before each of many additions takes linear time. */
export function positionOfProperty(properties: readonly PropertyValue[], name: string): number {
  if (properties.length <= MOST_SEARCHED) return properties.findIndex((property) => property.name === name);
  let index = indexes.get(properties);
  const known = index?.positions.get(name);
  // The list is plain data, so someone may have done more to it than add to its end.
  if (
    !index ||
    properties[index.length - 1]?.name !== index.last?.name ||
    (known !== undefined && properties[known]?.name !== name)
  )
    indexes.set(properties, (index = { positions: new Map(), length: 0, last: undefined }));
  for (const property of properties.slice(index.length)) {
    if (!index.positions.has(property.name)) index.positions.set(property.name, index.length);
    index.length++;
    index.last = property;
  }
  return index.positions.get(name) ?? -1;
}
