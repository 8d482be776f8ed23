import { isProxy } from 'node:util/types';
import { sharedByCopies } from './copies.js';
import { findDescriptor, isObject, methodOf, type Method } from './objects.js';

// How the container finds out that a bean has a callback. A bean is not ours: it may be a remote client that answers
// to every name, a settings object that throws on unknown ones, or have a business method with a callback's name.

/** Callbacks that no one object has both of. They are read, and never called. */
const UNLIKELY_PAIR = ['getEarlyBeanReference', 'setImportMetadata'];

const catchAlls = new WeakMap<object, boolean>();
const standIns = sharedByCopies('standIns.1', () => new WeakMap<object, object>());

/** Notes a proxy that fetches its target when it is read. Which methods it has is then asked of `prototype`. */
export function noteStandIn(proxy: object, prototype: object): void {
  standIns.set(proxy, prototype);
}

export function isStandIn(value: unknown): boolean {
  return isObject(value) && standIns.has(value);
}

/**
 * A method that the container looks for of its own accord. `given` is the number of arguments that it will pass: a
 * method that needs more, such as `getOrder(id)`, is a business method.
 */
export function callbackOf(bean: unknown, name: PropertyKey, given = Infinity): Method | undefined {
  if (!isObject(bean)) return undefined;
  try {
    if (isProxy(bean)) {
      const prototype = standIns.get(bean);
      if (prototype) return callbackOf(prototype, name, given) && methodOf(bean, name);
      // Some mocks keep each method that they make up, so this is asked before the name is read.
      if (isCatchAll(bean) && !findDescriptor(bean, name)) return undefined;
    }
    const method = methodOf(bean, name);
    if (!method || method.length > given) return undefined;
    // An ordinary object may inherit from such a proxy.
    return isCatchAll(bean) && !findDescriptor(bean, name) ? undefined : method;
  } catch {
    return undefined;
  }
}

/** Whether an object answers to names that it does not have, or throws on them. */
export function isCatchAll(bean: object): boolean {
  if (!isProxy(bean)) return makesUpAnswers(bean);
  let isOne = catchAlls.get(bean);
  if (isOne === undefined) catchAlls.set(bean, (isOne = !standIns.has(bean) && makesUpAnswers(bean)));
  return isOne;
}

function makesUpAnswers(bean: object): boolean {
  try {
    return UNLIKELY_PAIR.every((name) => Reflect.get(bean, name) !== undefined);
  } catch {
    return true;
  }
}

/**
 * An init or destroy method. Where the bean's own definition names it, a proxy's answer counts too. A file's default
 * is not `isEnforced`: it was not written for this bean.
 */
export function namedCallbackOf(bean: unknown, name: string, isEnforced = true): Method | undefined {
  if (!isEnforced) return callbackOf(bean, name);
  try {
    return methodOf(bean, name);
  } catch {
    return undefined;
  }
}
