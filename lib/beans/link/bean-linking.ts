import { errorOf } from '../../core/errors/beans-error.js';
import type { Finding } from '../../core/errors/problem.js';
import type { Source } from '../../core/places/source.js';
import type { Class } from '../../core/runtime/objects.js';
import { isBooleanText } from '../../reflection/conversion/scalars.js';
import type { DeclaredMembers } from '../../reflection/types/declared-types.js';
import { placeOf, scopeOf, type BeanDefinition } from '../definition/bean-definition.js';
import type { BeanValue } from '../definition/bean-value.js';
import { isCounterpartDefinition, isDataDefinition, isPlainObjectDefinition } from '../definition/data-definitions.js';
import { isScopedProxy, scopedTargetName } from '../proxies/scoped-proxy.js';
import { linkByType } from './autowiring.js';
import { linkMembers } from './injection-linking.js';
import { linkInstantiation, missingMethod } from './instantiation-linking.js';
import { LinkScope, type LinkServices } from './link-scope.js';
import { warnOfIdleLookups } from './method-overrides.js';
import { bindingOf, optionsSupport } from './options-linking.js';
import type { ArgumentPlan, BeanPlan, Instantiation, MemberPlan, PropertyPlan, ValuePlan } from './plan.js';
import { linkEach } from './plan-lists.js';
import { linkProperty } from './property-linking.js';
import { warnOfBooleanText } from './value-checking.js';
import { linkReference, linkType, ValueLinker } from './value-linking.js';
import { partsOfValue } from './value-parts.js';

export const INFERRED = '(inferred)';

export type Identity = Pick<BeanPlan, 'name' | 'key' | 'label' | 'scope'>;

let innerBeans = 0;

/**
 * Makes the plan of a registered bean, and adds its problems to `findings`. A plan with problems is
 * good only for finding more of them.
 * @throws StillLoading
 */
export function linkBean(
  services: LinkServices,
  name: string,
  written: BeanDefinition,
  findings: Finding[],
): BeanPlan | undefined {
  const label = `'${name}'`;
  const definition = mergeReporting(services, written, label, name, written.source, findings);
  if (!definition || definition.abstract) return undefined;
  const identity = { name, key: name, label, scope: scopeOf(definition) };
  return linkDefinition(new LinkScope(services, identity, written.source, findings), identity, definition);
}

/**
 * What decorators and autowiring inject into an object that the plan's factory has made.
 * @throws StillLoading, or a BeansError with all its problems
 */
export function linkProductMembers(services: LinkServices, plan: BeanPlan, type: Class): MemberPlan[] {
  const scope = new LinkScope(services, plan, plan.definition.source, []);
  const members = linkAllMembers(scope, new ValueLinker(scope, linkInnerBean), plan.definition, type);
  warnOfIdleLookups(scope, type);
  if (scope.findings.length > 0) throw errorOf(scope.findings);
  return members;
}

/**
 * The plan of a bean that is not registered, or of one whose definition a post-processor has changed.
 * @throws StillLoading, or a BeansError with all its problems
 */
export function linkUnregistered(services: LinkServices, identity: Identity, definition: BeanDefinition): BeanPlan {
  const scope = new LinkScope(services, identity, definition.source, []);
  const plan = linkDefinition(scope, identity, definition);
  if (!plan || scope.findings.length > 0) throw errorOf(scope.findings);
  return plan;
}

function mergeReporting(
  services: LinkServices,
  written: BeanDefinition,
  label: string,
  name: string | undefined,
  source: Source | undefined,
  findings: Finding[],
): BeanDefinition | undefined {
  if (written.parentName === undefined) return written;
  return new LinkScope(services, { name: name ?? '', label, scope: '' }, source, findings).attempt(() =>
    services.merged.merge(written, label, name),
  );
}

function linkDefinition(scope: LinkScope, identity: Identity, definition: BeanDefinition): BeanPlan | undefined {
  const values = new ValueLinker(scope, linkInnerBean);
  // Data gets its types from those who are given it.
  const isData = isDataDefinition(definition);
  if (isData || isCounterpartDefinition(definition)) scope.needsTypes = false;
  const unknownScope = scope.services.scopes.check(scopeOf(definition), scope.label, placeOf(definition, 'scope'));
  if (unknownScope) scope.report(unknownScope);
  const dependsOn = linkEach(definition.dependsOn, (name) =>
    linkReference(scope, name, 'depends on', placeOf(definition, 'dependsOn')),
  );
  const instantiation = linkInstantiation(scope, values, definition, linkArguments(scope, definition, values));
  const type = instantiation?.kind === 'construct' ? instantiation.type : undefined;
  // What a factory says that it makes is checked now too, though its product may turn out to be of a subclass.
  const expected = type ?? (typeof definition.targetType === 'function' ? definition.targetType : undefined);
  const members = expected ? linkAllMembers(scope, values, definition, expected) : [];
  const owner = type ?? productOf(instantiation);
  const linked = linkEach(definition.propertyValues, (property) => linkProperty(scope, property, owner, values));
  // A filtered array has spare room, and a plan may be kept for as long as the context.
  const properties = linked.every(isLinked) ? linked : linked.filter(isLinked);
  if (type && (definition.initMethodName || definition.destroyMethodName))
    checkCallbacks(scope, definition, type, identity.scope !== 'prototype');
  if (!instantiation) return undefined;
  if (isScopedProxy(definition)) scope.noteLaterUse(scopedTargetName(identity.name));
  const { name, key, label } = identity;
  const plan = { name, key, label, scope: identity.scope, definition, dependsOn, instantiation, members, properties };
  if (isData && key === name) checkUnreferencedData(scope, plan);
  const binding = bindingOf(scope.services, definition, expected);
  return binding && expected ? { ...plan, bound: optionsSupport.get().foreseeBinding(scope, binding, expected) } : plan;
}

