import {
  BeanDefinitionBuilder,
  MergedAnnotations,
  orderOf,
  type BeanDefinitionRegistry,
  type BeanPostProcessor,
  type Class,
  type ConfigurableBeanFactory,
} from '../index.js';
import { Aspect } from './annotations.js';
import { Advisor } from './contracts.js';
import { classOf, describeMethods, isPlain, methodsOfBean } from './methods.js';
import { createProxy, type Chain } from './proxy.js';

const NAME = 'beanwire.autoProxyCreator';

/** An advisor that stands for aspects, each with an order of its own. */
export interface AspectSource extends Advisor {
  /** Beans that are advice, and so are not advised. */
  readonly aspectNames: readonly string[];
  getAdvisors?(): readonly Advisor[];
}

/** Has a context apply the beans that declare `Advisor`. However often it is called, each bean gets one proxy. */
export function registerAutoProxyCreator(
  registry: BeanDefinitionRegistry,
  { exposeProxy = false }: { exposeProxy?: boolean } = {},
): void {
  if (!registry.containsBeanDefinition(NAME))
    registry.registerBeanDefinition(
      NAME,
      BeanDefinitionBuilder.genericBeanDefinition(AutoProxyCreator).getBeanDefinition(),
    );
  if (exposeProxy) new BeanDefinitionBuilder(registry.getBeanDefinition(NAME)).addPropertyValue('exposeProxy', true);
}

/** Wraps each bean that has advice. */
class AutoProxyCreator implements BeanPostProcessor {
  exposeProxy = false;
  #factory: ConfigurableBeanFactory | undefined;
  #advisors: readonly Advisor[] = [];
  #exempt: ReadonlySet<string> = new Set();
  /** A prototype is matched once, and not for each instance. */
  readonly #chains = new Map<string, { type: Class; chains: ReadonlyMap<string, Chain> }>();
  /** So that a bean in a cycle, or under two names, is the same proxy for everyone. */
  readonly #proxies = new WeakMap<object, object>();

  setBeanFactory(factory: ConfigurableBeanFactory): void {
    this.#factory = factory;
  }

  /** It goes after the post-processors that have a lower order, and wraps what those give. */
  getOrder(): number {
    return orderOf(undefined);
  }

  async afterPropertiesSet(): Promise<void> {
    const beans = (await this.#factory?.getBeansOfTypeAsync(Advisor)) ?? new Map<string, Advisor>();
    const sources = [...beans.values()] as (Advisor & Partial<AspectSource>)[];
    this.#exempt = new Set([...beans.keys(), ...sources.flatMap(({ aspectNames = [] }) => aspectNames)]);
    this.#advisors = sources
      .flatMap((source) => source.getAdvisors?.() ?? source)
      .sort((a, b) => orderOf(a) - orderOf(b));
  }

  getEarlyBeanReference(bean: unknown, name: string): unknown {
    return this.postProcessAfterInitialization(bean, name);
  }

  postProcessAfterInitialization(bean: unknown, name: string): unknown {
    if (typeof bean !== 'object' || bean === null || this.#isExempt(bean, name)) return bean;
    const known = this.#proxies.get(bean);
    if (known) return known;
    const chains = this.#chainsOf(bean, name);
    if (chains.size === 0) return bean;
    const proxy = createProxy(bean, chains, this.exposeProxy);
    this.#proxies.set(bean, proxy).set(proxy, proxy);
    return proxy;
  }

  #isExempt(bean: object, name: string): boolean {
    if (name.startsWith('beanwire.') || this.#exempt.has(name)) return true;
    // Of a scoped proxy the target is advised, and of a FactoryBean the product.
    return (
      this.#factory?.containsBeanDefinition(`scopedTarget.${name}`) === true ||
      ('getObjectType' in bean && 'getObject' in bean)
    );
  }

  #chainsOf(bean: object, beanName: string): ReadonlyMap<string, Chain> {
    const type = classOf(bean);
    const known = this.#chains.get(beanName);
    if (known?.type === type && !isPlain(bean)) return known.chains;
    const chains = new Map<string, Chain>();
    const isAspect = MergedAnnotations.from(type).isPresent(Aspect);
    for (const method of isAspect ? [] : describeMethods(beanName, type, methodsOfBean(bean))) {
      const interceptors = this.#advisors.flatMap((advisor) => advisor.getInterceptor(method) ?? []);
      if (interceptors.length > 0) chains.set(method.methodName, { method, interceptors });
    }
    this.#chains.set(beanName, { type, chains });
    return chains;
  }
}
