import type { IncomingHttpHeaders } from 'node:http';

interface Parts {
  params: Record<string, unknown>;
  query: Record<string, unknown>;
  body: unknown;
  request: unknown;
  response: unknown;
}

type Part<Stated, Name extends keyof Parts> = Stated extends Record<Name, infer T> ? T : Parts[Name];

/** What a handler is given. State the types of its parts as in `WebRequest<{ params: { id: number } }>`. */
export interface WebRequest<Stated extends Partial<Record<keyof Parts, unknown>> = object> {
  readonly params: Part<Stated, 'params'>;
  readonly query: Part<Stated, 'query'>;
  /** As the host has parsed it. */
  readonly body: Part<Stated, 'body'>;
  readonly headers: IncomingHttpHeaders;
  /** What `@ModelAttribute` methods have given. A view is rendered with it. */
  readonly model: Record<string, unknown>;
  /** The host's own: Express's `req` and `res`, or Fastify's `request` and `reply`. */
  readonly request: Part<Stated, 'request'>;
  readonly response: Part<Stated, 'response'>;
}

/** A request as its handler is being prepared. */
export type OpenRequest = { -readonly [Name in keyof WebRequest]: WebRequest[Name] };
