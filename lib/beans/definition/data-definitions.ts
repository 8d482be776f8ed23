// Some definitions only write down values: a `util:map`, or a bean of the class `Object`. Their beans are converted for
// each target, as if they stood there. Any other bean arrives as itself.
import type { BeanDefinition } from './bean-definition.js';

const COLLECTIONS =
  /^(java\.util\.|org\.springframework\.beans\.factory\.config\.(List|Set|Map|(Yaml)?Properties)FactoryBean$)/;

export function isPlainObjectDefinition({ beanClass, beanClassName, factoryMethodName }: BeanDefinition): boolean {
  const isObject = beanClass
    ? beanClass === Object
    : beanClassName === 'Object' || beanClassName === 'java.lang.Object';
  return isObject && factoryMethodName === undefined;
}

export function isDataDefinition(definition: BeanDefinition): boolean {
  const { beanClassName = '', propertyValues, constructorArgumentValues, options } = definition;
  // An empty one is there to be filled, by all who share it.
  const hasContent = propertyValues.length + constructorArgumentValues.length > 0 || options !== undefined;
  const isCollection = COLLECTIONS.test(beanClassName) || ['Array', 'Set', 'Map'].includes(beanClassName);
  return hasContent && (isCollection || isPlainObjectDefinition(definition));
}

/** Whether its class stands for one of Java's or Spring's own, which know what to make of text. */
export function isCounterpartDefinition({ beanClassName = '' }: BeanDefinition): boolean {
  return beanClassName.startsWith('java.') || beanClassName.startsWith('org.springframework.');
}
