import { refusal } from '../../core/errors/beans-error.js';
import { camelCase } from '../../core/text/words.js';
import {
  placeOf,
  type BeanDefinition,
  type BeanOptions,
  type ConstructorArgument,
  type PlacedField,
} from './bean-definition.js';
import type { BeanValue } from './bean-value.js';

const INHERITED_WITH_PLACE: readonly PlacedField[] = [
  'scope',
  'factoryBeanName',
  'factoryMethodName',
  'initMethodName',
  'destroyMethodName',
];

/**
 * A child's definition completed from its parent's, which is already complete. As in Spring, `abstract`,
 * `lazyInit`, `dependsOn`, `autowire` and `primary` are never inherited. Neither definition is changed.
 */
export function inherit(parent: BeanDefinition, child: BeanDefinition, label: string): BeanDefinition {
  const places = { ...child.places };
  const merged: BeanDefinition = { ...child, parentName: undefined, places };
  if (child.beanClass === undefined && child.beanClassName === undefined) {
    merged.beanClass = parent.beanClass;
    merged.beanClassName = parent.beanClassName;
    merged.instanceSupplier ??= parent.instanceSupplier;
    merged.targetType ??= parent.targetType;
    // A relative class name goes on meaning what it meant in the parent's file.
    places.beanClassName = placeOf(parent, 'beanClassName');
  }
  for (const field of INHERITED_WITH_PLACE) {
    if (child[field] !== undefined) continue;
    Object.assign(merged, { [field]: parent[field] });
    places[field] = placeOf(parent, field);
  }
  if (child.initMethodName === undefined) merged.enforceInitMethod = parent.enforceInitMethod;
  if (child.destroyMethodName === undefined) merged.enforceDestroyMethod = parent.enforceDestroyMethod;
  if (parent.attributes) merged.attributes = new Map([...parent.attributes, ...(child.attributes ?? [])]);

  const join = <T extends { value: BeanValue }>(inherited: T, own: T): T => ({
    ...own,
    value: mergeValues(inherited.value, own.value, label),
  });
  merged.propertyValues = overlay(parent.propertyValues, child.propertyValues, ({ name }) => name, join);
  merged.constructorArgumentValues = overlay(
    parent.constructorArgumentValues,
    child.constructorArgumentValues,
    slotOf,
    join,
  );
  if (parent.options) merged.options = mergeOptions(parent.options, child.options);
  merged.methodOverrides = overlay(parent.methodOverrides, child.methodOverrides, ({ methodName }) => methodName);
  merged.qualifiers = overlay(parent.qualifiers, child.qualifiers, ({ type }) => type);
  return merged;
}

/** Of two options that overlap, such as `ssl` and `ssl.ca`, the child's counts. */
function mergeOptions(inherited: BeanOptions, own: BeanOptions | undefined): BeanOptions {
  if (!own) return inherited;
  const kept = inherited.values.filter(({ name }) => !own.values.some((other) => optionsOverlap(name, other.name)));
  return { values: [...kept, ...own.values], prefixes: [...inherited.prefixes, ...own.prefixes] };
}

/** Whether two names are those of one option, or one lies inside the other. */
export function optionsOverlap(one: string, other: string): boolean {
  const [a = '', b = ''] = [one, other].map((name) => `${camelCase(name).replaceAll('[', '.').replaceAll(']', '')}.`);
  return a.startsWith(b) || b.startsWith(a);
}

/** An argument with neither index nor name replaces nothing. */
function slotOf(argument: ConstructorArgument): unknown {
  return argument.index ?? argument.name ?? Symbol();
}

/** The parent's items in their order, each replaced by the child's of the same key, and then the child's others. */
function overlay<T>(
  inherited: readonly T[],
  own: readonly T[],
  keyOf: (item: T) => unknown,
  join: (inherited: T, own: T) => T = (_, item) => item,
): T[] {
  const items = new Map(inherited.map((item) => [keyOf(item), item]));
  for (const item of own) {
    const key = keyOf(item);
    const replaced = items.get(key);
    items.set(key, replaced ? join(replaced, item) : item);
  }
  return [...items.values()];
}

function mergeValues(inherited: BeanValue, own: BeanValue, label: string): BeanValue {
  if (!('merge' in own) || !own.merge || (inherited.kind === 'object' && inherited.value === null)) return own;
  if (inherited.kind === own.kind) {
    if ('items' in own && 'items' in inherited) return { ...own, items: [...inherited.items, ...own.items] };
    if ('entries' in own && 'entries' in inherited) {
      return {
        ...own,
        entries: overlay(inherited.entries, own.entries, ({ key }) =>
          key.kind === 'text' ? `${key.type}:${key.text}` : key,
        ),
      };
    }
  }
  throw refusal(
    'bad-definition',
    `${label} merges a ${own.kind} with its parent's value, which is not a ${own.kind}.`,
    {
      source: own.source,
      hint: 'Use the same kind of collection in both, or say merge="false".',
    },
  );
}
