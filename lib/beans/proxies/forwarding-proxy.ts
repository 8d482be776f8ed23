import { isCatchAll, noteStandIn } from '../../core/runtime/callbacks.js';
import { findDescriptor, isObject, prototypeOf, type Method } from '../../core/runtime/objects.js';
import type { BeanType } from '../../reflection/types/token.js';

/** A proxy answers to this key with the object that it stands for. */
export const PROXY_TARGET: unique symbol = Symbol.for('beanwire.proxyTarget');

/** The object behind any number of proxies. Anything else is its own target. */
export function targetOf<T>(bean: T): T {
  const target = isObject(bean) && !isCatchAll(bean) ? bean[PROXY_TARGET] : undefined;
  return typeof target === 'object' && target !== null && target !== bean ? targetOf(target as T) : bean;
}

/**
 * An object that stands for whatever `target` gives at each use. Methods and accessors run on that target
 * itself, so `#private` members work. It is an instance of the class without asking for a target.
 */
export function forwardingProxy(
  type: BeanType | undefined,
  target: () => unknown,
  overrides?: ReadonlyMap<PropertyKey, Method>,
): object {
  const prototype = (typeof type === 'function' ? prototypeOf(type) : undefined) ?? Object.prototype;
  const current = (): Record<PropertyKey, unknown> => Object(target()) as Record<PropertyKey, unknown>;
  const forwarders = new Map<PropertyKey, Method>();
  const forwarder = (key: PropertyKey): Method => {
    const method =
      forwarders.get(key) ??
      ((...args) => {
        const receiver = current();
        return (receiver[key] as Method).apply(receiver, args);
      });
    forwarders.set(key, method);
    return method;
  };
  /** Those for the methods of the class, which need no look at the target. */
  const known = new Map(overrides);
  const blank = blankOf(prototype);
  const proxy = new Proxy(blank, {
    apply: (_, receiver, args): unknown => Reflect.apply(target() as Method, receiver, args),
    get(_, key) {
      const method = known.get(key);
      if (method) return method;
      if (key === 'constructor') return prototype.constructor;
      if (key === PROXY_TARGET) return target();
      const inherited = findDescriptor(prototype, key);
      if (typeof inherited?.value === 'function') return known.set(key, forwarder(key)).get(key);
      // Awaiting the proxy must not build the bean.
      if (key === 'then' && !inherited) return undefined;
      const receiver = current();
      const value = receiver[key];
      return typeof value === 'function' && !Object.hasOwn(receiver, key) ? forwarder(key) : value;
    },
    set: (_, key, value) => Reflect.set(current(), key, value),
    has: (_, key) => key in prototype || (key !== 'then' && key in current()),
    deleteProperty: (_, key) => Reflect.deleteProperty(current(), key),
    defineProperty: (_, key, descriptor) =>
      descriptor.configurable !== false && Reflect.defineProperty(current(), key, descriptor),
    ownKeys: () => Reflect.ownKeys(current()),
    getOwnPropertyDescriptor(_, key) {
      const descriptor = Reflect.getOwnPropertyDescriptor(current(), key);
      // The length of an array is the one property that the blank has too, and the two must agree on its flags.
      if (Array.isArray(blank) && key === 'length') return { ...descriptor, writable: true };
      return descriptor && { ...descriptor, configurable: true };
    },
  });
  noteStandIn(proxy, prototype);
  return proxy;
}

/** `typeof`, `Array.isArray` and `JSON.stringify` go by the object that a Proxy is made on, and ask no trap. */
function blankOf(prototype: object): object {
  if (prototype === Function.prototype) return () => undefined;
  const isArray = prototype === Array.prototype || prototype instanceof Array;
  return Object.setPrototypeOf(isArray ? [] : {}, prototype) as object;
}
