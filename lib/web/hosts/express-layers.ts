import type { IncomingMessage } from 'node:http';
import type { Express, Router } from 'express';
import { runInVisitOf } from './arrival.js';

/** The methods by which Express calls every middleware and handler, with the place of the request in their arguments. */
const STEPS = { handleRequest: 0, handleError: 1 };

type Step = (...args: unknown[]) => unknown;

const adapted = new WeakSet<object>();

/**
 * A session store that calls back from one connection goes on in the scope of another request, and so would all that
 * follows. Express has no hook between two middlewares, so its layers are made to enter their own request's scope.
 * Nothing changes for a request that has not passed a mounted context.
 */
export function keepLayersInScope(router: Router | Express): void {
  // This is also the layer that shows their class, and serves the controllers should Express ever rename its methods.
  (router as Router).use((request, _, next) => runInVisitOf(request, next));
  // Express 4 has other layers, and throws where its router is asked for.
  if ('lazyrouter' in router) return;
  const { stack } = 'router' in router ? router.router : router;
  const prototype = Object.getPrototypeOf(stack.at(-1)) as Record<string, Step | undefined>;
  if (adapted.has(prototype)) return;
  adapted.add(prototype);
  for (const [name, place] of Object.entries(STEPS)) {
    const step = prototype[name];
    if (!step) continue;
    prototype[name] = function (this: unknown, ...args: unknown[]): unknown {
      return runInVisitOf(args[place] as IncomingMessage, () => step.apply(this, args));
    };
  }
}
