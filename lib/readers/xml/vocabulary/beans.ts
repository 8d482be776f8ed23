import { BEANS } from '../namespace-uris.js';
import type { AttributeRule, ElementType, Particle, Vocabulary } from './vocabulary.js';

const DEFAULTABLE = ['default', 'true', 'false'];
const AUTOWIRE_MODES = ['default', 'no', 'byName', 'byType', 'constructor'];
export const VALUE_ELEMENTS = ['bean', 'ref', 'idref', 'value', 'null', 'array', 'list', 'set', 'map', 'props'];

const description: Particle = { elements: ['description'] };
const oneValue: Particle = { elements: VALUE_ELEMENTS, foreign: true };
const required = (doc: string): AttributeRule => ({ doc, required: true });

const merge: AttributeRule = {
  doc: "Whether to add to the parent bean's collection, in place of replacing it.",
  type: DEFAULTABLE,
};
const valueOrRef = {
  value: { doc: 'Text, which is converted to the type of its target.' },
  ref: { doc: 'The name of the bean to inject.' },
};

export const identifiedType: ElementType = {
  name: 'identifiedType',
  attributes: { id: { doc: "The bean's name. No two beans in one <beans> element have the same." } },
};

const collectionType: ElementType = {
  name: 'collectionType',
  attributes: { 'value-type': { doc: 'The type of each value that states none of its own.' } },
};

export const listOrSetType: ElementType = {
  name: 'listOrSetType',
  base: collectionType,
  content: [description, { ...oneValue, many: true }],
};

export const mapType: ElementType = {
  name: 'mapType',
  base: collectionType,
  attributes: { 'key-type': { doc: 'The type of each key that states none of its own.' } },
  content: [description, { elements: ['entry'], many: true }],
};

export const propsType: ElementType = {
  name: 'propsType',
  base: collectionType,
  content: [description, { elements: ['prop'], many: true }],
};

const metaType: ElementType = {
  name: 'metaType',
  attributes: { key: required('The name of the entry.'), value: required('Its value.') },
};

export const BEAN_CHILDREN: Particle = {
  elements: ['meta', 'constructor-arg', 'property', 'qualifier', 'lookup-method', 'replaced-method'],
  foreign: true,
  many: true,
};

export const BEAN_ATTRIBUTES: Readonly<Record<string, AttributeRule>> = {
  name: { doc: 'Further names, with commas, semicolons or spaces between them. Without an id, the first is the name.' },
  class: {
    doc: "The class or factory function: './mail.js#Mailer', 'pg#Pool', 'node:events#EventEmitter', 'com.acme.Mailer' or 'Map'.",
  },
  parent: { doc: 'The bean whose class, scope, values and callbacks this one starts from.' },
  scope: { doc: "'singleton' (the default), 'prototype' for a new object each time, or a registered scope." },
  abstract: { doc: 'Whether this is only a template for other beans, and is never built.', type: 'boolean' },
  'lazy-init': { doc: 'Whether a singleton waits until it is first needed.', type: DEFAULTABLE },
  autowire: { doc: 'How to find what the definition does not give.', type: AUTOWIRE_MODES },
  'depends-on': { doc: 'Beans to build before this one and to destroy after it.' },
  'autowire-candidate': { doc: 'Whether injection by type may choose this bean.', type: DEFAULTABLE },
  primary: { doc: 'Whether this bean wins where several have the type that is asked for.', type: 'boolean' },
  'init-method': { doc: 'A method to call once the properties are set. It may return a promise.' },
  'destroy-method': { doc: "A method to call when the context closes. '(inferred)' means close or shutdown." },
  'factory-method': {
    doc: "What makes the bean: a static method of the class, an export of the module, or a method of 'factory-bean'.",
  },
  'factory-bean': { doc: "The bean whose 'factory-method' makes this one." },
};

