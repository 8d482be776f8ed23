import { isPlainObject } from '../../core/runtime/objects.js';

const COLLECTIONS: readonly unknown[] = [Array.prototype, Set.prototype, Map.prototype];

/** A bean is the same object in every context that is given it. */
const beans = new WeakSet<object>();

function isPlainData(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  return isPlainObject(value) || COLLECTIONS.includes(Object.getPrototypeOf(value));
}

/** Notes a bean that looks like data, but that others may change or compare, so that no conversion replaces it by a copy. */
export function keepIdentityOf(bean: unknown): void {
  if (isPlainData(bean)) beans.add(bean);
}

/** Whether it is a mere list or table of values. An instance of a subclass of Map or Array is more than that. */
export function mayBeCopied(value: unknown): boolean {
  return isPlainData(value) && !beans.has(value);
}

/** The collections that a cycle has been given before their items exist. A conversion would copy their emptiness. */
export const unfilledCollections = new WeakSet<object>();
