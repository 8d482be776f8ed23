import { isObject, originalOf, type Class } from '../../core/runtime/objects.js';
import { listenForEmittedTypes } from '../../reflection/types/emitted-types.js';
import type { AnnotationUse } from './annotation-type.js';

/** The place in a class where an annotation stands. A member of `undefined` is the class, or its constructor. */
export interface Site {
  readonly kind: 'class' | 'method' | 'field' | 'accessor' | 'parameter';
  readonly member: string | symbol | undefined;
  readonly isStatic: boolean;
  readonly index?: number;
  /** How standard decorators reach a member, which is the only way to a `#private` one. */
  readonly access?: { get?(target: object): unknown; set?(target: object, value: unknown): void };
  readonly method?: (...args: never[]) => unknown;
}

export interface Placed {
  readonly use: AnnotationUse;
  readonly site: Site;
}

// With `Symbol.for`, two installed copies of beanwire agree.
const ANNOTATIONS = Symbol.for('beanwire.annotations');

// Compiled classes look for both of these as they are defined, so they have to be there from the import on.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));
listenForEmittedTypes();

/** A subclass inherits its parent's metadata object, so only what is a holder's own counts. */
function own(holder: unknown, key: symbol): unknown {
  return isObject(holder) && Object.hasOwn(holder, key) ? holder[key] : undefined;
}

/** In the order in which they were applied. The holder is a class, its metadata object, or a method. */
export function placedOn(holder: unknown): readonly Placed[] {
  return (own(holder, ANNOTATIONS) as Placed[] | undefined) ?? [];
}

export function place(holder: object, placed: Placed): void {
  if (!own(holder, ANNOTATIONS)) Object.defineProperty(holder, ANNOTATIONS, { value: [] });
  (placedOn(holder) as Placed[]).push(placed);
}

/** All that one class carries itself, on the class and on its members, in either dialect. */
export function annotationsIn(type: Class): readonly Placed[] {
  const original = originalOf(type);
  const standard = placedOn(own(type, METADATA) ?? own(original, METADATA));
  return standard.length === 0 ? placedOn(original) : [...standard, ...placedOn(original)];
}
