// All that is used of the inside of Fastify and its plugins. They keep it under symbols, which are found by their
// descriptions. Each function gives nothing where a symbol is missing.
import type { OutgoingHttpHeaders } from 'node:http';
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

/** For what is read at every request, where looking for the symbol each time would cost too much. */
function symbolReader(description: string): (owner: object) => unknown {
  let symbol: symbol | undefined;
  return (owner) => {
    // Two copies of a package have different symbols.
    if (!symbol || !(symbol in owner)) symbol = symbolOf(owner, description);
    return symbol && (owner as Record<symbol, unknown>)[symbol];
  };
}

const readRouteContext = symbolReader('fastify.context');
const readHeaders = symbolReader('fastify.reply.headers');
const readCookies = symbolReader('fastify.reply.setCookies');

export function routeContextOf(request: FastifyRequest): RouteContext | undefined {
  return readRouteContext(request) as RouteContext | undefined;
}

/** As `reply.getHeaders()`, which is slow even where Node's own response has no headers. */
export function headersOf(reply: FastifyReply): OutgoingHttpHeaders {
  const own = reply.raw.getHeaderNames().length === 0 ? readHeaders(reply) : undefined;
  return (own ? { ...own } : reply.getHeaders()) as OutgoingHttpHeaders;
}

/** The cookies that @fastify/cookie keeps aside until the response is sent. */
export function pendingCookiesOf(reply: FastifyReply): Map<unknown, unknown> | undefined {
  const cookies = 'setCookie' in reply ? readCookies(reply) : undefined;
  return cookies instanceof Map ? cookies : undefined;
}
