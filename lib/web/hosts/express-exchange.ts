import { Readable } from 'node:stream';
import type { NextFunction, Request, Response } from 'express';
import type { Exchange } from '../exchange.js';
import { HeaderSnapshot } from './header-snapshot.js';

/** It is also used before Express has added its methods to the response, so it needs those only for a handler's result. */
export class ExpressExchange implements Exchange {
  #headers: HeaderSnapshot | undefined;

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

  saveHeaders(): void {
    this.#headers = new HeaderSnapshot(this.response, this.response.getHeaders());
  }

  restoreHeaders(): void {
    const { response } = this;
    if (response.headersSent) return;
    this.#headers?.restore(response.getHeaders(), (name, value) => {
      if (value === undefined) response.removeHeader(name);
      else response.setHeader(name, value);
    });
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
    else content.once('error', (error) => this.fail(error)).pipe(response);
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
}
