import { STATUS_CODES } from 'node:http';
import type { Exchange } from '../exchange.js';
import type { Visit } from '../scopes/visit.js';
import { isStream, relayOf } from './streams.js';

const REDIRECT = 'redirect:';

/** They tell of the connection over which a response was fetched, and HTTP/2 forbids them. */
const CONNECTION_HEADERS = ['connection', 'keep-alive', 'proxy-connection', 'te', 'transfer-encoding', 'upgrade'];

/** How the annotations of a method have its result sent. */
interface Manner {
  readonly isJson: boolean;
  readonly status: number | undefined;
}

export function sendResult(
  exchange: Exchange,
  visit: Visit,
  result: unknown,
  { isJson, status }: Manner,
  model: Record<string, unknown>,
): void {
  if (result === exchange.response || exchange.isAnswered) return;
  if (status !== undefined) exchange.setStatus(status);
  if (typeof result === 'string' && !isJson) {
    if (result.startsWith(REDIRECT)) exchange.redirect(status ?? 302, encodeLocation(result.slice(REDIRECT.length)));
    else exchange.render(result, model);
  } else if (result === undefined || result instanceof Uint8Array) exchange.sendRaw(result);
  else if (isStream(result)) exchange.sendRaw(relayOf(result, visit));
  else if (isFetchResponse(result)) sendResponse(exchange, visit, result);
  else exchange.sendJson(result);
}

/** An answer of beanwire's own, in the form that Fastify gives its errors. It needs nothing but Node's own response. */
export function sendProblem(exchange: Exchange, status: number, message: string, details: object = {}): void {
  exchange.setStatus(status);
  exchange.setHeader('content-type', 'application/json; charset=utf-8');
  exchange.sendRaw(
    Buffer.from(JSON.stringify({ statusCode: status, error: STATUS_CODES[status], message, ...details })),
  );
}

/** Naming the class would have Node load its HTTP client. */
function isFetchResponse(result: unknown): result is Response {
  return (result as { [Symbol.toStringTag]?: string } | null)?.[Symbol.toStringTag] === 'Response';
}

function sendResponse(exchange: Exchange, visit: Visit, { status, headers, body, url }: Response): void {
  if (status === 0) throw new TypeError('The handler has given a Response without a status, such as Response.error().');
  // fetch decodes the body, and leaves the headers as they came.
  const isDecoded = url !== '' && headers.has('content-encoding');
  const stale = isDecoded ? [...CONNECTION_HEADERS, 'content-encoding', 'content-length'] : CONNECTION_HEADERS;
  exchange.setStatus(status);
  for (const [name, value] of headers) if (!stale.includes(name)) exchange.setHeader(name, value);
  exchange.sendRaw(body ? relayOf(body, visit) : undefined);
}

/** Text from a request may be part of it, and must not end the header. What is encoded already stays. */
function encodeLocation(location: string): string {
  return location.replace(/[^\x21-\x7e]+/g, (text) =>
    Array.from(Buffer.from(text), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join(''),
  );
}
