import {
  emptyDefinition,
  type BeanDefinition,
  type BeanDefinitionHolder,
  type PlacedField,
} from '../../../beans/definition/bean-definition.js';
import { matchesWildcard, splitNames } from '../../../core/text/words.js';
import type { XmlAttribute, XmlElement } from '../document/xml-element.js';
import { autowireMode, flag, type Defaults } from './block.js';

type NameField = Exclude<PlacedField, 'dependsOn' | 'autowire'>;
type Places = NonNullable<BeanDefinition['places']>;

const NAME_FIELDS: ReadonlyMap<string, NameField> = new Map<string, NameField>([
  ['class', 'beanClassName'],
  ['parent', 'parentName'],
  ['scope', 'scope'],
  ['factory-bean', 'factoryBeanName'],
  ['factory-method', 'factoryMethodName'],
  ['init-method', 'initMethodName'],
  ['destroy-method', 'destroyMethodName'],
]);

/** A definition and its names, from the attributes of a `<bean>` and the defaults of its block. */
export function holderFromAttributes(element: XmlElement, defaults: Defaults): BeanDefinitionHolder {
  const definition = emptyDefinition(element.source);
  const holder: BeanDefinitionHolder = { name: element.getAttribute('id').trim(), aliases: [], definition };
  const names = element.getAttributeNode('name');
  if (names) {
    const distinct = [...new Set(splitNames(names.value))];
    holder.name ||= distinct[0] ?? '';
    holder.aliases = distinct.filter((alias) => alias !== holder.name);
  }
  definition.lazyInit = defaults.lazyInit;
  definition.autowire = defaults.autowire;
  definition.autowireCandidate =
    defaults.autowireCandidates?.some((pattern) => matchesWildcard(pattern, holder.name)) ?? true;
  const places: Places = (definition.places = {});
  for (const attribute of element.attributes) applyAttribute(attribute, definition, places);
  if (definition.initMethodName === undefined && defaults.initMethod) {
    definition.initMethodName = defaults.initMethod;
    definition.enforceInitMethod = false;
  }
  if (definition.destroyMethodName === undefined && defaults.destroyMethod) {
    definition.destroyMethodName = defaults.destroyMethod;
    definition.enforceDestroyMethod = false;
  }
  return holder;
}

function applyAttribute({ name, value, valueSource }: XmlAttribute, definition: BeanDefinition, places: Places): void {
  const field = NAME_FIELDS.get(name);
  if (field) {
    const text = value.trim();
    // An empty callback turns a default off. Any other empty attribute says nothing.
    if (text === '' && field !== 'initMethodName' && field !== 'destroyMethodName') return;
    definition[field] = text;
    places[field] = valueSource;
  } else if (name === 'abstract' || name === 'primary') {
    definition[name] = flag(value) ?? false;
  } else if (name === 'lazy-init') {
    definition.lazyInit = flag(value) ?? definition.lazyInit;
  } else if (name === 'autowire-candidate') {
    definition.autowireCandidate = flag(value) ?? definition.autowireCandidate;
  } else if (name === 'autowire') {
    definition.autowire = autowireMode(value) ?? definition.autowire;
    places.autowire = valueSource;
  } else if (name === 'depends-on') {
    definition.dependsOn = splitNames(value);
    places.dependsOn = valueSource;
  }
}
