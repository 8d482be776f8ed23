import type { Readable } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { BeansError } from '../../index.js';
import type { Exchange } from '../exchange.js';
import { headersOf, pendingCookiesOf } from './fastify-internals.js';
import { isSending } from './fastify-reply.js';
import { HeaderSnapshot } from './header-snapshot.js';

export class FastifyExchange implements Exchange {
  #headers: HeaderSnapshot | undefined;
  #cookies: [unknown, unknown][] | undefined;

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

  saveHeaders(): void {
    const { response } = this;
    this.#headers = new HeaderSnapshot(response.raw, headersOf(response));
    const cookies = pendingCookiesOf(response);
    if (cookies?.size) this.#cookies = [...cookies];
  }

  restoreHeaders(): void {
    const { response } = this;
    if (response.raw.headersSent) return;
    this.#headers?.restore(headersOf(response), (name, value) => {
      // Early versions of Fastify 5 leave those of Node's own response.
      response.removeHeader(name).raw.removeHeader(name);
      if (value !== undefined) response.header(name, value);
    });
    const cookies = pendingCookiesOf(response);
    cookies?.clear();
    for (const [key, cookie] of this.#cookies ?? []) cookies?.set(key, cookie);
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
