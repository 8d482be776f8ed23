// What a bean can do to take part in its own life cycle. A class needs no import for most: the methods are enough.
import { methodOf, type MaybePromise } from '../core/runtime/objects.js';
import type { Environment } from '../env/environment.js';
import type { Reflection } from '../reflection/reflection.js';
import { builtInToken, type BeanType, type Token } from '../reflection/types/token.js';
import type { BeanDefinitionRegistry, ConfigurableBeanFactory } from './bean-factory.js';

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

/** Sees every bean that is built after it. Any one of the first two methods makes a bean a post-processor. */
export interface BeanPostProcessor {
  /** Called after the Aware callbacks. The result replaces the bean. No result keeps it, and ends the chain. */
  postProcessBeforeInitialization?(bean: unknown, name: string): unknown;
  /** Called after the init callbacks, and for a FactoryBean's products. The result counts as above. */
  postProcessAfterInitialization?(bean: unknown, name: string): unknown;
  /** Called when a cycle needs a singleton before it is finished. Return the wrapper that it will end up in. */
  getEarlyBeanReference?(bean: unknown, name: string): unknown;
  /** Called before a bean's own destroy callbacks. */
  postProcessBeforeDestruction?(bean: unknown, name: string): unknown;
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
  /**
   * Called for each look-up and injection. Gives what it holds under the name, or else calls `create`, keeps
   * the result and gives that. The result is a promise where the bean has to wait: keep it like any other.
   */
  get(name: string, create: () => unknown): unknown;
  /** Called when a bean whose promise the scope holds has failed, so that the next look-up tries again. */
  remove?(name: string): unknown;
  /** Called for a bean that has destroy callbacks. Run `destroy` when the scope ends. It never rejects. */
  registerDestructionCallback?(name: string, destroy: () => Promise<void>): void;
}

export function isFactoryBean(bean: unknown): bean is FactoryBean {
  return methodOf(bean, 'getObjectType') !== undefined && methodOf(bean, 'getObject') !== undefined;
}

export function isDisposableBean(bean: unknown, reflection: Reflection): bean is DisposableBean {
  if (!methodOf(bean, 'destroy')) return false;
  return methodOf(bean, 'afterPropertiesSet') !== undefined || reflection.implements(bean, DisposableBean);
}

export function isBeanPostProcessor(bean: unknown): bean is BeanPostProcessor {
  const hook =
    methodOf(bean, 'postProcessBeforeInitialization') ??
    methodOf(bean, 'postProcessAfterInitialization') ??
    methodOf(bean, 'postProcessBeforeDestruction');
  return hook !== undefined;
}

export function hasAny(bean: unknown, methods: readonly string[]): boolean {
  return methods.some((name) => methodOf(bean, name) !== undefined);
}
