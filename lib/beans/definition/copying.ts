import { isPlainObject } from '../../core/runtime/objects.js';
import { isBeanDefinition, type BeanDefinition } from './bean-definition.js';
import type { BeanValue } from './bean-value.js';

// A definition is plain data, except for classes, places and the ready objects that code has given. Those are shared.

function isData(key: string, value: unknown, owner: object): value is Record<string, unknown> {
  const isReadyObject = key === 'value' && (owner as Partial<BeanValue>).kind === 'object';
  const isShared = isReadyObject || ['source', 'places', 'targetType', 'interfaces', 'parts'].includes(key);
  return !isShared && (Array.isArray(value) || isPlainObject(value) || isBeanDefinition(value));
}

/** A copy that can be changed at any depth. */
export function copyOfDefinition(definition: BeanDefinition): BeanDefinition {
  return copyOf(definition);
}

function copyOf<T extends object>(data: T): T {
  const copy = (Array.isArray(data) ? [] : {}) as Record<string, unknown>;
  for (const [key, value] of Object.entries(data) as [string, unknown][]) {
    if (key === 'attributes' && value instanceof Map) copy[key] = new Map(value);
    else copy[key] = isData(key, value, data) ? copyOf(value) : value;
  }
  return copy as T;
}

export function isSameDefinition(one: BeanDefinition, other: BeanDefinition): boolean {
  return isSame(one, other);
}

function isSame(one: object, other: object): boolean {
  return [...new Set([...Object.keys(one), ...Object.keys(other)])].every((key) => {
    const [a, b] = [Reflect.get(one, key), Reflect.get(other, key)] as unknown[];
    if (key === 'attributes' && a instanceof Map && b instanceof Map)
      return a.size === b.size && [...a].every(([name, value]) => b.get(name) === value);
    return isData(key, a, one) && isData(key, b, other) ? isSame(a, b) : Object.is(a, b);
  });
}