function isLinked(property: PropertyPlan | undefined): property is PropertyPlan {
  return property !== undefined;
}

function productOf(instantiation: Instantiation | undefined): DeclaredMembers | undefined {
  return instantiation?.kind === 'method' ? instantiation.call?.product : instantiation?.product;
}

/** A plain object that no other bean is given has no types at all: the program gets it as it is written. */
function checkUnreferencedData({ services, label }: LinkScope, bean: BeanPlan): void {
  if (!isPlainObjectDefinition(bean.definition)) return;
  const plan: ValuePlan = { kind: 'bean', plan: bean, source: bean.definition.source };
  const parts = partsOfValue(services, plan, undefined);
  if (
    parts.some((part) => part.plan.kind === 'text' && isBooleanText(part.plan.text)) &&
    !services.merged.isReferenced(bean.name)
  )
    warnOfBooleanText(services, { label, plan, target: { name: bean.name, description: 'the object' } }, parts);
}

function linkAllMembers(scope: LinkScope, values: ValueLinker, definition: BeanDefinition, type: Class): MemberPlan[] {
  const members = linkMembers(scope, values, definition, type);
  return definition.autowire === 'byType'
    ? [...members, ...linkByType(scope, values, definition, type, members)]
    : members;
}

function linkInnerBean(owner: LinkScope, value: BeanValue & { kind: 'bean' }): BeanPlan | undefined {
  const { services, findings } = owner;
  const { definition: written } = value;
  const label = owner.label.startsWith("'") ? `an inner bean of ${owner.label}` : owner.label;
  const source = written.source ?? owner.source;
  const merged = mergeReporting(services, written, label, undefined, source, findings);
  if (!merged) return undefined;
  const key = `&inner bean ${++innerBeans}`;
  const name = innerName(value.name ?? `(inner bean)#${innerBeans}`, services);
  // An inner bean lives as long as its owner, unless it is a prototype and so is never destroyed.
  const identity = { name, key, label, scope: scopeOf(merged) === 'prototype' ? 'prototype' : owner.beanScope };
  return linkDefinition(new LinkScope(services, identity, source, findings), identity, { ...merged, source });
}

/** An inner bean may have the id of a registered one, but is then told a name of its own. */
function innerName(id: string, { names }: LinkServices): string {
  let name = id;
  for (let number = 1; names.hasLocal(name); number++) name = `${id}#${number}`;
  return name;
}

function linkArguments(scope: LinkScope, definition: BeanDefinition, values: ValueLinker): ArgumentPlan[] {
  const args = linkEach(
    definition.constructorArgumentValues,
    ({ value, index, name, type, source = value.source ?? scope.source }) => ({
      value: values.link(value),
      index,
      name,
      type: type === undefined ? undefined : linkType(scope, type, source),
      source,
    }),
  );
  // Spring builds the arguments that have an index first, and the order shows in callbacks and in destruction.
  const isMixed = args.length > 1 && args.some(({ index }) => (index === undefined) !== (args[0]?.index === undefined));
  return isMixed ? args.sort((a, b) => Number(a.index === undefined) - Number(b.index === undefined)) : args;
}

function checkCallbacks(scope: LinkScope, definition: BeanDefinition, type: Class, isDestroyed: boolean): void {
  const callbacks = [
    ['init method', 'initMethodName', definition.enforceInitMethod],
    ['destroy method', 'destroyMethodName', isDestroyed && definition.enforceDestroyMethod],
  ] as const;
  for (const [role, field, enforced] of callbacks) {
    const name = definition[field];
    if (
      !name ||
      name === INFERRED ||
      enforced === false ||
      !scope.services.reflection.properties.surelyLacks(type, name)
    )
      continue;
    if (definition.propertyValues.some((property) => property.name === name)) continue;
    scope.report(missingMethod(scope.label, role, name, type.prototype as object, placeOf(definition, field)));
  }
}
