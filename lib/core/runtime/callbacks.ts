import { isProxy } from 'node:util/types';
import { sharedByCopies } from './copies.js';
import { findDescriptor, isObject, methodOf, type Method } from './objects.js';

// How the container finds out that a bean has a callback. A bean is not ours: it may be a remote client that answers
// to every name, a settings object that throws on unknown ones, or have a business method with a callback's name.

/** Callbacks that no one object has both of. They are read, and never called. */
const UNLIKELY_PAIR = ['getEarlyBeanReference', 'setImportMetadata'];

/** What an object does when it is asked for a name that it does not have. */
type Manner = 'ordinary' | 'answers' | 'throws';

const manners = new WeakMap<object, Manner>();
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
      if (mannerOf(bean) === 'answers' && !findDescriptor(bean, name)) return undefined;
    }
    const method = Reflect.get(bean, name);
    if (typeof method !== 'function' || method.length > given) return undefined;
    // An ordinary object may inherit from such a proxy.
    return mannerOf(bean) === 'answers' && !findDescriptor(bean, name) ? undefined : (method as Method);
  } catch {
    return undefined;
  }
}

/** Whether `callbackOf` finds any of these. */
export function hasAnyCallback(bean: unknown, names: readonly PropertyKey[]): boolean {
  return isObject(bean) && !plainlyLacksAll(bean, names) && names.some((name) => callbackOf(bean, name));
}

/** Most beans have no callback, and each is asked for dozens. So this spends as little as it can on a name. */
function plainlyLacksAll(bean: object, names: readonly PropertyKey[]): boolean {
  try {
    return !isProxy(bean) && names.every((name) => Reflect.get(bean, name) === undefined);
  } catch {
    return false;
  }
}

/** Whether an object answers to names that it does not have, or throws on them. */
export function isCatchAll(bean: object): boolean {
  return mannerOf(bean) !== 'ordinary';
}

function mannerOf(bean: object): Manner {
  if (!isProxy(bean)) return askUnlikelyPair(bean);
  const manner = manners.get(bean) ?? (standIns.has(bean) ? 'ordinary' : askUnlikelyPair(bean));
  manners.set(bean, manner);
  return manner;
}

function askUnlikelyPair(bean: object): Manner {
  try {
    return UNLIKELY_PAIR.every((name) => Reflect.get(bean, name) !== undefined) ? 'answers' : 'ordinary';
  } catch {
    return 'throws';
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
