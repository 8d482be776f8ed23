import { connect } from 'node:net';
import { runOutside } from '../current.js';
import type { PgClient } from './driver.js';

/** The number that marks a CancelRequest in PostgreSQL's protocol. */
const CANCEL_REQUEST = 80_877_102;

/**
 * Asks the client's server to end the statement that it is running. That takes a connection of its own, and not one
 * of the pool, which may have none to spare. The server gives no answer.
 */
export function requestCancel(client: PgClient): void {
  const { host, port, processID, secretKey } = client as Partial<
    Record<'port' | 'processID' | 'secretKey', number> & { host: string }
  >;
  if (host === undefined || port === undefined || typeof processID !== 'number' || typeof secretKey !== 'number')
    return;
  const request = Buffer.alloc(16);
  [request.length, CANCEL_REQUEST, processID, secretKey].forEach((word, index) =>
    request.writeInt32BE(word, 4 * index),
  );
  const socket = runOutside(() =>
    connect(host.startsWith('/') ? { path: `${host}/.s.PGSQL.${port}` } : { host, port }),
  );
  socket.on('error', () => undefined).setTimeout(5000, () => socket.destroy());
  socket.unref().resume().write(request);
}
