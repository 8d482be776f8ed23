import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { BeansError, type GenericApplicationContext } from '../../index.js';
import { formatPath, type PathPart } from '../controllers/route-path.js';
import { routesOf, type Route } from '../controllers/routes.js';
import { Gate } from '../scopes/gate.js';
import { arrive, visitOf } from './arrival.js';
import { concealErrorsOf } from './fastify-errors.js';
import { FastifyExchange } from './fastify-exchange.js';
import { keepHooksInScope, selfScoped } from './fastify-hooks.js';
import { watchReply, watchSending } from './fastify-reply.js';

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

  keepHooksInScope(fastify);
  concealErrorsOf(fastify, context.getLogger());
  fastify.addHook(
    'onRequest',
    selfScoped((request: FastifyRequest, reply: FastifyReply, done: () => void) => {
      const visit = arrive(gate, new FastifyExchange(request, reply), request.raw, reply.raw);
      if (!visit) return;
      watchReply(reply);
      visit.run(done);
    }),
  );
  for (const route of routes) addRoute(fastify, route);
}

function addRoute(fastify: FastifyInstance, { method, path, handler, source }: Route): void {
  const rest = path.find(({ kind }) => kind === 'rest')?.text;
  try {
    fastify.route({
      method,
      url: formatPath(path, formatPart),
      handler: selfScoped((request: FastifyRequest, reply: FastifyReply) => {
        if (rest !== undefined) {
          const { '*': value, ...others } = request.params as Record<string, string>;
          request.params = { ...others, [rest]: value };
        }
        watchSending(reply);
        handler.handle(new FastifyExchange(request, reply), visitOf(request.raw));
      }),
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
