import { errorOf, refusal } from '../core/errors/beans-error.js';
import type { Limits } from '../core/errors/limits.js';
import { MASK } from '../core/errors/secrets.js';
import { ROLE } from '../core/runtime/copies.js';
import { methodOf } from '../core/runtime/objects.js';
import { shorten, splitCommas } from '../core/text/words.js';
import {
  Misfit,
  parseBigInt,
  parseBoolean,
  parseDate,
  parseNumber,
  parseUrl,
} from '../reflection/conversion/scalars.js';
import { describeOrigin, itemsOf, joinParts, PlaceholderResolver, type TextPart } from './placeholder-resolver.js';
import { profilesMatch } from './profiles.js';
import { findProperty } from './property-lookup.js';
import { MapPropertySource, type PropertySource } from './property-source.js';
import { PropertySources } from './property-sources.js';
import { environmentVariables, systemProperties } from './system-sources.js';

export interface EnvironmentOptions {
  readonly limits: Limits;
  readonly profiles?: readonly string[];
  readonly properties?: Readonly<Record<string, unknown>> | ReadonlyMap<string, unknown>;
  readonly parent?: Environment;
}

/** The types that a property can be asked for as. */
export type PropertyType =
  typeof String | typeof Number | typeof Boolean | typeof BigInt | typeof Array | typeof Date | typeof URL;

type Converted<T extends PropertyType> = T extends typeof Date
  ? Date
  : T extends typeof URL
    ? URL
    : T extends typeof Array
      ? string[]
      : T extends (value: never) => infer Primitive
        ? Primitive
        : never;

const PARSERS = new Map<unknown, (text: string) => unknown>([
  [String, (text) => text],
  [Number, parseNumber],
  [Boolean, parseBoolean],
  [BigInt, parseBigInt],
  [Array, splitCommas],
  [Date, parseDate],
  [URL, parseUrl],
]);

/** The properties and profiles of one context. */
export class Environment {
  /** @internal */
  static readonly [ROLE] = 'environment';
  readonly #sources = new PropertySources();
  readonly #limits: Limits;
  #parent: Environment | undefined;
  /** The sources that `setParent` has added. */
  readonly #inherited = new Set<PropertySource>();
  #activeProfiles: string[] = [];
  #defaultProfiles: string[] | undefined;

