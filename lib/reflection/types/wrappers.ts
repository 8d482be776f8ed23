import { isProducer, originalOf, type Class } from '../../core/runtime/objects.js';
import { sourceOf } from '../source/function-source.js';

// A decorator may replace a class by an unnamed subclass, to add something to it. That is still the same component.

/** The class that this one only wraps. It has no name, or has copied its parent's. */
export function wrappedBy(type: Class): Class | undefined {
  const parent: unknown = Object.getPrototypeOf(originalOf(type));
  if (!isProducer(parent) || parent.name === '' || (type.name !== '' && type.name !== parent.name)) return undefined;
  return /^class\s+extends\b/.test(sourceOf(type)) ? (parent as Class) : undefined;
}

/** The name that the class was declared with, whatever has wrapped it since. */
export function nameOfClass(type: Class): string {
  const wrapped = wrappedBy(type);
  return wrapped ? nameOfClass(wrapped) : originalOf(type).name || type.name;
}
