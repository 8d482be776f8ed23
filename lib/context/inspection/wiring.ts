import type { Container } from '../../beans/container.js';
import type { BeanDefinition } from '../../beans/definition/bean-definition.js';
import { visitDefinition } from '../../beans/definition/visit.js';
import { linkBean } from '../../beans/link/bean-linking.js';
import type { LinkServices } from '../../beans/link/link-scope.js';
import { notLoaded } from '../../beans/link/outline.js';
import type { BeanPlan, ValuePlan } from '../../beans/link/plan.js';
import { scopedTargetName } from '../../beans/proxies/scoped-proxy.js';
import { whenLoaded } from '../../core/async/loading.js';
import type { Task } from '../../core/async/task.js';
import { isKnown, type ValueType } from '../../reflection/conversion/value-type.js';
import type { ForeseenProperty } from '../../reflection/properties/properties.js';

/** A value that a bean is given. */
export interface Slot {
  /** `options` and `bound` are the objects that options and `@ConfigurationProperties` make. */
  readonly kind: 'argument' | 'options' | 'bound' | 'property';
  /** `property pageSize`, `argument 0` */
  readonly target: string;
  /** The name of the property or parameter, if it has one. */
  readonly name: string | undefined;
  readonly value: ValuePlan;
  /** What it is known to take. */
  readonly type: ValueType | undefined;
}

/** One way in which a bean names another. */
export interface Link {
  /** The other's own name. */
  readonly name: string;
  /** `deferred` is for a bean that is only named, or fetched later. */
  readonly kind: 'needs' | 'deferred' | 'parent';
  readonly via: string;
}

/** A plan for each definition whose parents can be found: for abstract and faulty ones too, as far as that goes. */
export function* planEveryBean(container: Container): Task<Map<string, BeanPlan>> {
  const { linker, definitions, merged } = container;
  const plans = new Map<string, BeanPlan>();
  yield* linker.loadClasses();
  for (const name of definitions.names()) {
    const definition = merged.tryLocal(name);
    if (!definition) continue;
    const link = (changes: Partial<BeanDefinition>) =>
      linkBean(linker.services, name, { ...definition, parentName: undefined, ...changes }, []);
    const outline = { abstract: false, instanceSupplier: notLoaded };
    const plan = yield* whenLoaded(() => linker.known(name) ?? link({}) ?? link(outline));
    if (plan) plans.set(name, { ...plan, definition });
  }
  return plans;
}

export function slotsOf({ instantiation, members, bound, properties }: BeanPlan): Slot[] {
  const args =
    instantiation.kind === 'method' ? (instantiation.call?.args ?? instantiation.foreseen ?? []) : instantiation.args;
  const ofArguments = args
    .toSorted((a, b) => a.position - b.position)
    .map(({ plan: value, position, type, target: { name, isOptions } }): Slot =>
      isOptions
        ? { kind: 'options', target: 'options', name, value, type }
        : { kind: 'argument', target: `argument ${name ?? position}`, name, value, type },
    );
  const ofMembers = members.flatMap(({ member, values }) =>
    values.map(({ plan: value, target, type }): Slot => ({
      kind: member.isMethod ? 'argument' : 'property',
      target: `${member.isMethod ? 'method' : 'property'} ${member.name}`,
      name: target.name ?? member.name,
      value,
      type,
    })),
  );
  const ofBinding: Slot[] = bound
    ? [
        {
          kind: 'bound',
          target: `properties under ${bound.target.name}`,
          name: bound.target.name,
          value: bound.plan,
          type: bound.type,
        },
      ]
    : [];
  const ofProperties = properties.map(({ name, value, type }): Slot => ({
    kind: 'property',
    target: `property ${name}`,
    name,
    value,
    type,
  }));
  return [...ofArguments, ...ofMembers, ...ofBinding, ...ofProperties];
}

