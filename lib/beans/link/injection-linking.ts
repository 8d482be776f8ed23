import { withPlace } from '../../core/places/source.js';
import type { Class } from '../../core/runtime/objects.js';
import { capitalize, decapitalize } from '../../core/text/words.js';
import { joinParts } from '../../env/placeholder-resolver.js';
import type { ValueType } from '../../reflection/conversion/value-type.js';
import type { DeclaredType, WantedBeans } from '../../reflection/types/declared-types.js';
import type { Parameter } from '../../reflection/types/signatures.js';
import { keyOf } from '../../reflection/types/token.js';
import type { BeanDefinition } from '../definition/bean-definition.js';
import type { MemberInjection, Wanted } from '../injection/class-metadata.js';
import { INJECTION_POINT, type Dependency } from '../injection/dependency.js';
import { providerOfValue } from '../injection/object-provider.js';
import type { LinkScope } from './link-scope.js';
import { referenceTo, type InjectedValue, type MemberPlan, type Target, type ValuePlan } from './plan.js';
import { checkFit, typesBehind } from './value-checking.js';
import { checkLifetime, type ValueLinker } from './value-linking.js';

/** A parameter or a field, as far as the class itself shows it. */
export interface InjectionSite extends Target {
  readonly owner: Class | undefined;
  readonly declaredType: DeclaredType | undefined;
  /** What a parameter takes. That of a field may show only in an instance. */
  readonly type?: ValueType;
  readonly isField?: boolean;
  readonly hasDefault?: boolean;
}

export function siteOfParameter(
  owner: Class | undefined,
  parameter: Parameter | undefined,
  index: number,
): InjectionSite {
  const name = parameter?.name;
  const description = name === undefined ? `parameter ${index}` : `the parameter '${name}'`;
  return {
    name,
    description,
    owner,
    declaredType: parameter?.declared,
    type: parameter?.type,
    hasDefault: parameter?.optional,
  };
}

/** Turns what is wanted at a site into a plan. */
export function linkWanted(scope: LinkScope, values: ValueLinker, wanted: Wanted, site: InjectionSite): InjectedValue {
  const source = wanted.source ?? scope.source;
  const type = site.type ?? site.declaredType?.value;
  const target = { name: site.name, description: site.description };
  if (wanted.text === undefined) return { plan: linkDependency(scope, wanted, site), target, type };

  const { text } = wanted;
  const parts = scope.attempt(
    () => scope.services.resolvePlaceholders(text),
    () => `${capitalize(scope.label)} has a placeholder for ${site.description} that cannot be resolved`,
    source,
  );
  const plan: ValuePlan = parts
    ? values.link({ kind: 'text', text: joinParts(parts), parts, source })
    : { kind: 'constant', value: null, source };
  checkFit(scope, plan, type, target, !site.isField);
  return { plan, target, type };
}

/** What the declaration adds where the decorators name no type. A bean that is asked for by name is one bean. */
function withDeclaredBeans(scope: LinkScope, wanted: Wanted, site: InjectionSite): Wanted {
  const declared = wanted.type ? undefined : site.declaredType?.beans?.();
  if (!declared || (wanted.name !== undefined && declared.shape)) return wanted;
  const timing = wanted.timing ?? declared.timing;
  return isMeantByName(scope, wanted, site, declared) ? { ...wanted, timing } : { ...wanted, ...declared, timing };
}

/**
 * Only the project's own classes can declare an interface, and a `util:list` is no bean of its items' type. So the bean
 * that is named as the member does for a collection, and for an erased type that no bean has, unless it cannot fit.
 */
