import { shapeOf } from '../../core/classes/class-shape.js';
import {
  declaredParameterTypes,
  declaredPropertyType,
  membersWithDeclaredTypes,
} from '../../core/classes/declared-types.js';
import { constructorOwner, signatureOf } from '../../core/classes/signature.js';
import type { Class, Producer } from '../../core/objects.js';
import { setterName, slotAt, writableNames } from '../../core/properties/property-access.js';
import { capitalize, quotedList } from '../../core/words.js';
import { placeOf, type BeanDefinition } from '../definition/bean-definition.js';
import type { Wanted } from '../injection/class-metadata.js';
import { placeArguments } from './argument-placement.js';
import { isBeanType, linkWanted, propertyOf, siteOfParameter } from './injection-linking.js';
import type { LinkScope } from './link-scope.js';
import type { ArgumentPlan, Call, MemberPlan } from './plan.js';
import { checkFit, type ValueLinker } from './value-linking.js';

/** A function that makes a bean, and the class that has it, if any. */
export interface Maker {
  readonly fn: Producer;
  readonly owner?: Class;
  readonly method?: { readonly name: string; readonly isStatic: boolean };
}

const UNKNOWN_TYPES_HINT =
  'Types are known from @Inject, or from emitDecoratorMetadata. Or use autowire="byName", or name each bean with \'ref\'.';

export function declaredTypesOf({ fn, owner, method }: Maker): (Class | undefined)[] {
  if (!method) return declaredParameterTypes(constructorOwner(fn));
  return owner ? declaredParameterTypes(method.isStatic ? owner : (owner.prototype as object), method.name) : [];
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
  const declared = given.length > 0 || wanted.length > 0 || fillsAll ? declaredTypesOf(maker) : [];
  const takesBean = (index: number): boolean =>
    wanted[index] ? wanted[index].text === undefined : fillsAll && isBeanType(declared[index]);

  const placed = scope.attempt(() => placeArguments(given, fn, scope.label, declared, takesBean));
  const args = placed ?? [];
  for (const { plan, type, target } of args) checkArgument(scope, plan, type, target);
  if (!placed || (wanted.length === 0 && !fillsAll)) return { fn, args };

  const { parameters } = signatureOf(fn);
  const taken = new Set(args.map(({ position }) => position));
  for (let position = 0; position < Math.max(parameters.length, wanted.length); position++) {
    const site = siteOfParameter(owner, parameters[position], position, declared[position]);
    const explicit: Wanted | undefined = wanted[position];
    if (taken.has(position) || (!explicit && (!fillsAll || site.hasDefault))) continue;
    if (!explicit && autowire === 'constructor' && !isBeanType(site.declaredType)) {
      const message = `${capitalize(scope.label)} has autowire="constructor", but no type of bean is known for ${site.description}.`;
      scope.report({
        code: 'unknown-types',
        message,
        source: placeOf(definition, 'autowire'),
        hint: UNKNOWN_TYPES_HINT,
      });
    } else {
      args.push({ ...linkWanted(scope, values, explicit ?? {}, site), position });
    }
  }
  return { fn, args };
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
  const ownFields = [...fields.keys()].filter(
    (name) => !/^[#_]/.test(name) && !(name in prototype) && !fromConstructor.has(name),
  );
  const open = [...new Set([...writableNames(prototype, true), ...ownFields, ...membersWithDeclaredTypes(prototype)])]
    .filter((name) => !settled.has(name) && !fields.get(name) && !scope.services.awareProperties.has(name))
    .map((name) => ({
      name,
      declaredType: declaredParameterTypes(prototype, setterName(name))[0] ?? declaredPropertyType(prototype, name),
    }));

  const known = open.filter(({ declaredType }) => isBeanType(declaredType));
  const unknown = open.filter(({ declaredType }) => !declaredType).map(({ name }) => name);
  const message = `${capitalize(scope.label)} has autowire="byType", but no type is known for ${quotedList(unknown, 'or')}.`;
  if (unknown.length > 0 && known.length === 0)
    scope.report({ code: 'unknown-types', message, source, hint: UNKNOWN_TYPES_HINT });
  else if (unknown.length > 0) scope.warnOnce(message, source);

  return known.map(({ name, declaredType }) => {
    const inject = (bean: object, [value]: readonly unknown[]): unknown =>
      slotAt(bean, [{ name, keyed: !(setterName(name) in bean) }]).write(value);
    const member = { name, owner: type, wanted: [], isMethod: false, read: () => undefined, inject, source };
    const site = { name: undefined, description: `the property '${name}'`, owner: type, declaredType };
    return { member, values: [linkWanted(scope, values, { optional: true, source }, site)] };
  });
}
