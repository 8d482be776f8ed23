import { token, type Class, type Token } from '../index.js';

export const PROPAGATIONS = [
  'REQUIRED',
  'REQUIRES_NEW',
  'NESTED',
  'SUPPORTS',
  'MANDATORY',
  'NEVER',
  'NOT_SUPPORTED',
] as const;
/** From the weakest to the strictest. */
export const ISOLATIONS = ['DEFAULT', 'READ_UNCOMMITTED', 'READ_COMMITTED', 'REPEATABLE_READ', 'SERIALIZABLE'] as const;
export const PHASES = ['BEFORE_COMMIT', 'AFTER_COMMIT', 'AFTER_ROLLBACK', 'AFTER_COMPLETION'] as const;

/** What a method does about the transaction of its caller. */
export type Propagation = (typeof PROPAGATIONS)[number];
/** What a transaction sees of others that run beside it. */
export type Isolation = (typeof ISOLATIONS)[number];
/** When a `@TransactionalEventListener` is called. */
export type TransactionPhase = (typeof PHASES)[number];

export interface TransactionAttributes {
  propagation: Propagation;
  /** This, `readOnly` and `timeout` count only where a transaction begins. */
  isolation: Isolation;
  readOnly: boolean;
  /** The seconds after which it is rolled back, or -1 for no limit. */
  timeout?: number;
  /** Any error rolls back, unless the nearest of its classes in these two lists is in the second. */
  rollbackFor: readonly Class[];
  noRollbackFor: readonly Class[];
  /** The same two lists, with the classes' names or parts of them. */
  rollbackForClassName?: readonly string[];
  noRollbackForClassName?: readonly string[];
}

/** Begins the transactions of one resource. Propagation is not its concern. */
export interface TransactionManager<Connection = unknown> {
  begin(settings: Pick<TransactionAttributes, 'isolation' | 'readOnly'>): Promise<Transaction<Connection>>;
  /** What `getConnection` gives to work that comes too late for its transaction, once that is committed. */
  readonly autoCommitConnection?: Connection;
}
export const TransactionManager: Token<TransactionManager> = token('TransactionManager', 'beanwire.TransactionManager');

/** Exactly one of `commit` and `rollback` is called, once. Each gives the connection back, whether or not it fails. */
export interface Transaction<Connection = unknown> {
  /** What the work inside the transaction is given. */
  readonly connection: Connection;
  /** A failure means that it was rolled back, unless it is a `BeansError` with the code `commit-unknown`. */
  commit(): Promise<void>;
  rollback(): Promise<void>;
  /** Without it, `NESTED` is refused inside a transaction. */
  savepoint?(): Promise<Savepoint>;
  /** Called when the timeout passes, to end the statement that is running. Without it, the rollback waits for that. */
  cancel?(): void;
}

/** `commit` keeps what was done since it was set, as a part of its transaction. If that fails, `rollback` follows. */
export type Savepoint = Pick<Transaction, 'commit' | 'rollback'>;

/** The transaction that the calling code runs in. */
export interface TransactionStatus<Connection = unknown> {
  readonly readOnly: boolean;
  /** Ask anew for each statement. */
  getConnection(): Promise<Connection>;
  /** Has it rolled back at its end, although nothing throws. */
  setRollbackOnly(): void;
}
