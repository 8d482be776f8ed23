import type { Class } from '../../core/runtime/objects.js';
import { capitalize, quotedList } from '../../core/text/words.js';
import { setterName, writableNames } from '../../reflection/properties/property-access.js';
import { isClassSyntax } from '../../reflection/source/signature.js';
import type { Signature } from '../../reflection/types/signatures.js';
import { placeOf, type BeanDefinition } from '../definition/bean-definition.js';
import type { Wanted } from '../injection/class-metadata.js';
import { linkWanted, propertyOf, siteOfParameter, type InjectionSite } from './injection-linking.js';
import type { LinkScope } from './link-scope.js';
import type { InjectedValue, MemberPlan, PlacedArgument } from './plan.js';
import type { ValueLinker } from './value-linking.js';

const UNKNOWN_TYPES_HINT =
  "Types are known from 'beanwire index', @Inject or emitDecoratorMetadata. Or use autowire=\"byName\", or name each bean with 'ref'.";

export interface OpenCall {
  readonly owner: Class | undefined;
  readonly signature: Signature;
  /** What decorators say of each parameter. */
  readonly wanted: readonly (Wanted | undefined)[];
  /** The definition's own arguments. */
  readonly placed: readonly PlacedArgument[];
}

/** Fills the parameters that the definition leaves, from decorators and by autowiring. */
export function autowireParameters(
  scope: LinkScope,
  values: ValueLinker,
  definition: BeanDefinition,
  { owner, signature, wanted, placed }: OpenCall,
): PlacedArgument[] {
  const { autowire } = definition;
  const { parameters } = signature;
  const fillsAll = autowire === 'constructor' || autowire === 'annotated';
  const taken = new Set(placed.map(({ position }) => position));
  const args: PlacedArgument[] = [];
  for (let position = 0; position < Math.max(parameters.length, wanted.length); position++) {
    const site = siteOfParameter(owner, parameters[position], position);
    const explicit = wanted[position];
    const mayBeLeftOut = site.hasDefault === true || site.declaredType?.optional === true;
    if (taken.has(position) || (!explicit && (!fillsAll || (mayBeLeftOut && !site.declaredType?.beans)))) continue;
    const isOptional = mayBeLeftOut || isLibrarysOwn(signature, site);
    if (!explicit && autowire === 'constructor' && !site.declaredType?.beans) {
      const message = `${capitalize(scope.label)} has autowire="constructor", but no type of bean is known for ${site.description}.`;
      const source = placeOf(definition, 'autowire');
      if (!isOptional) scope.report({ code: 'unknown-types', message, source, hint: UNKNOWN_TYPES_HINT });
    } else {
      const injected = linkWanted(scope, values, explicit ?? { optional: isOptional }, site);
      if (explicit || !isOptional || !findsNothing(injected)) args.push({ ...injected, position });
    }
  }
  return args;
}

/** A library's base class, such as EventEmitter, marks no parameter as optional, and its subclasses leave them out. */
function isLibrarysOwn({ inheritedFrom }: Signature, { name, declaredType }: InjectionSite): boolean {
  if (!inheritedFrom || declaredType) return false;
  return !isClassSyntax(inheritedFrom) || name === undefined || /^_?opt(ion)?s?$/.test(name);
}

/** An empty collection must not take the place of a default. */
function findsNothing({ plan }: InjectedValue): boolean {
  return plan.kind === 'dependency' && !plan.isOpen && !plan.dependency.timing && plan.candidates.length === 0;
}

/** `autowire="byType"`: each property that nothing else sets gets the bean of its declared type, if there is one. */
export function linkByType(
  scope: LinkScope,
  values: ValueLinker,
  definition: BeanDefinition,
  type: Class,
  injected: readonly MemberPlan[],
): MemberPlan[] {
  const prototype = type.prototype as object;
  const source = placeOf(definition, 'autowire');
  const settled = new Set([
    ...definition.propertyValues.map(({ name }) => name),
    ...injected.map(({ member }) => propertyOf(member)),
  ]);
  const { reflection, warnings } = scope.services;
  const { properties } = reflection;
  const fields = properties.shownFieldsOf(type);
  const fromConstructor = new Set(reflection.signatureOf({ fn: type }).parameters.map(({ name }) => name));
  const declared = properties.declaredFields(prototype);
  // A field that has a type and is not among the declared ones is private or read-only.
  const untyped = [...fields.keys()].filter(
    (name) => !name.startsWith('_') && !properties.declaredTypeOf(prototype, name),
  );
  const ownFields = [...untyped, ...declared].filter((name) => !(name in prototype) && !fromConstructor.has(name));
  const open = [...new Set([...writableNames(prototype, true), ...ownFields])]
    .filter((name) => !settled.has(name) && !scope.services.awareProperties.has(name))
    .map((name) => ({ name, declaredType: properties.declaredTypeOf(prototype, name) }))
    .filter(({ name, declaredType }) => declaredType ?? !fields.get(name));

  const known = open.filter(({ declaredType }) => declaredType?.beans);
  const unknown = open.filter(({ declaredType }) => !declaredType).map(({ name }) => name);
  const message = `${capitalize(scope.label)} has autowire="byType", but no type is known for ${quotedList(unknown, 'or')}.`;
  if (unknown.length > 0 && known.length === 0)
    scope.report({ code: 'unknown-types', message, source, hint: UNKNOWN_TYPES_HINT });
  else if (unknown.length > 0) warnings.once('byType', message, source);

  return known.flatMap(({ name, declaredType }) => {
    const inject = (bean: object, [value]: readonly unknown[]): unknown =>
      properties.slotAt(bean, [{ name, keyed: !(setterName(name) in bean) }]).write(value);
    const member = { name, owner: type, wanted: [], isMethod: false, read: () => undefined, inject, source };
    const site = { name: undefined, description: `the property '${name}'`, owner: type, declaredType };
    const value = linkWanted(scope, values, { optional: true, source }, site);
    return findsNothing(value) ? [] : { member, values: [value] };
  });
}
