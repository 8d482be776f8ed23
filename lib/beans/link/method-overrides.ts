import { refusal } from '../../core/errors/beans-error.js';
import { methodOf, type Class, type Method } from '../../core/objects.js';
import { capitalize } from '../../core/words.js';
import type { MethodOverride } from '../definition/bean-definition.js';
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
    linkReference(scope, override.beanName, verb, override.source);
    const isAsync = methodOf(base.prototype, override.methodName)?.constructor.name === 'AsyncFunction';
    const { factory } = scope.services;
    const value =
      override.kind === 'lookup' ? lookUp(factory, override, isAsync) : replace(factory, override, scope.label);
    Object.defineProperty(subclass.prototype, override.methodName, { value, writable: true, configurable: true });
  }
  return subclass;
}

function lookUp(factory: LinkServices['factory'], { beanName }: MethodOverride, isAsync: boolean): Method {
  return (...args) => {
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
