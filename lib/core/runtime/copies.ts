import type { Class } from './objects.js';

// npm installs beanwire twice where a library pins another version. What the copies must agree on is kept here.

/** The value that the first copy made. Count the version in `name` up when the value's shape changes. */
export function sharedByCopies<T>(name: `${string}.${number}`, create: () => T): T {
  return ((globalThis as Record<symbol, T | undefined>)[Symbol.for(`beanwire.${name}`)] ??= create());
}

/** Puts the first copy's class in the place of this one, so that `instanceof` and `===` hold between copies. */
export function sameInAllCopies<C extends Class>(type: C, { name }: ClassDecoratorContext<C>): C {
  return sharedByCopies(`${name}.1`, () => type);
}

/** A class that every context provides an instance of says here which it is. */
export const ROLE: unique symbol = Symbol.for('beanwire.role');
