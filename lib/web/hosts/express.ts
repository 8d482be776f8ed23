import { Readable } from 'node:stream';
import type { NextFunction, Request, Response, Router } from 'express';
import { BeansError, type GenericApplicationContext } from '../../index.js';
import { formatPath, type PathPart } from '../controllers/route-path.js';
import { routesOf } from '../controllers/routes.js';
import type { HttpMethod } from '../annotations.js';
import type { Exchange } from '../exchange.js';
import { Gate } from '../scopes/gate.js';
import { arrive, hasArrived, visitOf } from './arrival.js';
import { keepLayersInScope } from './express-layers.js';

/** An application or a router of Express 5. Stated loosely, so that no user needs its types. */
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

  // A middleware would come too late for the routes that are there already.
  const handle = router.handle.bind(router);
  router.handle = (request, response, next) => {
    const isFirst = !hasArrived(request);
    const visit = arrive(gate, new ExpressExchange(request, response, next), request, response);
    if (!visit) return;
    // Its events come from the connection, and a reader of the body, such as multer, goes on from those.
    const emit = request.emit.bind(request);
    if (isFirst) request.emit = (event: string, ...args: unknown[]) => visit.run(() => emit(event, ...args));
    visit.run(() => handle(request, response, next));
  };
  keepLayersInScope(router);

  for (const { method, path, handler } of routes) {
    const rest = path.find(({ kind }) => kind === 'rest')?.text;
    const route = router.route(formatPath(path, formatPart));
    route[method.toLowerCase() as Lowercase<HttpMethod>]((request, response, next) => {
      const params = request.params as Record<string, string | string[] | undefined>;
      if (rest !== undefined) params[rest] = [params[rest] ?? []].flat().join('/');
      handler.handle(new ExpressExchange(request, response, next), visitOf(request), gate);
    });
  }
}

/** Express matches the path as it was sent, before it is decoded. */
function formatPart({ kind, text }: PathPart): string {
  if (kind === 'text') return encodeURI(text).replace(/[()+!:]/g, '\\$&');
  return kind === 'parameter' ? `:${text}` : `{*${text}}`;
}

/** It is also used before Express has added its methods to the response, so it needs those only for a handler's result. */
class ExpressExchange implements Exchange {
  constructor(
    readonly request: Request,
    readonly response: Response,
    private readonly next: NextFunction | undefined,
  ) {}

  get isAnswered(): boolean {
    return this.response.headersSent;
  }

  setStatus(status: number): void {
    this.response.statusCode = status;
  }

  setHeader(name: string, value: string): void {
    if (name === 'set-cookie') this.response.appendHeader(name, value);
    else this.response.setHeader(name, value);
  }

  sendJson(value: unknown): void {
    this.response.json(value);
  }

  sendRaw(content: Uint8Array | Readable | undefined): void {
    const { response } = this;
    if (content && !response.hasHeader('content-type')) response.setHeader('content-type', 'application/octet-stream');
    if (!(content instanceof Readable)) response.end(content);
    else if (this.request.method === 'HEAD') response.end();
    // Unlike pipeline(), this leaves a stream that fails at once the chance of an error response.
    else content.once('error', (error) => this.#failStream(error)).pipe(response);
  }

  render(view: string, model: Record<string, unknown>): void {
    this.response.render(view, model);
  }

  redirect(status: number, location: string): void {
    this.response.redirect(status, location);
  }

  fail(error: Error): void {
    this.next?.(error);
  }

  /** Express would send the error under the headers of the content. */
  #failStream(error: Error): void {
    if (!this.isAnswered) for (const name of ['content-type', 'content-length']) this.response.removeHeader(name);
    this.fail(error);
  }
}
