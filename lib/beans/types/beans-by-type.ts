import type { IndexToken } from '../../reflection/type-index/type-tokens.js';
import { keyOf, typeKeysOf, type BeanType, type TypeKey } from '../../reflection/types/token.js';
import { isFactoryBean } from '../contracts.js';
import type { Singletons } from '../creation/1-scopes/singletons.js';
import type { Definitions } from '../registry/definitions.js';
import type { TypePrediction } from './type-prediction.js';

interface Entry {
  readonly rank: number;
  /** The sets that the bean is in, with the name that it has there. */
  memberships: (readonly [names: Map<string, number>, name: string])[];
}

/** Of a package's interface the type index has only the name, so a bean that is declared as one has yet to show its class. */
function saysTooLittle(type: BeanType): boolean {
  return 'reference' in type && (type as IndexToken).reference.module === undefined;
}

/** Which beans of a context have which type. It is built at the first look-up by type, and kept up to date from then. */
export class BeansByType {
  #entries: Map<string, Entry> | undefined;
  readonly #byType = new Map<TypeKey, Map<string, number>>();
  readonly #stale = new Set<string>();
  readonly #undecided = new Set<string>();

  constructor(
    private readonly definitions: Definitions,
    private readonly singletons: Singletons,
    private readonly prediction: TypePrediction,
  ) {}

  reset(): void {
    this.#entries = undefined;
  }

  /** Notes that more may be known of a bean, because it or its product has been built or destroyed. */
  reconsider(name: string): void {
    if (this.#entries) this.#stale.add(name);
  }

  /** In the order of definition. A FactoryBean is there as `name` for its product and as `&name` for itself. */
  namesOf(type: BeanType): string[] {
    this.#update();
    const twin = this.prediction.twinOf(type);
    const own = this.#byType.get(keyOf(type)) ?? [];
    const found = twin ? new Map([...own, ...(this.#byType.get(keyOf(twin)) ?? [])]) : own;
    return [...found].sort((a, b) => a[1] - b[1]).map(([name]) => name);
  }

  hasUnknown(): boolean {
    this.#update();
    return this.#undecided.size > 0;
  }

  /** The singletons that have to exist before their type is known: eager ones from factories, and FactoryBeans. */
  unknown(): string[] {
    this.#update();
    return [...this.#undecided];
  }

  #update(): void {
    if (!this.#entries) {
      const names = new Set([...this.definitions.names(), ...this.singletons.registeredNames()]);
      this.#entries = new Map(Array.from(names, (name, rank) => [name, { rank, memberships: [] }]));
      for (const collection of [this.#byType, this.#stale, this.#undecided]) collection.clear();
      for (const name of names) this.#stale.add(name);
    }
    for (const name of this.#stale) {
      const entry = this.#entries.get(name);
      if (entry) this.#index(name, entry);
    }
    this.#stale.clear();
  }

  #index(name: string, entry: Entry): void {
    for (const [names, member] of entry.memberships.splice(0)) names.delete(member);
    this.#undecided.delete(name);
    if (this.definitions.get(name)?.abstract || this.definitions.aliases.get(name)) return;
    const types = this.prediction.exposedTypes(name);
    const keys = new Set<TypeKey>([Object, ...types.flatMap(typeKeysOf)]);
    const join = (key: TypeKey, member: string): void => {
      const names = this.#byType.get(key) ?? new Map<string, number>();
      this.#byType.set(key, names.set(member, entry.rank));
      entry.memberships.push([names, member]);
    };
    for (const key of keys) join(key, name);

    const factoryType = isFactoryBean(this.prediction.specimen(name)) ? this.prediction.instanceType(name) : undefined;
    for (const key of factoryType ? typeKeysOf(factoryType) : []) if (!keys.has(key)) join(key, `&${name}`);
    if (
      types.every(saysTooLittle) &&
      !this.singletons.has(name) &&
      this.prediction.revealsTypeWhenBuilt(name, factoryType !== undefined)
    )
      this.#undecided.add(name);
  }
}
