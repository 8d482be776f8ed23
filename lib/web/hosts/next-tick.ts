import { executionAsyncResource } from 'node:async_hooks';

/** On `globalThis`, since V8 frees a variable of a module that no function uses any more. */
const KEPT = Symbol.for('beanwire.tickObject');

/**
 * Keeps `process.nextTick` fast, which Node calls several times for each request. If a full garbage collection finds
 * none of the objects that it makes, V8 forgets their shape, and from then on makes each of them the slow way.
 * Starting a context is enough to cause such a collection, so one of those objects is kept alive.
 */
export function keepNextTickFast(): void {
  process.nextTick(() => Reflect.defineProperty(globalThis, KEPT, { value: executionAsyncResource() }));
}
