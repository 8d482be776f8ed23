// Fastify's default error handler sends the message of any error, such as the path of a file or the address of a
// database. The application's own handlers get the error, and the default one sends a stand-in.
import { STATUS_CODES } from 'node:http';
import { inspect } from 'node:util';
import type { FastifyInstance, FastifyReply } from 'fastify';
import type { Logger } from '../../index.js';
import { isMeantForClient } from '../controllers/error-disclosure.js';
import { beginErrorHandling, runStep } from './arrival.js';
import type { ErrorHandlerChain, Hook } from './fastify-internals.js';

type ErrorHandler = NonNullable<ErrorHandlerChain['func']>;

const LOGGER = Symbol('beanwire.logger');

type Mounted = FastifyInstance & { [LOGGER]?: Logger };

/** The replies that have been through the default handler. Fastify sends any later error of theirs without a handler. */
const pastDefaultHandler = new WeakSet<FastifyReply>();

/** For the routes of the instance and, since they inherit from it, of its plugins. */
export function concealErrorsOf(fastify: FastifyInstance, logger: Logger): void {
  (fastify as Mounted)[LOGGER] = logger;
}

/** A copy of the chain, whose end all servers of the process share. */
export function adaptErrorHandlers(chain: ErrorHandlerChain): ErrorHandlerChain {
  const { func } = chain;
  if (!func) return chain;
  const parent = Object.getPrototypeOf(chain) as ErrorHandlerChain;
  const handle = parent.func ? func : sendingStandIn(func);
  const adapted = Object.create(adaptErrorHandlers(parent)) as ErrorHandlerChain;
  adapted.func = (error, request, reply) =>
    runStep(request.raw, () => handle(beginErrorHandling(request.raw, error), request, reply));
  return adapted;
}

/** The default handler sets the status and logs the error itself, and then calls `send`. */
function sendingStandIn(defaultHandler: ErrorHandler): ErrorHandler {
  return (error, request, reply) => {
    if (!(LOGGER in request.server)) return defaultHandler(error, request, reply);
    pastDefaultHandler.add(reply);
    // eslint-disable-next-line @typescript-eslint/unbound-method -- It is put back on the same reply.
    const { send } = reply;
    reply.send = (payload) => {
      reply.send = send;
      return reply.send(conceal(payload, reply));
    };
    return defaultHandler(error, request, reply);
  };
}

/** An `onSend` hook that has failed, as a session's does with its store down, fails again for the error response. */
export function withLateErrorsConcealed(hook: Hook): Hook {
  return (request, ...rest) => {
    const [reply, payload, done] = rest as [FastifyReply, unknown, (error?: unknown, payload?: unknown) => void];
    if (!pastDefaultHandler.has(reply)) return hook(request, reply, payload, done);
    const fail = (error: unknown): never => {
      throw conceal(error, reply);
    };
    try {
      const result = hook(request, reply, payload, (error: unknown, next: unknown) =>
        done(conceal(error, reply), next),
      );
      return result instanceof Promise ? result.catch(fail) : result;
    } catch (error) {
      return fail(error);
    }
  };
}

function conceal(error: unknown, { statusCode, request, log }: FastifyReply): unknown {
  // Fastify would send thrown text or a thrown object as it is.
  if (!error || isMeantForClient(error, statusCode)) return error;
  // Fastify's logger is off by default, and the error would be seen nowhere.
  if (!('level' in (log as object)))
    (request.server as Mounted)[LOGGER]?.warn(
      `${request.method} ${request.routeOptions.url ?? '*'} has failed: ${inspect(error)}`,
    );
  // The code of an error that was made for HTTP may be part of the API. That of a database or the system is not.
  const { statusCode: ownStatus, code: ownCode } = error as { statusCode?: unknown; code?: unknown };
  const code = ownStatus === undefined ? undefined : ownCode;
  return Object.assign(new Error(STATUS_CODES[statusCode], { cause: error }), { code });
}
