import { callbackOf } from '../core/runtime/callbacks.js';
import { classOf, isAsyncFunction, type Method } from '../core/runtime/objects.js';
import type { Reflection } from '../reflection/reflection.js';
import { builtInToken, type Token } from '../reflection/types/token.js';

/** Gives a post-processor or a listener its turn. Lower goes first; one without an order goes last. */
export interface Ordered {
  getOrder(): number;
}

/** Declared by a post-processor that is built and applied before all that are only `Ordered`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- to implement it is what counts
export interface PriorityOrdered extends Ordered {}
export const PriorityOrdered: Token<PriorityOrdered> = builtInToken('PriorityOrdered');

export const LOWEST_PRECEDENCE = 2 ** 31 - 1;

/** Where `@Order` and `@Priority` leave their value on a class. */
export const ORDER = Symbol.for('beanwire.order');

/** What its `getOrder` says, or else the `@Order` or `@Priority` of its class. Anything else comes last. */
export function orderOf(value: unknown): number {
  const own = orderMethodOf(value)?.call(value);
  // A bean file may have given the order as text. Any other result is that of a business method.
  const isOrder = typeof own === 'number' || typeof own === 'bigint' || (typeof own === 'string' && own.trim() !== '');
  if (isOrder && !Number.isNaN(Number(own))) return Number(own);
  return (classOf(value) as { [ORDER]?: number } | undefined)?.[ORDER] ?? LOWEST_PRECEDENCE;
}

/** A `getOrder` that takes an argument or is async is a business method. */
export function orderMethodOf(value: unknown): Method | undefined {
  const method = callbackOf(value, 'getOrder', 0);
  return method && !isAsyncFunction(method) ? method : undefined;
}

/** A stable sort: equal orders keep the order in which they were defined. */
export function inOrder<T>(
  reflection: Reflection,
  items: readonly T[],
  order: (item: T) => number = orderOf,
  subject: (item: T) => unknown = (item) => item,
): T[] {
  return items
    .map((item) => ({ item, tier: reflection.implements(subject(item), PriorityOrdered) ? 0 : 1, order: order(item) }))
    .sort((a, b) => a.tier - b.tier || a.order - b.order)
    .map(({ item }) => item);
}
