import { didYouMean } from '../../core/errors/suggest.js';
import type { Class } from '../../core/runtime/objects.js';
import { capitalize } from '../../core/text/words.js';
import type { ForeseenProperty } from '../../reflection/properties/properties.js';
import { parsePropertyPath } from '../../reflection/properties/property-path.js';
import type { DeclaredMembers } from '../../reflection/types/declared-types.js';
import type { PropertyValue } from '../definition/bean-definition.js';
import { propertyOf } from './injection-linking.js';
import type { LinkScope } from './link-scope.js';
import type { PropertyPlan } from './plan.js';
import { checkFit } from './value-checking.js';
import { contentsOf } from './value-contents.js';
import type { ValueLinker } from './value-linking.js';

/**
 * `owner` is the class of the bean, or what its factory is declared to return.
 * @throws StillLoading
 */
export function linkProperty(
  scope: LinkScope,
  property: PropertyValue,
  owner: Class | DeclaredMembers | undefined,
  values: ValueLinker,
): PropertyPlan | undefined {
  const { name, source = property.value.source ?? scope.source } = property;
  const value = values.link(property.value);
  const activity = (): string => `${capitalize(scope.label)} cannot set '${name}'`;
  const path = scope.attempt(() => parsePropertyPath(name), activity, source);
  if (!path) return undefined;
  const { metadata, reflection } = scope.services;
  const type = typeof owner === 'function' ? owner : undefined;
  // A decorated field can be overridden even where it is #private, or exists only once it is injected.
  const members = type && scope.attempt(() => metadata.current?.membersOf(type));
  const member = members?.findLast((candidate) => !candidate.isMethod && propertyOf(candidate) === name);
  const plan = { name, description: `the property '${name}'`, path, member, value, source };
  if (type && isPlainlyFine(scope, type, plan)) return plan;

  const foresee = (): ForeseenProperty | undefined => {
    if (typeof owner !== 'function') return owner && reflection.properties.foreseeDeclared(owner, path);
    if (!member) return reflection.properties.foresee(owner, path);
    return {
      type: reflection.properties.declaredFieldType(owner.prototype as object, member.name)?.value,
      isFinal: false,
    };
  };
  const foreseen = scope.attempt(foresee, activity, source);
  if (type && !member) warnOfMapEntry(scope, type, plan);
  checkFit(scope, value, foreseen?.type, plan, foreseen?.isFinal ?? false);
  return foreseen?.type ? { ...plan, type: foreseen.type } : plan;
}

function isPlainlyFine({ services }: LinkScope, type: Class, { name, path, value }: PropertyPlan): boolean {
  const isSingle = value.kind === 'text' ? !value.type : value.kind === 'reference' && !contentsOf(services, value);
  const text = value.kind === 'text' ? value.text : undefined;
  return isSingle && path[0]?.name === name && services.reflection.properties.plainlyTakes(type, name, text);
}

function warnOfMapEntry(scope: LinkScope, type: Class, { path: [step, deeper], source }: PropertyPlan): void {
  if (!(type.prototype instanceof Map) || !step || step.keyed || deeper) return;
  const { names } = scope.services.reflection.properties.namesOf(type);
  if (names.includes(step.name)) return;
  const message = `${type.name} has no property '${step.name}', so ${scope.label} gets an entry of that name.`;
  const remedy = didYouMean(step.name, names) ?? `If that is meant, write name="[${step.name}]".`;
  scope.services.warnings.once(step.name, `${message} ${remedy}`, source);
}
