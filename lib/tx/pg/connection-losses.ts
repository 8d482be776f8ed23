import type { EventEmitter } from 'node:events';
import type { Logger } from '../../index.js';
import type { PgPool } from './driver.js';

const loggers = new WeakMap<PgPool, Logger>();
const ignore = (): void => undefined;

/** pg tells of a lost connection by an `error` event, and one that nobody listens to ends the process. */
export function surviveConnectionLosses(pool: PgPool, logger: Logger): void {
  const isWatched = loggers.has(pool);
  loggers.set(pool, logger);
  if (isWatched || !('listenerCount' in pool)) return;
  const events = pool as PgPool & EventEmitter;
  events.on('error', (error: Error) => {
    if (events.listenerCount('error') === 1)
      loggers
        .get(pool)
        ?.warn(`The pool has lost an idle connection, and opens another when it needs one: ${error.message}`);
  });
  // The pool does not listen to a client that it has handed out. Whoever has that hears of the loss from the next query.
  events.on('acquire', (client: EventEmitter) => {
    if (!client.listeners('error').includes(ignore)) client.on('error', ignore);
  });
}
