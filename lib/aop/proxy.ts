import { inspect } from 'node:util';
import { PROXY_TARGET } from '../index.js';
import { exposedProxies } from './aop-context.js';
import type { AdvisedMethod, MethodInterceptor } from './contracts.js';
import { isDeclaredAsync, isMethod, isPlain, type Method } from './methods.js';

/** The advice of one method, the outermost first. */
export interface Chain {
  readonly method: AdvisedMethod;
  interceptors: readonly MethodInterceptor[];
}

type Run = (args: readonly unknown[]) => unknown;

/** Methods and accessors run on the target itself, so `#private` members work, and a call on itself is not advised. */
export function createProxy(target: object, chains: ReadonlyMap<PropertyKey, Chain>, isExposed: boolean): object {
  const wrappers = new Map<PropertyKey, { original: Method; wrapper: Method }>();
  const unlessTarget = (value: unknown): unknown => (value === target ? proxy : value);
  const wrap = (key: PropertyKey, original: Method): Method => {
    const chain = chains.get(key);
    const run: Run = isDeclaredAsync(original)
      ? (args) => (Reflect.apply(original, target, args) as Promise<unknown>).then(unlessTarget)
      : (args) => original.call(target, ...args);
    const call: Run = (args) => unlessTarget(chain ? advise(chain, target, run, args) : run(args));
    // It keeps the function's properties. Express, for one, tells an error handler by the number of its parameters.
    return new Proxy(original, {
      apply: (_, __, args: unknown[]) => (isExposed ? exposedProxies.run(proxy, call, args) : call(args)),
    });
  };

  // A proxy of the target itself could not give anything else for the methods of a frozen object.
  const shell = Object.setPrototypeOf(Array.isArray(target) ? [] : {}, Reflect.getPrototypeOf(target)) as object;
  // Node prints a proxy without asking its traps.
  Object.defineProperty(shell, inspect.custom, { value: () => target, configurable: true, writable: true });
  const proxy: object = new Proxy(shell, {
    get(_, key) {
      if (key === PROXY_TARGET) return target;
      const value: unknown = Reflect.get(target, key);
      const known = wrappers.get(key);
      if (known && known.original === value) return known.wrapper;
      if (typeof value !== 'function' || !hasMethod(target, key)) return unlessTarget(value);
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
    // A shell that is frozen could no longer give the target's keys.
    preventExtensions: () => false,
    ownKeys: () => Reflect.ownKeys(target),
    getOwnPropertyDescriptor(_, key) {
      const descriptor = Reflect.getOwnPropertyDescriptor(target, key);
      if (Array.isArray(shell) && key === 'length') return { ...descriptor, writable: true };
      return descriptor && { ...descriptor, configurable: true };
    },
  });
  return proxy;
}

/** A function that a field or a getter holds is data, such as a class or a callback, and keeps its identity. */
function hasMethod(target: object, key: PropertyKey): boolean {
  for (
    let owner = isPlain(target) ? target : Reflect.getPrototypeOf(target);
    owner;
    owner = Reflect.getPrototypeOf(owner)
  ) {
    const descriptor = Reflect.getOwnPropertyDescriptor(owner, key);
    if (descriptor) return isMethod(key, descriptor.value);
  }
  return false;
}

function advise({ method, interceptors }: Chain, target: object, run: Run, given: readonly unknown[]): unknown {
  const from = (position: number, args: readonly unknown[]): unknown => {
    const interceptor = interceptors[position];
    if (!interceptor) return run(args);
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
