import { refusal, type BeansError } from '../../core/errors/beans-error.js';
import { didYouMean } from '../../core/errors/suggest.js';
import type { Source } from '../../core/places/source.js';
import { describeKind } from '../../core/runtime/objects.js';
import { quotedList } from '../../core/text/words.js';
import {
  annotationTypeOf,
  type AnnotationOf,
  type AnnotationType,
  type AnnotationUse,
  type Attributes,
  type Override,
} from './annotation-type.js';

declare const aliasedType: unique symbol;

/** Stands in an annotation's attributes in place of a default. */
export class Alias<T = unknown> {
  declare readonly [aliasedType]: T;

  /** @internal */
  constructor(
    /** @internal */ readonly annotation: unknown,
    /** @internal */ readonly attribute: string | undefined,
    /** @internal */ readonly fallback: { readonly value: unknown } | undefined,
  ) {}
}

/** Makes an attribute another name for one of a meta-annotation. Without a name, it is the one of the same name. */
export function aliasFor<A, K extends keyof A & string>(
  annotation: AnnotationOf<A>,
  attribute: K,
  defaultValue?: A[K],
): Alias<A[K]>;
/** Makes an attribute another name for one of the same annotation. If both say so, their defaults have to agree. */
export function aliasFor<T = string>(attribute: string, defaultValue?: T): Alias<T>;
export function aliasFor(target: unknown, ...rest: unknown[]): Alias {
  const [attribute, ...fallback] = typeof target === 'string' ? [target, ...rest] : rest;
  const annotation = typeof target === 'string' ? undefined : (target ?? null);
  return new Alias(
    annotation,
    attribute as string | undefined,
    fallback.length > 0 ? { value: fallback[0] } : undefined,
  );
}

export function misuse(message: string, source: Source | undefined, hint?: string): BeansError {
  return refusal('bad-annotation', message, { source, hint });
}

/** Works out defaults, mirrors and overrides from what a definition says, and refuses what cannot be meant. */
export function readAttributes(
  name: string,
  spec: Attributes,
  meta: readonly AnnotationUse[],
  source: Source,
): Pick<AnnotationType, 'defaults' | 'mirrors' | 'overrides'> {
  const defaults: Attributes = {};
  const overrides: Override[] = [];
  const groups = new Map(Object.keys(spec).map((attribute) => [attribute, [attribute]]));
  const join = (a: string, b: string): void => {
    const group = [...new Set([...(groups.get(a) ?? []), ...(groups.get(b) ?? [])])];
    for (const member of group) groups.set(member, group);
  };

  for (const [attribute, value] of Object.entries(spec)) {
    const alias = value instanceof Alias ? value : undefined;
    const subject = `'${attribute}' of @${name}`;
    if (!alias || alias.fallback) defaults[attribute] = alias ? alias.fallback?.value : value;
    if (!alias) continue;
    const target = alias.attribute ?? attribute;
    if (alias.annotation === undefined) {
      if (target === attribute)
        throw misuse(`${subject} is an alias for itself.`, source, 'Name another attribute, or a meta-annotation.');
      if (!groups.has(target))
        throw misuse(
          `${subject} is an alias for '${target}', which it does not have.`,
          source,
          didYouMean(target, groups.keys()),
        );
      join(attribute, target);
      continue;
    }
    const use = findUse(meta, annotationTypeOf(alias.annotation)?.key);
    if (!use)
      throw misuse(
        `${subject} is an alias into an annotation that is not among its meta-annotations.`,
        source,
        "Add that to 'meta'.",
      );
    if (!Object.hasOwn(use.type.defaults, target)) {
      throw misuse(
        `${subject} is an alias for '${target}', which @${use.type.name} does not have.`,
        source,
        didYouMean(target, Object.keys(use.type.defaults)),
      );
    }
    const inherited = use.given[target] ?? use.type.defaults[target];
    defaults[attribute] = alias.fallback ? checkValue(subject, alias.fallback.value, inherited, source) : inherited;
    const sameTarget = use.type.mirrors.find((group) => group.includes(target)) ?? [target];
    for (const other of overrides)
      if (other.type === use.type && sameTarget.includes(other.attribute)) join(attribute, other.from);
    overrides.push({ from: attribute, type: use.type, attribute: target });
  }

  const mirrors = [...new Set(groups.values())].filter((group) => group.length > 1);
  for (const group of mirrors) {
    const stated = group.filter((attribute) => Object.hasOwn(defaults, attribute));
    const [first] = stated;
    if (first === undefined || stated.some((attribute) => !isSame(defaults[attribute], defaults[first]))) {
      throw misuse(`${quotedList(group)} of @${name} are aliases, and need one and the same default.`, source);
    }
    for (const attribute of group) defaults[attribute] = defaults[first];
  }
  return { defaults, mirrors, overrides };
}

function findUse(uses: readonly AnnotationUse[], key: symbol | undefined): AnnotationUse | undefined {
  const reached = [...uses];
  for (const use of reached) {
    if (use.type.key === key) return use;
    reached.push(...use.type.meta);
  }
  return undefined;
}

/** Checks the attributes of one use. A single value for a list becomes a list, and each alias gets its mirror's value. */
export function checkGiven(type: AnnotationType, written: Attributes, source: Source): Attributes {
  const { name, defaults } = type;
  const given: Attributes = {};
  for (const [attribute, value] of Object.entries(written)) {
    if (!Object.hasOwn(defaults, attribute)) {
      const known = Object.keys(defaults);
      throw misuse(
        `@${name} has no attribute '${attribute}'.`,
        source,
        didYouMean(attribute, known) ?? (known.length > 0 ? `It has ${quotedList(known)}.` : 'It has none.'),
      );
    }
    if (value !== undefined)
      given[attribute] = checkValue(`'${attribute}' of @${name}`, value, defaults[attribute], source);
  }
  for (const group of type.mirrors) {
    const [first, ...others] = group.filter((attribute) => Object.hasOwn(given, attribute));
    if (first === undefined) continue;
    if (others.some((other) => !isSame(given[other], given[first])))
      throw misuse(
        `${quotedList([first, ...others])} of @${name} are aliases, but have different values.`,
        source,
        'Give only one.',
      );
    for (const attribute of group) given[attribute] = given[first];
  }
  return given;
}

function checkValue(subject: string, value: unknown, example: unknown, source: Source): unknown {
  if (Array.isArray(example)) return Array.isArray(value) ? value : [value];
  if (!['string', 'number', 'boolean'].includes(typeof example) || typeof value === typeof example) return value;
  throw misuse(`${subject} is ${describeKind(value)}, and has to be ${describeKind(example)}.`, source);
}

function isSame(a: unknown, b: unknown): boolean {
  return Array.isArray(a) && Array.isArray(b)
    ? a.length === b.length && a.every((item, index) => item === b[index])
    : a === b;
}
