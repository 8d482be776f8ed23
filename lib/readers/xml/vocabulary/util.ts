import { springNamespace } from '../namespace-uris.js';
import { listOrSetType, mapType, propsType } from './beans.js';
import type { AttributeRule, Vocabulary } from './vocabulary.js';

const id: AttributeRule = { doc: "The bean's name." };
const scope: AttributeRule = { doc: "'singleton' (the default), 'prototype', or a registered scope." };

/** The attributes of every element that reads property files. */
export const PROPERTY_FILE_ATTRIBUTES: Readonly<Record<string, AttributeRule>> = {
  location: { doc: 'The files, with commas between them. Later ones win. A path starts from this file.' },
  'file-encoding': { doc: 'The encoding of the files, if it is not UTF-8.' },
  'ignore-resource-not-found': { doc: 'Whether a missing file is skipped.', type: 'boolean' },
  'local-override': { doc: 'Whether the properties given here win over the files.', type: 'boolean' },
};

export const utilVocabulary: Vocabulary = {
  prefix: 'util',
  namespace: springNamespace('util'),
  doc: 'Makes beans of collections, constants and properties of other beans.',
  elements: {
    constant: {
      doc: 'A static field of a class, or an export of a module.',
      type: {
        attributes: {
          id,
          'static-field': { doc: "The class, a dot and the field: './limits.js#Limits.MAX'.", required: true },
        },
      },
    },
    'property-path': {
      doc: 'A property of another bean.',
      type: {
        attributes: {
          id,
          path: { doc: "The bean's name, a dot and the path: 'customer.address.city'.", required: true },
        },
      },
    },
    list: {
      doc: 'An Array as a bean.',
      type: {
        base: listOrSetType,
        attributes: { id, scope, 'list-class': { doc: 'The class to use in place of Array.' } },
      },
    },
    set: {
      doc: 'A Set as a bean.',
      type: {
        base: listOrSetType,
        attributes: { id, scope, 'set-class': { doc: 'The class to use in place of Set.' } },
      },
    },
    map: {
      doc: 'A Map as a bean.',
      type: { base: mapType, attributes: { id, scope, 'map-class': { doc: 'The class to use in place of Map.' } } },
    },
    properties: {
      doc: 'A plain object of texts as a bean, from files, from prop elements, or from both.',
      type: { base: propsType, attributes: { id, scope, ...resolvedLate(PROPERTY_FILE_ATTRIBUTES) } },
    },
  },
};

function resolvedLate(rules: Readonly<Record<string, AttributeRule>>): Record<string, AttributeRule> {
  return Object.fromEntries(Object.entries(rules).map(([name, rule]) => [name, { ...rule, isResolvedLate: true }]));
}
