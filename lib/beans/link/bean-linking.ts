import { shapeOf } from '../../core/classes/class-shape.js';
import type { ValueType } from '../../core/conversion/value-type.js';
import type { Finding } from '../../core/errors/problem.js';
import { findDescriptor, methodOf, type Class } from '../../core/objects.js';
import { isAssignable, notWritable, setterName, setterType } from '../../core/properties/property-access.js';
import { parsePropertyPath, type PathStep } from '../../core/properties/property-path.js';
import { capitalize, decapitalize } from '../../core/words.js';
import { placeOf, scopeOf, type BeanDefinition, type PropertyValue } from '../definition/bean-definition.js';
import { linkInstantiation, missingMethod, surelyLacks } from './instantiation-linking.js';
import { LinkScope, type LinkServices } from './link-scope.js';
import type { ArgumentPlan, BeanPlan, PropertyPlan } from './plan.js';
import { checkFit, linkReference, linkType, ValueLinker } from './value-linking.js';

export const INFERRED = '(inferred)';

type Identity = Pick<BeanPlan, 'name' | 'key' | 'label'>;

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
  const scope = new LinkScope(services, label, written.source, findings);
  const definition = scope.attempt(() => services.merged.merge(written, label, name));
  if (!definition || definition.abstract) return undefined;
  return linkDefinition(scope, { name, key: name, label }, definition, scopeOf(definition));
}

function linkDefinition(
  scope: LinkScope,
  identity: Identity,
  definition: BeanDefinition,
  beanScope: string,
): BeanPlan | undefined {
  const values = new ValueLinker(scope, (value) => {
    const { services } = scope;
    const label = scope.label.startsWith("'") ? `an inner bean of ${scope.label}` : scope.label;
    const innerScope = new LinkScope(services, label, value.definition.source ?? scope.source, scope.findings);
    const merged = innerScope.attempt(() => services.merged.merge(value.definition, label));
    if (!merged) return undefined;
    const key = `&inner bean ${++innerBeans}`;
    const name = innerName(value.name ?? `(inner bean)#${innerBeans}`, services);
    // An inner bean lives as long as its owner, unless it is a prototype and so is never destroyed.
    const lifetime = scopeOf(merged) === 'prototype' ? 'prototype' : beanScope;
    return linkDefinition(innerScope, { name, key, label }, { ...merged, source: innerScope.source }, lifetime);
  });

  checkSettings(scope, definition);
  const dependsOn = definition.dependsOn.map((name) =>
    linkReference(scope, name, 'depends on', placeOf(definition, 'dependsOn')),
  );
  const args = linkArguments(scope, definition, values);
  const instantiation = linkInstantiation(scope, definition, args);
  const type = instantiation?.kind === 'construct' ? (instantiation.fn as Class) : undefined;
  const properties = definition.propertyValues.flatMap((property) => linkProperty(scope, property, type, values) ?? []);
  if (type) checkCallbacks(scope, definition, type, beanScope !== 'prototype');
  return instantiation && { ...identity, definition, scope: beanScope, dependsOn, instantiation, args, properties };
}

/** An inner bean may have the id of a registered one, but is then told a name of its own. */
function innerName(id: string, { names }: LinkServices): string {
  let name = id;
  for (let number = 1; names.hasLocal(name); number++) name = `${id}#${number}`;
  return name;
}

function checkSettings(scope: LinkScope, definition: BeanDefinition): void {
  const unknownScope = scope.services.scopes.check(scopeOf(definition), scope.label, placeOf(definition, 'scope'));
  if (unknownScope) scope.report(unknownScope);
  if (definition.autowire === 'byType' || definition.autowire === 'constructor') {
    scope.report({
      code: 'unknown-types',
      message: `${capitalize(scope.label)} has autowire="${definition.autowire}", but the types that it needs are not known at run time.`,
      source: placeOf(definition, 'autowire'),
      hint: 'Use autowire="byName", or name each bean with \'ref\'.',
    });
  }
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
  return args.sort((a, b) => Number(a.index === undefined) - Number(b.index === undefined));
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
  const plan = { name, description: `the property '${name}'`, path, value, source };
  checkFit(scope, value, type && scope.attempt(() => foreseeProperty(type, path), activity, source), plan);
  return plan;
}

/** Refuses a property that no instance can have, and gives its type if that is certain. The rest waits for the instance. */
function foreseeProperty(type: Class, [step, ...rest]: readonly PathStep[]): ValueType | undefined {
  if (!step || step.keyed || rest.length > 0 || type === Object) return undefined;
  const prototype = type.prototype as object;
  if (methodOf(prototype, setterName(step.name))) return setterType(prototype, step.name);
  if (isAssignable(prototype, step.name, true)) return undefined;
  const { fields, closed } = shapeOf(type);
  const lowerCase = decapitalize(step.name);
  if (!closed || (lowerCase !== step.name && (fields.has(lowerCase) || lowerCase in prototype))) return undefined;
  const isGetterOnly = findDescriptor(prototype, step.name)?.get !== undefined;
  if (!isGetterOnly && (fields.has(step.name) || fields.has(setterName(step.name)))) {
    return fields.has(setterName(step.name)) ? undefined : (setterType(prototype, step.name) ?? fields.get(step.name));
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
