import { didYouMean } from '../../core/errors/suggest.js';
import type { Source } from '../../core/places/source.js';
import { memoize } from '../../core/runtime/memoize.js';
import type { Class } from '../../core/runtime/objects.js';
import { capitalize } from '../../core/text/words.js';
import type { ForeseenProperty } from '../../reflection/properties/properties.js';
import { parsePropertyPath, plainPathOf } from '../../reflection/properties/property-path.js';
import type { DeclaredMembers } from '../../reflection/types/declared-types.js';
import type { PropertyValue } from '../definition/bean-definition.js';
import type { MemberInjection } from '../injection/class-metadata.js';
import { propertyOf } from './injection-linking.js';
import type { LinkScope } from './link-scope.js';
import type { PropertyPlan, ValuePlan } from './plan.js';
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
  const path = plainPathOf(name) ?? attemptFor(scope, name, source, () => parsePropertyPath(name));
  if (!path) return undefined;
  const type = typeof owner === 'function' ? owner : undefined;
  const member = type && scope.services.metadata.current && decoratedField(scope, type, name);
  const plain = type && path[0]?.name === name ? foreseePlain(scope, type, name, value) : undefined;
  const plan = { name, description: describeProperty(name), path, member, value, source, type: plain?.type };
  if (!plain) return checked(scope, owner, plan);
  if (plain.type && value.kind === 'reference') checkFit(scope, value, plain.type, plan);
  return plan;
}

const describeProperty = memoize((name: string) => `the property '${name}'`);

function attemptFor<T>(scope: LinkScope, name: string, source: Source | undefined, step: () => T): T | undefined {
  return scope.attempt(step, () => `${capitalize(scope.label)} cannot set '${name}'`, source);
}

/** A decorated field can be overridden even where it is #private, or exists only once it is injected. */
function decoratedField(scope: LinkScope, type: Class, name: string): MemberInjection | undefined {
  const members = scope.attempt(() => scope.services.metadata.current?.membersOf(type));
  return members?.findLast((candidate) => !candidate.isMethod && propertyOf(candidate) === name);
}

/** Holds the value against what is known of the property, and gives the plan with that type. */
function checked(scope: LinkScope, owner: Class | DeclaredMembers | undefined, plan: PropertyPlan): PropertyPlan {
  const { reflection } = scope.services;
  const { name, path, member, value, source } = plan;
  const foresee = (): ForeseenProperty | undefined => {
    if (typeof owner !== 'function') return owner && reflection.properties.foreseeDeclared(owner, path);
    if (!member) return reflection.properties.foresee(owner, path);
    return {
      type: reflection.properties.declaredFieldType(owner.prototype as object, member.name)?.value,
      isFinal: false,
    };
  };
  const foreseen = attemptFor(scope, name, source, foresee);
  if (typeof owner === 'function' && !member) warnOfMapEntry(scope, owner, plan);
  checkFit(scope, value, foreseen?.type, plan, foreseen?.isFinal ?? false);
  return foreseen?.type ? { ...plan, type: foreseen.type } : plan;
}

/** Nothing, unless plain text or a bean goes to a plain field. */
function foreseePlain(
  { services }: LinkScope,
  type: Class,
  name: string,
  value: ValuePlan,
): ForeseenProperty | undefined {
  const isSingle = value.kind === 'text' ? !value.type : value.kind === 'reference' && !contentsOf(services, value);
  const text = value.kind === 'text' ? value.text : undefined;
  return isSingle ? services.reflection.properties.foreseePlain(type, name, text) : undefined;
}

function warnOfMapEntry(scope: LinkScope, type: Class, { path: [step, deeper], source }: PropertyPlan): void {
  if (!(type.prototype instanceof Map) || !step || step.keyed || deeper) return;
  const { names } = scope.services.reflection.properties.namesOf(type);
  if (names.includes(step.name)) return;
  const message = `${type.name} has no property '${step.name}', so ${scope.label} gets an entry of that name.`;
  const remedy = didYouMean(step.name, names) ?? `If that is meant, write name="[${step.name}]".`;
  scope.services.warnings.once(step.name, `${message} ${remedy}`, source);
}
