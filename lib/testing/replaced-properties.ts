import type { ContextParts } from '../context/setup/context-parts.js';
import { errorOf } from '../core/errors/beans-error.js';
import { didYouMean } from '../core/errors/suggest.js';
import type { Source } from '../core/places/source.js';
import { MapPropertySource, type PropertySource } from '../env/property-source.js';

/** Puts values before all other sources, and notes which keys are asked for. */
export class ReplacedProperties {
  readonly #values: MapPropertySource;
  readonly #asked = new Set<string>();
  readonly #source: PropertySource;

  constructor(
    private readonly parts: ContextParts,
    values: ReadonlyMap<string, unknown>,
  ) {
    const replaced = (this.#values = new MapPropertySource('replaceProperties', values));
    this.#source = {
      name: replaced.name,
      winsOverLocalFiles: true,
      getPropertyNames: () => replaced.getPropertyNames(),
      getProperty: (key) => {
        this.#asked.add(key);
        return replaced.getProperty(key);
      },
    };
    if (values.size > 0) parts.environment.getPropertySources().addFirst(this.#source);
  }

  /** The error for the keys that no source has and that nothing has asked for, if there are any. */
  refuseUnknown(from: Source): Error | undefined {
    const { environment, placeholderSettings } = this.parts;
    const others = [
      ...environment.getPropertySources(),
      ...placeholderSettings.flatMap(({ sources }) => sources),
    ].filter((source) => source !== this.#source);
    const keys = [...this.#values.getPropertyNames()];
    const exists = (key: string): boolean =>
      this.#asked.has(key) || others.some((source) => source.getProperty(key) !== undefined);
    // A list is there both as a whole and item by item, and either will do.
    const listOf = (key: string): string => key.replace(/\[\d+\].*$/, '');
    const known = new Set(keys.filter(exists).map(listOf));
    const unknown = new Set(keys.map(listOf).filter((key) => !known.has(key)));
    if (unknown.size === 0) return undefined;
    const candidates = [...this.#asked, ...others.flatMap((source) => [...(source.getPropertyNames?.() ?? [])])];
    return errorOf(
      Array.from(unknown, (key) => ({
        code: 'no-such-property',
        message: `The property '${key}' cannot be replaced: no source has it, and nothing asks for it.`,
        source: from,
        hint: didYouMean(key, candidates) ?? "To add a property, use the 'properties' option.",
      })),
    );
  }
}
