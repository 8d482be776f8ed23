import pg from 'pg';

export function createPool(options: pg.PoolConfig): pg.Pool {
  // Without a listener, an idle connection that breaks would end the process.
  return new pg.Pool(options).on('error', ({ message }) =>
    console.warn(`An idle database connection has failed: ${message}`),
  );
}
