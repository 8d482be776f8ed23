// All that is used of the inside of Fastify and its plugins. They keep it under symbols, which are found by their
// descriptions. Each function gives nothing where a symbol is missing.
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';

export type Hook = (request: FastifyRequest, ...rest: unknown[]) => unknown;

/** The prototype of each is the handler that gets what it throws or sends. Fastify's default handler is the last. */
export interface ErrorHandlerChain {
  func?: (error: unknown, request: FastifyRequest, reply: FastifyReply) => unknown;
}

export const HOOK_NAMES = [
  'onRequest',
  'preParsing',
  'preValidation',
  'preHandler',
  'preSerialization',
  'onSend',
  'onResponse',
  'onError',
  'onTimeout',
  'onRequestAbort',
] as const;

export type HookName = (typeof HOOK_NAMES)[number];

/** What Fastify runs for the requests of one route. It is complete once the server is ready. */
export interface RouteContext extends Partial<Record<HookName, Hook[] | null>> {
  handler: Hook;
  errorHandler: ErrorHandlerChain;
}

function symbolOf(owner: object, description: string): symbol | undefined {
  return Object.getOwnPropertySymbols(owner).find((symbol) => symbol.description === description);
}

function readSymbol(owner: object, description: string): unknown {
  const symbol = symbolOf(owner, description);
  return symbol && Reflect.get(owner, symbol);
}

/** A plugin's instance inherits from that of its parent. */
export function rootOf(fastify: FastifyInstance): FastifyInstance {
  const parent = Object.getPrototypeOf(fastify) as FastifyInstance | null;
  return parent && 'addHook' in parent ? rootOf(parent) : fastify;
}

/** The lists of `onRequest` hooks of an instance and of its plugins. A later plugin starts with a copy of its parent's. */
export function onRequestHooksOf(fastify: FastifyInstance): Hook[][] {
  const hooks = readSymbol(fastify, 'fastify.hooks') as { onRequest: Hook[] } | undefined;
  const children = (readSymbol(fastify, 'fastify.children') ?? []) as FastifyInstance[];
  return hooks ? [hooks.onRequest, ...children.flatMap(onRequestHooksOf)] : [];
}

/** Gives the function that reads a request's route, for one server. */
export function routeContextReader(): (request: FastifyRequest) => RouteContext | undefined {
  let symbol: symbol | undefined;
  return (request) => {
    symbol ??= symbolOf(request, 'fastify.context');
    return symbol && (request as unknown as Record<symbol, RouteContext>)[symbol];
  };
}

/** The cookies that @fastify/cookie keeps aside until the response is sent. */
export function pendingCookiesOf(reply: FastifyReply): Map<unknown, unknown> | undefined {
  const cookies = 'setCookie' in reply ? readSymbol(reply, 'fastify.reply.setCookies') : undefined;
  return cookies instanceof Map ? cookies : undefined;
}