/** The type that a slot's value will be converted to, as far as that can be told without an instance. */
export function likelyTypeOf(
  { reflection }: LinkServices,
  { instantiation }: BeanPlan,
  { kind, name = '', type }: Slot,
): ForeseenProperty {
  if (isKnown(type)) return { type, isFinal: true };
  if (kind !== 'property')
    return { type, isFinal: instantiation.kind !== 'method' || instantiation.call !== undefined };
  if (instantiation.kind !== 'construct' || /[.[]/.test(name)) return { type, isFinal: false };
  return instantiation.type === Object
    ? { type, isFinal: true }
    : reflection.properties.likelyTypeOf(instantiation.type, name);
}

/** Every bean that a bean names, whether or not that exists. */
export function linksOf(container: Container, plan: BeanPlan): Link[] {
  const { names, definitions } = container;
  const links = linksWithin(container, plan, undefined);
  const written = definitions.get(plan.name);
  if (written?.parentName !== undefined) links.push({ name: written.parentName, kind: 'parent', via: 'parent' });
  if (definitions.has(scopedTargetName(plan.name)))
    links.push({ name: scopedTargetName(plan.name), kind: 'deferred', via: 'scoped proxy' });
  // A plan has only the text of an idref, and only what an inner bean has inherited.
  visitDefinition(plan.definition, {
    definition: ({ parentName }) => parentName && links.push({ name: parentName, kind: 'parent', via: 'inner bean' }),
    value: (value) => value.kind === 'idref' && links.push({ name: value.name, kind: 'deferred', via: 'idref' }),
  });
  return links.map((link) => ({ ...link, name: names.canonical(link.name) }));
}

/** All that an inner bean names, its owner names through the value that it is. */
function linksWithin(container: Container, plan: BeanPlan, through: string | undefined): Link[] {
  const { factoryBeanName, methodOverrides } = plan.definition;
  const link = (name: string, kind: Link['kind'], via: string): Link => ({ name, kind, via: through ?? via });
  const inValue = (value: ValuePlan, via: string): Link[] => {
    if (value.kind === 'reference') return value.toParent ? [] : [link(value.name, 'needs', via)];
    if (value.kind === 'bean') return linksWithin(container, value.plan, through ?? via);
    if ('items' in value) return value.items.flatMap((item) => inValue(item, via));
    if ('entries' in value)
      return value.entries.flatMap((pair) => [...inValue(pair.key, via), ...inValue(pair.value, via)]);
    if (value.kind === 'expression')
      return value.template.mentions.flatMap(({ kind, name }) => (kind === 'bean' ? link(name, 'needs', via) : []));
    if (value.kind !== 'dependency') return [];
    return value.candidates.map(({ name }) => link(name, value.dependency.timing ? 'deferred' : 'needs', via));
  };
  return [
    ...plan.dependsOn.map(({ name }) => link(name, 'needs', 'depends-on')),
    ...(factoryBeanName === undefined ? [] : [link(factoryBeanName, 'needs', 'factory')]),
    ...slotsOf(plan).flatMap(({ value, target }) => inValue(value, target)),
    ...autowiredByName(container, plan).map((name) => link(name, 'needs', `property ${name}`)),
    ...methodOverrides.flatMap(({ kind, beanName, methodName }) =>
      kind === 'bean' ? [] : link(beanName, 'deferred', `method ${methodName}`),
    ),
  ];
}

/** Creation asks the instance for its properties. Here its class has to do. */
function autowiredByName(
  { names, definitions, reflection }: Container,
  { definition, instantiation, properties }: BeanPlan,
): string[] {
  if (definition.autowire !== 'byName' || instantiation.kind !== 'construct') return [];
  const shown = reflection.properties.shownFieldsOf(instantiation.type);
  return reflection.properties
    .namesOf(instantiation.type)
    .names.filter(
      (name) =>
        !shown.get(name) &&
        names.isDefined(name) &&
        !definitions.get(name)?.abstract &&
        !properties.some((given) => given.name === name),
    );
}

/** The container's own beans, which nobody has defined. */
export function isInternal(name: string): boolean {
  return name.startsWith('beanwire.');
}
