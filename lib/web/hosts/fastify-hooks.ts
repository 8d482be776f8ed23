// A hook goes on to the next from wherever it calls `done`, which may be in the scope of another request. Fastify has
// no public way to wrap the hooks that are there already, so those of a route are wrapped at its first request.
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { beginErrorHandling, runStep } from './arrival.js';
import { adaptErrorHandlers, withLateErrorsConcealed } from './fastify-errors.js';
import {
  HOOK_NAMES,
  onRequestHooksOf,
  rootOf,
  routeContextOf,
  type Hook,
  type HookName,
  type RouteContext,
} from './fastify-internals.js';
import { RequestBinding } from './request-binding.js';
import { keepStoreInScope } from './session-store.js';

type Done = (...results: unknown[]) => unknown;

const SELF_SCOPED = 'beanwire';

const adapted = new WeakSet<FastifyInstance | RouteContext>();

/**
 * Makes every hook, handler and error handler of the server run in its own request's scope.
 * A request that has not reached a mounted context is only kept out of the scopes of others.
 */
export function keepHooksInScope(fastify: FastifyInstance): void {
  const root = rootOf(fastify);
  if (adapted.has(root)) return;
  adapted.add(root);
  for (const hooks of onRequestHooksOf(root)) hooks.unshift(selfScoped(firstHook) as Hook);
}

/** Marks a hook or a handler that needs no wrapper. Fastify keeps only a bound copy of it, so the mark is its name. */
export function selfScoped<T extends (...args: never[]) => unknown>(step: T): T {
  return Object.defineProperty(step, 'name', { value: SELF_SCOPED });
}

function isSelfScoped({ name }: Hook): boolean {
  return name === `bound ${SELF_SCOPED}`;
}

function firstHook(request: FastifyRequest, reply: FastifyReply, done: Done): void {
  RequestBinding.of(request.raw, reply.raw);
  keepStoreInScope(request);
  const route = routeContextOf(request);
  if (route && !adapted.has(route)) adaptRoute(route);
  done();
}

function adaptRoute(route: RouteContext): void {
  adapted.add(route);
  for (const name of HOOK_NAMES) {
    // In place, since Fastify is going through the `onRequest` hooks right now.
    route[name]?.forEach((hook, index, hooks) => {
      if (!isSelfScoped(hook)) hooks[index] = inScope(withErrorHandling(name, hook));
    });
  }
  const { handler } = route;
  if (!isSelfScoped(handler)) route.handler = (request, reply) => runStep(request.raw, () => handler(request, reply));
  route.errorHandler = adaptErrorHandlers(route.errorHandler);
}

function inScope(hook: Hook): Hook {
  return (request, ...rest) => {
    const done = rest.pop() as Done;
    const doneInScope: Done = (...results) => runStep(request.raw, () => done(...results));
    return runStep(request.raw, () => hook(request, ...rest, doneInScope));
  };
}

function withErrorHandling(name: HookName, hook: Hook): Hook {
  if (name === 'onSend') return withLateErrorsConcealed(hook);
  if (name !== 'onError') return hook;
  return (request, reply, error, done) => hook(request, reply, beginErrorHandling(request.raw, error), done);
}
