import { BEANS, XSD } from '../namespace-uris.js';
import { BEAN_ATTRIBUTES, BEAN_CHILDREN, VALUE_ELEMENTS } from './beans.js';
import type { AttributeRule, ElementType, Particle, Vocabulary } from './vocabulary.js';

type Lines = readonly string[];

/** The XSD of a vocabulary. `schemas/` holds these for editors, and validators are given the same text. */
export function xsdOf({ namespace, doc, elements }: Vocabulary): string {
  const isBeans = namespace === BEANS;
  const rules = Object.entries(elements);
  const named = new Set(rules.flatMap(([, { type }]) => lineage(type)).filter(({ name }) => name !== undefined));
  const ownTypes = isBeans ? [...named] : [];
  const namespaces = { 'xmlns:xsd': XSD, xmlns: namespace, 'xmlns:beans': BEANS };
  const schema = tag('schema', { ...namespaces, targetNamespace: namespace, elementFormDefault: 'qualified' }, [
    ...documentation(doc),
    ...(isBeans || rules.length === 0 ? [] : tag('import', { namespace: BEANS, schemaLocation: 'beans.xsd' })),
    ...rules.flatMap(([name, { doc: elementDoc, type }]) =>
      tag('element', { name, type: type.name }, [
        ...documentation(elementDoc),
        ...(type.name ? [] : complexType(type, !isBeans)),
      ]),
    ),
    ...ownTypes.flatMap((type) => complexType(type, false)),
    ...(isBeans ? partsForOtherSchemas() : []),
  ]);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<!-- Written by `npm run schemas`. Do not edit. -->',
    ...schema,
    '',
  ].join('\n');
}

function lineage(type: ElementType): ElementType[] {
  return type.base ? [type, ...lineage(type.base)] : [type];
}

/** Third parties' schemas refer to these by the names that they have in Spring. */
function partsForOtherSchemas(): Lines {
  const group = (name: string, particle: Particle): Lines =>
    tag('group', { name }, sequence([{ elements: ['description'] }, particle]));
  return [
    ...group('beanElements', BEAN_CHILDREN),
    ...group('collectionElements', { elements: VALUE_ELEMENTS, foreign: true, many: true }),
    ...tag(
      'attributeGroup',
      { name: 'beanAttributes' },
      attributes({ attributes: BEAN_ATTRIBUTES, foreignAttributes: true }),
    ),
    ...enumeration(['default', 'true', 'false'], 'defaultable-boolean'),
  ];
}

function complexType(type: ElementType, takesPlaceholders: boolean): Lines {
  const { name, base, content } = type;
  if (content === 'text') {
    return tag(
      'complexType',
      { name },
      tag('simpleContent', {}, tag('extension', { base: 'xsd:string' }, attributes(type))),
    );
  }
  const body = [...(content ? sequence(content) : []), ...attributes(type, takesPlaceholders)];
  return tag(
    'complexType',
    { name },
    base ? tag('complexContent', {}, tag('extension', { base: `beans:${base.name}` }, body)) : body,
  );
}

function sequence(particles: readonly Particle[]): Lines {
  const choice = ({ elements, foreign, many }: Particle): Lines =>
    tag('choice', { minOccurs: '0', maxOccurs: many ? 'unbounded' : undefined }, [
      ...elements.flatMap((ref) => tag('element', { ref })),
      ...(foreign ? tag('any', { namespace: '##other', processContents: 'lax' }) : []),
    ]);
  return tag('sequence', {}, particles.flatMap(choice));
}

function attributes(type: ElementType, takesPlaceholders = false): Lines {
  const declare = ([name, rule]: [string, AttributeRule]): Lines => {
    const isUnion = takesPlaceholders && rule.type !== undefined;
    const builtIn = isUnion || typeof rule.type === 'object' ? undefined : `xsd:${rule.type ?? 'string'}`;
    const choices = typeof rule.type === 'object' ? enumeration(rule.type) : [];
    return tag('attribute', { name, type: builtIn, use: rule.required ? 'required' : undefined }, [
      ...documentation(rule.doc),
      ...(isUnion ? orPlaceholder(rule.type === 'boolean' ? 'xsd:boolean' : undefined, choices) : choices),
    ]);
  };
  return [
    ...Object.entries(type.attributes ?? {}).flatMap(declare),
    ...(type.foreignAttributes ? tag('anyAttribute', { namespace: '##other', processContents: 'lax' }) : []),
  ];
}

function enumeration(values: readonly string[], name?: string): Lines {
  const choices = values.flatMap((value) => tag('enumeration', { value }));
  return tag('simpleType', { name }, tag('restriction', { base: 'xsd:token' }, choices));
}

function orPlaceholder(memberTypes: string | undefined, choices: Lines): Lines {
  const pattern = tag('pattern', { value: String.raw`.*$\{.*\}.*` });
  const placeholder = tag('simpleType', {}, tag('restriction', { base: 'xsd:token' }, pattern));
  return tag('simpleType', {}, tag('union', { memberTypes }, [...choices, ...placeholder]));
}

function documentation(text: string): Lines {
  const escaped = text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return tag('annotation', {}, [`<xsd:documentation>${escaped}</xsd:documentation>`]);
}

function tag(name: string, values: Record<string, string | undefined>, children: Lines = []): Lines {
  const pairs = Object.entries(values).map(([key, value]) => (value === undefined ? '' : ` ${key}="${value}"`));
  const start = `<xsd:${name}${pairs.join('')}`;
  return children.length === 0
    ? [`${start}/>`]
    : [`${start}>`, ...children.map((line) => `  ${line}`), `</xsd:${name}>`];
}
