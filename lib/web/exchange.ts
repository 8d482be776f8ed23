import type { IncomingHttpHeaders } from 'node:http';
import type { Readable } from 'node:stream';
import type { OpenRequest } from './web-request.js';

/** What the requests of both hosts have. */
interface HostRequest {
  readonly params: unknown;
  readonly query: unknown;
  readonly body: unknown;
  readonly headers: IncomingHttpHeaders;
  /** There if the application has set sessions up. */
  readonly session?: unknown;
}

/** One request and its response, whichever host they belong to. */
export interface Exchange {
  readonly request: HostRequest;
  readonly response: unknown;
  /** Whether the response has begun, so that nothing else can be sent. */
  readonly isAnswered: boolean;
  setStatus(status: number): void;
  setHeader(name: string, value: string): void;
  /** Notes the headers and the status as they are ahead of a handler. */
  saveHeaders(): void;
  /** Takes back what has been set since `saveHeaders`, unless the response has begun. */
  restoreHeaders(): void;
  sendJson(value: unknown): void;
  sendRaw(content: Uint8Array | Readable | undefined): void;
  render(view: string, model: Record<string, unknown>): void;
  redirect(status: number, location: string): void;
  /** Hands an error to the host's own handler. */
  fail(error: Error): void;
}

export function requestOf({ request, response }: Exchange): OpenRequest {
  const { params, query, body, headers } = request as OpenRequest & HostRequest;
  return { params, query, body, headers, model: {}, request, response };
}
