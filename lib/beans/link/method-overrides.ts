import { refusal } from '../../core/errors/beans-error.js';
import { classOf, isAsyncFunction, methodOf, type Class, type Method } from '../../core/runtime/objects.js';
import { capitalize } from '../../core/text/words.js';
import type { FactoryBean } from '../contracts.js';
import type { BeanDefinition, MethodOverride } from '../definition/bean-definition.js';
import type { LookupMethod } from '../injection/class-metadata.js';
import { providerOfValue } from '../injection/object-provider.js';
import { forwardingProxy } from '../proxies/forwarding-proxy.js';
import { scopedTargetName } from '../proxies/scoped-proxy.js';
import { linkWanted } from './injection-linking.js';
import type { LinkScope, LinkServices } from './link-scope.js';
import { linkReference, type ValueLinker } from './value-linking.js';

const subclasses = new WeakSet<Class>();

/**
 * A subclass with the container's methods in place, which therefore work even in the constructor.
 * The class need not have them: an abstract method leaves no trace in JavaScript.
 */
export function withOverrides(scope: LinkScope, values: ValueLinker, base: Class, definition: BeanDefinition): Class {
  const { factory, metadata } = scope.services;
  const lookups = (metadata.current && scope.attempt(() => metadata.current?.lookupMethodsOf(base))) ?? [];
  if (lookups.length + definition.methodOverrides.length === 0) return base;

  const subclass = class extends (base as unknown as new () => object) {};
  Object.defineProperty(subclass, 'name', { value: base.name });
  subclasses.add(subclass);
  const define = (name: string, value: Method): unknown =>
    Object.defineProperty(subclass.prototype, name, { value, writable: true, configurable: true });
  const isAsync = (name: string): boolean => isAsyncFunction(methodOf(base.prototype, name));

  // What the definition says wins over a decorator.
  for (const lookup of lookups.filter((each) => !definition.methodOverrides.some(overrides(each.methodName))))
    define(lookup.methodName, lookUpAnnotated(scope, values, base, lookup, isAsync(lookup.methodName)));

  for (const override of definition.methodOverrides) {
    const { kind, methodName, beanName, source } = override;
    // A condition may have left a @Bean method's bean out, which matters only if the method is called.
    if (kind === 'bean') define(methodName, callBeanMethod(scope.services, beanName, isAsync(methodName)));
    else {
      linkReference(scope, beanName, kind === 'lookup' ? 'looks up' : 'has a method replaced by', source);
      scope.noteLaterUse(beanName);
      const method = kind === 'lookup' ? lookUp(factory, beanName, isAsync(methodName)) : undefined;
      define(methodName, method ?? replace(factory, override, scope.label));
    }
  }
  return subclass;
}

/** The container can implement a method only in an object that it constructs. */
export function warnOfIdleLookups(scope: LinkScope, productType: Class): void {
  const { metadata, warnings } = scope.services;
  const lookups = subclasses.has(productType)
    ? []
    : scope.attempt(() => metadata.current?.lookupMethodsOf(productType));
  for (const { methodName, wanted } of lookups ?? []) {
    const message = `@Lookup on ${methodName}() has no effect on ${scope.label}, which the container does not construct. Make it a component, or inject a provider(...).`;
    warnings.once(`lookup ${scope.label}`, message, wanted.source);
  }
}

function overrides(name: string): (override: MethodOverride) => boolean {
  return ({ methodName }) => methodName === name;
}

function lookUp(factory: LinkServices['factory'], beanName: string, isAsync: boolean): Method {
  return (...args) => {
    const given = args.length > 0 ? args : undefined;
    return isAsync ? factory.getBeanAsync(beanName, given) : factory.getBean(beanName, given);
  };
}

function lookUpAnnotated(
  scope: LinkScope,
  values: ValueLinker,
  owner: Class,
  { methodName, wanted }: LookupMethod,
  isAsync: boolean,
): Method {
  const { reflection, providerOf, resolvable } = scope.services;
  const isStated = wanted.name !== undefined || wanted.type !== undefined;
  const declared = isStated ? [] : reflection.returnTypesOf(owner, { name: methodName, isStatic: false });
  const [type = wanted.type, ...otherTypes] = declared;
  if (!isStated && !type) {
    const message = `${capitalize(scope.label)} has @Lookup on ${methodName}(), but no type of bean is known for its result.`;
    const hint = "Write @Lookup(TheClass) or @Lookup('name'). Or declare the return type, and run 'beanwire index'.";
    scope.report({ code: 'unknown-types', message, source: wanted.source, hint });
    return () => undefined;
  }

  const site = { name: undefined, description: `the lookup method ${methodName}()`, owner, declaredType: undefined };
  const { plan } = linkWanted(scope, values, { ...wanted, type, otherTypes, timing: 'provider' }, site);
  const provider = plan.kind === 'dependency' ? providerOf(plan.dependency) : providerOfValue(resolvable(type));
  return (...args) => (isAsync ? provider.getObjectAsync(...args) : provider.getObject(...args));
}

/** One `@Bean` method's call of another gives the container's bean. */
function callBeanMethod({ factory, noteUseByCaller }: LinkServices, beanName: string, isAsync: boolean): Method {
  return (...args) => {
    noteUseByCaller(beanName);
    // A method that returns a FactoryBean gives its caller that factory. The one behind a scoped proxy is ours.
    if (!factory.containsBean(`&${beanName}`) || factory.containsBean(scopedTargetName(beanName)))
      return lookUp(factory, beanName, isAsync)(...args);
    const made = lookUp(factory, `&${beanName}`, isAsync)(...args);
    const route = (factoryBean: unknown): object =>
      withProductOfContainer(factoryBean as FactoryBean, factory, beanName);
    return isAsync ? (made as Promise<unknown>).then(route) : route(made);
  };
}

/** Stands for a FactoryBean, except that `getObject` gives the container's product in place of a second one. */
function withProductOfContainer(factoryBean: FactoryBean, factory: LinkServices['factory'], name: string): object {
  const getObject = lookUp(factory, name, isAsyncFunction(methodOf(factoryBean, 'getObject')));
  return forwardingProxy(classOf(factoryBean), () => factoryBean, new Map([['getObject', getObject]]));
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
