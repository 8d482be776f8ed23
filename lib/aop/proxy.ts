import { PROXY_TARGET } from '../index.js';
import { exposedProxies } from './aop-context.js';
import type { AdvisedMethod, MethodInterceptor } from './contracts.js';
import { isPlain, type Method } from './methods.js';

/** The advice of one method, the outermost first. */
export interface Chain {
  readonly method: AdvisedMethod;
  readonly interceptors: readonly MethodInterceptor[];
}

/** Methods and accessors run on the target itself, so `#private` members work, and a call on itself is not advised. */
export function createProxy(target: object, chains: ReadonlyMap<PropertyKey, Chain>, isExposed: boolean): object {
  const wrappers = new Map<PropertyKey, { original: Method; wrapper: Method }>();
  const wrap = (key: PropertyKey, original: Method): Method => {
    const chain = chains.get(key);
    const call = (args: readonly unknown[]): unknown => {
      const result = chain ? advise(chain, target, original, args) : Reflect.apply(original, target, args);
      return result === target ? proxy : result;
    };
    const wrapper: Method = isExposed ? (...args) => exposedProxies.run(proxy, call, args) : (...args) => call(args);
    // Express tells an error handler by the number of its parameters.
    return Object.defineProperties(wrapper, { name: { value: original.name }, length: { value: original.length } });
  };

  // A proxy of the target itself could not give anything else for the methods of a frozen object.
  const proxy: object = new Proxy(Object.create(Object.getPrototypeOf(target) as object | null) as object, {
    get(_, key) {
      if (key === PROXY_TARGET) return target;
      const value: unknown = Reflect.get(target, key);
      const known = wrappers.get(key);
      if (known && known.original === value) return known.wrapper;
      if (typeof value !== 'function' || !isMethod(target, key)) return value;
      const wrapper = wrap(key, value as Method);
      wrappers.set(key, { original: value as Method, wrapper });
      return wrapper;
    },
    // A spy puts back what it has read.
    set: (_, key, value) =>
      Reflect.set(target, key, wrappers.get(key)?.wrapper === value ? wrappers.get(key)?.original : value),
    has: (_, key) => key in target,
    deleteProperty: (_, key) => Reflect.deleteProperty(target, key),
    defineProperty: (_, key, descriptor) =>
      descriptor.configurable !== false && Reflect.defineProperty(target, key, descriptor),
    ownKeys: () => Reflect.ownKeys(target),
    getOwnPropertyDescriptor(_, key) {
      const descriptor = Reflect.getOwnPropertyDescriptor(target, key);
      return descriptor && { ...descriptor, configurable: true };
    },
  });
  return proxy;
}

/** A function that a field or a getter holds is data, such as a class or a callback, and keeps its identity. */
function isMethod(target: object, key: PropertyKey): boolean {
  if (key === 'constructor') return false;
  if (isPlain(target)) return true;
  for (let owner = Reflect.getPrototypeOf(target); owner; owner = Reflect.getPrototypeOf(owner)) {
    const descriptor = Reflect.getOwnPropertyDescriptor(owner, key);
    if (descriptor) return typeof descriptor.value === 'function';
  }
  return false;
}

function advise({ method, interceptors }: Chain, target: object, original: Method, given: readonly unknown[]): unknown {
  const from = (position: number, args: readonly unknown[]): unknown => {
    const interceptor = interceptors[position];
    if (!interceptor) return Reflect.apply(original, target, args);
    const proceed = (others = args): unknown => from(position + 1, others);
    try {
      const result = interceptor.invoke({ ...method, args, target, proceed });
      // A promise is handed on as it is, since its maker may care who waits for it.
      return method.isAsync && !(result instanceof Promise) ? Promise.resolve(result) : result;
    } catch (error) {
      if (!method.isAsync) throw error;
      // The callers of an async method expect its failure in its promise.
      return Promise.resolve().then(() => {
        throw error;
      });
    }
  };
  return from(0, given);
}
