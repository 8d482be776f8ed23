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
export const ISOLATIONS = ['DEFAULT', 'READ_UNCOMMITTED', 'READ_COMMITTED', 'REPEATABLE_READ', 'SERIALIZABLE'] as const;

/** What a method does about the transaction of its caller. */
export type Propagation = (typeof PROPAGATIONS)[number];
export type Isolation = (typeof ISOLATIONS)[number];

export interface TransactionAttributes {
  propagation: Propagation;
  /** This and `readOnly` count only where a transaction begins. */
  isolation: Isolation;
  readOnly: boolean;
  /** Any error rolls back, unless the nearest of its classes in these two lists is in the second. */
  rollbackFor: readonly Class[];
  noRollbackFor: readonly Class[];
}

/** Begins the transactions of one resource. Propagation is not its concern. */
export interface TransactionManager<Connection = unknown> {
  begin(settings: Pick<TransactionAttributes, 'isolation' | 'readOnly'>): Promise<Transaction<Connection>>;
}
export const TransactionManager: Token<TransactionManager> = token('TransactionManager', 'beanwire.TransactionManager');

/** Exactly one of `commit` and `rollback` is called, once. Each gives the connection back, whether or not it fails. */
export interface Transaction<Connection = unknown> {
  /** What the work inside the transaction is given. */
  readonly connection: Connection;
  commit(): Promise<void>;
  rollback(): Promise<void>;
  /** Without it, `NESTED` is refused inside a transaction. */
  savepoint?(): Promise<Savepoint>;
}

/** `commit` keeps what was done since it was set, as a part of its transaction. If that fails, `rollback` follows. */
export type Savepoint = Pick<Transaction, 'commit' | 'rollback'>;

/** The transaction that the calling code runs in. */
export interface TransactionStatus<Connection = unknown> {
  readonly readOnly: boolean;
  getConnection(): Promise<Connection>;
  /** Has it rolled back at its end, although nothing throws. */
  setRollbackOnly(): void;
}
