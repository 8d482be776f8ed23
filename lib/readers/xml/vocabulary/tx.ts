import { springNamespace } from '../namespace-uris.js';
import { PROXY_TARGET_CLASS } from './aop.js';
import type { Vocabulary } from './vocabulary.js';

export const txVocabulary: Vocabulary = {
  prefix: 'tx',
  namespace: springNamespace('tx'),
  doc: 'Runs methods in transactions.',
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
    advice: {
      doc: 'Defines advice that runs methods in transactions, for the advice-ref of an <aop:advisor>.',
      type: {
        attributes: {
          id: { doc: 'The name of its bean.', required: true },
          'transaction-manager': { doc: "The manager. By default 'transactionManager', or the only one." },
        },
        content: [{ elements: ['attributes'] }],
      },
    },
    attributes: {
      doc: "Says which methods get which transaction. Without it, each method's @Transactional does.",
      type: { content: [{ elements: ['method'], many: true }] },
    },
    method: {
      doc: 'The transaction of the methods with a name. The exact name wins, and else the longest pattern.',
      type: {
        attributes: {
          name: { doc: "A method's name, in which * stands for any text: 'find*'.", required: true },
          propagation: {
            doc: "What it does about its caller's transaction. REQUIRED by default.",
            type: ['REQUIRED', 'REQUIRES_NEW', 'NESTED', 'SUPPORTS', 'MANDATORY', 'NEVER', 'NOT_SUPPORTED'],
            isResolvedLate: true,
          },
          isolation: {
            doc: 'By default that of the database.',
            type: ['DEFAULT', 'READ_UNCOMMITTED', 'READ_COMMITTED', 'REPEATABLE_READ', 'SERIALIZABLE'],
            isResolvedLate: true,
          },
          'read-only': { doc: 'Whether the database refuses writes.', type: 'boolean', isResolvedLate: true },
          timeout: { doc: 'The seconds after which it is rolled back. By default -1, for no limit.' },
          'rollback-for': { doc: 'Names of error classes that roll back, as all do by default, with commas between.' },
          'no-rollback-for': { doc: 'Names of error classes after which it is committed, with commas between.' },
        },
      },
    },
  },
};
