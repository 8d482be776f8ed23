import type { BeanDefinition } from '../../beans/definition/bean-definition.js';
import type { BeanValue } from '../../beans/definition/bean-value.js';
import { builtInType } from '../../reflection/conversion/type-names.js';
import { familyOf } from '../../reflection/conversion/value-type.js';

const SCALARS = new Map(
  Object.entries({
    string: 'string',
    number: 'number',
    bigint: 'bigint',
    boolean: 'boolean',
    date: 'Date',
    url: 'URL',
  }),
);

/** The TypeScript for what a bean of `Object`, of one of Java's classes or of one of Spring's gives, if it is one. */
export function builtInTypeOf(definition: BeanDefinition): string | undefined {
  const { beanClassName: name = '', factoryMethodName, propertyValues, constructorArgumentValues } = definition;
  if (name === 'Object' && factoryMethodName === undefined) {
    const fields = propertyValues.filter((property) => !/[.[]/.test(property.name));
    return fields.length > 0
      ? `{ ${fields.map((field) => `${JSON.stringify(field.name)}: ${typeOfValue(field.value)}`).join('; ')} }`
      : 'Record<string, unknown>';
  }
  if (!/^(java|org\.springframework)\./.test(name)) return undefined;
  if (factoryMethodName !== undefined) return 'unknown';
  const content = [...constructorArgumentValues, ...propertyValues].find(
    ({ value }) => 'items' in value || 'entries' in value,
  )?.value;
  const item = content && 'items' in content ? unionOf(content.items) : 'unknown';
  if (/(List|ListFactoryBean|Vector|Deque)$/.test(name)) return `Array<${item}>`;
  if (/(Set|SetFactoryBean)$/.test(name)) return `Set<${item}>`;
  if (/(Map|MapFactoryBean|Hashtable)$/.test(name))
    return content && 'entries' in content ? typeOfValue({ ...content, kind: 'map' }) : 'Map<unknown, unknown>';
  if (/(\.Properties|PropertiesFactoryBean)$/.test(name)) return 'Record<string, string>';
  if (name.endsWith('MessageSource')) return "import('beanwire').ResourceBundleMessageSource";
  return scalarNamed(name);
}

function scalarNamed(name: string): string {
  const type = builtInType(name);
  return (type && SCALARS.get(familyOf(type))) ?? 'unknown';
}

function unionOf(values: readonly BeanValue[]): string {
  const types = new Set(values.map(typeOfValue));
  return types.size === 0 || types.has('unknown') ? 'unknown' : [...types].join(' | ');
}

function typeOfValue(value: BeanValue): string {
  switch (value.kind) {
    case 'text':
      if (value.type !== undefined) return scalarNamed(value.type);
      return value.text.includes('#{') ? 'unknown' : 'string';
    case 'idref':
      return 'string';
    case 'reference':
      return `Bean<${JSON.stringify(value.name)}>`;
    case 'list':
      return `Array<${unionOf(value.items)}>`;
    case 'set':
      return `Set<${unionOf(value.items)}>`;
    case 'map':
      return `Map<${unionOf(value.entries.map(({ key }) => key))}, ${unionOf(value.entries.map((entry) => entry.value))}>`;
    case 'props':
      return 'Record<string, string>';
    case 'bean':
      return builtInTypeOf(value.definition) ?? 'unknown';
    case 'object':
      return value.value === null ? 'null' : 'unknown';
  }
}
