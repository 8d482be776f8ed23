// Reads and writes properties by the container's rules. Errors have no place: the caller adds that.
import { refusal, type BeansError } from '../../core/errors/beans-error.js';
import { didYouMean } from '../../core/errors/suggest.js';
import { callbackOf } from '../../core/runtime/callbacks.js';
import { memoize } from '../../core/runtime/memoize.js';
import {
  classOf,
  describeKind,
  findDescriptor,
  isObject,
  isPlainObject,
  memberNames,
} from '../../core/runtime/objects.js';
import { capitalize, decapitalize, plural } from '../../core/text/words.js';
import { typeOfValue, type ValueType } from '../conversion/value-type.js';
import { shapeOf } from '../source/class-shape.js';
import { mentions } from '../source/function-source.js';
import { refuseForbidden, type PathStep } from './property-path.js';

/** A place that takes a value. */
export interface Slot {
  /** What the place holds, if anything shows that. */
  type(): ValueType | undefined;
  write(value: unknown): unknown;
}

/** The engine finds a member much faster by a string that it has seen before. */
export const setterName = memoize((property: string) => `set${capitalize(property)}`);

/** Follows a path to its end. */
export function readPath(root: unknown, steps: readonly PathStep[]): unknown {
  return steps.reduce((owner, step, index) => readStep(requireOwner(owner, steps, index), step), root);
}

/** What a slot asks of the class of its owner. */
export interface PropertyTypes {
  typeOf(owner: object, name: string, shown?: () => ValueType | undefined): ValueType | undefined;
  /** The fields that can be assigned although a compiler may have left no trace of them. */
  declaredFields(owner: object): string[];
  isDeclaredField(owner: object, name: string): boolean;
}

/** The place at the end of a path. */
export function slotAt(root: unknown, steps: readonly PathStep[], types: PropertyTypes): Slot {
  const last = steps.length - 1;
  const owner = requireOwner(last === 0 ? root : readPath(root, steps.slice(0, last)), steps, last);
  const { name, keyed } = steps[last] ?? { name: '', keyed: false };
  if (keyed && last === 0 && !(owner instanceof Map) && !Array.isArray(owner)) return addedSlot(owner, name);
  const isEntry = keyed || (owner instanceof Map && !hasProperty(owner, name) && !types.isDeclaredField(owner, name));
  return isEntry ? entrySlot(owner, name, types) : propertySlot(owner, name, types);
}

/** Whether a subclass of Map has a property of this name. Any other name is the key of an entry. */
function hasProperty(map: object, name: string): boolean {
  return isAssignable(map, name) || callbackOf(map, setterName(name)) !== undefined;
}

function requireOwner(value: unknown, steps: readonly PathStep[], index: number): Record<string, unknown> {
  if (isObject(value)) return value;
  const walked = steps.slice(0, index).map(({ name, keyed }) => (keyed ? `[${name}]` : `.${name}`));
  const subject = index === 0 ? 'The bean' : `'${walked.join('').replace(/^\./, '')}'`;
  throw refusal('bad-property', `${subject} is ${describeKind(value)}, so it has no '${steps[index]?.name}'.`, {
    hint: index === 0 ? undefined : `Set ${subject} to an object first.`,
  });
}

function readStep(owner: Record<string, unknown>, { name, keyed }: PathStep): unknown {
  if (owner instanceof Map && (keyed || !hasProperty(owner, name))) return owner.get(keyIn(owner, name));
  refuseForbidden(name);
  if (keyed && (Array.isArray(owner) || owner instanceof Set)) {
    const items = [...(owner as Iterable<unknown>)];
    if (indexFrom(name) < items.length) return items[indexFrom(name)];
    throw refusal('bad-property', `There is no item ${name} among ${plural(items.length, 'item')}.`);
  }
  if (keyed) return findDescriptor(owner, name) ? owner[name] : undefined;
  const getter = callbackOf(owner, `get${capitalize(name)}`) ?? callbackOf(owner, `is${capitalize(name)}`);
  if (getter) return getter.call(owner);
  if (findDescriptor(owner, name)) return owner[name];
  throw refusal('no-such-property', `${nameOf(owner)} has no property '${name}'.`, {
    hint: didYouMean(name, memberNames(owner)),
  });
}

function entrySlot(owner: Record<string, unknown>, name: string, types: PropertyTypes): Slot {
  if (owner instanceof Map) {
    const key = keyIn(owner, name);
    return { type: () => typeOfValue(owner.get(key)), write: (value) => owner.set(key, value) };
  }
  refuseForbidden(name);
  if (owner instanceof Set) throw refusal('bad-property', 'The items of a Set cannot be set by position.');
  if (!Array.isArray(owner)) return propertySlot(owner, name, types);
  const index = indexFrom(name);
  const write = (value: unknown): void => {
    while (owner.length < index) owner.push(null);
    owner[index] = value;
  };
  return { type: () => (typeOfValue(owner) as { element?: ValueType }).element, write };
}

