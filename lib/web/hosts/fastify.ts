import type { Readable } from 'node:stream';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { BeansError, type GenericApplicationContext } from '../../index.js';
import { formatPath, type PathPart } from '../controllers/route-path.js';
import { routesOf, type Route } from '../controllers/routes.js';
import type { Exchange } from '../exchange.js';
import { Gate } from '../scopes/gate.js';
import { arrive, runInVisitOf, visitOf } from './arrival.js';
import { isSending, watch } from './fastify-reply.js';

/** An instance of Fastify 5, or that of a plugin. Stated loosely, so that no user needs its types. */
interface FastifyApp {
  addHook(...args: never[]): unknown;
  route(...args: never[]): unknown;
}

/** Gives each request of the instance and its plugins its scopes, and adds the controllers' routes. */
export async function mountFastify(context: GenericApplicationContext, app: FastifyApp): Promise<void> {
  if (!('addHook' in Object(app)))
    throw BeansError.of({
      code: 'bad-argument',
      message: 'mountFastify takes the context, and then what Fastify() gives.',
    });
  const fastify = app as unknown as FastifyInstance;
  const routes = await routesOf(context);
  const gate = Gate.of(context);

  fastify.addHook('onRequest', (request, reply, done) => {
    arrive(gate, new FastifyExchange(request, reply), request.raw, reply.raw)?.run(done);
  });
  // Reading the body, or a session store that calls back, may have led out of the scope.
  fastify.addHook('preValidation', (request, _, done) => {
    runInVisitOf(request.raw, done);
  });
  // So may saving the session. Once earlier plugins have loaded it shows whether this hook is worth its cost.
  fastify.after(() => {
    if (!fastify.hasRequestDecorator('session')) return;
    fastify.addHook('onSend', ({ raw }, _reply, _payload, done) => {
      runInVisitOf(raw, done);
    });
  });
  for (const route of routes) addRoute(fastify, gate, route);
}

function addRoute(fastify: FastifyInstance, gate: Gate, { method, path, handler, source }: Route): void {
  const rest = path.find(({ kind }) => kind === 'rest')?.text;
  try {
    fastify.route({
      method,
      url: formatPath(path, formatPart),
      handler(request, reply) {
        if (rest !== undefined) {
          const { '*': value, ...others } = request.params as Record<string, string>;
          request.params = { ...others, [rest]: value };
        }
        watch(reply);
        handler.handle(new FastifyExchange(request, reply), visitOf(request.raw), gate);
      },
    });
  } catch (cause) {
    const message = `Fastify refuses the route of ${handler.label}: ${(cause as Error).message}`;
    throw BeansError.of({ code: 'bad-route', message, source, cause });
  }
}

function formatPart({ kind, text }: PathPart): string {
  if (kind === 'text') return text.replaceAll(':', '::');
  return kind === 'parameter' ? `:${text}` : '*';
}

class FastifyExchange implements Exchange {
  constructor(
    readonly request: FastifyRequest,
    readonly response: FastifyReply,
  ) {}

  get isAnswered(): boolean {
    return isSending(this.response) || this.response.sent || this.response.raw.headersSent;
  }

  setStatus(status: number): void {
    this.response.code(status);
  }

  setHeader(name: string, value: string): void {
    this.response.header(name, value);
  }

  sendJson(value: unknown): void {
    // Fastify would send text as it is, and take an error for a failure.
    if (typeof value === 'object' && !(value instanceof Error)) this.response.send(value);
    else {
      if (!this.response.hasHeader('content-type')) this.response.type('application/json; charset=utf-8');
      this.response.send(JSON.stringify(value));
    }
  }

  sendRaw(content: Uint8Array | Readable | undefined): void {
    if (content && !this.response.hasHeader('content-type')) this.response.type('application/octet-stream');
    this.response.send(content);
  }

  render(view: string, model: Record<string, unknown>): void {
    const reply = this.response as { view?: (name: string, model: object) => unknown };
    if (reply.view) reply.view(view, model);
    else {
      throw BeansError.of({
        code: 'missing-peer',
        message: 'A @Controller has given the name of a view, and Fastify has no views.',
        hint: 'Register @fastify/view. To send the text as JSON, use @RestController or @ResponseBody.',
      });
    }
  }

  redirect(status: number, location: string): void {
    this.response.redirect(location, status);
  }

  fail(error: Error): void {
    const { response } = this;
    try {
      if (!this.isAnswered) return void response.send(error);
    } catch {
      // What kept the result from being sent, such as a header, does so for the error too.
    }
    response.log.error({ err: error }, 'The handler has failed, and the response cannot say so.');
    // Nobody else will end what the handler has begun to write.
    if (!isSending(response) && !response.raw.writableEnded) response.raw.destroy();
  }
}
