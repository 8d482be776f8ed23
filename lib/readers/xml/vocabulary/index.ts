import { OPTIONS, springNamespace } from '../namespace-uris.js';
import { aopVocabulary } from './aop.js';
import { beansVocabulary } from './beans.js';
import { contextVocabulary } from './context.js';
import { taskVocabulary } from './task.js';
import { txVocabulary } from './tx.js';
import { utilVocabulary } from './util.js';
import type { Vocabulary } from './vocabulary.js';

/** Their attributes take any name, so there is little to declare. */
const shortcuts: Vocabulary[] = [
  {
    prefix: 'p',
    namespace: springNamespace('p'),
    doc: 'On a bean, p:name="text" sets the property name, and p:name-ref="bean" injects a bean into it.',
    elements: {},
  },
  {
    prefix: 'c',
    namespace: springNamespace('c'),
    doc: 'On a bean, c:name="text" or c:_0="text" gives a constructor argument. With -ref, it is a bean.',
    elements: {},
  },
  {
    prefix: 'o',
    namespace: OPTIONS,
    doc: 'On a bean, o:name="text" sets an option in one plain object, which follows the other arguments. A dot nests, and with -ref it is a bean.',
    elements: {
      bind: {
        doc: "Inside a bean, fills its options from the properties under a prefix. The bean's o: attributes win over them.",
        type: {
          attributes: { prefix: { doc: 'With redis, the property redis.port sets the option port.', required: true } },
        },
      },
    },
  },
];

export const VOCABULARIES: ReadonlyMap<string, Vocabulary> = new Map(
  [beansVocabulary, utilVocabulary, contextVocabulary, aopVocabulary, taskVocabulary, txVocabulary, ...shortcuts].map(
    (vocabulary) => [vocabulary.namespace, vocabulary],
  ),
);
