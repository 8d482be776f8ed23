// Express has no hook between two middlewares. So the methods by which its router calls them are wrapped, once for
// each copy of Express. A request that has not passed a mounted context is only kept out of the scopes of others.
import { EventEmitter } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Router } from 'express';
import { beginErrorHandling, findVisit, runStep } from './arrival.js';
import { callFinalHandler } from './express-errors.js';
import { RequestBinding } from './request-binding.js';
import { keepStoreInScope } from './session-store.js';

type Next = (error?: unknown) => unknown;
type Step = (...args: unknown[]) => unknown;
type Methods = Record<string, Step | undefined>;
type StepArguments = [request: IncomingMessage, response: ServerResponse, next: Next];

interface Layer {
  readonly handle: Step;
}

const LAYER_METHODS = {
  4: { request: 'handle_request', error: 'handle_error' },
  5: { request: 'handleRequest', error: 'handleError' },
};

const adapted = new WeakSet<object>();
const observedLayers = new WeakMap<Layer, { readonly handle: Step; readonly layer: Layer }>();
/** The error that each request has last passed to `next`. */
const passedErrors = new WeakMap<IncomingMessage, unknown>();

/** Makes every middleware and handler run in its own request's scope. Gives the major version of Express. */
export function keepLayersInScope(app: Router): 4 | 5 {
  // This is also the layer that shows their class, and serves the controllers should Express ever rename its methods.
  app.use((request, _, next) => runStep(request, next));
  // An application of Express 4 throws where `router` is asked for.
  const router = (Reflect.get(app, 'lazyrouter' in app ? '_router' : 'router') ?? app) as Router;
  const layers = Object.getPrototypeOf(router.stack.at(-1)) as Methods;
  const version = LAYER_METHODS[4].request in layers ? 4 : 5;
  if (!adapted.has(layers)) {
    adapted.add(layers);
    adaptLayers(layers, version);
    adaptRouters(router, version);
  }
  return version;
}

function adaptLayers(layers: Methods, version: 4 | 5): void {
  for (const [kind, name] of Object.entries(LAYER_METHODS[version])) {
    const method = layers[name];
    if (!method) continue;
    layers[name] = function (this: Layer, ...args): unknown {
      const [request, response, next] = args.slice(-3) as StepArguments;
      const nextInScope = inScope(request, next);
      const hasArrived = findVisit(request) !== undefined;
      if (hasArrived) keepStoreInScope(request);
      const layer = hasArrived ? observed(this, version) : this;
      return runStep(request, () =>
        kind === 'error'
          ? method.call(layer, beginErrorHandling(request, args[0]), request, response, nextInScope)
          : method.call(layer, request, response, nextInScope),
      );
    };
  }
}

function inScope(request: IncomingMessage, next: Next): Next {
  return (error) => {
    if (error) passedErrors.set(request, error);
    return runStep(request, () => next(error));
  };
}

/** Holds the visit until the promise of a middleware has settled. */
function follow(result: Promise<unknown>, [request, , next]: StepArguments, version: 4 | 5): void {
  findVisit(request)?.holdUntil(result);
  // Waiting for the promise has made its rejection a handled one. Express 5 passes that on, and Express 4 would lose it.
  if (version === 5) return;
  result.catch((error: unknown) => {
    if (!error) next(new Error('Rejected promise'));
    // A package such as express-async-errors may have been quicker.
    else if (passedErrors.get(request) !== error) next(error);
  });
}

/** A layer keeps its middleware's promise to itself. This is a stand-in for it that holds the visit until that settles. */
function observed(layer: Layer, version: 4 | 5): Layer {
  const { handle } = layer;
  const known = observedLayers.get(layer);
  if (known?.handle === handle) return known.layer;
  const observer: Step = (...args) => {
    const result = handle(...args);
    if (result instanceof Promise) follow(result, args.slice(-3) as StepArguments, version);
    return result;
  };
  // Express knows an error handler by the number of its parameters.
  Object.defineProperties(observer, { length: { value: handle.length }, name: { value: handle.name } });
  // Instrumentation may replace the `handle` of the layer that it is called on.
  const own = { value: observer, writable: true, enumerable: true, configurable: true };
  const standIn = Object.create(layer, { handle: own }) as Layer;
  observedLayers.set(layer, { handle, layer: standIn });
  return standIn;
}

/** A router calls the callbacks of its `param` itself, and not through a layer. */
function adaptParamCallbacks({ params }: { params?: Record<string, Step[]> }, version: 4 | 5): void {
  for (const callbacks of Object.values(params ?? {})) {
    callbacks.forEach((callback, index) => {
      if (adapted.has(callback)) return;
      const observer: Step = (...args) => {
        const [request, response, next] = args as StepArguments;
        if (!findVisit(request)) return callback(...args);
        const step: StepArguments = [request, response, inScope(request, next)];
        const result = callback(...step, ...args.slice(3));
        if (result instanceof Promise) follow(result, step, version);
        return result;
      };
      adapted.add((callbacks[index] = observer));
    });
  }
}

/** The outermost router is the first to see a request, and is given Express's own final handler. */
function adaptRouters(router: object, version: 4 | 5): void {
  let routers = Object.getPrototypeOf(router) as Methods | null;
  while (routers && !Object.hasOwn(routers, 'handle')) routers = Object.getPrototypeOf(routers) as Methods | null;
  const handle = routers?.handle;
  if (!routers || !handle) return;
  routers.handle = function (this: object, ...args): unknown {
    const [request, response, done] = args as StepArguments;
    if (findVisit(request)) adaptParamCallbacks(this, version);
    const isOutermost = Reflect.get(request, 'next') === undefined;
    // A test may call a router with plain objects.
    if (!isOutermost || !(request instanceof EventEmitter) || typeof done !== 'function')
      return handle.apply(this, args);
    RequestBinding.of(request, response);
    const finish: Next = (error) => runStep(request, () => callFinalHandler(done, error, request, response));
    return handle.call(this, request, response, finish);
  };
}
