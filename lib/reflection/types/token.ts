import { classOf, originalOf, prototypeChain, type Class, type Producer } from '../../core/runtime/objects.js';

declare const represents: unique symbol;

/** Stands for an interface at run time. A class declares it in `static interfaces = [...]`. */
export interface Token<T = unknown> {
  readonly name: string;
  readonly key: symbol;
  readonly [represents]?: T;
}

/** What a bean can be looked up by. */
export type BeanType<T = unknown> = Class<T> | Token<T>;

/** Makes a token. The name is for messages: two tokens are the same only if they are given the same `id`. */
export function token<T>(name: string, id?: string): Token<T> {
  return Object.freeze({ name, key: id === undefined ? Symbol(name) : Symbol.for(id) });
}

/** A token of beanwire's own, on which two installed copies agree. */
export function builtInToken<T>(name: string): Token<T> {
  return token(name, `beanwire.${name}`);
}

export function isToken(value: unknown): value is Token {
  return typeof value === 'object' && value !== null && typeof (value as Partial<Token>).key === 'symbol';
}

const DECLARED = Symbol.for('beanwire.interfaces');

/** What `@Implements` leaves on a class. It counts as `static interfaces` does. */
export function declareInterfaces(type: Class, interfaces: readonly BeanType[]): void {
  Object.defineProperty(type, DECLARED, { value: [...ownList(type, DECLARED), ...interfaces], configurable: true });
}

function ownList(type: object, key: PropertyKey): unknown[] {
  const list: unknown = Object.hasOwn(type, key) ? Reflect.get(type, key) : undefined;
  return Array.isArray(list) ? list : [];
}

export type TypeKey = Producer | symbol;

export function keyOf(type: BeanType): TypeKey {
  return typeof type === 'function' ? originalOf(type) : type.key;
}

/** Every type that an instance of this type has: itself, its superclasses, and the tokens that those declare. */
export function typeKeysOf(type: BeanType): TypeKey[] {
  if (typeof type !== 'function') return [type.key];
  const keys: TypeKey[] = [];
  for (const prototype of prototypeChain((type.prototype ?? Object.prototype) as object)) {
    if (!Object.hasOwn(prototype, 'constructor')) continue;
    const owner = prototype.constructor as Class;
    keys.push(owner);
    for (const declared of [...ownList(owner, 'interfaces'), ...ownList(owner, DECLARED)]) {
      if (isToken(declared) || typeof declared === 'function') keys.push(keyOf(declared as BeanType));
    }
  }
  return keys;
}

export function isSubtype(type: BeanType | undefined, wanted: BeanType): boolean {
  return type !== undefined && (wanted === Object || typeKeysOf(type).includes(keyOf(wanted)));
}

export function isInstance(value: unknown, wanted: BeanType): boolean {
  return isSubtype(classOf(value), wanted) || (typeof wanted === 'function' && value instanceof wanted);
}
