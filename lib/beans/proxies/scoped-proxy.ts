import type { BeanType } from '../../reflection/types/token.js';
import type { BeanDefinitionRegistry, BeanFactory } from '../bean-factory.js';
import type { FactoryBean } from '../contracts.js';
import { BeanDefinitionBuilder } from '../definition/bean-definition-builder.js';
import type { BeanDefinition } from '../definition/bean-definition.js';
import { forwardingProxy } from './forwarding-proxy.js';

const TARGET_PREFIX = 'scopedTarget.';

/** Makes one object that fetches its target from the target's scope for each use. */
class ScopedProxyFactory implements FactoryBean<object> {
  #factory: BeanFactory | undefined;

  constructor(private readonly targetName: string) {}

  setBeanFactory(factory: BeanFactory): void {
    this.#factory = factory;
  }

  getObject(): object {
    return forwardingProxy(this.getObjectType(), () => this.#factory?.getBean(this.targetName));
  }

  getObjectType(): BeanType | undefined {
    return this.#factory?.getType(this.targetName);
  }
}

/** Registers a definition under a hidden name, and gives that of its scoped proxy, to be registered under `name`. */
export function createScopedProxy(
  name: string,
  target: BeanDefinition,
  registry: Pick<BeanDefinitionRegistry, 'registerBeanDefinition'>,
): BeanDefinition {
  const targetName = TARGET_PREFIX + name;
  const { primary, autowireCandidate, qualifiers, order, interfaces, source } = target;
  const builder = BeanDefinitionBuilder.genericBeanDefinition(ScopedProxyFactory);
  const proxy = builder.addConstructorArgValue({ kind: 'object', value: targetName, source }).getBeanDefinition();
  const targetType =
    target.targetType ??
    (target.factoryMethodName === undefined ? (target.beanClass as BeanType | undefined) : undefined);
  registry.registerBeanDefinition(targetName, { ...target, primary: false, autowireCandidate: false });
  return { ...proxy, primary, autowireCandidate, qualifiers, order, interfaces, targetType, source };
}

export function scopedTargetName(name: string): string {
  return TARGET_PREFIX + name;
}

export function isScopedProxy({ beanClass }: BeanDefinition): boolean {
  return beanClass === ScopedProxyFactory;
}