/** `[name]` alone assigns whether or not the property exists, for objects whose class is someone else's. */
function addedSlot(owner: Record<string, unknown>, name: string): Slot {
  refuseForbidden(name);
  return { type: () => fieldType(owner, name), write: (value) => void (owner[name] = value) };
}

function keyIn(map: ReadonlyMap<unknown, unknown>, name: string): unknown {
  return !map.has(name) && /^-?\d+$/.test(name) && map.has(Number(name)) ? Number(name) : name;
}

function indexFrom(name: string): number {
  if (!/^\d{1,6}$/.test(name)) throw refusal('bad-property', `'${name}' is not a position in a list.`);
  return Number(name);
}

function propertySlot(owner: Record<string, unknown>, name: string, types: PropertyTypes): Slot {
  const type = (): ValueType | undefined => types.typeOf(owner, name, () => fieldType(owner, name));
  const setter = callbackOf(owner, setterName(name));
  if (setter) return { type, write: (value) => setter.call(owner, value) };
  if (isPlainObject(owner) || isAssignable(owner, name) || types.isDeclaredField(owner, name))
    return { type, write: (value) => void (owner[name] = value) };
  // As in Spring, the first letter may be a capital.
  if (isAssignable(owner, decapitalize(name))) return propertySlot(owner, decapitalize(name), types);
  throw notWritable(owner, name, types.declaredFields(owner));
}

function fieldType(owner: Record<string, unknown>, name: string): ValueType | undefined {
  const descriptor = findDescriptor(owner, name);
  if (descriptor && 'value' in descriptor) {
    // A method of the same name, as with `timeout()` beside `setTimeout()`, says nothing of the value.
    if (Object.hasOwn(owner, name) || typeof descriptor.value !== 'function') return typeOfValue(descriptor.value);
  }
  const shown = typeOfValue(
    tryToRead(() => (descriptor?.get ? owner[name] : findDescriptor(owner, `_${name}`) && owner[`_${name}`])),
  );
  const type = isPlainObject(owner) ? undefined : classOf(owner);
  return shown ?? (type && mentions(type, `#${name}`) ? shapeOf(type).fields.get(`#${name}`) : undefined);
}

export function tryToRead(read: () => unknown): unknown {
  try {
    return read();
  } catch {
    // A getter may refuse to be read before its setter has been called.
    return undefined;
  }
}

/** Whether there is a field or an accessor to assign to. A method of the class is neither. */
export function isAssignable(owner: object, name: string, isPrototype = false): boolean {
  const descriptor = findDescriptor(owner, name);
  if (!descriptor) return false;
  if (!('value' in descriptor)) return descriptor.set !== undefined;
  const isMethod = typeof descriptor.value === 'function' && (isPrototype || !Object.hasOwn(owner, name));
  return descriptor.writable === true && !isMethod;
}

/** The properties that can be set on an object, in alphabetical order. */
export function writableNames(owner: object, isPrototype = false): string[] {
  const names = memberNames(owner).flatMap((name) => {
    const isSetter = /^set\p{Lu}/u.test(name) && typeof findDescriptor(owner, name)?.value === 'function';
    if (isSetter) return [decapitalize(name.slice(3))];
    return isAssignable(owner, name, isPrototype) ? [name] : [];
  });
  return [...new Set(names)].sort();
}

/** `fields` are those that `owner` does not show, being a prototype or compiled without them. */
export function notWritable(owner: object, name: string, fields: readonly string[]): BeansError {
  const descriptor = findDescriptor(owner, name);
  if (descriptor) {
    const what = typeof descriptor.value === 'function' ? 'a method' : 'read-only';
    return refusal('no-such-property', `'${name}' of ${nameOf(owner)} is ${what}.`, {
      hint: `Add a method ${setterName(name)}(value), or pass the value to the constructor.`,
    });
  }
  const declare =
    `To declare it, give the class a field with an initial value ('${name} = null') ` +
    `or a method ${setterName(name)}(value). If the class is not yours, name="[${name}]" sets it all the same.`;
  const names = (): string[] => [...writableNames(owner), ...fields].filter((known) => !known.startsWith('_'));
  return refusal('no-such-property', `${nameOf(owner)} has no property '${name}'.`, {
    hint: () => [didYouMean(name, names()), declare].filter(Boolean).join('\n'),
  });
}

function nameOf(owner: object): string {
  const name = tryToRead(() => owner.constructor.name) as string | undefined;
  return name && name !== 'Object' ? name : 'The object';
}
