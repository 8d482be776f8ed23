import { shapeOf } from '../../reflection/source/class-shape.js';
import { isDeclaredField } from '../../reflection/types/declared-types.js';
import { plainlyTakes } from '../../reflection/source/source-glance.js';
import type { ValueType } from '../../reflection/conversion/value-type.js';
import type { Finding } from '../../core/errors/problem.js';
import { findDescriptor, methodOf, prototypeOf, type Class } from '../../core/objects.js';
import {
  declaredPropertyType,
  isAssignable,
  notWritable,
  propertyType,
  setterName,
} from '../../reflection/properties/property-access.js';
import { parsePropertyPath, type PathStep } from '../../reflection/properties/property-path.js';
import { capitalize, decapitalize } from '../../core/words.js';
import { placeOf, scopeOf, type BeanDefinition, type PropertyValue } from '../definition/bean-definition.js';
import { linkInstantiation, missingMethod, surelyLacks } from './instantiation-linking.js';
import { LinkScope, type LinkServices } from './link-scope.js';
import { linkByType } from './autowiring.js';
import { linkMembers, propertyOf } from './injection-linking.js';
import type { Source } from '../../core/source.js';
import { errorOf } from '../../core/errors/beans-error.js';
import type { ArgumentPlan, BeanPlan, MemberPlan, PropertyPlan, ValuePlan } from './plan.js';
import { checkDeclaredType } from './type-checking.js';
import { checkFit, linkReference, linkType, ValueLinker } from './value-linking.js';

export const INFERRED = '(inferred)';

type Identity = Pick<BeanPlan, 'name' | 'key' | 'label' | 'scope'>;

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
  const members = linkAllMembers(scope, valueLinkerFor(scope), plan.definition, type);
  if (scope.findings.length > 0) throw errorOf(scope.findings);
  return members;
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
  const values = valueLinkerFor(scope);
  const unknownScope = scope.services.scopes.check(scopeOf(definition), scope.label, placeOf(definition, 'scope'));
  if (unknownScope) scope.report(unknownScope);
  const dependsOn = definition.dependsOn.map((name) =>
    linkReference(scope, name, 'depends on', placeOf(definition, 'dependsOn')),
  );
  const instantiation = linkInstantiation(scope, values, definition, linkArguments(scope, definition, values));
  const type = instantiation?.kind === 'construct' ? instantiation.type : undefined;
  // What a factory says that it makes is checked now too, though its product may turn out to be of a subclass.
  const expected = type ?? (typeof definition.targetType === 'function' ? definition.targetType : undefined);
  const members = expected ? linkAllMembers(scope, values, definition, expected) : [];
  const properties: PropertyPlan[] = [];
  for (const property of definition.propertyValues) {
    const plan = linkProperty(scope, property, type, values);
    if (plan) properties.push(plan);
  }
  if (type && (definition.initMethodName || definition.destroyMethodName))
    checkCallbacks(scope, definition, type, identity.scope !== 'prototype');
  const { name, key, label } = identity;
  return (
    instantiation && {
      name,
      key,
      label,
      scope: identity.scope,
      definition,
      dependsOn,
      instantiation,
      members,
      properties,
    }
  );
}

function linkAllMembers(scope: LinkScope, values: ValueLinker, definition: BeanDefinition, type: Class): MemberPlan[] {
  scope.services.classes.index?.recognize(type);
  const members = linkMembers(scope, values, definition, type);
  return definition.autowire === 'byType'
    ? [...members, ...linkByType(scope, values, definition, type, members)]
    : members;
}

function valueLinkerFor(owner: LinkScope): ValueLinker {
  return new ValueLinker(owner, (value) => {
    const { services, findings } = owner;
    const label = owner.label.startsWith("'") ? `an inner bean of ${owner.label}` : owner.label;
    const source = value.definition.source ?? owner.source;
    const merged = mergeReporting(services, value.definition, label, undefined, source, findings);
    if (!merged) return undefined;
    const key = `&inner bean ${++innerBeans}`;
    const name = innerName(value.name ?? `(inner bean)#${innerBeans}`, services);
    // An inner bean lives as long as its owner, unless it is a prototype and so is never destroyed.
    const identity = { name, key, label, scope: scopeOf(merged) === 'prototype' ? 'prototype' : owner.beanScope };
    return linkDefinition(new LinkScope(services, identity, source, findings), identity, { ...merged, source });
  });
}

