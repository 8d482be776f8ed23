import { emptyDefinition, type BeanDefinition, type PlacedField } from '../../../beans/definition/bean-definition.js';
import { matchesWildcard, splitNames } from '../../../core/text/words.js';
import type { XmlElement } from '../document/xml-element.js';
import { autowireMode, flag, type Defaults } from './block.js';

type NameField = Exclude<PlacedField, 'dependsOn' | 'autowire'>;

const NAME_FIELDS: ReadonlyMap<string, NameField> = new Map<string, NameField>([
  ['class', 'beanClassName'],
  ['parent', 'parentName'],
  ['scope', 'scope'],
  ['factory-bean', 'factoryBeanName'],
  ['factory-method', 'factoryMethodName'],
  ['init-method', 'initMethodName'],
  ['destroy-method', 'destroyMethodName'],
]);

/** A definition from the attributes of a `<bean>` and the defaults of its block. */
export function definitionFromAttributes(element: XmlElement, name: string, defaults: Defaults): BeanDefinition {
  const definition = emptyDefinition(element.source);
  const places: NonNullable<BeanDefinition['places']> = (definition.places = {});
  for (const { name: attribute, value, valueSource } of element.attributes) {
    const field = NAME_FIELDS.get(attribute);
    if (attribute === 'depends-on') places.dependsOn = valueSource;
    if (attribute === 'autowire') places.autowire = valueSource;
    // An empty callback turns a default off. Any other empty attribute says nothing.
    if (!field || (value.trim() === '' && field !== 'initMethodName' && field !== 'destroyMethodName')) continue;
    definition[field] = value.trim();
    places[field] = valueSource;
  }
  definition.abstract = flag(element, 'abstract') ?? false;
  definition.primary = flag(element, 'primary') ?? false;
  definition.lazyInit = flag(element, 'lazy-init') ?? defaults.lazyInit;
  definition.autowire = autowireMode(element, 'autowire') ?? defaults.autowire;
  definition.dependsOn = splitNames(element.getAttribute('depends-on'));
  definition.autowireCandidate =
    flag(element, 'autowire-candidate') ??
    defaults.autowireCandidates?.some((pattern) => matchesWildcard(pattern, name)) ??
    true;
  if (definition.initMethodName === undefined && defaults.initMethod) {
    definition.initMethodName = defaults.initMethod;
    definition.enforceInitMethod = false;
  }
  if (definition.destroyMethodName === undefined && defaults.destroyMethod) {
    definition.destroyMethodName = defaults.destroyMethod;
    definition.enforceDestroyMethod = false;
  }
  return definition;
}
