// Reads properties, items and methods of any value. Errors are plain: the evaluator adds the place.
import { didYouMean } from '../core/errors/suggest.js';
import {
  describeKind,
  findDescriptor,
  isObject,
  isPlainObject,
  isProducer,
  memberNames,
  methodOf,
  type Producer,
} from '../core/runtime/objects.js';
import { capitalize, decapitalize } from '../core/text/words.js';
import { Environment } from '../env/environment.js';
import { isForbiddenName } from '../reflection/properties/property-path.js';
import { checkIndex, javaMethodsOf } from './java-methods.js';
import { isJavaUrl } from './java-urls.js';
import { entriesIn, equal, isNothing, isNumeric, itemsIn } from './values.js';

/** An error with a remedy. */
export class MemberError extends Error {
  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

export interface Callable {
  readonly fn: Producer;
  /** Whether it is the user's own function, whose parameters may ask for conversions. */
  readonly isOwn: boolean;
}

function boxed(target: unknown, name: string): Record<string, unknown> {
  if (isNothing(target)) throw new MemberError(`There is null before '${name}'.`, `If that may be so, write ?.${name}`);
  if (isForbiddenName(name) || /^__(define|lookup)[GS]etter__$/.test(name))
    throw new MemberError(`No expression may go through '${name}'.`);
  return Object(target) as Record<string, unknown>;
}

/** A map's entry, a getter, a field, or one of Java's getters such as `isEmpty`. Gives nothing where there is none of these. */
export function findProperty(target: unknown, name: string): { value: unknown } | undefined {
  if (target instanceof Map && target.has(name)) return { value: target.get(name) };
  const owner = boxed(target, name);
  if (isPlainObject(target) && Object.hasOwn(target, name)) return { value: target[name] };
  const getters = [`get${capitalize(name)}`, `is${capitalize(name)}`];
  const ofUrl = isJavaUrl(target) ? javaMethodsOf(target).get(`get${capitalize(name)}`) : undefined;
  if (ofUrl) return { value: ofUrl() };
  const getter = getters.map((candidate) => methodOf(owner, candidate)).find((method) => method?.length === 0);
  if (getter) return { value: getter.call(target) };
  if (target instanceof Environment) return { value: target.getProperty(name) };
  if (findDescriptor(owner, name) || (isPlainObject(target) && name in target && !(name in Object.prototype)))
    return { value: owner[name] };
  if (isProducer(target) && name === 'simpleName') return { value: target.name };
  const java = javaMethodsOf(target);
  const javaGetter =
    ['empty', 'blank', 'first', 'last', 'size'].includes(name) &&
    [...getters, name].find((candidate) => java.has(candidate));
  return javaGetter ? { value: java.get(javaGetter)?.() } : undefined;
}

export function readProperty(target: unknown, name: string): unknown {
  const found = findProperty(target, name);
  if (found) return found.value;
  const keys = entriesIn(target)?.keys();
  const hint = didYouMean(name, keys ? Array.from(keys, String) : memberNames(Object(target) as object));
  throw new MemberError(
    `${capitalize(describeKind(target))} has no property '${name}'.`,
    hint ?? (keys && `For a key that may be missing, write ['${name}']`),
  );
}

/** A missing key of a map gives null, and a missing position of a list is an error. */
export function readIndexed(target: unknown, index: unknown): unknown {
  if (target instanceof Map) return target.get(index);
  const items = typeof target === 'string' ? target : itemsIn(target);
  if (items !== undefined)
    return items[checkIndex(typeof index === 'string' && /^\d+$/.test(index) ? Number(index) : index, items.length)];
  if (typeof index !== 'string' && !isNumeric(index)) throw new MemberError(`A key cannot be ${describeKind(index)}.`);
  if (isNothing(target)) throw new MemberError("There is null before '['.", 'If that may be so, write ?.[');
  if (target instanceof Environment) return target.getProperty(String(index));
  if (isPlainObject(target)) return Object.hasOwn(target, String(index)) ? target[String(index)] : null;
  return readProperty(target, String(index));
}

export function findMethod(target: unknown, name: string): Callable {
  const owner = boxed(target, name);
  const own = methodOf(owner, name);
  // A subclass of Map or Array, or an object with functions in it, means its own methods.
  const isBuiltIn =
    !isObject(target) ||
    [Array, Set, Map, URL].some(
      ({ prototype }) => findDescriptor(prototype, name)?.value === own || methodOf(Object.prototype, name) === own,
    );
  const java = isBuiltIn || !own ? javaMethodsOf(target) : undefined;
  const javaMethod = java?.get(name);
  if (javaMethod) return { fn: javaMethod, isOwn: false };
  if (own) return { fn: own, isOwn: !isBuiltIn };
  if (name === 'equals') return { fn: (other: unknown) => equal(target, other), isOwn: false };
  // Spring's files call getters that a JavaScript class has no reason to have.
  const property = /^(?:get|is)(\p{Lu}.*)$/u.exec(name)?.[1];
  const found = property === undefined ? undefined : findProperty(target, decapitalize(property));
  if (found) return { fn: () => found.value, isOwn: false };
  throw new MemberError(
    `${capitalize(describeKind(target))} has no method '${name}'.`,
    didYouMean(name, [...memberNames(owner), ...(java?.keys() ?? [])]),
  );
}
