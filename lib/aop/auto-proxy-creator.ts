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
import { AspectAdvisor } from './aspect-advisor.js';
import { Advisor, type MethodInterceptor } from './contracts.js';
import { classOf, describeMethods, isPlain, methodsOfBean, type Method } from './methods.js';
import { createProxy, type Chain } from './proxy.js';

const NAME = 'beanwire.autoProxyCreator';

/** An advisor that stands for aspects, each with an order of its own. */
export interface AspectSource extends Advisor {
  /** Beans that are advice, and so are not advised by aspects. */
  readonly aspectNames: readonly string[];
  getAdvisors(): readonly Advisor[];
  /** Called once all singletons are built. */
  fetchAspects(): Promise<void>;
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
  /** As they were defined, which decides between equal orders. */
  #sources: ReadonlyMap<string, Advisor & Partial<AspectSource>> = new Map();
  #advisors: readonly Advisor[] = [];
  #aspectNames: ReadonlySet<string> = new Set();
  readonly #advisorOf = new WeakMap<MethodInterceptor, Advisor>();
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
    this.#sources = (await this.#factory?.getBeansOfTypeAsync(Advisor)) ?? new Map<string, Advisor>();
    this.#aspectNames = new Set([...this.#sources.values()].flatMap(({ aspectNames = [] }) => aspectNames));
    this.#sortAdvisors();
  }

  /** An aspect's `getOrder` may need its instance, which is built after the beans that it depends on have been wrapped. */
  async afterSingletonsInstantiated(): Promise<void> {
    for (const source of this.#sources.values()) await source.fetchAspects?.();
    this.#sortAdvisors();
    const rankOf = (interceptor: MethodInterceptor): number =>
      this.#advisors.findIndex((advisor) => advisor === this.#advisorOf.get(interceptor));
    for (const { chains } of this.#chains.values())
      for (const chain of chains.values())
        chain.interceptors = chain.interceptors.toSorted((a, b) => rankOf(a) - rankOf(b));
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

  #sortAdvisors(): void {
    this.#advisors = [...this.#sources.values()]
      .flatMap((source) => source.getAdvisors?.() ?? source)
      .sort((a, b) => orderOf(a) - orderOf(b));
  }

  #isExempt(bean: object, name: string): boolean {
    if (name.startsWith('beanwire.') || this.#sources.has(name)) return true;
    // Of a scoped proxy the target is advised, and of a FactoryBean the product.
    if (this.#factory?.containsBeanDefinition(`scopedTarget.${name}`)) return true;
    return ['getObjectType', 'getObject'].every(
      (key) => key in bean && (Reflect.get(bean, key) as Method | undefined)?.length === 0,
    );
  }

  #chainsOf(bean: object, beanName: string): ReadonlyMap<string, Chain> {
    const type = classOf(bean);
    const known = this.#chains.get(beanName);
    if (known?.type === type && !isPlain(bean)) return known.chains;
    const chains = new Map<string, Chain>();
    // An aspect would call itself without end. Its own annotations, such as @Async, still count.
    const isAspect = this.#aspectNames.has(beanName) || MergedAnnotations.from(type).isPresent(Aspect);
    const advisors = this.#advisors.filter((advisor) => !(isAspect && advisor instanceof AspectAdvisor));
    for (const method of describeMethods(beanName, type, methodsOfBean(bean))) {
      const interceptors = advisors.flatMap((advisor) => {
        const interceptor = advisor.getInterceptor(method);
        if (interceptor) this.#advisorOf.set(interceptor, advisor);
        return interceptor ?? [];
      });
      if (interceptors.length > 0) chains.set(method.methodName, { method, interceptors });
    }
    this.#chains.set(beanName, { type, chains });
    return chains;
  }
}
