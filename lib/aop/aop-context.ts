import { AsyncLocalStorage } from 'node:async_hooks';
import { BeansError } from '../index.js';

export const exposedProxies = new AsyncLocalStorage<object>();

export const AopContext = {
  /** The proxy that the running method was called through, so that a bean's call on itself can be advised too. */
  currentProxy(): object {
    const proxy = exposedProxies.getStore();
    if (proxy) return proxy;
    throw BeansError.of({
      code: 'wrong-state',
      message: 'There is no current proxy.',
      hint: 'Turn exposeProxy on, or expose-proxy in XML, and ask from within a method of an advised bean.',
    });
  },
};
