import type { PgSubmittable } from './driver.js';

/** What is used of pg-cursor, which pg-query-stream wraps. */
interface Portal {
  close(callback?: (error?: Error) => void): unknown;
}

/** The methods by which pg hands a cursor the server's answers. */
const RECEIVERS = [
  'handleRowDescription',
  'handleDataRow',
  'handlePortalSuspended',
  'handleCommandComplete',
  'handleEmptyQuery',
];

const watches = new WeakMap<PgSubmittable, CursorWatch>();

export function watchOf(cursor: PgSubmittable): CursorWatch {
  const watch = watches.get(cursor) ?? new CursorWatch(cursor);
  watches.set(cursor, watch);
  return watch;
}

/**
 * Follows a cursor or a stream through a transaction. It has the connection to itself until it is read to its end,
 * which nobody may ever do, and it may have to wait for its turn first.
 */
export class CursorWatch {
  #state: 'waiting' | 'open' | 'withdrawn' | 'failed' = 'waiting';
  #onIdle: (failure?: unknown) => void = () => undefined;
  readonly #portal: Portal | undefined;
  readonly #handleError: (error: unknown, connection?: unknown) => void;

  constructor(private readonly cursor: PgSubmittable) {
    const inner = (Reflect.get(cursor, 'cursor') ?? cursor) as Partial<Portal>;
    this.#portal = 'read' in inner && inner.close ? (inner as Portal) : undefined;
    this.#handleError = cursor.handleError.bind(cursor);
    const handleReady = cursor.handleReadyForQuery.bind(cursor);
    cursor.handleError = (error, connection) => {
      this.#onIdle(error);
      this.#fail(error, connection);
    };
    cursor.handleReadyForQuery = (connection) => {
      this.#onIdle();
      // After a failure, this would make it look as if all of its rows had been read.
      if (this.#state !== 'failed') handleReady(connection);
    };
    if (this.#portal) this.#watchClosing(this.#portal);
  }

  /** Has it submitted, unless it was closed or has failed meanwhile. Resolves when the connection is free, with its failure. */
  open(submit: () => unknown): Promise<unknown> {
    if (this.#state !== 'waiting') return Promise.resolve();
    return new Promise((resolve) => {
      this.#onIdle = resolve;
      this.#state = 'open';
      submit();
    });
  }

  /** Has its reader get the error. False if it keeps the connection all the same, as a COPY does. */
  abort(error: unknown): boolean {
    if (this.#state === 'open' && !this.#portal) return false;
    // On an error, an open cursor asks the server to end its statement. What is still on its way is of no use.
    for (const name of RECEIVERS) if (name in this.cursor) Reflect.set(this.cursor, name, () => undefined);
    this.#fail(error);
    return true;
  }

  #fail(error: unknown, connection?: unknown): void {
    if (this.#state === 'failed' || this.#state === 'withdrawn') return;
    this.#state = 'failed';
    this.#handleError(error, connection);
  }

  #watchClosing(portal: Portal): void {
    const close = portal.close.bind(portal);
    portal.close = (callback) => {
      if (this.#state === 'waiting') this.#state = 'withdrawn';
      if (this.#state !== 'failed') return close(callback);
      // It would wait for an answer that has already come, on a connection that may be another's by now.
      if (callback) process.nextTick(callback);
      return callback ? undefined : Promise.resolve();
    };
  }
}
