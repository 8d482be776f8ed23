import { setImmediate } from 'node:timers/promises';
import { BeansError, type Logger, type ProblemReport } from '../../index.js';
import { NO_TIMEOUT } from '../attributes.js';
import type { Transaction, TransactionAttributes, TransactionManager } from '../contracts.js';
import { beginWithDeadline } from './deadline.js';
import { endedError, isUnknownOutcome, timeoutError } from './errors.js';
import { Life, type State } from './life.js';
import { Participants } from './participants.js';
import { Savepoints, type SavepointStep } from './savepoints.js';
import { Synchronizations } from './synchronizations.js';

export interface UnitSettings extends Pick<TransactionAttributes, 'isolation' | 'readOnly' | 'timeout'> {
  readonly manager: TransactionManager;
  /** Names the method that it is for, in messages. */
  readonly label: string;
  readonly logger: Logger;
  /** Whether it is a query builder's own transaction, which the async context does not follow. */
  readonly isBuilders?: boolean;
}

/** A transaction, or the part of one since a savepoint. It is begun when it is first needed. */
export class UnitOfWork {
  readonly life: Life;
  /** The unit that it is a part of. */
  readonly outer: UnitOfWork | undefined;
  /** These two belong to the whole transaction. */
  readonly savepoints: Savepoints;
  readonly synchronizations: Synchronizations;
  readonly #participants = new Participants();
  readonly #rollbackListeners = new Set<() => void>();
  #begun: Promise<Transaction> | undefined;
  /** Why it cannot be committed. Its owner may have caught the failure behind that, and expect a commit. */
  #doom: ProblemReport | undefined;
  #isRollbackOnly = false;
  #hasTimedOut = false;
  /** What has ended it, if it has failed. */
  #failure: unknown;
  #rollback: Promise<void> | undefined;
  /** A unit whose commit was on its way when this one was asked for, by work that it had left behind. */
  readonly #predecessor: UnitOfWork | undefined;

  /** It is a part of the `caller`, or comes after that if that takes no more work. */
  constructor(
    readonly settings: UnitSettings,
    caller?: UnitOfWork,
  ) {
    this.#predecessor = caller?.state === 'committing' ? caller : undefined;
    this.outer = this.#predecessor ? caller?.outer : caller;
    this.savepoints = this.outer?.savepoints ?? new Savepoints();
    this.synchronizations = this.outer?.synchronizations ?? new Synchronizations();
    this.life = new Life(this.outer?.hold(settings.label));
  }

  get state(): State {
    return this.life.state;
  }

  get readOnly(): boolean {
    return this.outer?.readOnly ?? this.settings.readOnly;
  }

  get isBuilders(): boolean {
    return this.settings.isBuilders === true;
  }

  /** Whether neither it nor a unit around it has failed. */
  get isAlive(): boolean {
    return !this.life.hasFailed && (this.outer?.isAlive ?? true);
  }

  /** Whether ending it takes no waiting. */
  get isUnused(): boolean {
    return !this.#begun && this.#participants.isEmpty && (this.outer !== undefined || this.synchronizations.isEmpty);
  }

  /** Itself or, once it is committed, the unit that its work has become a part of. */
  get successor(): UnitOfWork | undefined {
    return this.state === 'committed' ? this.outer?.successor : this;
  }

  isWithin(other: UnitOfWork): boolean {
    return this === other || (this.outer?.isWithin(other) ?? false);
  }

  /** @throws BeansError if it has failed. Work that it has left behind must not go on outside of it. */
  checkAlive(): void {
    this.outer?.checkAlive();
    if (!this.life.hasFailed) return;
    throw this.#hasTimedOut ? timeoutError(this.settings) : endedError(this.state, this.#failure);
  }

