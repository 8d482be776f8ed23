// Finds the type of what is inside a list or a table, also where the declared type is a union of several.
import {
  isKnown,
  type ListType,
  type ObjectType,
  type TableType,
  type TypeDeclaration,
  type ValueType,
} from './value-type.js';

export function alternativesOf(type: ValueType | undefined): readonly ValueType[] {
  return type?.kind === 'union' ? type.alternatives : type ? [type] : [];
}

/** The type that allows what any of these does. */
export function unionOf(types: readonly (ValueType | undefined)[]): ValueType | undefined {
  const given = [...new Set(types)].filter((type) => type !== undefined);
  if (given.length < 2) return given[0];
  const names = given.flatMap(({ name }) => name ?? []);
  return {
    kind: 'union',
    alternatives: [...new Set(given.flatMap(alternativesOf))],
    name: names.length === given.length ? [...new Set(names)].join(' | ') : undefined,
    isAdvisory: given.some(({ isAdvisory }) => isAdvisory),
    mismatch(beanTypes) {
      const found = given.map(({ mismatch }) => mismatch?.(beanTypes));
      return found.includes(undefined) ? undefined : { reason: 'is none of these', isCertain: false };
    },
  };
}

/** A plain copy would work out the type's fields, and those of their types in turn. */
export function withDeclaration<T extends ValueType>(type: T, declaration: TypeDeclaration): T {
  return Object.assign(Object.defineProperties({}, Object.getOwnPropertyDescriptors(type)) as T, declaration);
}

export function advisory<T extends ValueType | undefined>(type: T): T {
  return type && !type.isAdvisory ? withDeclaration(type, { isAdvisory: true }) : type;
}

/** What is inside a type is as advisory as that. */
function within<T extends ValueType | undefined>(whole: ValueType, part: T): T {
  return whole.isAdvisory ? advisory(part) : part;
}

export function listTypeOf(type: ValueType | undefined): ListType | undefined {
  const lists = alternativesOf(type).filter((each): each is ListType => each.kind === 'array' || each.kind === 'set');
  const [first] = lists;
  if (!type || !first) return undefined;
  if (lists.length === 1) return within(type, first);
  const elements = lists.flatMap(({ element, items = [] }) => [element, ...items]);
  return within(type, { kind: first.kind, element: unionOf(elements) });
}

/** Of several types of options, those count that have all the keys. If none has, all count. */
export function tableTypeOf(type: ValueType | undefined, keys: readonly unknown[] = []): TableType | undefined {
  const alternatives = alternativesOf(type);
  const objects = alternatives.flatMap((each) =>
    each.kind === 'unloaded' ? optionsOfClass(each) : each.kind === 'object' ? each : [],
  );
  const options = objects.filter(({ behaviour }) => behaviour === undefined);
  const fitting = options.filter(({ fields }) => keys.every((key) => fields?.has(String(key))));
  const chosen = fitting.length > 0 ? fitting : options;
  const isOpen = !alternatives.every(isKnown);
  const table =
    chosen.length > 1 || (chosen.length > 0 && isOpen)
      ? merged(chosen, isOpen)
      : (chosen[0] ?? alternatives.find((each) => each.kind === 'map') ?? objects[0]);
  return type && within(type, table);
}

/** A class without methods only describes data, which a plain object can stand for. */
function optionsOfClass({ members }: ValueType & { kind: 'unloaded' }): ObjectType | [] {
  const table = members?.();
  return table?.kind === 'object' && table.behaviour === undefined ? advisory(table) : [];
}

function merged(types: readonly ObjectType[], isOpen: boolean): ObjectType {
  const names = new Set(types.flatMap(({ fields }) => [...(fields?.keys() ?? [])]));
  return {
    kind: 'object',
    fields: new Map(Array.from(names, (name) => [name, unionOf(types.map(({ fields }) => fields?.get(name)))])),
    values: unionOf(types.map(({ values }) => values)),
    isComplete: !isOpen && types.every(({ isComplete }) => isComplete),
    isAdvisory: types.some(({ isAdvisory }) => isAdvisory),
  };
}

export function typeOfItem(list: ListType | undefined, position: number): ValueType | undefined {
  return list && within(list, list.items?.[position] ?? list.element);
}

export function typeOfEntry(table: TableType | undefined, key: unknown): ValueType | undefined {
  return table && within(table, table.fields?.get(String(key)) ?? table.values);
}

export function typeOfKey(table: TableType | undefined): ValueType | undefined {
  return table?.kind === 'map' ? within(table, table.keys) : undefined;
}

/** Whether the type is declared to have no such option. */
export function lacksOption(table: TableType | undefined, key: unknown): boolean {
  return table?.kind === 'object' && table.isComplete === true && table.fields?.has(String(key)) === false;
}
