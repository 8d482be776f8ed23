import { refusal } from '../../core/errors/beans-error.js';
import type { Source } from '../../core/places/source.js';

export interface Alias {
  readonly name: string;
  readonly source?: Source;
}

/** Which names stand for which. An alias may come before its bean, and may stand for another alias. */
export class Aliases {
  readonly #targets = new Map<string, Alias>();
  readonly #byTarget = new Map<string, Set<string>>();

  get(alias: string): Alias | undefined {
    return this.#targets.get(alias);
  }

  entries(): [alias: string, target: Alias][] {
    return [...this.#targets];
  }

  add(alias: string, target: Alias): void {
    const chain = [alias];
    for (let next: Alias | undefined = target; next; next = this.#targets.get(next.name)) {
      if (chain.push(next.name) && next.name === alias) {
        throw refusal('dependency-cycle', `These aliases stand for each other:\n${chain.join(' -> ')}`, {
          source: target.source,
          hint: 'One of them has to name a bean.',
        });
      }
    }
    this.remove(alias);
    this.#targets.set(alias, target);
    this.#byTarget.set(target.name, (this.#byTarget.get(target.name) ?? new Set<string>()).add(alias));
  }

  remove(alias: string): void {
    const target = this.#targets.get(alias);
    if (target) this.#byTarget.get(target.name)?.delete(alias);
    this.#targets.delete(alias);
  }

  canonical(name: string): string {
    let current = name;
    for (let next = this.#targets.get(current); next; next = this.#targets.get(current)) current = next.name;
    return current;
  }

  /** Every alias that leads to the name, however indirectly. */
  leadingTo(name: string): string[] {
    const names = [name];
    for (const known of names) names.push(...(this.#byTarget.get(known) ?? []));
    return names.slice(1);
  }
}
