import { visitDefinition } from '../../beans/definition/visit.js';
import type { Definitions } from '../../beans/registry/definitions.js';
import type { Warn } from '../../core/errors/logger.js';
import { displayPlace, TextPosition, type Source } from '../../core/places/source.js';
import { findProperty } from '../../env/property-lookup.js';
import type { PropertySource } from '../../env/property-source.js';

interface Unanswered {
  readonly how: 'refusal' | 'default';
  readonly source: Source | undefined;
  readonly configurer: Source | undefined;
}

/** Warns of two habits of Spring's that surprise people, and that beanwire keeps. */
export class PlaceholderTraps {
  #hasConfigurer = false;
  readonly #unanswered = new Map<string, Unanswered>();

  constructor(private readonly warn: Warn) {}

  /** Called as each configurer begins. It comes too late for the keys that an earlier one has settled. */
  beginConfigurer(sources: readonly PropertySource[], place: Source | undefined): void {
    this.#hasConfigurer = true;
    for (const [key, { how, source, configurer }] of this.#unanswered) {
      if (!findProperty(sources, key)) continue;
      this.#unanswered.delete(key);
      const [outcome, remedy] =
        how === 'default'
          ? ['takes the default', 'List all files in one configurer.']
          : ['refuses the key', 'List all files in one configurer, or give the first ignore-unresolvable="true".'];
      const later = `The configurer at ${displayPlace(place)} has a value for '${key}'`;
      this.warn(`${later}, but the one at ${displayPlace(configurer)} runs first, and ${outcome}. ${remedy}`, source);
    }
  }

  noteUnanswered(key: string, unanswered: Unanswered): void {
    if (!this.#unanswered.has(key)) this.#unanswered.set(key, unanswered);
  }

  /** Called once all post-processors have run. */
  checkForConfigurer(definitions: Definitions): void {
    this.#unanswered.clear();
    if (this.#hasConfigurer) return;
    for (const [name, definition] of definitions.entries()) {
      visitDefinition(definition, {
        value: (value, target) => {
          // Locations are resolved from the environment, with or without a configurer.
          if (value.kind !== 'text' || !value.text.includes('${') || /^locations?$/.test(target)) return;
          const key = /\$\{([\w.\-[\]]+)[:}]/.exec(value.text)?.[1];
          if (key === undefined || !(value.source instanceof TextPosition)) return;
          this.warn(
            `'\${${key}}' in '${name}' stays text: there is no placeholder configurer. Add <context:property-placeholder/>.`,
            value.source,
          );
        },
      });
    }
  }
}
