// The types that TypeScript emits under `emitDecoratorMetadata`. They are a convenience, and never a need.
import { isProducer, methodOf, prototypeChain, type Class } from '../../core/runtime/objects.js';

const STORE = Symbol.for('beanwire.designTypes');

/** Set on `Reflect` by whichever copy of beanwire is first given a type. */
const IN_USE = Symbol.for('beanwire.designTypesInUse');

type Member = string | symbol | undefined;
type Holder = { [STORE]?: Map<Member, Map<unknown, unknown>> };

/** Lets compiled code record its types without reflect-metadata, and passes them on to that once it is there. */
export function listenForEmittedTypes(): void {
  if (methodOf(Reflect, 'metadata')) return;
  const metadata = (key: unknown, value: unknown) => (target: Holder, member?: Member) => {
    Reflect.set(Reflect, IN_USE, true);
    if (!Object.hasOwn(target, STORE)) Object.defineProperty(target, STORE, { value: new Map() });
    target[STORE]?.set(member, (target[STORE].get(member) ?? new Map<unknown, unknown>()).set(key, value));
    methodOf(Reflect, 'defineMetadata')?.(key, value, target, member);
  };
  Object.defineProperty(Reflect, 'metadata', { value: metadata, writable: true, configurable: true });
}

function anyEmitted(): boolean {
  return IN_USE in Reflect || 'getOwnMetadata' in Reflect;
}

function emitted(key: string, target: object, member: Member): unknown {
  const own = Object.hasOwn(target, STORE) ? (target as Holder)[STORE]?.get(member)?.get(key) : undefined;
  return own ?? methodOf(Reflect, 'getOwnMetadata')?.(key, target, member);
}

function inherited(key: string, owner: object, member: Member): unknown {
  if (!anyEmitted()) return undefined;
  for (const link of prototypeChain(owner)) {
    const found = emitted(key, link, member);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** `Object` is what an interface, a union or `any` leaves behind, and so says nothing. */
function known(type: unknown): Class | undefined {
  return isProducer(type) && type !== Object && type !== Promise ? (type as Class) : undefined;
}

/** `owner` is the prototype, or the class for a static method. Without a member, it is the class that has the constructor. */
export function emittedParameterTypes(owner: object, member?: string | symbol): (Class | undefined)[] {
  if (!anyEmitted()) return [];
  const types =
    member === undefined ? emitted('design:paramtypes', owner, member) : inherited('design:paramtypes', owner, member);
  return Array.isArray(types) ? types.map(known) : [];
}

export function emittedPropertyType(owner: object, member: string | symbol): Class | undefined {
  return known(inherited('design:type', owner, member));
}

export function emittedReturnType(owner: object, member: string | symbol): Class | undefined {
  return known(inherited('design:returntype', owner, member));
}

/** The fields that have a type, which a compiler may otherwise leave no trace of. With reflect-metadata, these are not known. */
export function membersWithEmittedTypes(prototype: object): string[] {
  const stores = prototypeChain(prototype).flatMap((link) =>
    Object.hasOwn(link, STORE) ? [...((link as Holder)[STORE]?.keys() ?? [])] : [],
  );
  return stores.filter((member): member is string => typeof member === 'string' && !(member in prototype));
}
