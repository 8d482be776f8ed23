import { AsyncResource } from 'node:async_hooks';
import { EventEmitter } from 'node:events';
import { clearImmediate, setImmediate } from 'node:timers';
import { ISOLATIONS, type Isolation } from '../contracts.js';
import { enteredUnit } from '../current.js';
import { endedError } from '../units/errors.js';
import type { SavepointStep } from '../units/savepoints.js';
import { liveSuccessorOf, whenDecided } from '../units/succession.js';
import { UnitOfWork } from '../units/unit-of-work.js';
import { inAnyForm } from './call-forms.js';
import { controlOf } from './control-statements.js';
import { watchOf } from './cursors.js';
import { isSubmittable, resultOf, type PgConnection, type PgQuery, type PgResult } from './driver.js';
import type { PgTransactionManager } from './pg-transaction-manager.js';
import { WARNINGS } from './warnings.js';

const LABEL = "a query builder's transaction";
const ignore = (): void => undefined;

/**
 * What `connect()` gives in a transaction. Each caller gets its own, so the statements between its BEGIN and its end
 * are known, and can be a part of the transaction with a savepoint.
 */
export class LeasedClient extends EventEmitter {
  readonly #manager: PgTransactionManager;
  /** The unit in which it was asked for. A singleton that asks while it is being built leaves that afterwards. */
  readonly #home: () => UnitOfWork | undefined;
  /** The transaction that its user has begun. */
  #own: UnitOfWork | undefined;
  #last: Promise<unknown> = Promise.resolve();
  #stopLingering = ignore;

  constructor(manager: PgTransactionManager) {
    super();
    this.#manager = manager;
    this.#home = AsyncResource.bind(() => enteredUnit(manager));
    this.#linger();
    this.on('newListener', (event) => {
      if (event === 'notification' || event === 'notice')
        manager[WARNINGS].warnOnce(
          `A client that was asked for in a transaction has no '${String(event)}' events. Take it from the pool itself.`,
        );
    });
  }

  escapeIdentifier(name: string): string {
    return this.#driver().escapeIdentifier(name);
  }

  escapeLiteral(text: string): string {
    return this.#driver().escapeLiteral(text);
  }

  query(...args: unknown[]): unknown {
    return inAnyForm(args, (query, values) => this.#inTurn(() => this.#send(query, values)));
  }

  /** The connection stays with the transaction. */
  readonly release = (): void => {
    void this.#inTurn(async () => {
      const own = this.#takeOwn();
      if (!own?.isAlive) return own?.rollback();
      own.outer?.doom({
        message: 'The transaction was rolled back, since a client was released in it between a BEGIN and its end.',
        hint: 'Send COMMIT or ROLLBACK before release().',
      });
      return own.rollback();
    }, false).catch(ignore);
  };

  /** As on a client of pg, statements run in the order in which they were given, awaited or not. */
  #inTurn<T>(step: () => Promise<T>, mayGoOn = true): Promise<T> {
    const release = this.#home()?.successor?.hold('a query');
    const result = this.#last.then(step);
    this.#last = result.then(ignore, ignore).then(() => {
      if (mayGoOn) this.#linger();
      else this.#stopLingering();
      release?.();
    });
    return result;
  }

  /** Holds the commit for a moment, in which its user sends the next statement or releases it. */
  #linger(): void {
    const release = this.#home()?.successor?.hold('a query');
    this.#stopLingering();
    const moment = setImmediate(() => release?.());
    this.#stopLingering = () => {
      clearImmediate(moment);
      release?.();
    };
  }

  async #send(query: PgQuery, values?: readonly unknown[]): Promise<PgResult<unknown>> {
    const control = controlOf(query);
    if (control.kind === 'ordinary') return this.#statement(query, values, control.savepoints);
    // As in PostgreSQL, a second BEGIN and an end without a BEGIN do nothing.
    if (control.kind === 'BEGIN') await (this.#own ? undefined : this.#begin(control.isolation, control.readOnly));
    else if (control.kind === 'COMMIT') await this.#takeOwn()?.commit();
    // Where that fails, the whole transaction does, and the builder should go on to throw its callback's error.
    else await this.#takeOwn()?.rollback().catch(ignore);
    return resultOf(control.kind);
  }

  #statement(
    query: PgQuery,
    values?: readonly unknown[],
    steps?: readonly SavepointStep[],
  ): Promise<PgResult<unknown>> {
    return whenDecided(this.#own ?? this.#home(), async (unit) => {
      const send = (open: UnitOfWork): Promise<PgResult<unknown>> =>
        open.use((connection) => (connection as PgConnection).query(query, values), steps);
      if (!isSubmittable(query)) return unit ? send(unit) : this.#manager.autoCommitConnection.query(query, values);
      // An open cursor would keep the connection from the rollback.
      if (unit)
        return send(unit).finally(unit.onRollback(() => watchOf(query).abort(endedError('rolled back', undefined))));
      // The transaction has been committed, and a cursor needs a connection to itself.
      await this.#begin('DEFAULT', false);
      return this.#statement(query, values).finally(() => this.#takeOwn()?.commit().catch(ignore));
    });
  }

  /** These methods of pg's client use nothing of an instance. */
  #driver(): Pick<LeasedClient, 'escapeIdentifier' | 'escapeLiteral'> {
    return (this.#manager.pool as unknown as { Client: { prototype: LeasedClient } }).Client.prototype;
  }

  async #begin(isolation: Isolation, readOnly: boolean): Promise<void> {
    const manager = this.#manager;
    const settings = { manager, isolation, readOnly, label: LABEL, logger: manager[WARNINGS], isBuilders: true };
    const own = (this.#own = new UnitOfWork(settings, liveSuccessorOf(this.#home())));
    try {
      await own.begin();
      // PostgreSQL takes this back when the savepoint ends.
      if (own.outer && readOnly) await this.#statement('SET TRANSACTION READ ONLY');
      if (own.outer && isolation !== 'DEFAULT') await this.#warnIfWeakerThan(isolation);
    } catch (error) {
      await this.#takeOwn()?.rollback(error).catch(ignore);
      throw error;
    }
  }

  async #warnIfWeakerThan(wanted: Isolation): Promise<void> {
    const { rows } = await this.#statement({ text: 'SHOW transaction_isolation', rowMode: 'array' });
    const actual = String(rows[0]).toUpperCase().replace(' ', '_') as Isolation;
    if (ISOLATIONS.indexOf(actual) < ISOLATIONS.indexOf(wanted))
      this.#manager[WARNINGS].warnOnce(
        `A query builder's transaction asks for the isolation ${wanted}, and runs inside of one ` +
          `which has ${actual}. Set the isolation where the outermost transaction begins.`,
      );
  }

  #takeOwn(): UnitOfWork | undefined {
    const own = this.#own;
    this.#own = undefined;
    return own;
  }
}
