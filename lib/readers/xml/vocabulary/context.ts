import { springNamespace } from '../namespace-uris.js';
import { PROPERTY_FILE_ATTRIBUTES } from './util.js';
import type { AttributeRule, Vocabulary } from './vocabulary.js';

const configurer: Readonly<Record<string, AttributeRule>> = {
  ...PROPERTY_FILE_ATTRIBUTES,
  'properties-ref': { doc: 'A bean that holds further properties, such as a util:properties.' },
  order: { doc: 'Its turn among the configurers. Lower goes first.' },
};

export const contextVocabulary: Vocabulary = {
  prefix: 'context',
  namespace: springNamespace('context'),
  doc: 'Brings configuration from outside into the beans.',
  elements: {
    'property-placeholder': {
      doc: 'Replaces ${key} and ${key:default} in all definitions: from the environment, and then from files.',
      type: {
        attributes: {
          ...configurer,
          'ignore-unresolvable': {
            doc: 'Whether an unknown key is left for a later configurer, in place of being refused.',
            type: 'boolean',
          },
          'system-properties-mode': {
            doc: 'Whether the environment is asked first (ENVIRONMENT, OVERRIDE), last (FALLBACK) or not at all (NEVER).',
            type: ['ENVIRONMENT', 'NEVER', 'FALLBACK', 'OVERRIDE'],
          },
          'value-separator': { doc: "What starts the default. ':' by default." },
          'trim-values': { doc: 'Whether each whole value is trimmed.', type: 'boolean' },
          'null-value': { doc: 'A value that resolves to this text becomes null.' },
        },
      },
    },
    'property-override': {
      doc: 'Sets properties of beans from lines such as pool.size=20, over what their definitions say.',
      type: {
        attributes: {
          ...configurer,
          'ignore-unresolvable': { doc: 'Whether a key that names no bean is skipped.', type: 'boolean' },
        },
      },
    },
  },
};
