import type { ValuePath } from '../../reflection/conversion/conversions.js';
import { listTypeOf, tableTypeOf, typeOfEntry, typeOfItem } from '../../reflection/conversion/type-parts.js';
import type { TableType, ValueType } from '../../reflection/conversion/value-type.js';
import type { LinkServices } from './link-scope.js';
import type { EntryPlan, ValuePlan } from './plan.js';
import { contentsOf, nameOfEntry, type Contents } from './value-contents.js';

/** A value, or something inside one, with the type that its place has. */
export interface ValuePart {
  readonly plan: ValuePlan;
  readonly type: ValueType | undefined;
  readonly path: ValuePath;
  /** Present for a list or a table. */
  readonly contents?: Contents;
  /** Present for the value of an entry, with the type of the table that has it. */
  readonly entry?: EntryPlan;
  readonly table?: TableType;
}

/** The value itself and then all that is in it, at any depth. */
export function partsOfValue(services: LinkServices, plan: ValuePlan, type: ValueType | undefined): ValuePart[] {
  const parts: ValuePart[] = [];
  // Beans of the class Object may refer to each other in a circle, and to one bean from many places.
  const followed = new Set<string>();
  const add = (part: ValuePart): void => {
    const isAgain = part.plan.kind === 'reference' && followed.size === followed.add(part.plan.name).size;
    const contents = isAgain ? undefined : contentsOf(services, part.plan);
    parts.push(contents ? { ...part, contents } : part);
    if (!contents) return;
    if ('items' in contents) {
      const list = listTypeOf(part.type);
      contents.items.forEach((item, at) => add({ plan: item, type: typeOfItem(list, at), path: [...part.path, at] }));
      return;
    }
    const table = tableTypeOf(part.type, contents.entries.map(nameOfEntry));
    for (const [at, entry] of contents.entries.entries()) {
      const name = nameOfEntry(entry);
      add({ plan: entry.value, type: typeOfEntry(table, name), path: [...part.path, name ?? at], entry, table });
    }
  };
  add({ plan, type, path: [] });
  return parts;
}
