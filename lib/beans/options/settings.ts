// Collects what goes into an options object: the options that a definition writes, and the properties under a prefix.
import type { Source } from '../../core/places/source.js';
import { capitalize, kebabCase } from '../../core/text/words.js';
import { joinParts, originOf, type PropertyOrigin } from '../../env/placeholder-resolver.js';
import { childKey } from '../../env/property-source.js';
import { environmentVariables, systemProperties } from '../../env/system-sources.js';
import { tableTypeOf } from '../../reflection/conversion/type-parts.js';
import type { ValueType } from '../../reflection/conversion/value-type.js';
import type { PathStep } from '../../reflection/properties/property-path.js';
import type { PropertyBinding } from '../definition/bean-definition.js';
import type { LinkScope } from '../link/link-scope.js';
import { textPlan, type ValuePlan } from '../link/plan.js';

/** One value, and the way to its place in the object. */
export interface Setting {
  /** What is left of that way. For a variable each step is one word, so that a name may take several. */
  readonly steps: readonly PathStep[];
  /** An `option` is written in a definition, and a `key` in a property file. */
  readonly style: 'option' | 'key' | 'variable';
  /** The lower one wins. Settings of one source have the same. */
  readonly rank: number;
  /** As it is written. */
  readonly name: string;
  readonly source: Source | undefined;
  readonly value: () => ValuePlan;
}

/** `max-size`, `max_size`, `maxSize` and `MAXSIZE` are the same in this form. */
export function relaxed(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

/** The properties under a prefix, the one that wins first. `type` tells what to ask of a source that cannot list its keys. */
export function settingsUnder(
  scope: LinkScope,
  { prefix, source: place }: PropertyBinding,
  type: ValueType | undefined,
  firstRank = 0,
): Setting[] {
  const sources = scope.services.propertySources();
  const prefixSteps = stepsOf(prefix).map(({ name }) => relaxed(name));
  const listed = sources.map((source) => source.getPropertyNames && [...source.getPropertyNames()]);
  const likelyKeys = (): string[] => [
    ...new Set([...listed.flatMap((keys) => keys ?? []), ...keysOfType(prefix, type)]),
  ];
  return sources.flatMap((source, position) =>
    (listed[position] ?? likelyKeys()).flatMap((key): Setting | [] => {
      const isDotted =
        /[.[]/.test(key) || (prefix === '' && !/^[A-Z\d_]+$/.test(key) && source !== environmentVariables);
      const steps = isDotted ? afterSteps(stepsOf(key), prefixSteps) : afterWords(key, prefixSteps.join(''));
      const text: unknown = steps?.length ? source.getProperty(key) : undefined;
      if (!steps || text === undefined || text === null) return [];
      const origin = originOf(key, source);
      const isOfMachine = source === environmentVariables || source === systemProperties;
      return {
        steps,
        style: isDotted && !isOfMachine ? 'key' : 'variable',
        rank: firstRank + position,
        name: key,
        source: origin.source ?? place,
        value: () => planOfProperty(scope, (text as { toString(): string }).toString(), origin, place),
      };
    }),
  );
}

/** A property's value is data: its placeholders are resolved, and nothing in it is run. */
function planOfProperty(scope: LinkScope, text: string, origin: PropertyOrigin, source: Source | undefined): ValuePlan {
  const parts = scope.attempt(
    () => scope.services.resolvePlaceholders(text, origin),
    () => `${capitalize(scope.label)} has a placeholder that cannot be resolved`,
    origin.source ?? source,
  );
  return parts ? { ...textPlan(joinParts(parts), source), parts } : { kind: 'constant', value: null, source };
}

function stepsOf(key: string): PathStep[] {
  return Array.from(key.matchAll(/\[([^\]]*)\]|[^.[]+/g), ([whole, keyed]) => ({
    name: keyed ?? whole,
    keyed: keyed !== undefined,
  }));
}

function afterSteps(steps: readonly PathStep[], prefix: readonly string[]): PathStep[] | undefined {
  const isUnder = prefix.every((name, at) => relaxed(steps[at]?.name ?? '') === name);
  return isUnder ? steps.slice(prefix.length) : undefined;
}

function afterWords(variable: string, prefix: string): PathStep[] | undefined {
  const words = variable.split('_').filter(Boolean);
  let start = '';
  while (start.length < prefix.length && words.length > 0) start += relaxed(words.shift() ?? '');
  return start === prefix ? words.map((name) => ({ name, keyed: false })) : undefined;
}

function keysOfType(prefix: string, type: ValueType | undefined, depth = 2): string[] {
  const fields = depth === 0 ? [] : [...(tableTypeOf(type)?.fields ?? [])];
  return fields.flatMap(([name, field]) =>
    [...new Set([name, kebabCase(name)])].flatMap((spelling) => {
      const key = childKey(prefix, spelling);
      return [key, ...keysOfType(key, field, depth - 1)];
    }),
  );
}
