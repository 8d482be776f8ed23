import { emptyDefinition, type BeanDefinition, type PropertyBinding } from '../beans/definition/bean-definition.js';
import { createScopedProxy, scopedTargetName } from '../beans/proxies/scoped-proxy.js';
import type { Definitions } from '../beans/registry/definitions.js';
import { BeanDefinitionReaderUtils } from '../beans/registry/reader-utils.js';
import { refusal, type BeansError } from '../core/errors/beans-error.js';
import { displayPlace, type Source } from '../core/places/source.js';
import { originalOf, type Class } from '../core/runtime/objects.js';
import { decapitalize } from '../core/text/words.js';
import { nameOfClass } from '../reflection/types/wrappers.js';
import { Component, DependsOn, Lazy, Named, Primary, Scope, type ScopedProxyMode } from './decorators/components.js';
import { ConfigurationProperties } from './decorators/configuration.js';
import { misuse } from './model/attributes.js';
import { MergedAnnotations } from './model/merged-annotations.js';
import type { BeanNameGenerator } from './scanning/scan-options.js';

/** What `@Scope`, `@Lazy`, `@Primary` and `@DependsOn` say, on a class or a `@Bean` method. */
export function applyCommonAnnotations(definition: BeanDefinition, annotations: MergedAnnotations): void {
  const [scope, dependsOn] = [annotations.get(Scope), annotations.get(DependsOn)];
  definition.scope = scope?.attributes.value || definition.scope;
  definition.lazyInit = annotations.get(Lazy)?.attributes.value ?? definition.lazyInit;
  definition.primary = annotations.isPresent(Primary);
  definition.dependsOn = [...(dependsOn?.attributes.value ?? [])];
  definition.places = { scope: scope?.source, dependsOn: dependsOn?.source };
}

export function propertyBindingIn(annotations: MergedAnnotations): PropertyBinding | undefined {
  const use = annotations.get(ConfigurationProperties);
  return use && { prefix: use.attributes.value.trim(), source: use.source };
}

/** `fallback` is the place of a class without any annotation. */
export function componentDefinition(type: Class, fallback: Source | undefined, lazyInit = false): BeanDefinition {
  const annotations = MergedAnnotations.from(type);
  const source = (annotations.get(Component) ?? annotations.merged[0])?.source ?? fallback;
  const definition: BeanDefinition = { ...emptyDefinition(source), beanClass: type, autowire: 'annotated', lazyInit };
  applyCommonAnnotations(definition, annotations);
  return definition;
}

/** The name that its stereotype gives, or else that of the class with a small first letter. */
export function componentName(type: Class, source: Source | undefined): string {
  const annotations = MergedAnnotations.from(type);
  const stated = [...annotations.getAll(Component), ...annotations.getAll(Named)].map(
    ({ attributes }) => attributes.value,
  );
  const [name = decapitalize(nameOfClass(type)), other] = new Set(stated.filter(Boolean));
  if (other !== undefined)
    throw misuse(`${type.name} is named both '${name}' and '${other}'.`, source, 'Keep one name.');
  if (name === '' || name === 'default')
    throw misuse(
      'A class without a name needs one for its bean.',
      source,
      "Name the class, or write @Component('name').",
    );
  return name;
}

/** Names a registrar's definitions as components are named. Where that name is taken, it gives a numbered one. */
export const IMPORT_NAME_GENERATOR: BeanNameGenerator = {
  generateBeanName(definition, registry) {
    const type = definition.beanClass as Class | undefined;
    const name = type && nameOfClass(type) !== '' ? componentName(type, definition.source) : undefined;
    return name === undefined || registry.isBeanNameInUse(name)
      ? BeanDefinitionReaderUtils.generateBeanName(definition, registry)
      : name;
  },
};

/** `fallback` applies to a bean that has a scope of its own but does not say. */
export function wantsScopedProxy(annotations: MergedAnnotations, fallback: ScopedProxyMode = 'no'): boolean {
  const scope = annotations.get(Scope);
  const mode = scope?.attributes.proxyMode === 'default' ? fallback : (scope?.attributes.proxyMode ?? 'no');
  if (!['default', 'no', 'targetClass', 'interfaces'].includes(mode))
    throw misuse(`'${mode}' is not a proxy mode.`, scope?.source, "Write 'targetClass' or 'no'.");
  return mode !== 'no' && mode !== 'default';
}

export function register(definitions: Definitions, name: string, definition: BeanDefinition, proxied: boolean): void {
  const registry = { registerBeanDefinition: definitions.register.bind(definitions) };
  definitions.register(name, proxied ? createScopedProxy(name, definition, registry) : definition);
}

/** The definition that a name has, behind its scoped proxy if it has one. */
export function definitionBehind(definitions: Definitions, name: string): BeanDefinition | undefined {
  return definitions.get(scopedTargetName(name)) ?? definitions.get(name);
}

export function isComponentDefinition({ autowire, factoryMethodName }: BeanDefinition): boolean {
  return autowire === 'annotated' && factoryMethodName === undefined;
}

/** Registers a component, unless its name has a definition already. Two components with one name are refused. */
export function registerComponent(
  definitions: Definitions,
  name: string,
  definition: BeanDefinition,
  proxied: boolean,
): boolean {
  const existing = definitionBehind(definitions, name);
  if (!existing) register(definitions, name, definition, proxied);
  // What a bean file or a @Bean method defines wins over a component, as in Spring.
  else if (isComponentDefinition(existing) && !haveOneClass(existing, definition))
    throw nameClash(name, existing, definition);
  else if (!isComponentDefinition(existing)) definitions.noteOverridden(name, definition.source);
  return !existing;
}

function haveOneClass({ beanClass: one }: BeanDefinition, { beanClass: other }: BeanDefinition): boolean {
  return (one && originalOf(one)) === (other && originalOf(other));
}

function nameClash(name: string, first: BeanDefinition, second: BeanDefinition): BeansError {
  const both = [first, second].map(({ beanClass, source }) => `${beanClass?.name} (${displayPlace(source)})`);
  return refusal('duplicate-name', `Two components have the name '${name}':\n${both.join('\n')}`, {
    source: second.source,
    hint: "Give one another name, as in @Component('other').",
  });
}
