import type { NextFunction, Request, Response, Router } from 'express';
import { BeansError, type GenericApplicationContext } from '../../index.js';
import { routesOf } from '../controllers/routes.js';
import type { HttpMethod } from '../annotations.js';
import { Gate } from '../scopes/gate.js';
import { arrive, visitOf } from './arrival.js';
import { noteOwnFinalHandler } from './express-errors.js';
import { ExpressExchange } from './express-exchange.js';
import { keepLayersInScope } from './express-layers.js';
import { expressPathOf } from './express-path.js';

/** An application or a router of Express 4 or 5. Stated loosely, so that no user needs its types. */
interface ExpressApp {
  (...args: never[]): unknown;
  use(...args: never[]): unknown;
  route(path: never): unknown;
}

type Handle = (request: Request, response: Response, next?: NextFunction) => void;

/** Gives each request of the application its scopes, and adds the controllers' routes behind what it has so far. */
export async function mountExpress(context: GenericApplicationContext, app: ExpressApp): Promise<void> {
  if (typeof app !== 'function' || !('handle' in app)) {
    throw BeansError.of({
      code: 'bad-argument',
      message: 'mountExpress takes the context, and then what express() or express.Router() gives.',
    });
  }
  const router = app as unknown as Router & { handle: Handle };
  const routes = await routesOf(context);
  const gate = Gate.of(context);

  const version = keepLayersInScope(router);
  // A middleware would come too late for the routes that are there already.
  const handle = router.handle.bind(router);
  const isApplication = 'listen' in app;
  router.handle = (request, response, next) => {
    if (isApplication && typeof next === 'function') noteOwnFinalHandler(next);
    const visit = arrive(gate, new ExpressExchange(request, response, next), request, response);
    visit?.run(() => handle(request, response, next));
  };

  for (const { method, path, handler } of routes) {
    const { pattern, normalize } = expressPathOf(path, version);
    router.route(pattern)[method.toLowerCase() as Lowercase<HttpMethod>]((request, response, next) => {
      normalize(request.params);
      handler.handle(new ExpressExchange(request, response, next), visitOf(request));
    });
  }
}
