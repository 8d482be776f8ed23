import type { Container } from '../../beans/container.js';
import type { BeanDefinition } from '../../beans/definition/bean-definition.js';
import { visitDefinition } from '../../beans/definition/visit.js';
import { linkBean } from '../../beans/link/bean-linking.js';
import { notLoaded } from '../../beans/link/outline.js';
import type { BeanPlan, ValuePlan } from '../../beans/link/plan.js';
import { scopedTargetName } from '../../beans/scoped-proxy.js';
import { shapeOf } from '../../reflection/source/class-shape.js';
import { declaredFields } from '../../reflection/types/declared-types.js';
import { whenLoaded } from '../../core/loading.js';
import { writableNames } from '../../reflection/properties/property-access.js';
import type { Task } from '../../core/task.js';

/** A value that a bean is given. */
export interface Slot {
  /** `property pageSize`, `argument 0` */
  readonly target: string;
  /** The name of the property or parameter, if it has one. */
  readonly name: string | undefined;
  readonly value: ValuePlan;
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

export function slotsOf({ instantiation, members, properties }: BeanPlan): Slot[] {
  const call = instantiation.kind === 'method' ? instantiation.call : instantiation;
  const unplaced = instantiation.kind === 'method' && !call ? instantiation.given : [];
  const args = [
    ...(call?.args ?? []).map(({ plan, position, target: { name } }) => ({ position, name, value: plan })),
    ...unplaced.map(({ index, name, value }, position) => ({ position: index ?? position, name, value })),
  ].sort((a, b) => a.position - b.position);
  return [
    ...args.map(({ position, name, value }) => ({ target: `argument ${name ?? position}`, name, value })),
    ...members.flatMap(({ member, values }) =>
      values.map(({ plan, target }) => ({
        target: member.isMethod ? `method ${member.name}` : `property ${member.name}`,
        name: target.name ?? member.name,
        value: plan,
      })),
    ),
    ...properties.map(({ name, value }) => ({ target: `property ${name}`, name, value })),
  ];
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
  { names, definitions }: Container,
  { definition, instantiation, properties }: BeanPlan,
): string[] {
  if (definition.autowire !== 'byName' || instantiation.kind !== 'construct') return [];
  const prototype = instantiation.type.prototype as object;
  const fields = [...shapeOf(instantiation.type).fields].flatMap(([name, type]) => (type ? [] : name));
  return [...new Set([...writableNames(prototype, true), ...declaredFields(prototype), ...fields])].filter(
    (name) =>
      names.isDefined(name) && !definitions.get(name)?.abstract && !properties.some((given) => given.name === name),
  );
}

/** The container's own beans, which nobody has defined. */
export function isInternal(name: string): boolean {
  return name.startsWith('beanwire.');
}
