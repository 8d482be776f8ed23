import type { BeanQualifier } from '../definition/bean-definition.js';
import type { WantedQualifier } from './class-metadata.js';

/** What a bean can be told apart by. */
export interface Labels {
  readonly names: readonly string[];
  readonly qualifiers: readonly BeanQualifier[];
  readonly meta: ReadonlyMap<string, unknown> | undefined;
}

/** A bean file may give a qualifier's type with a package or a module before it. */
export function simpleNameOf(type: string): string {
  const name = type.slice(type.search(/[^.#]*$/));
  return name === 'Named' ? 'Qualifier' : name;
}

export function matchesQualifier(wanted: WantedQualifier, labels: Labels): boolean {
  const own = labels.qualifiers.filter(({ type }) => simpleNameOf(type) === simpleNameOf(wanted.type));
  if (own.some((qualifier) => attributesMatch(wanted, qualifier, labels)) || attributesMatch(wanted, undefined, labels))
    return true;
  return (
    wanted.fallback !== undefined &&
    matchesQualifier({ type: 'Qualifier', attributes: { value: wanted.fallback } }, labels)
  );
}

/** As in Spring, each attribute is sought in the bean's qualifier, then in its `<meta>`, and a `value` in its names. */
function attributesMatch(
  { attributes, defaults }: WantedQualifier,
  own: BeanQualifier | undefined,
  { names, meta }: Labels,
): boolean {
  const pairs = Object.entries(attributes);
  if (pairs.length === 0) return own !== undefined;
  return pairs.every(([key, expected]) => {
    const actual = own?.attributes[key] ?? meta?.get(key);
    if (actual !== undefined) return isSame(actual, expected);
    return (
      (key === 'value' && names.includes(expected as string)) ||
      (own !== undefined && isSame(defaults?.[key], expected))
    );
  });
}

/** What a bean file says is text. */
function isSame(actual: unknown, expected: unknown): boolean {
  if (Array.isArray(actual) && Array.isArray(expected))
    return actual.length === expected.length && actual.every((item, index) => item === expected[index]);
  return actual === expected || (typeof actual === 'string' && actual === String(expected));
}
