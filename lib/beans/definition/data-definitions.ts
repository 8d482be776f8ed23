// Some definitions only write down values: a `util:map`, or a bean of the class `Object`. Their beans are converted for
// each target, as if they stood there. Any other bean arrives as itself.
import type { BeanDefinition } from './bean-definition.js';

const COLLECTIONS =
  /^((Array|Set|Map)$|java\.util\.|org\.springframework\.beans\.factory\.config\.(List|Set|Map|(Yaml)?Properties)FactoryBean$)/;

export function isPlainObjectDefinition({ beanClass, beanClassName, factoryMethodName }: BeanDefinition): boolean {
  const isObject = beanClass
    ? beanClass === Object
    : beanClassName === 'Object' || beanClassName === 'java.lang.Object';
  return isObject && factoryMethodName === undefined;
}

export function isDataDefinition(definition: BeanDefinition): boolean {
  const { beanClassName } = definition;
  if (!isPlainObjectDefinition(definition) && (beanClassName === undefined || !COLLECTIONS.test(beanClassName)))
    return false;
  const { propertyValues, constructorArgumentValues, options } = definition;
  // An empty one is there to be filled, by all who share it.
  return propertyValues.length + constructorArgumentValues.length > 0 || options !== undefined;
}

/** Whether its class stands for one of Java's or Spring's own, which know what to make of text. */
export function isCounterpartDefinition({ beanClassName = '' }: BeanDefinition): boolean {
  return beanClassName.startsWith('java.') || beanClassName.startsWith('org.springframework.');
}