  /** @internal */
  constructor({ limits, profiles = [], properties, parent }: EnvironmentOptions) {
    this.#limits = limits;
    this.#parent = parent;
    // A parent's sources keep their order, so that what beats the variables there beats them here too.
    for (const source of parent?.getPropertySources() ?? [environmentVariables, systemProperties]) {
      this.#sources.addLast(source);
    }
    let name = 'properties';
    while (this.#sources.contains(name)) name = `child ${name}`;
    if (properties) this.#sources.addFirst(new MapPropertySource(name, properties));
    this.setActiveProfiles(...profiles);
  }

  /** @internal The new parent's sources go below those that are here, and those of an earlier parent go. */
  setParent(parent: Environment | undefined): void {
    const isSystem = ({ name }: PropertySource): boolean =>
      name === environmentVariables.name || name === systemProperties.name;
    const inherited = new Set(this.#parent?.getPropertySources());
    for (const source of [...this.#sources])
      if (this.#inherited.has(source) || (inherited.has(source) && !isSystem(source)))
        this.#sources.remove(source.name);
    this.#inherited.clear();
    this.#parent = parent;

    const sources = [...(parent?.getPropertySources() ?? [])];
    const firstOfSystem = sources.findIndex(isSystem);
    for (const [position, given] of sources.entries()) {
      if (isSystem(given)) continue;
      let source = given;
      while (this.#sources.contains(source.name)) source = renamed(source, `parent ${source.name}`);
      this.#inherited.add(source);
      // What beats the variables there beats them here too.
      const variables = position < firstOfSystem ? [...this.#sources].find(isSystem) : undefined;
      if (variables) this.#sources.addBefore(variables.name, source);
      else this.#sources.addLast(source);
    }
  }

  getPropertySources(): PropertySources {
    return this.#sources;
  }

  /** What a JVM would say of the machine and the user: `os.name`, `user.home`, `user.dir` and the like. */
  getSystemProperties(): Record<string, string | undefined> {
    const names = [...(systemProperties.getPropertyNames?.() ?? [])];
    return Object.fromEntries(names.map((name) => [name, systemProperties.getProperty(name)]));
  }

  containsProperty(key: string): boolean {
    return findProperty([...this.#sources], key) !== undefined;
  }

  getProperty(key: string): string | undefined;
  getProperty(key: string, fallback: string): string;
  getProperty<T extends PropertyType>(key: string, type: T): Converted<T> | undefined;
  getProperty<T extends PropertyType>(key: string, type: T, fallback: Converted<T>): Converted<T>;
  getProperty(key: string, typeOrFallback?: unknown, fallback?: unknown): unknown {
    const parts = this.#resolver(false).lookUp(key);
    if (typeof typeOrFallback !== 'function') return parts ? joinParts(parts) : typeOrFallback;
    return parts ? convert(parts, typeOrFallback) : fallback;
  }

  getRequiredProperty(key: string): string;
  getRequiredProperty<T extends PropertyType>(key: string, type: T): Converted<T>;
  getRequiredProperty(key: string, type: PropertyType = String): unknown {
    const resolver = this.#resolver(false);
    const parts = resolver.lookUp(key);
    if (!parts) throw errorOf([resolver.missing(key)]);
    return convert(parts, type);
  }

  /** Replaces each `${...}` that has a value or a default, and leaves the others. */
  resolvePlaceholders(text: string): string {
    return joinParts(this.#resolver(true).resolve(text));
  }

  /** Replaces each `${...}`, and refuses one that has neither a value nor a default. */
  resolveRequiredPlaceholders(text: string): string {
    return joinParts(this.#resolver(false).resolve(text));
  }

  /**
   * Those in `spring.profiles.include`; then those that were set, or else those in `spring.profiles.active`; and a
   * parent's. Each is followed by the members of its `spring.profiles.group`.
   */
  getActiveProfiles(): string[] {
    const own = this.#activeProfiles.length > 0 ? this.#activeProfiles : this.#listed('spring.profiles.active');
    return [
      ...new Set([...this.#withGroups([...this.#included(), ...own]), ...(this.#parent?.getActiveProfiles() ?? [])]),
    ];
  }

  setActiveProfiles(...profiles: string[]): void {
    this.#activeProfiles = profileNames(profiles);
  }

  addActiveProfile(profile: string): void {
    this.setActiveProfiles(...this.getActiveProfiles(), profile);
  }

  /** The profiles that hold while none is active. */
  getDefaultProfiles(): string[] {
    const listed = this.#defaultProfiles ?? this.#listed('spring.profiles.default');
    return this.#withGroups(listed.length > 0 ? listed : (this.#parent?.getDefaultProfiles() ?? ['default']));
  }

  setDefaultProfiles(...profiles: string[]): void {
    this.#defaultProfiles = profileNames(profiles);
  }

  /** Whether any of the expressions holds: `'live'`, `'!dev'`, `'live & (eu | uk)'`. */
  acceptsProfiles(...expressions: string[]): boolean {
    const active = this.getActiveProfiles();
    const holding = active.length > 0 ? active : this.getDefaultProfiles();
    return profilesMatch(expressions.join(','), (profile) => holding.includes(profile));
  }

  /** Unlike other lists, this one is added up from all sources. */
  #included(): string[] {
    const values = [...this.#sources].flatMap(
      (source) => findProperty([source], 'spring.profiles.include')?.entry.value ?? [],
    );
    return profileNames(values.map((value) => this.resolveRequiredPlaceholders(value)));
  }

  #withGroups(profiles: readonly string[]): string[] {
    const all = new Set<string>();
    const pending = profiles.toReversed();
    for (let profile = pending.pop(); profile !== undefined; profile = pending.pop()) {
      if (all.has(profile)) continue;
      all.add(profile);
      pending.push(...this.#listed(`spring.profiles.group.${profile}`).reverse());
    }
    return [...all];
  }

  #listed(key: string): string[] {
    return profileNames([this.getProperty(key, '')]);
  }

  #resolver(ignoreUnresolvable: boolean): PlaceholderResolver {
    return new PlaceholderResolver(this.#sources, {
      limits: this.#limits,
      onMissing: ignoreUnresolvable ? () => undefined : undefined,
    });
  }
}

/** The same source under another name. */
function renamed(source: PropertySource, name: string): PropertySource {
  return new Proxy(source, {
    get: (target, key): unknown =>
      key === 'name' ? name : (methodOf(target, key)?.bind(target) ?? Reflect.get(target, key)),
  });
}

function profileNames(lists: readonly string[]): string[] {
  const names = lists.flatMap(splitCommas).filter(Boolean);
  const malformed = names.find((name) => /[!&|()\s]/.test(name));
  if (malformed === undefined) return names;
  throw refusal('bad-profile', `'${malformed}' cannot be the name of a profile.`, {
    hint: 'Separate profiles with commas. A name has no space and none of ! & | ( ).',
  });
}

function convert(parts: readonly TextPart[], type: unknown): unknown {
  const items = type === Array ? itemsOf(parts) : undefined;
  if (items) return [...items];
  const parse = PARSERS.get(type);
  if (!parse)
    throw refusal('bad-argument', 'A property converts to String, Number, Boolean, BigInt, Array, Date or URL.');
  try {
    return parse(joinParts(parts));
  } catch (error) {
    const origin = parts[0]?.origin;
    if (!(error instanceof Misfit) || !origin) throw error;
    const shown = origin.secret ? MASK : shorten(joinParts(parts));
    const message = `The property ${describeOrigin(origin)} is '${shown}', which is not ${error.expected}.`;
    throw refusal('bad-value', message, { source: origin.source, hint: error.hint });
  }
}
