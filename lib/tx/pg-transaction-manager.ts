import { BeansError } from '../index.js';
import { TransactionManager, type Savepoint, type Transaction, type TransactionAttributes } from './contracts.js';
import { currentTransaction } from './propagation.js';

export interface PgResult<Row> {
  readonly rows: Row[];
  readonly rowCount?: number | null;
  readonly command?: string;
}

/** A statement's text, or pg's object for a named statement or another form of rows. */
export type PgQuery = string | { text: string; values?: unknown[]; name?: string; rowMode?: 'array' };

/** What is used of a client of the `pg` package. */
export interface PgClient {
  query(query: PgQuery, values?: readonly unknown[]): Promise<PgResult<unknown>>;
  /** `true` has the pool close the connection. */
  release(isBroken?: boolean): void;
  on?(event: 'error', listener: () => void): unknown;
  off?(event: 'error', listener: () => void): unknown;
}

/** What is used of its `Pool`. */
export interface PgPool {
  connect(): Promise<PgClient>;
  query: PgClient['query'];
}

type Connection = Pick<PgClient, 'query'>;

const IN_FAILED_TRANSACTION = '25P02';

const ISOLATION_LEVELS = {
  DEFAULT: '',
  READ_UNCOMMITTED: ' ISOLATION LEVEL READ UNCOMMITTED',
  READ_COMMITTED: ' ISOLATION LEVEL READ COMMITTED',
  REPEATABLE_READ: ' ISOLATION LEVEL REPEATABLE READ',
  SERIALIZABLE: ' ISOLATION LEVEL SERIALIZABLE',
};

/** Transactions on a `pg` pool. Inject it wherever you would inject the pool, and send queries through it. */
export class PgTransactionManager implements TransactionManager<Connection> {
  static readonly interfaces = [TransactionManager];

  constructor(private readonly pool: PgPool) {}

  /** Runs in the current transaction, or else by itself on the pool. */
  async query<Row = Record<string, unknown>>(query: PgQuery, values?: readonly unknown[]): Promise<PgResult<Row>> {
    const connection = (await currentTransaction(this)?.getConnection()) ?? this.pool;
    return (await connection.query(query, values)) as PgResult<Row>;
  }

  async begin({
    isolation,
    readOnly,
  }: Pick<TransactionAttributes, 'isolation' | 'readOnly'>): Promise<Transaction<Connection>> {
    const transaction = new PgTransaction(await this.pool.connect());
    try {
      await transaction.connection.query(`BEGIN${ISOLATION_LEVELS[isolation]}${readOnly ? ' READ ONLY' : ''}`);
    } catch (error) {
      await transaction.rollback().catch(() => undefined);
      throw error;
    }
    return transaction;
  }
}

/** A pool does not listen to a client that it has handed out, and an error that nobody hears ends the process. Queries get it too. */
const ignore = (): void => undefined;

class PgTransaction implements Transaction<Connection> {
  readonly connection: Connection = { query: (query, values) => this.#inTurn(query, values) };
  #last: Promise<unknown> = Promise.resolve();
  #hasEnded = false;
  #savepoints = 0;

  constructor(private readonly client: PgClient) {
    client.on?.('error', ignore);
  }

  async commit(): Promise<void> {
    // After a statement has failed, PostgreSQL answers COMMIT with a rollback, and no error.
    if ((await this.#end('COMMIT')).command === 'ROLLBACK') throw abortedError();
  }

  async rollback(): Promise<void> {
    await this.#end('ROLLBACK');
  }

  async savepoint(): Promise<Savepoint> {
    const name = `beanwire_${++this.#savepoints}`;
    await this.#inTurn(`SAVEPOINT ${name}`);
    return {
      commit: async () => {
        await this.#inTurn(`RELEASE SAVEPOINT ${name}`).catch((error: unknown) => {
          throw (error as { code?: unknown }).code === IN_FAILED_TRANSACTION ? abortedError() : error;
        });
      },
      rollback: async () => {
        await this.#inTurn(`ROLLBACK TO SAVEPOINT ${name}; RELEASE SAVEPOINT ${name}`);
      },
    };
  }

  /** pg has deprecated queries that overlap on one client. */
  #inTurn(query: PgQuery, values?: readonly unknown[]): Promise<PgResult<unknown>> {
    if (this.#hasEnded)
      return Promise.reject(
        BeansError.of({
          code: 'wrong-transaction',
          message: 'This connection belongs to a transaction that has ended.',
        }),
      );
    const result = this.#last.then(() => this.client.query(query, values));
    this.#last = result.catch(ignore);
    return result;
  }

  async #end(statement: string): Promise<PgResult<unknown>> {
    const ending = this.#inTurn(statement);
    this.#hasEnded = true;
    let isBroken = true;
    try {
      const result = await ending;
      isBroken = false;
      return result;
    } finally {
      this.client.release(isBroken);
      this.client.off?.('error', ignore);
    }
  }
}

function abortedError(): Error {
  return BeansError.of({
    code: 'rolled-back',
    message: 'PostgreSQL has rolled the transaction back, since one of its statements failed.',
    hint: "To go on after a statement that may fail, run that in a method with the propagation 'NESTED', and catch the error outside of it.",
  });
}
