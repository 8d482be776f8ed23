import { springNamespace } from '../namespace-uris.js';
import { PROPERTY_FILE_ATTRIBUTES } from './util.js';
import type { AttributeRule, ElementType, Vocabulary } from './vocabulary.js';

const configurer: Readonly<Record<string, AttributeRule>> = {
  ...PROPERTY_FILE_ATTRIBUTES,
  'properties-ref': { doc: 'A bean that holds further properties, such as a util:properties.' },
  order: { doc: 'Its turn among the configurers. Lower goes first.' },
};

const filter: ElementType = {
  attributes: {
    type: {
      doc: 'What the expression is.',
      type: ['annotation', 'assignable', 'regex', 'aspectj', 'custom'],
      required: true,
    },
    expression: {
      doc: 'The name of an annotation, a class, a token or a TypeFilter class; or a pattern for dotted class names.',
      required: true,
    },
  },
};

export const contextVocabulary: Vocabulary = {
  prefix: 'context',
  namespace: springNamespace('context'),
  doc: 'Brings in configuration from outside, and decorated classes.',
  elements: {
    'annotation-config': { doc: "Has the decorators of the beans' classes take effect.", type: {} },
    'component-scan': {
      doc: 'Imports modules, and registers the components that they export. It also turns annotation-config on.',
      type: {
        content: [
          { elements: ['include-filter'], many: true },
          { elements: ['exclude-filter'], many: true },
        ],
        attributes: {
          'base-package': {
            doc: 'Folders or globs from this file, npm packages or dotted packages, with commas between them.',
            required: true,
          },
          'resource-pattern': { doc: 'The files to look at in each, as a glob.' },
          'use-default-filters': { doc: 'Whether classes with @Component or @Named are taken.', type: 'boolean' },
          'annotation-config': { doc: 'Whether to turn annotation-config on.', type: 'boolean' },
          'name-generator': { doc: 'A class with generateBeanName(definition, registry).' },
          'scope-resolver': { doc: 'A class with resolveScopeMetadata(definition).' },
          'scoped-proxy': {
            doc: 'Whether components with @Scope get a proxy.',
            type: ['no', 'interfaces', 'targetClass'],
          },
        },
      },
    },
    'include-filter': { doc: 'Takes the classes that match, decorated or not.', type: filter },
    'exclude-filter': { doc: 'Leaves out the classes that match.', type: filter },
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
