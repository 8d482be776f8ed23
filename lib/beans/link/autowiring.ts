import { shapeOf } from '../../reflection/source/class-shape.js';
import {
  declaredConstructorTypes,
  declaredFields,
  declaredParameterTypes,
  type DeclaredType,
} from '../../reflection/types/declared-types.js';
import { signatureOf } from '../../reflection/source/signature.js';
import type { Class, Producer } from '../../core/objects.js';
import {
  declaredPropertyType,
  setterName,
  slotAt,
  writableNames,
} from '../../reflection/properties/property-access.js';
import { capitalize, quotedList } from '../../core/words.js';
import { placeOf, type BeanDefinition } from '../definition/bean-definition.js';
import type { Wanted } from '../injection/class-metadata.js';
import { placeArguments } from './argument-placement.js';
import { linkWanted, propertyOf, siteOfParameter } from './injection-linking.js';
import type { LinkScope } from './link-scope.js';
import type { ArgumentPlan, Call, InjectedValue, MemberPlan } from './plan.js';
import { checkDeclaredType } from './type-checking.js';
import { checkFit, type ValueLinker } from './value-linking.js';

/** A function that makes a bean, and the class that has it, if any. */
export interface Maker {
  readonly fn: Producer;
  readonly owner?: Class;
  readonly method?: { readonly name: string; readonly isStatic: boolean };
}

const UNKNOWN_TYPES_HINT =
  "Types are known from 'beanwire index', @Inject or emitDecoratorMetadata. Or use autowire=\"byName\", or name each bean with 'ref'.";

function declaredTypesOf({ services }: LinkScope, { fn, owner, method }: Maker): readonly (DeclaredType | undefined)[] {
  services.classes.index?.recognize(owner ?? fn);
  return method && owner ? declaredParameterTypes(owner, method) : declaredConstructorTypes(fn);
}

/** Places the definition's own arguments, and fills the parameters that are left from decorators and autowiring. */
export function linkCall(
  scope: LinkScope,
  values: ValueLinker,
  definition: BeanDefinition,
  given: readonly ArgumentPlan[],
  maker: Maker,
): Call {
  const { fn, owner, method } = maker;
  const { autowire } = definition;
  const metadata = scope.services.metadata.current;
  const wanted = (owner && metadata && scope.attempt(() => metadata.parametersOf(owner, method))) ?? [];
  const fillsAll = autowire === 'constructor' || autowire === 'annotated';
  const declared = given.length > 0 || wanted.length > 0 || fillsAll ? declaredTypesOf(scope, maker) : [];
  const takesBean = (index: number): boolean =>
    wanted[index] ? wanted[index].text === undefined : fillsAll && declared[index]?.beans !== undefined;

  const placed = scope.attempt(() => placeArguments(given, fn, scope.label, declared, takesBean));
  const args = placed ?? [];
  for (const { plan, type, target, position } of args) {
    checkArgument(scope, plan, type, target);
    checkDeclaredType(scope, plan, declared[position], target);
  }
  if (!placed || (wanted.length === 0 && !fillsAll)) return { fn, args };

  const { parameters } = signatureOf(fn);
  const taken = new Set(args.map(({ position }) => position));
  for (let position = 0; position < Math.max(parameters.length, wanted.length); position++) {
    const site = siteOfParameter(owner, parameters[position], position, declared[position]);
    const explicit: Wanted | undefined = wanted[position];
    const isOptional = site.hasDefault === true || site.declaredType?.optional === true;
    if (taken.has(position) || (!explicit && (!fillsAll || (isOptional && !site.declaredType?.beans)))) continue;
    if (!explicit && autowire === 'constructor' && !site.declaredType?.beans) {
      const message = `${capitalize(scope.label)} has autowire="constructor", but no type of bean is known for ${site.description}.`;
      scope.report({
        code: 'unknown-types',
        message,
        source: placeOf(definition, 'autowire'),
        hint: UNKNOWN_TYPES_HINT,
      });
    } else {
      const injected = linkWanted(scope, values, explicit ?? { optional: isOptional }, site);
      if (explicit || !isOptional || !findsNothing(injected)) args.push({ ...injected, position });
    }
  }
  return { fn, args };
}

/** An empty collection must not take the place of a default. */
function findsNothing({ plan }: InjectedValue): boolean {
  return plan.kind === 'dependency' && !plan.isOpen && !plan.dependency.timing && plan.candidates.length === 0;
}

const checkArgument: typeof checkFit = (scope, plan, type, target) => {
  if (plan.kind === 'reference') return;
  checkFit(scope, plan, type, target);
  if (plan.kind !== 'map' || type || !/^(opt(ion)?s?|conf(ig)?|settings)$/.test(target.name ?? '')) return;
  scope.warnOnce(
    `${capitalize(scope.label)} gets a Map for '${target.name}'. If that takes an options object, write <bean class="Object">.`,
    plan.source,
  );
};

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
  const { fields } = shapeOf(type);
  const fromConstructor = new Set(signatureOf(type).parameters.map(({ name }) => name));
  const declared = declaredFields(prototype);
  // A field that has a type and is not among the declared ones is private or read-only.
  const untyped = [...fields.keys()].filter((name) => !/^[#_]/.test(name) && !declaredPropertyType(prototype, name));
  const ownFields = [...untyped, ...declared].filter((name) => !(name in prototype) && !fromConstructor.has(name));
  const open = [...new Set([...writableNames(prototype, true), ...ownFields])]
    .filter((name) => !settled.has(name) && !scope.services.awareProperties.has(name))
    .map((name) => ({ name, declaredType: declaredPropertyType(prototype, name) }))
    .filter(({ name, declaredType }) => declaredType ?? !fields.get(name));

  const known = open.filter(({ declaredType }) => declaredType?.beans);
  const unknown = open.filter(({ declaredType }) => !declaredType).map(({ name }) => name);
  const message = `${capitalize(scope.label)} has autowire="byType", but no type is known for ${quotedList(unknown, 'or')}.`;
  if (unknown.length > 0 && known.length === 0)
    scope.report({ code: 'unknown-types', message, source, hint: UNKNOWN_TYPES_HINT });
  else if (unknown.length > 0) scope.warnOnce(message, source);

  return known.flatMap(({ name, declaredType }) => {
    const inject = (bean: object, [value]: readonly unknown[]): unknown =>
      slotAt(bean, [{ name, keyed: !(setterName(name) in bean) }]).write(value);
    const member = { name, owner: type, wanted: [], isMethod: false, read: () => undefined, inject, source };
    const site = { name: undefined, description: `the property '${name}'`, owner: type, declaredType };
    const value = linkWanted(scope, values, { optional: true, source }, site);
    return findsNothing(value) ? [] : { member, values: [value] };
  });
}