function isMeantByName(
  scope: LinkScope,
  wanted: Wanted,
  site: InjectionSite,
  { type, otherTypes = [], shape }: WantedBeans,
): boolean {
  const { names, types } = scope.services;
  const name = site.name?.replace(/^#/, '');
  if (name === undefined || name === scope.beanName || !names.isDefined(name) || wanted.qualifiers?.length)
    return false;
  if (shape) return !types.namesOf(type).includes(names.canonical(name));
  if (!('reference' in type) || [type, ...otherTypes].some((each) => types.namesOf(each).length > 0)) return false;
  return !site.declaredType?.value.mismatch?.(typesBehind(scope, referenceTo(name)));
}

function linkDependency(scope: LinkScope, given: Wanted, site: InjectionSite): ValuePlan {
  const { candidates, types, resolvable } = scope.services;
  const wanted = withDeclaredBeans(scope, given, site);
  const { type, source = scope.source } = wanted;
  const point = {
    beanName: scope.beanName,
    declaringClass: site.owner,
    name: site.name,
    annotations: wanted.annotations,
  };
  if (type && keyOf(type) === INJECTION_POINT.key) return { kind: 'injection-point', source };
  const itself = wanted.shape ? undefined : resolvable(type);
  if (itself !== undefined)
    return { kind: 'constant', value: wanted.timing === 'provider' ? providerOfValue(itself) : itself, source };

  const dependency: Dependency = {
    ...wanted,
    type,
    point,
    userKey: scope.beanKey,
    label: scope.label,
    description: site.description,
    source,
  };
  const selection = candidates.select(dependency);
  // While factories of unknown type are yet to be built, what is missing or best may be among their products.
  const isOpen =
    wanted.name === undefined && (type !== undefined || (wanted.qualifiers ?? []).length > 0) && types.hasUnknown();
  if (selection.problem && !isOpen && !wanted.isLenient) scope.report(selection.problem);
  if (!wanted.timing) for (const { name } of selection.candidates) checkLifetime(scope, name, source);
  else {
    const reachable = wanted.isLenient ? candidates.select({ ...dependency, shape: 'array' }) : selection;
    for (const { name } of reachable.candidates) scope.noteLaterUse(name);
  }
  return { kind: 'dependency', dependency, candidates: selection.candidates, isOpen, source };
}

/** The injected fields and methods of a class, less those that the definition sets itself. */
export function linkMembers(
  scope: LinkScope,
  values: ValueLinker,
  definition: BeanDefinition,
  type: Class,
): MemberPlan[] {
  const metadata = scope.services.metadata.current;
  if (!metadata) return [];
  const given = new Set(definition.propertyValues.map(({ name }) => name));
  const members = scope.attempt(() => metadata.membersOf(type)) ?? [];
  const injected = new Set(members.map(propertyOf));
  for (const { name, source } of scope.attempt(() => metadata.requiredOf(type)) ?? []) {
    if (
      given.has(name) ||
      injected.has(name) ||
      (definition.autowire === 'byName' && scope.services.names.isDefined(name))
    )
      continue;
    const message = `${capitalize(scope.label)} does not set '${name}', which ${withPlace(type.name, source)} requires.`;
    scope.report({ code: 'bad-property', message, hint: `Add <property name="${name}" .../>.` });
  }
  return members
    .filter((member) => !given.has(propertyOf(member)))
    .map((member) => linkMember(scope, values, member, type));
}

/** The name under which a definition would set the member. */
export function propertyOf({ name, isMethod }: Pick<MemberInjection, 'name' | 'isMethod'>): string {
  const bare = name.replace(/^#/, '');
  return isMethod && /^set\p{Lu}/u.test(bare) ? decapitalize(bare.slice(3)) : bare;
}

function linkMember(scope: LinkScope, values: ValueLinker, member: MemberInjection, type: Class): MemberPlan {
  const { name, owner, wanted, isMethod, method, source } = member;
  const { reflection } = scope.services;
  // The bean's own class knows what a generic superclass's parameters stand for, but not that one's #private members.
  const declaring = name.startsWith('#') ? owner : type;
  if (!isMethod) {
    const site = {
      name,
      description: `the field '${name}'`,
      owner,
      declaredType: reflection.properties.declaredFieldType(declaring.prototype as object, name),
      isField: true,
    };
    return { member, values: [linkWanted(scope, values, { source, ...wanted[0] }, site)] };
  }
  const { parameters } = reflection.signatureOf({ fn: method, owner: declaring, method: { name, isStatic: false } });
  const linked = Array.from({ length: Math.max(parameters.length, wanted.length) }, (_, index): InjectedValue => {
    const site = siteOfParameter(owner, parameters[index], index);
    // A setter is named for what it takes, whatever its parameter is called.
    const isSetter = parameters.length <= 1 && propertyOf(member) !== name;
    const named = {
      ...site,
      name: isSetter ? propertyOf(member) : site.name,
      description: `${site.description} of ${name}()`,
    };
    return linkWanted(
      scope,
      values,
      {
        source,
        optional: (method !== undefined && site.hasDefault === true) || site.declaredType?.optional,
        ...wanted[index],
      },
      named,
    );
  });
  const mayBeLeftOut = (index: number): boolean =>
    (method !== undefined && parameters[index]?.optional === true) || parameters[index]?.declared?.optional === true;
  const indispensable = wanted.flatMap((each, index) => (each?.skipsMethod && !mayBeLeftOut(index) ? index : []));
  return { member, values: linked, indispensable };
}
