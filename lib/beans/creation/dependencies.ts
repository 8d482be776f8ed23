/** Which beans were given which, by the keys of their plans. Start, stop and destruction follow it. */
export class Dependencies {
  readonly #dependants = new Edges();
  readonly #dependencies = new Edges();

  add(dependant: string, dependency: string): void {
    this.#dependants.add(dependency, dependant);
    this.#dependencies.add(dependant, dependency);
  }

  dependantsOf(key: string): string[] {
    return this.#dependants.from(key);
  }

  dependenciesOf(key: string): string[] {
    return this.#dependencies.from(key);
  }

  /** Forgets what a bean was given. */
  remove(key: string): void {
    for (const dependency of this.#dependencies.take(key)) this.#dependants.delete(dependency, key);
  }

  /** The dependants of a bean, which are forgotten, so that a walk through a cycle comes to an end. */
  takeDependants(key: string): string[] {
    return this.#dependants.take(key);
  }

  clear(): void {
    this.#dependants.clear();
    this.#dependencies.clear();
  }
}

/** Most beans have few edges, and an array of just that length takes a quarter of the memory of a Set. */
const MOST_IN_ARRAY = 8;

class Edges {
  readonly #targets = new Map<string, readonly string[] | Set<string>>();

  add(from: string, to: string): void {
    const known = this.#targets.get(from);
    if (!known) this.#targets.set(from, [to]);
    else if (known instanceof Set) known.add(to);
    else if (!known.includes(to))
      this.#targets.set(from, known.length < MOST_IN_ARRAY ? known.concat(to) : new Set(known).add(to));
  }

  delete(from: string, to: string): void {
    const known = this.#targets.get(from);
    if (known instanceof Set) known.delete(to);
    else if (known)
      this.#targets.set(
        from,
        known.filter((other) => other !== to),
      );
  }

  from(key: string): string[] {
    return [...(this.#targets.get(key) ?? [])];
  }

  take(key: string): string[] {
    const targets = this.from(key);
    this.#targets.delete(key);
    return targets;
  }

  clear(): void {
    this.#targets.clear();
  }
}
