import { listTypeOf, tableTypeOf, typeOfEntry, typeOfItem } from '../conversion/type-parts.js';
import type { ValueType } from '../conversion/value-type.js';
import type { PathStep } from './property-path.js';

/** The type at the end of a path into a value of a declared type: `retry.delays[0]`. */
export function typeAlong(start: ValueType | undefined, path: readonly PathStep[]): ValueType | undefined {
  return path.reduce((type, { name, keyed }) => {
    const list = keyed && /^\d+$/.test(name) ? listTypeOf(type) : undefined;
    if (list) return typeOfItem(list, Number(name));
    return typeOfEntry(type?.kind === 'unloaded' ? type.members?.() : tableTypeOf(type, [name]), name);
  }, start);
}
