import { BeansError, type ConfigurableBeanFactory } from '../../index.js';
import { TransactionManager, type Transaction, type TransactionAttributes } from '../contracts.js';
import { currentUnit, runOutside } from '../current.js';
import { whenDecided } from '../units/succession.js';
import type { UnitOfWork } from '../units/unit-of-work.js';
import { surviveConnectionLosses } from './connection-losses.js';
import { controlOf } from './control-statements.js';
import { resultOf, type PgConnection, type PgPool, type PgQuery, type PgResult } from './driver.js';
import { PgTransaction } from './pg-transaction.js';
import { Warnings, WARNINGS } from './warnings.js';

const ISOLATION_LEVELS = {
  DEFAULT: '',
  READ_UNCOMMITTED: ' ISOLATION LEVEL READ UNCOMMITTED',
  READ_COMMITTED: ' ISOLATION LEVEL READ COMMITTED',
  REPEATABLE_READ: ' ISOLATION LEVEL REPEATABLE READ',
  SERIALIZABLE: ' ISOLATION LEVEL SERIALIZABLE',
};

/** @internal */
export const IS_BEAN: unique symbol = Symbol.for('beanwire.pg.isBean');

const BEGINS = /^\s*(begin|start\s+transaction)\b[\w\s,]*;?\s*$/i;

/** Transactions on a `pg` pool. Send queries through it, or through a `TransactionAwarePool` that is given it. */
export class PgTransactionManager implements TransactionManager<PgConnection> {
  static readonly interfaces = [TransactionManager];
  /** @internal */
  readonly [WARNINGS] = new Warnings();
  /** @internal */
  [IS_BEAN] = false;
  readonly autoCommitConnection: PgConnection = {
    query: (query, values) => runOutside(() => this.pool.query(query, values)),
  };
  /** For each BEGIN that `query` has been given in a unit, the function that lets the unit's commit go on. */
  readonly #joined = new WeakMap<UnitOfWork, (() => void)[]>();

  /** @internal */
  readonly pool: PgPool;

  constructor(pool: PgPool) {
    if ('transactionManager' in Object(pool))
      throw BeansError.of({
        code: 'bad-argument',
        message: 'A PgTransactionManager needs the pool itself, and not a TransactionAwarePool.',
      });
    this.pool = pool;
    surviveConnectionLosses(pool, this[WARNINGS]);
  }

  /** @internal */
  setBeanFactory(factory: ConfigurableBeanFactory): void {
    this[WARNINGS].logger = factory.getLogger();
    this[IS_BEAN] = true;
  }

  /** Runs in the current transaction, or else by itself on the pool. */
  async query<Row = Record<string, unknown>>(query: PgQuery, values?: readonly unknown[]): Promise<PgResult<Row>> {
    const result = await whenDecided(currentUnit(this), (unit) =>
      unit ? this.#queryIn(unit, query, values) : this.#queryAlone(query, values),
    );
    return result as PgResult<Row>;
  }

  async begin({
    isolation,
    readOnly,
  }: Pick<TransactionAttributes, 'isolation' | 'readOnly'>): Promise<Transaction<PgConnection>> {
    const transaction = new PgTransaction(await runOutside(() => this.pool.connect()), this[WARNINGS]);
    await transaction.begin(`BEGIN${ISOLATION_LEVELS[isolation]}${readOnly ? ' READ ONLY' : ''}`);
    return transaction;
  }

  /**
   * All callers share this method, so it cannot tell whose statements lie between a BEGIN and its end, and a savepoint
   * might undo another's. They join the transaction, as a method with the propagation REQUIRED would.
   */
  #queryIn(
    unit: UnitOfWork,
    query: PgQuery,
    values?: readonly unknown[],
  ): Promise<PgResult<unknown>> | PgResult<never> {
    const control = controlOf(query);
    if (control.kind === 'ordinary')
      return unit.use((connection) => (connection as PgConnection).query(query, values), control.savepoints);
    const { kind } = control;
    const joined = this.#joined.get(unit) ?? [];
    this.#joined.set(unit, joined);
    if (kind === 'ROLLBACK')
      unit.doom({
        message: 'The transaction was rolled back, since query() was given a ROLLBACK in it.',
        hint: "To undo only a part, use the propagation 'NESTED', or give the query builder a TransactionAwarePool.",
      });
    if (kind === 'BEGIN') joined.push(unit.hold('the end of a BEGIN that query() was given'));
    else joined.pop()?.();
    return resultOf(kind);
  }

  #queryAlone(query: PgQuery, values?: readonly unknown[]): Promise<PgResult<unknown>> {
    if (BEGINS.test(typeof query === 'string' ? query : query.text))
      this[WARNINGS].warnOnce(
        'query() was given a BEGIN outside of a transaction, where each statement may get another connection. ' +
          'Give the query builder a TransactionAwarePool, or use connect() of that.',
      );
    return this.autoCommitConnection.query(query, values);
  }
}
