const NONE: ReadonlySet<string> = new Set();

/** Which beans were given which, by the keys of their plans. Start, stop and destruction follow it. */
export class Dependencies {
  readonly #dependants = new Map<string, Set<string>>();
  readonly #dependencies = new Map<string, Set<string>>();

  add(dependant: string, dependency: string): void {
    link(this.#dependants, dependency, dependant);
    link(this.#dependencies, dependant, dependency);
  }

  dependantsOf(key: string): ReadonlySet<string> {
    return this.#dependants.get(key) ?? NONE;
  }

  dependenciesOf(key: string): ReadonlySet<string> {
    return this.#dependencies.get(key) ?? NONE;
  }

  /** Forgets what a bean was given. */
  remove(key: string): void {
    for (const dependency of this.dependenciesOf(key)) this.#dependants.get(dependency)?.delete(key);
    this.#dependencies.delete(key);
  }

  /** The dependants of a bean, which are forgotten, so that a walk through a cycle comes to an end. */
  takeDependants(key: string): string[] {
    const dependants = [...this.dependantsOf(key)];
    this.#dependants.delete(key);
    return dependants;
  }

  clear(): void {
    this.#dependants.clear();
    this.#dependencies.clear();
  }
}

function link(edges: Map<string, Set<string>>, from: string, to: string): void {
  const known = edges.get(from);
  if (known) known.add(to);
  else edges.set(from, new Set([to]));
}
