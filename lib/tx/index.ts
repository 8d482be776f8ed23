export { Transactional } from './annotations.js';
export {
  TransactionManager,
  type Savepoint,
  type Transaction,
  type TransactionAttributes,
  type TransactionStatus,
} from './contracts.js';
export { EnableTransactionManagement, enableTransactions } from './enabling.js';
export { PgTransactionManager, type PgPool } from './pg-transaction-manager.js';
export { currentTransaction, runInTransaction } from './propagation.js';