export const beansVocabulary: Vocabulary = {
  prefix: 'beans',
  namespace: BEANS,
  doc: 'Defines beans: which objects an application consists of, and how they are wired.',
  elements: {
    beans: {
      doc: 'The root of a bean file. Nested at the end of another, it groups beans under a profile or other defaults.',
      type: {
        content: [
          description,
          { elements: ['import', 'alias', 'bean'], foreign: true, many: true },
          { elements: ['beans'], many: true },
        ],
        foreignAttributes: true,
        attributes: {
          profile: { doc: "Read this only if one of these holds: 'dev', '!live', 'live & (eu | uk)'." },
          'default-lazy-init': { doc: 'The lazy-init of beans that do not say.', type: DEFAULTABLE },
          'default-merge': { doc: 'The merge of collections that do not say.', type: DEFAULTABLE },
          'default-autowire': { doc: 'The autowire of beans that do not say.', type: AUTOWIRE_MODES },
          'default-autowire-candidates': {
            doc: "Only beans with such names are injected by type: '*Repository,*Dao'.",
          },
          'default-init-method': { doc: 'The init method of beans that have it and name no other.' },
          'default-destroy-method': { doc: 'The destroy method of beans that have it and name no other.' },
        },
      },
    },
    description: { doc: 'A note for people.', type: { content: 'text' } },
    import: {
      doc: 'Reads other bean files at this point.',
      type: {
        attributes: {
          resource: required("A path from this file, or a 'classpath:' or 'file:' location. It may have wildcards."),
        },
      },
    },
    alias: {
      doc: 'Gives a bean another name.',
      type: { attributes: { name: required('A name that the bean has.'), alias: required('The new name.') } },
    },
    bean: {
      doc: 'One object of the application. Inside a value it is an inner bean, which only its owner can reach.',
      type: {
        base: identifiedType,
        content: [description, BEAN_CHILDREN],
        attributes: BEAN_ATTRIBUTES,
        foreignAttributes: true,
      },
    },
    'constructor-arg': {
      doc: 'An argument of the constructor or factory method. Without an index or a name, the order counts.',
      type: {
        content: [description, oneValue],
        attributes: {
          index: { doc: 'The position of the parameter, from 0.' },
          name: { doc: 'The name of the parameter.' },
          type: { doc: "The type to convert to: 'number', 'int', 'boolean', 'Date', a class." },
          ...valueOrRef,
        },
      },
    },
    property: {
      doc: 'Sets a property: through its setName method if there is one, or else by assignment.',
      type: {
        name: 'propertyType',
        content: [description, { ...oneValue, elements: ['meta', ...VALUE_ELEMENTS] }],
        attributes: { name: required("A name, or a path such as 'address.city' or 'tags[0]'."), ...valueOrRef },
      },
    },
    qualifier: {
      doc: 'A label by which injection can tell this bean from others of its type.',
      type: {
        content: [{ elements: ['attribute'], many: true }],
        attributes: { type: { doc: "The kind of qualifier. 'Qualifier' by default." }, value: { doc: 'The label.' } },
      },
    },
    attribute: { doc: 'A further attribute of a qualifier.', type: metaType },
    meta: { doc: "An entry in the definition's attributes, for post-processors and tools.", type: metaType },
    'lookup-method': {
      doc: 'Gives the bean a method that fetches another bean each time that it is called.',
      type: { attributes: { name: required('The name of the method.'), bean: required('The bean that it gives.') } },
    },
    'replaced-method': {
      doc: "Has another bean's reimplement(target, methodName, args) run in place of a method.",
      type: {
        content: [{ elements: ['arg-type'], many: true }],
        attributes: { name: required('The name of the method.'), replacer: required('The bean that stands in.') },
      },
    },
    'arg-type': {
      doc: 'Chooses among overloads in Java. JavaScript has one method to a name, so it has no effect.',
      type: { content: 'text', attributes: { match: { doc: "A part of the parameter's type." } } },
    },
    ref: {
      doc: 'Another bean.',
      type: { attributes: { bean: { doc: 'Its name.' }, parent: { doc: 'Its name in the parent context.' } } },
    },
    idref: {
      doc: 'The name of another bean, as text that is checked.',
      type: { attributes: { bean: required('The name.') } },
    },
    value: {
      doc: 'Text, with its white space.',
      type: {
        content: 'text',
        attributes: { type: { doc: "The type to convert to: 'number', 'int', 'boolean', 'Date', a class." } },
      },
    },
    null: { doc: 'The value null.', type: {} },
    array: { doc: 'An Array.', type: { base: listOrSetType, attributes: { merge } } },
    list: { doc: 'An Array.', type: { base: listOrSetType, attributes: { merge } } },
    set: { doc: 'A Set.', type: { base: listOrSetType, attributes: { merge } } },
    map: { doc: 'A Map.', type: { base: mapType, attributes: { merge } } },
    props: { doc: 'A plain object of texts.', type: { base: propsType, attributes: { merge } } },
    entry: {
      doc: 'One key and one value of a map.',
      type: {
        name: 'entryType',
        content: [{ elements: ['key'] }, description, oneValue],
        attributes: {
          key: { doc: 'The key, as text.' },
          'key-ref': { doc: 'The bean that is the key.' },
          value: { doc: 'The value, as text.' },
          'value-ref': { doc: 'The bean that is the value.' },
          'value-type': { doc: "The type to convert 'value' to." },
        },
      },
    },
    key: { doc: 'The key of an entry, where an attribute cannot say it.', type: { content: [description, oneValue] } },
    prop: {
      doc: 'One pair of a props element. Its text is trimmed.',
      type: { content: 'text', attributes: { key: required('The key.') } },
    },
  },
};
