// What a bean can do to take part in its own life cycle. A class needs no import for most: the methods are enough.
import { callbackOf, hasAnyCallback } from '../core/runtime/callbacks.js';
import type { Class, MaybePromise } from '../core/runtime/objects.js';
import type { Environment } from '../env/environment.js';
import type { Reflection } from '../reflection/reflection.js';
import { builtInToken, type BeanType, type Token } from '../reflection/types/token.js';
import type { BeanDefinitionRegistry, ConfigurableBeanFactory } from './bean-factory.js';
import type { BeanDefinition, PropertyValue } from './definition/bean-definition.js';

/** A bean that stands for what it makes. Its name gives the product, and `&name` the factory. */
export interface FactoryBean<T = unknown> {
  /** Called when the product is first wanted, or each time if `isSingleton` says false. */
  getObject(): MaybePromise<T>;
  /** Asked by look-ups by type. No result means that the type is not known until the product exists. */
  getObjectType(): BeanType | null | undefined;
  isSingleton?(): boolean;
  /** True has the product made at start-up. */
  isEagerInit?(): boolean;
}

/** A class declares this to have `destroy` called, unless it has `afterPropertiesSet` too. */
export interface DisposableBean {
  destroy(): unknown;
}
export const DisposableBean: Token<DisposableBean> = builtInToken('DisposableBean');

/** A class declares this to be given the environment, unless another callback shows that it knows the container. */
export interface EnvironmentAware {
  setEnvironment(environment: Environment): unknown;
}
export const EnvironmentAware: Token<EnvironmentAware> = builtInToken('EnvironmentAware');

/** Sees every bean that is built after it. Any one of its hooks, but for `getEarlyBeanReference`, makes a bean a post-processor. */
export interface BeanPostProcessor {
  /** Called after the Aware callbacks. The result replaces the bean. No result keeps it, and ends the chain. */
  postProcessBeforeInitialization?(bean: unknown, name: string): unknown;
  /** Called after the init callbacks, and for a FactoryBean's products. The result counts as above. */
  postProcessAfterInitialization?(bean: unknown, name: string): unknown;
  /** Called when a cycle needs a singleton before it is finished. Return the wrapper that it will end up in. */
  getEarlyBeanReference?(bean: unknown, name: string): unknown;
  /** Called before a bean's own destroy callbacks. */
  postProcessBeforeDestruction?(bean: unknown, name: string): unknown;
  /** Asked once for each bean, when it is finished. False spares it `postProcessBeforeDestruction`. */
  requiresDestruction?(bean: unknown): boolean;
}

/** A post-processor that also takes part before a bean is initialised. */
export interface InstantiationAwareBeanPostProcessor extends BeanPostProcessor {
  /**
   * Called before a bean of a known class is built. A result takes its place: that gets only
   * `postProcessAfterInitialization`, and is not destroyed. No result lets the bean be built.
   */
  postProcessBeforeInstantiation?(beanClass: Class, name: string): unknown;
  /** Called once the bean is constructed. False has nothing injected into it. */
  postProcessAfterInstantiation?(bean: unknown, name: string): unknown;
  /** Called with a copy of the definition's properties, before they are set. Change it, or return another list. */
  postProcessProperties?(properties: PropertyValue[], bean: unknown, name: string): unknown;
}

/** A post-processor that sees each definition with what it inherits, and with the class of its bean. */
export interface MergedBeanDefinitionPostProcessor extends BeanPostProcessor {
  /** Called once for a definition, when its first bean is constructed. It may change the properties and the callbacks. */
  postProcessMergedBeanDefinition(definition: BeanDefinition, beanType: Class, name: string): unknown;
  /** Called when the definition of that name is replaced or removed. */
  resetBeanDefinition?(name: string): void;
}

/** Called once all definitions are read and before any ordinary bean is built. It may change the definitions. */
export interface BeanFactoryPostProcessor {
  postProcessBeanFactory(factory: ConfigurableBeanFactory): unknown;
}

/** Called before every `BeanFactoryPostProcessor`. It may add definitions, further post-processors among them. */
export interface BeanDefinitionRegistryPostProcessor extends Partial<BeanFactoryPostProcessor> {
  postProcessBeanDefinitionRegistry(registry: BeanDefinitionRegistry): unknown;
}

/** Keeps the beans of a scope other than singleton and prototype. */
export interface Scope {
  /** True allows its beans to be injected straight into singletons, which keep them for good. */
  readonly outlivesSingletons?: boolean;
  /** The name of a scope that always ends together with this one. The beans of both are then destroyed in one order. */
  readonly endsWith?: string;
  /**
   * Called for each look-up and injection. Gives what it holds under the name, or else calls `create`, keeps
   * the result and gives that. The result is a promise where the bean has to wait: keep it like any other.
   * If `create` throws, keep nothing and let the error pass.
   */
  get(name: string, create: () => unknown): unknown;
  /** Called when a bean whose promise the scope holds has failed, so that the next look-up tries again. */
  remove?(name: string): unknown;
  /** Called for a bean that has destroy callbacks. Run `destroy` when the scope ends. It never rejects. */
  registerDestructionCallback?(name: string, destroy: () => Promise<void>): void;
}

export function isFactoryBean(bean: unknown): bean is FactoryBean {
  return callbackOf(bean, 'getObjectType', 0) !== undefined && callbackOf(bean, 'getObject', 0) !== undefined;
}

export function isDisposableBean(bean: unknown, reflection: Reflection): bean is DisposableBean {
  if (!callbackOf(bean, 'destroy')) return false;
  return callbackOf(bean, 'afterPropertiesSet') !== undefined || reflection.implements(bean, DisposableBean);
}

const POST_PROCESSOR_HOOKS = [
  'postProcessBeforeInitialization',
  'postProcessAfterInitialization',
  'postProcessBeforeDestruction',
  'postProcessBeforeInstantiation',
  'postProcessAfterInstantiation',
  'postProcessProperties',
  'postProcessMergedBeanDefinition',
  'postProcessPropertyValues',
];

export function isBeanPostProcessor(bean: unknown): bean is BeanPostProcessor {
  return hasAnyCallback(bean, POST_PROCESSOR_HOOKS);
}

/** The hooks of Spring's post-processors that have no counterpart, each with what to do in its place. */
export const IGNORED_HOOKS: Readonly<Record<string, string>> = {
  postProcessPropertyValues: 'Write postProcessProperties(properties, bean, name).',
  predictBeanType: "Set the 'targetType' of the definition in a factory post-processor.",
  determineCandidateConstructors: 'A class has one constructor. Remove the method.',
};
