import { PgTransactionManager, runInTransaction, TransactionAwarePool } from 'beanwire/tx';
import { expect } from 'chai';
import pg from 'pg';
import { contextWith, bean, recorder } from '../support/fixtures.js';

/** Gives each test of a suite an empty table `items`, and fails one that has not given every connection back. */
export function useDatabase(options) {
  const database = {
    add: (id) => database.manager.query('INSERT INTO items VALUES ($1)', [id]),
    ids: async () => (await database.pool.query('SELECT id FROM items ORDER BY id')).rows.map(({ id }) => id),
    within: (work, attributes = {}) => runInTransaction(database.manager, attributes, work),
  };
  let context;

  beforeEach(async () => {
    const [pool, logger] = [new pg.Pool(options), recorder()];
    context = contextWith({ manager: bean(PgTransactionManager).addConstructorArgValue(pool) }, { logger });
    await context.refresh();
    const manager = context.getBean('manager');
    Object.assign(database, { pool, manager, aware: new TransactionAwarePool(manager), warnings: logger.warnings });
    await pool.query('DROP TABLE IF EXISTS items; CREATE TABLE items (id int PRIMARY KEY)');
  });

  afterEach(async () => {
    await expectAllReturned(database.pool);
    await context.close();
    await database.pool.end();
  });
  return database;
}

export async function expectAllReturned(pool) {
  expect({ waiting: pool.waitingCount, out: pool.totalCount - pool.idleCount }).to.deep.equal({ waiting: 0, out: 0 });
  const open = () => pool.query("SELECT query FROM pg_stat_activity WHERE state LIKE 'idle in transaction%'");
  // The server takes a moment to notice a connection that was closed.
  for (let attempt = 0; attempt < 100 && (await open()).rowCount > 0; attempt++)
    await pool.query('SELECT pg_sleep(0.02)');
  expect((await open()).rows).to.deep.equal([]);
}

/** The codes of an error and of its causes: beanwire's, or PostgreSQL's. */
export async function codesOf(promise) {
  const codes = [];
  for (
    let error = await promise.then(
      () => ({ code: 'it succeeded' }),
      (thrown) => thrown,
    );
    error;
    error = error.cause
  )
    codes.push(error.problems?.[0].code ?? error.code ?? error.message);
  return codes;
}
