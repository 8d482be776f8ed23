import { isPromise as isPromiseOfAnyRealm } from 'node:util/types';
import { callbackOf, isStandIn } from '../runtime/callbacks.js';
import { classOf, findDescriptor, isObject, methodNames } from '../runtime/objects.js';

// Which results are waited for. Having a `then` method is not enough: a Fastify instance and a query builder have one,
// and awaiting them would load the plugins or run the query.

const PROMISE_METHODS = new Set(['then', 'catch', 'finally']);

/** Under Jest, the promises of Node's own modules come from another realm, and are no instances of `Promise`. */
export function isNativePromise(value: unknown): value is Promise<unknown> {
  return typeof value === 'object' && (value instanceof Promise || isPromiseOfAnyRealm(value));
}

/** Whether a value is a native promise or a library's, such as Bluebird's. A query builder or a Fastify instance is not. */
export function isPromise(value: unknown): value is PromiseLike<unknown> {
  if (isNativePromise(value)) return true;
  if (!hasThenMethod(value)) return false;
  if (callbackOf(classOf(value), 'resolve') ?? callbackOf(value, 'isFulfilled')) return true;
  return methodNames(value).every((name) => PROMISE_METHODS.has(name) || name.startsWith('_'));
}

/**
 * What to wait for, once a callback of `bean` has given this result. The result is of no other use, so any thenable is
 * run to its end, unless it is the bean itself.
 */
export function completionOf(result: unknown, bean?: unknown): Promise<unknown> | undefined {
  if (isNativePromise(result)) return Promise.resolve(result);
  if (result === bean || !hasThenMethod(result)) return undefined;
  return new Promise<void>((resolve, reject) => void result.then(() => resolve(), reject));
}

/** A getter does not count. Fastify has one, and reading it changes the instance. */
function hasThenMethod(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && !isStandIn(value) && typeof findDescriptor(value, 'then')?.value === 'function';
}
