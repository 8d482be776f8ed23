// What is used of the `pg` package, which beanwire never imports.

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
  on?(event: 'error', listener: (error: Error) => void): unknown;
  off?(event: 'error', listener: (error: Error) => void): unknown;
}

/** What is used of its `Pool`. */
export interface PgPool {
  connect(): Promise<PgClient>;
  query: PgClient['query'];
}

export type PgConnection = Pick<PgClient, 'query'>;

/** A query that talks to the server by itself, as those of pg-cursor and pg-query-stream do. */
export interface PgSubmittable {
  submit(connection: unknown): void;
  handleError(error: unknown, connection?: unknown): void;
  handleReadyForQuery(connection?: unknown): void;
}

export function isSubmittable(query: unknown): query is PgSubmittable {
  return typeof (query as Partial<PgSubmittable> | null)?.submit === 'function';
}

/** The code of an error that the server has sent. An error of the socket has a `code` too, but no severity. */
export function sqlStateOf(error: unknown): string | undefined {
  const { code, severity } = Object(error) as { code?: string; severity?: string };
  return severity === undefined ? undefined : code;
}

/** Whether the server, or a proxy before it, has given this as its reason for ending the connection. */
export function endsConnection(error: unknown): boolean {
  const { severity } = Object(error) as { severity?: string };
  // The severity is in the server's language, and the codes are not.
  return severity === 'FATAL' || severity === 'PANIC' || /^(57P0|25P0[34])/.test(sqlStateOf(error) ?? '');
}

/** The answer to a statement that was carried out in another way. */
export function resultOf(command: string): PgResult<never> {
  const result = { command, rowCount: null, oid: null, rows: [], fields: [] };
  return result;
}
