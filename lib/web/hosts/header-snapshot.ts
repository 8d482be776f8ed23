import type { OutgoingHttpHeader, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { isDeepStrictEqual } from 'node:util';

/** The status and the headers that a response had ahead of its handler. An error response starts from these. */
export class HeaderSnapshot {
  readonly #status: number;

  /** `headers` is a copy, which this takes over. */
  constructor(
    private readonly response: ServerResponse,
    private readonly headers: OutgoingHttpHeaders,
  ) {
    this.#status = response.statusCode;
    // The hosts append to a list of values in place.
    for (const name in headers) headers[name] = copyOf(headers[name]);
  }

  /** `replace` is called for each header that differs in `current`, without a value for one that has to go. */
  restore(current: OutgoingHttpHeaders, replace: (name: string, value: OutgoingHttpHeader | undefined) => void): void {
    const { response } = this;
    // Both hosts let a handler choose the status of its error by setting it before it throws.
    if (response.statusCode < 400) {
      response.statusCode = this.#status;
      // HTTP/2 has no such message, and warns of its use.
      if (response.req.httpVersionMajor === 1) response.statusMessage = '';
    }
    const wanted: OutgoingHttpHeaders = { ...this.headers, 'content-length': undefined };
    // A type that a middleware has chosen for all pages would make a page of an error's JSON.
    if (!/json/i.test(String(wanted['content-type']))) wanted['content-type'] = undefined;
    for (const name of Object.keys({ ...current, ...wanted }))
      if (!isDeepStrictEqual(current[name], wanted[name])) replace(name, copyOf(wanted[name]));
  }
}

function copyOf(value: OutgoingHttpHeader | undefined): OutgoingHttpHeader | undefined {
  return Array.isArray(value) ? [...value] : value;
}
