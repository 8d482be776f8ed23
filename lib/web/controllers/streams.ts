import { finished, Readable, Transform, type TransformCallback } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';
import type { Visit } from '../scopes/visit.js';

/** The streams of packages such as archiver and tar are no instances of Node's classes. */
type NodeStream = NodeJS.ReadableStream & { destroy?: () => unknown };

export function isStream(result: unknown): result is NodeStream | ReadableStream {
  const stream = result as { pipe?: unknown; getReader?: unknown } | null | undefined;
  return typeof stream?.pipe === 'function' || typeof stream?.getReader === 'function';
}

/** What a host is given for a handler's stream. It fails if that does, and both are destroyed when the response closes. */
export function relayOf(stream: NodeStream | ReadableStream, visit: Visit): Readable {
  const source: NodeStream = 'pipe' in stream ? stream : Readable.fromWeb(stream);
  // The host may first save the session, and only then listen.
  const relay = new Relay(visit).on('error', () => undefined);
  let isFinished = false;
  finished(source, { writable: false }, (error) => {
    isFinished = !error;
    if (error) relay.destroy(error);
  });
  source.pipe(relay);
  visit.atClose(() => {
    relay.destroy();
    if (!isFinished) source.destroy?.();
  });
  return relay;
}

class Relay extends Transform {
  constructor(private readonly visit: Visit) {
    // An object then fails the stream. Written to the response, it would end the process.
    super({ writableObjectMode: true, writableHighWaterMark: 1 });
  }

  override _transform(chunk: unknown, _: BufferEncoding, done: TransformCallback): void {
    done(null, chunk);
  }

  /** The host may read from the callback of a session store, and so from within another request. */
  override _read(size: number): void {
    this.visit.run(() => super._read(size));
  }
}
