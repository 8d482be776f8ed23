/** The object without its undefined members. */
export function compact<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}

export function flag(condition: unknown): true | undefined {
  return condition ? true : undefined;
}

export function listOrNone<T>(items: readonly T[] | undefined): readonly T[] | undefined {
  return items?.length ? items : undefined;
}

/** `Object.fromEntries` defines its keys, where an assignment to `__proto__` would set the prototype. */
export function recordOrNone<T>(entries: ReadonlyMap<string, T>): Record<string, T> | undefined {
  return entries.size > 0 ? Object.fromEntries(entries) : undefined;
}
