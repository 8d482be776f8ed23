import { PGlite } from '@electric-sql/pglite';
import { PGLiteSocketServer } from '@electric-sql/pglite-socket';

/** PostgreSQL in this process, behind a port on loopback, so that every profile uses the same driver. */
export class EmbeddedDatabase {
  readonly #db = new PGlite();
  // The pool may open its next connection before the last one is quite closed.
  readonly #server = new PGLiteSocketServer({ db: this.#db, host: '127.0.0.1', port: 0, maxConnections: 2 });

  get url(): string {
    return `postgres://postgres@${this.#server.getServerConn()}/postgres`;
  }

  async open(): Promise<void> {
    await this.#db.waitReady;
    await this.#server.start();
  }

  async close(): Promise<void> {
    await this.#server.stop();
    await this.#db.close();
  }
}
