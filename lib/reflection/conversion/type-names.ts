import { refusal } from '../../core/errors/beans-error.js';
import type { Source } from '../../core/places/source.js';
import { isObject } from '../../core/runtime/objects.js';
import type { ClassLoader } from '../loading/class-loader.js';
import { typeOfClass, type ValueType } from './value-type.js';

const NAMES: readonly (readonly [names: string, type: ValueType])[] = [
  ['string String java.lang.String java.lang.CharSequence java.io.File java.nio.file.Path', { kind: 'string' }],
  ['number Number java.lang.Number', { kind: 'number' }],
  ['byte', { kind: 'integer', bits: 8 }],
  ['short', { kind: 'integer', bits: 16 }],
  ['int', { kind: 'integer', bits: 32 }],
  ['long', { kind: 'integer', bits: 64 }],
  ['java.lang.Byte', { kind: 'integer', bits: 8, nullable: true }],
  ['java.lang.Short', { kind: 'integer', bits: 16, nullable: true }],
  ['java.lang.Integer Integer', { kind: 'integer', bits: 32, nullable: true }],
  ['java.lang.Long Long', { kind: 'integer', bits: 64, nullable: true }],
  ['float double', { kind: 'decimal' }],
  ['java.lang.Float java.lang.Double Double java.math.BigDecimal', { kind: 'decimal', nullable: true }],
  ['bigint', { kind: 'bigint' }],
  ['java.math.BigInteger', { kind: 'bigint', nullable: true }],
  ['boolean', { kind: 'boolean' }],
  ['java.lang.Boolean Boolean', { kind: 'boolean', nullable: true }],
  ['char', { kind: 'character' }],
  ['java.lang.Character', { kind: 'character', nullable: true }],
  ['java.lang.Object', { kind: 'any' }],
  ['java.util.List java.util.Collection java.util.ArrayList java.util.LinkedList', { kind: 'array' }],
  ['java.util.Set java.util.HashSet java.util.LinkedHashSet', { kind: 'set' }],
  ['java.util.Map java.util.HashMap java.util.LinkedHashMap', { kind: 'map' }],
  ['object java.util.Properties', { kind: 'object' }],
  ['java.util.Date java.time.Instant', { kind: 'date' }],
  ['java.net.URL java.net.URI', { kind: 'url' }],
  ['java.util.regex.Pattern', { kind: 'regexp' }],
  ['class Class java.lang.Class', { kind: 'class' }],
  ['resource Resource org.springframework.core.io.Resource', { kind: 'resource' }],
];

const BY_NAME = new Map(NAMES.flatMap(([names, type]) => names.split(' ').map((name) => [name, type] as const)));

export function builtInType(name: string): ValueType | undefined {
  return BY_NAME.get(name);
}

export function builtInTypeNames(): Iterable<string> {
  return BY_NAME.keys();
}

/**
 * The type that a `type` attribute names: a built-in one, a class, or either with `[]` behind it.
 * @throws StillLoading
 */
export function typeNamed(name: string, classes: ClassLoader, from: Source | undefined): ValueType {
  if (name.endsWith('[]')) return { kind: 'array', element: typeNamed(name.slice(0, -2), classes, from) };
  const builtIn = BY_NAME.get(name);
  if (builtIn) return builtIn;
  const { value } = classes.get(name, from);
  if (!isObject(value)) throw refusal('no-such-class', 'It is neither a class nor an enum.');
  return typeOfClass(value, true);
}
