import { Visit } from '../scopes/visit.js';

/** What express-session and @fastify/session call on a store, each with a callback as its last argument. */
const METHODS = ['get', 'set', 'touch', 'destroy'];

type Method = (...args: unknown[]) => unknown;

const adapted = new WeakSet<object>();

/**
 * A store with one connection calls back in the scope of whichever request has opened that. The callback of
 * `session.save` or `session.regenerate` would then use another user's beans, so the store is made to call back in
 * the scope of its caller.
 */
export function keepStoreInScope(request: object): void {
  const { sessionStore: store } = request as { sessionStore?: unknown };
  if (typeof store !== 'object' || store === null || adapted.has(store)) return;
  adapted.add(store);
  for (const name of METHODS) {
    const method: unknown = Reflect.get(store, name);
    if (typeof method !== 'function') continue;
    const enumerable = Object.prototype.propertyIsEnumerable.call(store, name);
    const value = withBoundCallback(method as Method);
    Reflect.defineProperty(store, name, { value, enumerable, writable: true, configurable: true });
  }
}

function withBoundCallback(method: Method): Method {
  return function (this: unknown, ...args) {
    const callback = args.at(-1);
    if (typeof callback !== 'function') return method.apply(this, args);
    const visit = Visit.current();
    // The request goes on from the callback, even if its client leaves meanwhile.
    let isHeld = visit?.exchange !== undefined && visit.hold();
    const release = (): void => {
      if (isHeld) void visit?.release();
      isHeld = false;
    };
    const bound: Method = (...results) => {
      try {
        return Visit.runIn(visit, () => (callback as Method)(...results));
      } finally {
        release();
      }
    };
    try {
      return method.apply(this, args.with(-1, bound));
    } catch (error) {
      release();
      throw error;
    }
  };
}
