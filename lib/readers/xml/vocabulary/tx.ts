import { springNamespace } from '../namespace-uris.js';
import { PROXY_TARGET_CLASS } from './aop.js';
import type { Vocabulary } from './vocabulary.js';

export const txVocabulary: Vocabulary = {
  prefix: 'tx',
  namespace: springNamespace('tx'),
  doc: 'Runs methods in transactions.',
  unsupported: {
    advice: 'Use @Transactional, or an advisor whose invoke calls runInTransaction.',
    'jta-transaction-manager': 'Node has no JTA. Define a PgTransactionManager, or a manager of your own.',
  },
  elements: {
    'annotation-driven': {
      doc: 'Has @Transactional take effect.',
      type: {
        attributes: {
          'transaction-manager': {
            doc: "The manager of the methods that name none. By default 'transactionManager', or the only one.",
          },
          order: { doc: 'Its place among the advice of a method. By default it lies innermost.' },
          mode: { doc: 'There is only one.', type: ['proxy'] },
          ...PROXY_TARGET_CLASS,
        },
      },
    },
  },
};
