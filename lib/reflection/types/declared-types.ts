// What a class's TypeScript declares, as far as the type index or emitted decorator metadata has kept it.
import { typeOfClass, type ValueType } from '../conversion/value-type.js';
import { classOf, isProducer, prototypeChain, type Class, type Producer } from '../../core/objects.js';
import type { BeanType } from './token.js';
import {
  emittedParameterTypes,
  emittedPropertyType,
  emittedReturnType,
  membersWithEmittedTypes,
} from './emitted-types.js';
import { constructorOwner } from '../source/signature.js';

/** The type of a parameter or a field. Its functions may throw StillLoading. */
export interface DeclaredType {
  readonly name: string;
  /** What text and collections are converted to. */
  readonly value: ValueType | undefined;
  /** What autowiring looks for. Absent for a type that beans do not have, such as a number. */
  readonly beans?: () => WantedBeans;
  readonly optional?: boolean;
  /** The type of its items, if it is a collection. */
  readonly element?: DeclaredType;
  /** Why a bean of these types is certain not to fit: "has no 'send'". */
  readonly misfit?: (types: readonly BeanType[]) => string | undefined;
}

export interface WantedBeans {
  readonly type: BeanType;
  /** Tried in turn where no bean has `type`. */
  readonly otherTypes?: readonly BeanType[];
  readonly shape?: 'array' | 'set' | 'map';
  readonly timing?: 'provider';
}

type Parameters = readonly (DeclaredType | undefined)[];

/** What the type index knows of one class or function, with all that it inherits. */
export interface IndexedFacts {
  /** Of the constructor or the function itself, or else of a method. */
  parameters(method?: MethodName): Parameters;
  /** @throws StillLoading */
  returnTypes(method: MethodName): BeanType[];
  field(name: string): DeclaredType | undefined;
  /** The public fields that are there to be assigned. */
  assignableFields(): string[];
}

export interface MethodName {
  readonly name: string | symbol;
  readonly isStatic: boolean;
}

/** As with emitted metadata, what is known of a class holds wherever that class is used. Absent until there is an index. */
let indexed: WeakMap<object, IndexedFacts> | undefined;

export function setIndexedFacts(fn: Producer, facts: IndexedFacts | undefined): void {
  if (facts) (indexed ??= new WeakMap()).set(fn, facts);
  else indexed?.delete(fn);
}

/** The nearest class that the index knows speaks for its subclasses, as far as they add nothing. */
function factsOf(type: Producer | undefined): IndexedFacts | undefined {
  const known = indexed && type && prototypeChain(type).find((link) => indexed?.has(link));
  return known && indexed?.get(known);
}

export function declaredConstructorTypes(fn: Producer): Parameters {
  const owner = constructorOwner(fn);
  return combineAll((indexed?.get(fn) ?? indexed?.get(owner))?.parameters(), emittedParameterTypes(owner));
}

export function declaredParameterTypes(type: Class | undefined, method: MethodName): Parameters {
  if (!type) return [];
  return combineAll(factsOf(type)?.parameters(method), emittedParameterTypes(holderOf(type, method), method.name));
}

/** `owner` is an instance, or stands for one as its prototype. */
export function declaredFieldType(owner: object, name: string): DeclaredType | undefined {
  return combine(indexed && factsOf(classBehind(owner))?.field(name), emittedPropertyType(owner, name));
}

/** @throws StillLoading */
export function declaredReturnTypes(type: Class, method: MethodName): BeanType[] {
  const emitted = emittedReturnType(holderOf(type, method), method.name);
  return [...(emitted ? [emitted] : []), ...(factsOf(type)?.returnTypes(method) ?? [])];
}

/** The fields that can be assigned although a compiler may have left no trace of them. */
export function declaredFields(owner: object): string[] {
  const fields = (indexed && factsOf(classBehind(owner))?.assignableFields()) ?? [];
  return [...membersWithEmittedTypes(owner), ...fields];
}

export function isDeclaredField(owner: object, name: string): boolean {
  const isIndexed = indexed && factsOf(classBehind(owner))?.assignableFields().includes(name);
  return (isIndexed === true || emittedPropertyType(owner, name) !== undefined) && !(name in owner);
}

export function classBehind(owner: object): Class | undefined {
  const own: unknown = Object.hasOwn(owner, 'constructor') ? owner.constructor : undefined;
  return isProducer(own) ? (own as Class) : classOf(owner);
}

function holderOf(type: Class, { isStatic }: MethodName): object {
  return isStatic ? type : (type.prototype as object);
}

function combineAll(fromIndex: Parameters | undefined, emitted: readonly (Class | undefined)[]): Parameters {
  const length = Math.max(fromIndex?.length ?? 0, emitted.length);
  return length === 0 ? [] : Array.from({ length }, (_, at) => combine(fromIndex?.[at], emitted[at]));
}

/** The index knows more, except that metadata has a class itself where the index has only its name. */
function combine(fromIndex: DeclaredType | undefined, emitted: Class | undefined): DeclaredType | undefined {
  if (!emitted) return fromIndex;
  const value = typeOfClass(emitted);
  if (value.kind !== 'instance') return { name: emitted.name, ...fromIndex, value: fromIndex?.value ?? value };
  const generic = fromIndex?.name.includes('<') ? fromIndex.beans : undefined;
  return { name: emitted.name, ...fromIndex, value, beans: generic ?? (() => ({ type: emitted })) };
}
