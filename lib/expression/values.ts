// What Java means by equal, by order and by text. Errors are plain: the evaluator adds the place.
import { describeKind, isPlainObject, methodOf } from '../core/runtime/objects.js';
import { parseBoolean } from '../reflection/conversion/scalars.js';
import { javaTextOfUrl } from './java-urls.js';

export function isNumeric(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

export function isNothing(value: unknown): value is null | undefined {
  return value === null || value === undefined;
}

export function itemsIn(value: unknown): unknown[] | undefined {
  return Array.isArray(value) ? value : value instanceof Set ? [...(value as Set<unknown>)] : undefined;
}

/** A plain object counts as a map, since it is what `<props>` gives. */
export function entriesIn(value: unknown): ReadonlyMap<unknown, unknown> | undefined {
  return value instanceof Map ? value : isPlainObject(value) ? new Map(Object.entries(value)) : undefined;
}

export function truthOf(value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  try {
    if (typeof value === 'string') return parseBoolean(value);
  } catch {
    // Refused below, like any other value that is no boolean.
  }
  throw new Error(`It needs true or false, but has ${describeKind(value)}.`);
}

/** Text never equals a number. Collections and dates are equal by their content. */
export function equal(a: unknown, b: unknown): boolean {
  if (a === b || isNothing(a) || isNothing(b)) return (a ?? null) === (b ?? null);
  if (isNumeric(a) && isNumeric(b)) return a >= b && a <= b;
  if (a instanceof Date && b instanceof Date) return a.getTime() === b.getTime();
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, index) => equal(item, b[index]));
  if (a instanceof Set && b instanceof Set) return a.size === b.size && [...a].every((item) => b.has(item));
  const [left, right] = [entriesIn(a), entriesIn(b)];
  if (left && right)
    return (
      left.size === right.size && [...left].every(([key, value]) => right.has(key) && equal(value, right.get(key)))
    );
  return methodOf(a, 'equals')?.call(a, b) === true;
}

/** Negative, zero or positive, and NaN where a number is. Null comes before everything. */
export function compare(a: unknown, b: unknown): number {
  if (isNothing(a) || isNothing(b)) return Number(!isNothing(a)) - Number(!isNothing(b));
  const isPrimitivePair = (typeof a === 'string' || typeof a === 'boolean') && typeof a === typeof b;
  if (isPrimitivePair || (isNumeric(a) && isNumeric(b)) || (a instanceof Date && b instanceof Date)) {
    const [left, right] = [a, b] as [number, number];
    return left < right ? -1 : left > right ? 1 : left >= right ? 0 : NaN;
  }
  const compareTo = methodOf(a, 'compareTo');
  if (compareTo) return Number(compareTo.call(a, b));
  throw new Error(`It cannot compare ${describeKind(a)} with ${describeKind(b)}.`);
}

/** What `toString()` gives in Java: `[1, 2]`, `{a=1}`. */
export function javaText(value: unknown): string {
  const items = itemsIn(value);
  if (items) return `[${items.map(javaText).join(', ')}]`;
  const entries = entriesIn(value);
  if (entries) return `{${Array.from(entries, ([key, item]) => `${javaText(key)}=${javaText(item)}`).join(', ')}}`;
  if (isNothing(value)) return 'null';
  if (value instanceof URL) return javaTextOfUrl(value);
  return value instanceof Date ? value.toISOString() : (value as { toString(): string }).toString();
}

/** What a value adds to the text around it. A list has commas, so that it converts back. */
export function joinedText(value: unknown): string {
  return itemsIn(value)?.map(joinedText).join(',') ?? javaText(value);
}
