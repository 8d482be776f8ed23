export { Transactional } from './annotations.js';
export {
  TransactionManager,
  type Savepoint,
  type Transaction,
  type TransactionAttributes,
  type TransactionPhase,
  type TransactionStatus,
} from './contracts.js';
export { currentTransaction } from './current.js';
export { EnableTransactionManagement, enableTransactions } from './enabling.js';
export { TransactionalEventListener } from './event-listener.js';
export {
  registerTransactionAdvice,
  type TransactionAdviceDeclaration,
} from './interception/transaction-interceptor.js';
export type { PgPool } from './pg/driver.js';
export { PgTransactionManager } from './pg/pg-transaction-manager.js';
export { TransactionAwarePool } from './pg/transaction-aware-pool.js';
export { runInTransaction } from './propagation.js';