/** An inner bean may have the id of a registered one, but is then told a name of its own. */
function innerName(id: string, { names }: LinkServices): string {
  let name = id;
  for (let number = 1; names.hasLocal(name); number++) name = `${id}#${number}`;
  return name;
}

function linkArguments(scope: LinkScope, definition: BeanDefinition, values: ValueLinker): ArgumentPlan[] {
  const args = definition.constructorArgumentValues.map(
    ({ value, index, name, type, source = value.source ?? scope.source }) => ({
      value: values.link(value),
      index,
      name,
      type: type === undefined ? undefined : linkType(scope, type, source),
      source,
    }),
  );
  // Spring builds the arguments that have an index first, and the order shows in callbacks and in destruction.
  const isMixed = args.some(({ index }) => (index === undefined) !== (args[0]?.index === undefined));
  return isMixed ? args.sort((a, b) => Number(a.index === undefined) - Number(b.index === undefined)) : args;
}

function linkProperty(
  scope: LinkScope,
  property: PropertyValue,
  type: Class | undefined,
  values: ValueLinker,
): PropertyPlan | undefined {
  const { name, source = property.value.source ?? scope.source } = property;
  const value = values.link(property.value);
  const activity = (): string => `${capitalize(scope.label)} cannot set '${name}'`;
  const path = scope.attempt(() => parsePropertyPath(name), activity, source);
  if (!path) return undefined;
  // A decorated field can be overridden even where it is #private, or exists only once it is injected.
  const members = type && scope.attempt(() => scope.services.metadata.current?.membersOf(type));
  const member = members?.findLast((candidate) => !candidate.isMethod && propertyOf(candidate) === name);
  const plan = { name, description: `the property '${name}'`, path, member, value, source };
  checkFit(
    scope,
    value,
    type && !member ? scope.attempt(() => foreseeProperty(type, path, value), activity, source) : undefined,
    plan,
  );
  if (type && path.length === 1 && scope.services.classes.index)
    checkDeclaredType(scope, value, declaredPropertyType(type.prototype as object, member?.name ?? name), plan);
  return plan;
}

/** Refuses a property that no instance can have, and gives its type if that is certain. The rest waits for the instance. */
function foreseeProperty(type: Class, path: readonly PathStep[], value: ValuePlan): ValueType | undefined {
  const [step] = path;
  const prototype = prototypeOf(type);
  if (!step || step.keyed || path.length > 1 || type === Object || !prototype) return undefined;
  if (methodOf(prototype, setterName(step.name))) return propertyType(prototype, step.name);
  if (isAssignable(prototype, step.name, true) || isDeclaredField(prototype, step.name))
    return propertyType(prototype, step.name, () =>
      step.name in prototype ? undefined : shapeOf(type).fields.get(step.name),
    );
  const isSingle = value.kind === 'text' || value.kind === 'reference' || value.kind === 'bean';
  const text = value.kind === 'text' ? value.text : undefined;
  if (isSingle && !Reflect.has(prototype, step.name) && plainlyTakes(type, step.name, text))
    return propertyType(prototype, step.name);
  const { fields, closed } = shapeOf(type);
  const lowerCase = decapitalize(step.name);
  if (!closed || (lowerCase !== step.name && (fields.has(lowerCase) || lowerCase in prototype))) return undefined;
  const isGetterOnly = findDescriptor(prototype, step.name)?.get !== undefined;
  if (!isGetterOnly && (fields.has(step.name) || fields.has(setterName(step.name)))) {
    return fields.has(setterName(step.name))
      ? undefined
      : propertyType(prototype, step.name, () => fields.get(step.name));
  }
  throw notWritable(
    prototype,
    step.name,
    [...fields.keys()].filter((field) => !field.startsWith('#')),
  );
}

function checkCallbacks(scope: LinkScope, definition: BeanDefinition, type: Class, isDestroyed: boolean): void {
  const callbacks = [
    ['init method', 'initMethodName', definition.enforceInitMethod],
    ['destroy method', 'destroyMethodName', isDestroyed && definition.enforceDestroyMethod],
  ] as const;
  for (const [role, field, enforced] of callbacks) {
    const name = definition[field];
    if (!name || name === INFERRED || enforced === false || !surelyLacks(type, name)) continue;
    if (definition.propertyValues.some((property) => property.name === name)) continue;
    scope.report(missingMethod(scope.label, role, name, type.prototype as object, placeOf(definition, field)));
  }
}