  begin(): Promise<Transaction> {
    return (this.#begun ??= this.#begin().catch((error: unknown) => {
      this.rollback(error).catch(() => undefined);
      throw error;
    }));
  }

  /** Keeps it from being committed until the function that this gives is called. */
  hold(label: string): () => void {
    return this.#participants.add(label);
  }

  /** Has a statement sent on its connection. The commit waits until that is done, and then queues up behind it. */
  async use<T>(send: (connection: unknown) => T, steps: readonly SavepointStep[] = []): Promise<Awaited<T>> {
    const release = this.hold('a query');
    try {
      const { connection } = await this.begin();
      return await this.savepoints.send(
        this,
        () => {
          release();
          return send(connection);
        },
        steps,
      );
    } finally {
      release();
    }
  }

  /** Has the listener called if it, or a unit around it, is rolled back before the function that this gives is called. */
  onRollback(listener: () => void): () => void {
    this.#rollbackListeners.add(listener);
    const forgetOuter = this.outer?.onRollback(listener);
    return () => {
      this.#rollbackListeners.delete(listener);
      forgetOuter?.();
    };
  }

  setRollbackOnly(): void {
    this.#isRollbackOnly = true;
    this.#participants.interrupt();
  }

  /** Has the unit that holds its work rolled back at its end, with this problem for an owner that expects a commit. */
  doom(problem: ProblemReport): void {
    if (this.state === 'committing' || this.state === 'committed') return this.outer?.doom(problem);
    this.#doom ??= problem;
    this.#participants.interrupt();
  }

  warnOfWait(): void {
    this.settings.logger.warn(
      `${this.settings.label} has waited a second for a query builder's transaction, and now runs inside of that. ` +
        "If that one's callback calls it, use the callback's own object to nest the two.",
    );
  }

  /** Commits or rolls back one that `isUnused`. */
  endUnused(commits: boolean): void {
    for (const state of commits && this.#mayCommit ? TO_COMMIT : TO_ROLLBACK) this.life.moveTo(state);
    if (commits) this.#reportDoom();
  }

  async commit(): Promise<void> {
    if (this.state === 'active') this.life.moveTo('preparing');
    try {
      // A query builder takes some ticks from the call that starts a query to the one that asks for the connection.
      if (this.#mayCommit && !this.isBuilders) await setImmediate();
      while (this.#mayCommit) {
        if (!this.#participants.isEmpty) await this.#participants.waitFor(this.settings.label, this.settings.logger);
        else if (!this.outer && this.synchronizations.hasBeforeCommit) await this.synchronizations.beforeCommit();
        else {
          await this.#sendCommit();
          return;
        }
      }
      this.checkAlive();
    } catch (error) {
      await this.rollback(error).catch(() => undefined);
      throw this.explain(error);
    }
    // If the rollback fails, the database undoes the work by itself.
    await this.rollback(this.#doom?.cause).catch(() => undefined);
    this.#reportDoom();
  }

  /** It does not wait for work that is under way, which is refused from now on. */
  rollback(failure?: unknown): Promise<void> {
    if (this.life.isOpen) this.#rollback = this.#sendRollback(failure);
    return this.#rollback ?? Promise.resolve();
  }

  /** The error for its owner. A statement that the timeout has ended fails with one that does not say so. */
  explain(error: unknown): unknown {
    return this.#hasTimedOut && this.state !== 'unknown' ? timeoutError(this.settings, error) : error;
  }

  get #mayCommit(): boolean {
    return this.isAlive && !this.#isRollbackOnly && !this.#doom;
  }

  #reportDoom(): void {
    if (this.#doom && !this.#isRollbackOnly) throw BeansError.of({ ...this.#doom, code: 'rolled-back' });
  }

  async #begin(): Promise<Transaction> {
    if (this.#predecessor) {
      await this.#predecessor.life.ended;
      this.#predecessor.checkAlive();
    }
    if (this.outer) return this.savepoints.set(this, this.outer, await this.outer.begin());
    const { manager, isolation, readOnly, timeout = NO_TIMEOUT } = this.settings;
    const begin = (): Promise<Transaction> => manager.begin({ isolation, readOnly });
    if (timeout === NO_TIMEOUT) return begin();
    return beginWithDeadline(begin, { seconds: timeout, ended: this.life.ended, expire: () => this.#expire() });
  }

  #expire(): Error {
    const error = timeoutError(this.settings);
    this.#hasTimedOut = !this.life.hasFailed;
    this.rollback(error).catch(() => undefined);
    return error;
  }

  async #sendCommit(): Promise<void> {
    this.life.moveTo('committing');
    try {
      await (await this.#begun)?.commit();
    } catch (error) {
      this.#failure = error;
      this.life.moveTo(isUnknownOutcome(error) ? 'unknown' : 'rolled back');
      throw error;
    }
    this.life.moveTo('committed');
  }

  async #sendRollback(failure: unknown): Promise<void> {
    this.life.moveTo('rolling back');
    this.#failure = failure;
    this.#participants.interrupt();
    for (const listener of this.#rollbackListeners) listener();
    this.savepoints.review();
    try {
      // A failure to begin has reached whoever needed the transaction.
      await (await this.#begun?.catch(() => undefined))?.rollback();
    } finally {
      this.life.moveTo('rolled back');
    }
  }
}

const TO_COMMIT = ['preparing', 'committing', 'committed'] as const;
const TO_ROLLBACK = ['rolling back', 'rolled back'] as const;
