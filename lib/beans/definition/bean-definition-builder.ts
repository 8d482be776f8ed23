import { refusal } from '../../core/errors/beans-error.js';
import { describeKind, isObject, isProducer, type Producer } from '../../core/runtime/objects.js';
import type { BeanType } from '../../reflection/types/token.js';
import { emptyDefinition, isBeanDefinition, type BeanDefinition, type ConstructorArgument } from './bean-definition.js';
import { isBeanValue, type BeanValue } from './bean-value.js';
import { positionOfProperty } from './property-positions.js';

/** Marks a builder, also for another installed copy. */
const IS_BUILDER = Symbol.for('beanwire.builder');

/** Writes a definition in code. */
export class BeanDefinitionBuilder {
  /** @internal */
  readonly [IS_BUILDER] = true;
  readonly #definition: BeanDefinition;

  /** Given a definition, the builder changes that one in place. */
  constructor(definition: BeanDefinition = emptyDefinition()) {
    this.#definition = definition;
  }

  /** From a class, a factory function or a class name. An `instanceSupplier` makes the bean in place of the class. */
  static genericBeanDefinition(beanClass?: Producer | string, instanceSupplier?: Producer): BeanDefinitionBuilder {
    const definition = emptyDefinition();
    if (isProducer(beanClass)) definition.beanClass = beanClass;
    else if (typeof beanClass === 'string') definition.beanClassName = beanClass;
    else if ((beanClass as unknown) !== undefined) {
      throw refusal('bad-argument', `A bean's class is a class, a function or a name, not ${describeKind(beanClass)}.`);
    }
    if (instanceSupplier) definition.instanceSupplier = instanceSupplier;
    return new BeanDefinitionBuilder(definition);
  }

  static rootBeanDefinition(beanClass: Producer | string, factoryMethodName?: string): BeanDefinitionBuilder {
    const builder = BeanDefinitionBuilder.genericBeanDefinition(beanClass);
    return factoryMethodName === undefined ? builder : builder.setFactoryMethod(factoryMethodName);
  }

  static childBeanDefinition(parentName: string): BeanDefinitionBuilder {
    return new BeanDefinitionBuilder().setParentName(parentName);
  }

  getBeanDefinition(): BeanDefinition {
    return this.#definition;
  }

  /**
   * Text is converted as it would be from a file. A definition or a builder is an inner bean, also inside
   * an array, Set or Map. Anything else is injected as it is.
   */
  addConstructorArgValue(value: unknown): this {
    return this.#addArgument(toBeanValue(value));
  }

  addConstructorArgReference(beanName: string): this {
    return this.#addArgument(reference(beanName));
  }

  /** Takes the same values as `addConstructorArgValue`, and replaces an earlier value of the property. */
  addPropertyValue(name: string, value: unknown): this {
    const { propertyValues } = this.#definition;
    const earlier = positionOfProperty(propertyValues, name);
    propertyValues[earlier === -1 ? propertyValues.length : earlier] = { name, value: toBeanValue(value) };
    return this;
  }

  addPropertyReference(name: string, beanName: string): this {
    return this.addPropertyValue(name, reference(beanName));
  }

  addDependsOn(beanName: string): this {
    this.#definition.dependsOn.push(beanName);
    return this;
  }

  setParentName(parentName: string): this {
    return this.#set({ parentName });
  }

  setFactoryMethod(factoryMethodName: string): this {
    return this.#set({ factoryMethodName });
  }

  setFactoryMethodOnBean(factoryMethodName: string, factoryBeanName: string): this {
    return this.#set({ factoryMethodName, factoryBeanName });
  }

  setTargetType(targetType: BeanType): this {
    return this.#set({ targetType });
  }

  setInitMethodName(initMethodName: string): this {
    return this.#set({ initMethodName, enforceInitMethod: true });
  }

  setDestroyMethodName(destroyMethodName: string): this {
    return this.#set({ destroyMethodName, enforceDestroyMethod: true });
  }

  setScope(scope: string): this {
    return this.#set({ scope });
  }

  setAbstract(abstract: boolean): this {
    return this.#set({ abstract });
  }

  setLazyInit(lazyInit: boolean): this {
    return this.#set({ lazyInit });
  }

  setPrimary(primary: boolean): this {
    return this.#set({ primary });
  }

  setAutowireMode(autowire: BeanDefinition['autowire']): this {
    return this.#set({ autowire });
  }

  #addArgument(value: BeanValue): this {
    const earlier = this.#definition.constructorArgumentValues;
    // Unlike `push`, this leaves no spare room in an array that is kept for as long as the context.
    this.#definition.constructorArgumentValues = earlier.concat([{ index: earlier.reduce(indexAfter, 0), value }]);
    return this;
  }

  #set(fields: Partial<BeanDefinition>): this {
    Object.assign(this.#definition, fields);
    return this;
  }
}

function indexAfter(least: number, { index = -1 }: ConstructorArgument): number {
  return Math.max(least, index + 1);
}

function reference(name: string): BeanValue {
  return { kind: 'reference', name, source: undefined };
}

function isBuilder(value: unknown): value is BeanDefinitionBuilder {
  return isObject(value) && Object.hasOwn(value, IS_BUILDER);
}

export function toBeanValue(value: unknown): BeanValue {
  const source = undefined;
  if (typeof value === 'string') return { kind: 'text', text: value, source };
  if (isBeanValue(value)) return value;
  if (isBuilder(value)) return toBeanValue(value.getBeanDefinition());
  if (isBeanDefinition(value)) return { kind: 'bean', definition: value, source: value.source };
  if (!holdsDefinitions(value)) return { kind: 'object', value, source };
  if (value instanceof Map) {
    const entries = Array.from(value, ([key, item]) => ({ key: toBeanValue(key), value: toBeanValue(item) }));
    return { kind: 'map', entries, source };
  }
  return { kind: value instanceof Set ? 'set' : 'list', items: Array.from(value, toBeanValue), source };
}

function holdsDefinitions(value: unknown, seen = new Set<unknown>()): value is Iterable<unknown> {
  if (!(Array.isArray(value) || value instanceof Set || value instanceof Map) || seen.has(value)) return false;
  seen.add(value);
  return [...(value as Iterable<unknown>)].some(
    (item) => isBeanValue(item) || isBeanDefinition(item) || isBuilder(item) || holdsDefinitions(item, seen),
  );
}
