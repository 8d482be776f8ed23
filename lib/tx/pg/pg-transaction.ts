import { BeansError, type Logger } from '../../index.js';
import type { Savepoint, Transaction } from '../contracts.js';
import { runOutside } from '../current.js';
import { STALL } from '../units/participants.js';
import { requestCancel } from './cancel-request.js';
import { controlOf, refusal } from './control-statements.js';
import { watchOf, type CursorWatch } from './cursors.js';
import {
  endsConnection,
  isSubmittable,
  resultOf,
  sqlStateOf,
  type PgClient,
  type PgConnection,
  type PgQuery,
  type PgResult,
} from './driver.js';

const IN_FAILED_TRANSACTION = '25P02';
/** Connection exceptions, as a proxy sends them, and statement_completion_unknown. */
const LEAVES_OUTCOME_OPEN = /^(08|40003)/;
/** A request to cancel is lost if it overtakes its statement, so it is repeated. After the last the connection is closed. */
const CANCELLING = { times: 4, interval: 500 };

const ignore = (): void => undefined;

/** A transaction on one client of a pool. It sends one statement at a time, since pg has deprecated overlapping ones. */
export class PgTransaction implements Transaction<PgConnection> {
  readonly connection: PgConnection = { query: (query, values) => this.#query(query, values) };
  #last: Promise<unknown> = Promise.resolve();
  #running: 'a statement' | 'a cursor' | undefined;
  readonly #cursors = new Set<CursorWatch>();
  #hasEnded = false;
  #isCancelled = false;
  #isReleased = false;
  /** Whether the connection must not be used again. */
  #isBroken = false;
  /** The first word of a lost connection. pg's later errors do not have the server's reason. */
  #loss: Error | undefined;
  /** The failure that has made the server ignore all further statements. */
  #abortedBy: unknown;
  #savepoints = 0;
  #timer: NodeJS.Timeout | undefined;
  readonly #noteLoss = (error: Error): void => void (this.#loss ??= error);

  constructor(
    private readonly client: PgClient,
    private readonly logger: Logger,
  ) {
    client.on?.('error', this.#noteLoss);
  }

  async begin(statement: string): Promise<void> {
    try {
      await this.#inTurn(() => this.#send(statement));
    } catch (error) {
      await this.rollback().catch(ignore);
      throw error;
    }
  }

  commit(): Promise<void> {
    return this.#end(async () => {
      if (this.#loss) throw this.#loss;
      if (this.#isCancelled) await this.#send('ROLLBACK');
      const { command } = this.#isCancelled ? resultOf('ROLLBACK') : await this.#sendCommit();
      // After a statement has failed, PostgreSQL answers COMMIT with a rollback, and no error.
      if (command === 'ROLLBACK') throw this.#abortedError();
    });
  }

  rollback(): Promise<void> {
    this.#abortCursors();
    return this.#end(async () => {
      if (this.#isReleased) return;
      await this.#send('ROLLBACK').catch((error: unknown) => {
        this.#isBroken = true;
        throw error;
      });
    });
  }

  async savepoint(): Promise<Savepoint> {
    const name = `beanwire_${++this.#savepoints}`;
    await this.#statement(`SAVEPOINT ${name}`);
    return {
      commit: async () => {
        await this.#statement(`RELEASE SAVEPOINT ${name}`).catch((error: unknown) => {
          throw sqlStateOf(error) === IN_FAILED_TRANSACTION ? this.#abortedError() : error;
        });
      },
      rollback: async () => {
        await this.#statement(`ROLLBACK TO SAVEPOINT ${name}; RELEASE SAVEPOINT ${name}`);
      },
    };
  }

  cancel(): void {
    this.#isCancelled = true;
    if (!this.#running || this.#isReleased) return;
    // The request may come late, and hit whoever has the connection next.
    this.#isBroken = true;
    let attempts = 0;
    const attempt = (): void => (attempts++ < CANCELLING.times ? requestCancel(this.client) : this.#discard());
    clearTimeout(this.#timer);
    this.#timer = setInterval(attempt, CANCELLING.interval);
    attempt();
  }

  async #query(query: PgQuery, values?: readonly unknown[]): Promise<PgResult<unknown>> {
    const { kind } = controlOf(query);
    if (kind !== 'ordinary') throw refusal(`${kind} on a transaction's own connection`, 'Use a TransactionAwarePool.');
    return this.#statement(query, values);
  }

  #statement(query: PgQuery, values?: readonly unknown[]): Promise<PgResult<unknown>> {
    if (this.#hasEnded) return Promise.reject(hasEndedError());
    const cursor = isSubmittable(query) ? watchOf(query) : undefined;
    if (cursor) this.#cursors.add(cursor);
    return this.#inTurn(() => {
      if (this.#isCancelled || this.#isReleased) throw hasEndedError();
      return cursor ? this.#submit(query, cursor) : this.#send(query, values);
    });
  }

  #inTurn<T>(step: () => Promise<T>): Promise<T> {
    const result = this.#last.then(step);
    this.#last = result.catch(ignore);
    if (this.#running === 'a cursor') this.#timer ??= setTimeout(() => this.#warnOfCursor(), STALL).unref();
    return result;
  }

  async #send(query: PgQuery, values?: readonly unknown[]): Promise<PgResult<unknown>> {
    if (this.#loss) throw this.#loss;
    this.#running = 'a statement';
    try {
      return await this.client.query(query, values);
    } catch (error) {
      this.#noteFailure(error);
      throw endsConnection(this.#loss) ? this.#loss : error;
    } finally {
      this.#noteIdle();
    }
  }

  /** Resolves when the cursor is done with the connection. It hears of its own failure from pg. */
  async #submit(query: PgQuery, cursor: CursorWatch): Promise<PgResult<unknown>> {
    if (this.#loss) throw this.#loss;
    this.#running = 'a cursor';
    const failure = await cursor.open(() => this.client.query(query)).finally(() => this.#noteIdle());
    this.#cursors.delete(cursor);
    if (failure !== undefined) this.#noteFailure(failure);
    return resultOf('SELECT');
  }

  /** Nobody may ever read them to their end. The server also rolls back when the connection closes. */
  #abortCursors(): void {
    for (const cursor of this.#cursors) if (!cursor.abort(hasEndedError())) this.#discard();
  }

  async #sendCommit(): Promise<PgResult<unknown>> {
    try {
      return await this.#send('COMMIT');
    } catch (cause) {
      const sqlState = sqlStateOf(cause);
      if (sqlState !== undefined && !endsConnection(cause) && !LEAVES_OUTCOME_OPEN.test(sqlState)) throw cause;
      this.#isBroken = true;
      throw BeansError.of({
        code: 'commit-unknown',
        message:
          'The connection was lost before the COMMIT was answered, so the transaction may or may not be committed.',
        cause,
        hint: 'Look for its result before you run it again.',
      });
    }
  }

  #end(step: () => Promise<void>): Promise<void> {
    this.#hasEnded = true;
    return this.#inTurn(step).finally(() => this.#release());
  }

  #noteFailure(error: unknown): void {
    if (endsConnection(error)) this.#noteLoss(error as Error);
    if (sqlStateOf(error) !== IN_FAILED_TRANSACTION) this.#abortedBy = error;
  }

  #noteIdle(): void {
    clearTimeout(this.#timer);
    this.#running = this.#timer = undefined;
  }

  #discard(): void {
    this.#isBroken = true;
    this.#release();
  }

  #release(): void {
    if (this.#isReleased) return;
    this.#isReleased = true;
    this.#noteIdle();
    // The pool may open a connection for its next caller here.
    runOutside(() => this.client.release(this.#isBroken || this.#loss !== undefined));
    this.client.off?.('error', this.#noteLoss);
  }

  #warnOfCursor(): void {
    this.logger.warn(
      `A statement has waited ${STALL / 1000} s for a cursor or stream that is open in its transaction. ` +
        'They share one connection, so read that to its end, or close it, first.',
    );
  }

  #abortedError(): Error {
    return BeansError.of({
      code: 'rolled-back',
      message: 'PostgreSQL has rolled the transaction back, since one of its statements failed.',
      cause: this.#abortedBy,
      hint: "To go on after a statement that may fail, run that in a method with the propagation 'NESTED', and catch the error outside of it.",
    });
  }
}

function hasEndedError(): Error {
  return BeansError.of({
    code: 'wrong-transaction',
    message: 'This connection belongs to a transaction that has ended.',
  });
}
