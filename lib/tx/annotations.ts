import { aliasFor, defineAnnotation, type Annotation } from '../index.js';
import { DEFAULTS } from './attributes.js';
import type { TransactionAttributes } from './contracts.js';

/**
 * Has a method, or each method of a class, run in a transaction. `value` is the name of the manager's bean, and
 * `timeoutString` a timeout that may have placeholders.
 */
export const Transactional: Annotation<
  TransactionAttributes & { value: string; transactionManager: string; timeoutString?: string }
> = defineAnnotation('Transactional', {
  id: 'beanwire.@Transactional',
  attributes: { value: '', transactionManager: aliasFor('value'), timeoutString: '', ...DEFAULTS },
  targets: ['class', 'method'],
  inherited: true,
});
