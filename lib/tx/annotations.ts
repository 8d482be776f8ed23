import { aliasFor, defineAnnotation, type Annotation } from '../index.js';
import type { TransactionAttributes } from './contracts.js';

export const DEFAULTS: TransactionAttributes = {
  propagation: 'REQUIRED',
  isolation: 'DEFAULT',
  readOnly: false,
  rollbackFor: [],
  noRollbackFor: [],
};

/** Has a method, or each method of a class, run in a transaction. `value` is the name of the manager's bean. */
export const Transactional: Annotation<TransactionAttributes & { value: string; transactionManager: string }> =
  defineAnnotation('Transactional', {
    id: 'beanwire.@Transactional',
    attributes: { value: '', transactionManager: aliasFor('value'), ...DEFAULTS },
    targets: ['class', 'method'],
    inherited: true,
  });
