import { refusal } from '../../core/errors/beans-error.js';
import { methodOf, type Class, type Method } from '../../core/runtime/objects.js';
import { capitalize } from '../../core/text/words.js';
import type { MethodOverride } from '../definition/bean-definition.js';
import { scopedTargetName } from '../proxies/scoped-proxy.js';
import type { LinkScope, LinkServices } from './link-scope.js';
import { linkReference } from './value-linking.js';

/**
 * A subclass with the container's methods in place, which therefore work even in the constructor.
 * The class need not have them: an abstract method leaves no trace in JavaScript.
 */
export function withOverrides(scope: LinkScope, base: Class, overrides: readonly MethodOverride[]): Class {
  if (overrides.length === 0) return base;
  const subclass = class extends (base as unknown as new () => object) {};
  Object.defineProperty(subclass, 'name', { value: base.name });
  for (const override of overrides) {
    const verb = override.kind === 'lookup' ? 'looks up' : 'has a method replaced by';
    // A condition may have left a @Bean method's bean out, which matters only if the method is called.
    if (override.kind !== 'bean') linkReference(scope, override.beanName, verb, override.source);
    const isAsync = methodOf(base.prototype, override.methodName)?.constructor.name === 'AsyncFunction';
    const { factory } = scope.services;
    const value =
      override.kind === 'replace' ? replace(factory, override, scope.label) : lookUp(factory, override, isAsync);
    Object.defineProperty(subclass.prototype, override.methodName, { value, writable: true, configurable: true });
  }
  return subclass;
}

function lookUp(factory: LinkServices['factory'], override: MethodOverride, isAsync: boolean): Method {
  return (...args) => {
    // A @Bean method that returns a FactoryBean gives its caller that factory. The one behind a scoped proxy is ours.
    const wantsFactory =
      override.kind === 'bean' &&
      factory.containsBean(`&${override.beanName}`) &&
      !factory.containsBean(scopedTargetName(override.beanName));
    const beanName = wantsFactory ? `&${override.beanName}` : override.beanName;
    const given = args.length > 0 ? args : undefined;
    return isAsync ? factory.getBeanAsync(beanName, given) : factory.getBean(beanName, given);
  };
}

function replace(factory: LinkServices['factory'], override: MethodOverride, label: string): Method {
  const { beanName, methodName, source } = override;
  return function (...args) {
    const replacer = factory.getBean(beanName);
    const reimplement = methodOf(replacer, 'reimplement');
    if (reimplement) return reimplement.call(replacer, this, methodName, args);
    throw refusal(
      'no-such-method',
      `${capitalize(label)} has '${methodName}' replaced by '${beanName}', which cannot do that.`,
      {
        source,
        hint: 'Give it a method reimplement(target, methodName, args).',
      },
    );
  };
}
