import { drizzle } from 'drizzle-orm/node-postgres';
import { integer, pgTable } from 'drizzle-orm/pg-core';
import knexWith from 'knex';
import { Kysely, PostgresDialect } from 'kysely';
import Cursor from 'pg-cursor';

const items = pgTable('items', { id: integer('id') });

/**
 * The real query builders on one pool, behind the same four functions. `insert` takes a handle, by default the
 * builder's own, and gives what the builder gives. `nest` is a transaction within one of the builder's.
 */
export function buildersOn(pool) {
  const orm = drizzle({ client: pool });
  const kysely = new Kysely({ dialect: new PostgresDialect({ pool, cursor: Cursor }) });
  const knex = knexWith({ client: 'pg', connectionPool: pool, log: { warn() {} } });
  return {
    drizzle: {
      handle: orm,
      insert: (id, handle = orm) => handle.insert(items).values({ id }),
      transaction: (work, { isolation, readOnly } = {}) =>
        orm.transaction(
          work,
          (isolation ?? readOnly) && { isolationLevel: isolation, accessMode: readOnly && 'read only' },
        ),
      nest: (handle, work) => handle.transaction(work),
    },
    kysely: {
      handle: kysely,
      insert: (id, handle = kysely) => handle.insertInto('items').values({ id }).execute(),
      transaction(work, { isolation, readOnly } = {}) {
        let builder = kysely.transaction();
        if (isolation) builder = builder.setIsolationLevel(isolation);
        return (readOnly ? builder.setAccessMode('read only') : builder).execute(work);
      },
    },
    knex: {
      handle: knex,
      insert: (id, handle = knex) => handle('items').insert({ id }),
      transaction: (work, { isolation, readOnly } = {}) =>
        knex.transaction(work, { isolationLevel: isolation, readOnly }),
      nest: (handle, work) => handle.transaction(work),
    },
  };
}
