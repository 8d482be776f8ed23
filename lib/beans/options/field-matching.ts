// Decides which field of an object each setting is for, whichever way it spells the name.
import { camelCase } from '../../core/text/words.js';
import { alternativesOf, typeOfEntry } from '../../reflection/conversion/type-parts.js';
import { isKnown, type TableType, type ValueType } from '../../reflection/conversion/value-type.js';
import { relaxed, type Setting } from './settings.js';

/** The settings of each field, without the steps that named it. A variable that is for no field is left out. */
export function groupByField(settings: readonly Setting[], table: TableType | undefined): Map<string, Setting[]> {
  const groups = new Map<string, Setting[]>();
  const matcher = new FieldMatcher(table, groups, settings);
  // A variable cannot spell a name, so it goes by those that the others have used.
  const isVariable = ({ style }: Setting): number => Number(style === 'variable');
  for (const setting of settings.toSorted((a, b) => isVariable(a) - isVariable(b))) {
    const match = setting.style === 'variable' ? matcher.ofVariable(setting) : matcher.ofKey(setting);
    if (!match) continue;
    const [name, length] = match;
    matcher.note(name);
    const inner = { ...setting, steps: setting.steps.slice(length) };
    if (!groups.get(name)?.push(inner)) groups.set(name, [inner]);
  }
  for (const group of groups.values()) group.sort((a, b) => a.rank - b.rank);
  return groups;
}

/** The name of a field, and the number of steps that spell it. */
type Match = readonly [name: string, length: number];

class FieldMatcher {
  /** The declared fields and those that have been set, by their relaxed names. */
  readonly #known = new Map<string, string>();
  /** Whether its keys are the user's own, as those of headers are, and so have to stay as they are written. */
  readonly #isDictionary: boolean;

  constructor(
    private readonly table: TableType | undefined,
    private readonly groups: ReadonlyMap<string, readonly Setting[]>,
    private readonly settings: readonly Setting[],
  ) {
    this.#isDictionary = table?.kind === 'map' || table?.values !== undefined;
    for (const name of table?.fields?.keys() ?? []) this.note(name);
  }

  note(name: string): void {
    if (!this.#known.has(relaxed(name))) this.#known.set(relaxed(name), name);
  }

  ofKey({ steps, style }: Setting): Match {
    const { name, keyed } = steps[0] ?? { name: '', keyed: true };
    const has = (field: string): boolean => this.table?.fields?.has(field) === true;
    if (keyed || has(name)) return [name, 1];
    const known = style === 'option' ? camelCase(name) : this.#known.get(relaxed(name));
    if (known !== undefined && has(known)) return [known, 1];
    if (this.#isDictionary) return this.#entry(steps.map((step) => step.name));
    return [known ?? camelCase(name.replace(/(?<=[^_])_/g, '-')), 1];
  }

  ofVariable({ steps }: Setting): Match | undefined {
    const words = steps.map(({ name }) => name.toLowerCase());
    for (let length = words.length; length > 0; length--) {
      const name = this.#known.get(relaxed(words.slice(0, length).join('')));
      if (name !== undefined && (length === words.length || this.#holdsMore(name))) return [name, length];
    }
    if (this.#isDictionary && !this.table?.fields?.size) return this.#entry(words);
    if (this.table?.kind === 'object' && (this.table.isComplete ?? this.#isDictionary)) return undefined;
    const index = words.findIndex((word, at) => at > 0 && /^\d+$/.test(word) && this.#hasFirstItem(words.slice(0, at)));
    const length = index === -1 ? words.length : index;
    return [camelCase(words.slice(0, length).join('-')), length];
  }

  /** As in Spring Boot, the key of a single value keeps its dots: `labels.app.kubernetes.io`. */
  #entry(names: readonly string[]): Match {
    const length = isKnown(this.table?.values) && !hasParts(this.table.values) ? names.length : 1;
    return [names.slice(0, length).join('.'), length];
  }

  /** Kubernetes sets REDIS_PORT_6379_TCP beside REDIS_PORT, which does not make `port` an object. */
  #holdsMore(name: string): boolean {
    const isNested = this.groups.get(name)?.some(({ steps }) => steps.length > 0);
    return isNested === true || hasParts(typeOfEntry(this.table, name));
  }

  #hasFirstItem(words: readonly string[]): boolean {
    const first = `${words.join('_')}_0_`;
    return this.settings.some(({ steps }) =>
      `${steps.map(({ name }) => name.toLowerCase()).join('_')}_`.startsWith(first),
    );
  }
}

function hasParts(type: ValueType | undefined): boolean {
  return alternativesOf(type).some(({ kind }) =>
    ['object', 'map', 'array', 'set', 'instance', 'unloaded'].includes(kind),
  );
}
