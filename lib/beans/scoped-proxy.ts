import { forwardingProxy } from '../core/forwarding-proxy.js';
import type { BeanType } from '../core/token.js';
import type { BeanFactory } from './bean-factory.js';
import type { FactoryBean } from './contracts.js';
import { BeanDefinitionBuilder } from './definition/bean-definition-builder.js';
import type { BeanDefinition } from './definition/bean-definition.js';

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

/** The two definitions that stand for one with a scoped proxy: the hidden target, and the proxy under the bean's own name. */
export function withScopedProxy(name: string, target: BeanDefinition): [name: string, definition: BeanDefinition][] {
  const targetName = TARGET_PREFIX + name;
  const { primary, autowireCandidate, qualifiers, order, interfaces, source } = target;
  const builder = BeanDefinitionBuilder.genericBeanDefinition(ScopedProxyFactory);
  const proxy = builder.addConstructorArgValue({ kind: 'object', value: targetName, source }).getBeanDefinition();
  const targetType =
    target.targetType ??
    (target.factoryMethodName === undefined ? (target.beanClass as BeanType | undefined) : undefined);
  return [
    [targetName, { ...target, primary: false, autowireCandidate: false }],
    [name, { ...proxy, primary, autowireCandidate, qualifiers, order, interfaces, targetType, source }],
  ];
}

export function scopedTargetName(name: string): string {
  return TARGET_PREFIX + name;
}
