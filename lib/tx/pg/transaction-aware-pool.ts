import { EventEmitter } from 'node:events';
// eslint-disable-next-line @typescript-eslint/ban-ts-comment -- in this form it stays in the declaration file
/** @ts-ignore A project need not have the types of pg. */
import type { Pool } from 'pg';
import { BeansError, targetOf } from '../../index.js';
import { currentUnit, runOutside } from '../current.js';
import { whenDecided } from '../units/succession.js';
import { callBack, inAnyForm } from './call-forms.js';
import type { PgClient } from './driver.js';
import { LeasedClient } from './leased-client.js';
import { IS_BEAN, type PgTransactionManager } from './pg-transaction-manager.js';

/** The members of pg's Pool that have nothing to do with transactions. */
const FORWARDED = [
  ...['options', 'ending', 'ended', 'totalCount', 'idleCount', 'waitingCount', 'expiredCount'],
  ...Object.keys(EventEmitter.prototype).filter((name) => !name.startsWith('_')),
];

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type -- the static block defines them */
export interface TransactionAwarePool extends Pool {}

/**
 * Stands where a `pg.Pool` would, for Drizzle, Kysely, Knex and other code that knows nothing of beanwire. In a
 * transaction its queries and clients use the connection of that, and a client's own transaction becomes a savepoint.
 */
export class TransactionAwarePool {
  readonly transactionManager: PgTransactionManager;

  constructor(transactionManager: PgTransactionManager) {
    if (!('autoCommitConnection' in Object(transactionManager)))
      throw BeansError.of({
        code: 'bad-argument',
        message: 'A TransactionAwarePool needs a PgTransactionManager.',
        hint: 'Give the pool to the manager, and the manager to this.',
      });
    this.transactionManager = targetOf(transactionManager);
  }

  static {
    // Drizzle knows a pool by the name of its class, which a minifier would change.
    Object.defineProperty(this, 'name', { value: 'TransactionAwarePool' });
    for (const [name, value] of Object.entries({ query, connect, end }))
      Object.defineProperty(this.prototype, name, { value, writable: true, configurable: true });
    for (const name of FORWARDED) forward(this.prototype, name);
  }
}

function query(this: TransactionAwarePool, ...args: unknown[]): unknown {
  return inAnyForm(args, (statement, values) => this.transactionManager.query(statement, values));
}

function connect(
  this: TransactionAwarePool,
  callback?: (error: unknown, client: unknown, release: PgClient['release']) => void,
): unknown {
  const connecting = clientOf(this.transactionManager);
  if (!callback) return connecting;
  callBack(connecting, (error, client) => callback(error, client, (isBroken) => client?.release(isBroken)));
  return undefined;
}

async function clientOf(manager: PgTransactionManager): Promise<Pick<PgClient, 'release'>> {
  return whenDecided(currentUnit(manager), async (unit) => {
    if (!unit) return runOutside(() => manager.pool.connect());
    const release = unit.hold('a query');
    return unit
      .begin()
      .then(() => new LeasedClient(manager))
      .finally(release);
  });
}

/** In a context, other beans share the pool, whose own bean ends it after them. Kysely would end it when it is disposed of. */
function end(this: TransactionAwarePool, callback?: () => void): unknown {
  const { pool, [IS_BEAN]: isBean } = this.transactionManager;
  if (!isBean) return (pool as unknown as { end(callback?: () => void): unknown }).end(callback);
  if (callback) process.nextTick(callback);
  return callback ? undefined : Promise.resolve();
}

function forward(prototype: TransactionAwarePool, name: string): void {
  Object.defineProperty(prototype, name, {
    configurable: true,
    get(this: Partial<TransactionAwarePool>): unknown {
      const pool = this.transactionManager?.pool;
      const member: unknown = pool && Reflect.get(pool, name);
      if (typeof member !== 'function') return member;
      return (...args: unknown[]): unknown => {
        const result: unknown = member.apply(pool, args);
        // A chain of calls must not lead to the pool itself, whose queries are in no transaction.
        return result === pool ? this : result;
      };
    },
  });
}
