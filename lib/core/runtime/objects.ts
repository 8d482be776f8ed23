/** A class, abstract or not, whose instances are `T`. */
export type Class<T = unknown> = abstract new (...args: never[]) => T;

/** A class or a function: anything that can make a bean. */
export type Producer = Class | ((...args: never[]) => unknown);

export type Method = (this: unknown, ...args: unknown[]) => unknown;

export type MaybePromise<T> = T | Promise<T>;

/** Whether the value can carry properties. */
export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return (typeof value === 'object' && value !== null) || typeof value === 'function';
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

export function isProducer(value: unknown): value is Producer {
  return typeof value === 'function';
}

/**
 * Here and below, `Reflect.get` stands for a plain access, for which the engine would prepare a cache entry for
 * each pair of class and name. Every bean has another class and is asked once, so that takes several times as long.
 */
export function methodOf(value: unknown, name: PropertyKey): Method | undefined {
  const member: unknown = isObject(value) ? Reflect.get(value, name) : undefined;
  return typeof member === 'function' ? (member as Method) : undefined;
}

export function isAsyncFunction(value: unknown): boolean {
  return typeof value === 'function' && classOf(value)?.name === 'AsyncFunction';
}

export function prototypeOf(type: Producer): object | undefined {
  const prototype: unknown = Reflect.get(type, 'prototype');
  return isObject(prototype) ? prototype : undefined;
}

/**
 * The class that a decorator has wrapped in a Proxy, or in a function that shares its prototype. Instances know only
 * that one. Any other class is its own original.
 */
export function originalOf<T extends Producer>(type: T): T {
  const prototype = prototypeOf(type);
  const original = prototype && methodOf(prototype, 'constructor');
  return original && prototypeOf(original) === prototype && original !== Object ? (original as Producer as T) : type;
}

export function classOf(value: unknown): Class | undefined {
  if (value === null || value === undefined) return undefined;
  return methodOf(Object.getPrototypeOf(value), 'constructor') as Class | undefined;
}

/** The object and what it inherits from, nearest first, without the built-in roots. */
export function prototypeChain(start: object): object[] {
  const chain: object[] = [];
  let link: object | null = start;
  while (link !== null && link !== Object.prototype && link !== Function.prototype) {
    chain.push(link);
    link = Object.getPrototypeOf(link) as object | null;
  }
  return chain;
}

export function findDescriptor(object: object, name: PropertyKey): PropertyDescriptor | undefined {
  if (!Reflect.has(object, name)) return undefined;
  for (const link of prototypeChain(object)) {
    const descriptor = Object.getOwnPropertyDescriptor(link, name);
    if (descriptor) return descriptor;
  }
  return undefined;
}

export function memberNames(object: object): string[] {
  const names = prototypeChain(object).flatMap((link) => Object.getOwnPropertyNames(link));
  return [...new Set(names)].filter((name) => name !== 'constructor');
}

export function methodNames(object: object): string[] {
  return memberNames(object).filter((name) => typeof findDescriptor(object, name)?.value === 'function');
}

/** How a message names a post-processor or the like, which may be a module and so have no class. */
export function classNameOf(value: unknown): string {
  return classOf(value)?.name ?? 'a module';
}

/** What a value is, for a message. It never shows the content, which may be secret. */
export function describeKind(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (typeof value === 'string') return 'text';
  if (Array.isArray(value)) return 'a list';
  if (isPlainObject(value)) return 'a plain object';
  return typeof value === 'object' ? `an instance of ${classOf(value)?.name ?? 'a class'}` : `a ${typeof value}`;
}
