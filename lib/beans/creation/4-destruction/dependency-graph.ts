import type { BeanPlan } from '../../link/plan.js';

/** Which beans were given which, by the keys of their plans. Start, stop and destruction follow it. */
export class DependencyGraph {
  readonly #index = { dependants: new Edges(), dependencies: new Edges() };
  /** Dependant and dependency in turn. Many contexts ask who got what only when they close. */
  #unindexed: string[] = [];

  /** For a bean that is being built. Only a singleton is built once, and so cannot repeat itself without end. */
  note({ key, scope }: BeanPlan, dependency: string): void {
    if (scope === 'singleton') this.#unindexed.push(key, dependency);
    else this.add(key, dependency);
  }

  add(dependant: string, dependency: string): void {
    const { dependants, dependencies } = this.#indexed();
    dependants.add(dependency, dependant);
    dependencies.add(dependant, dependency);
  }

  dependantsOf(key: string): string[] {
    return this.#indexed().dependants.from(key);
  }

  dependenciesOf(key: string): string[] {
    return this.#indexed().dependencies.from(key);
  }

  /** Forgets what a bean was given. */
  remove(key: string): void {
    const { dependants, dependencies } = this.#indexed();
    for (const dependency of dependencies.take(key)) dependants.delete(dependency, key);
  }

  /** The dependants of a bean, which are forgotten, so that a walk through a cycle comes to an end. */
  takeDependants(key: string): string[] {
    return this.#indexed().dependants.take(key);
  }

  clear(): void {
    this.#unindexed = [];
    this.#index.dependants.clear();
    this.#index.dependencies.clear();
  }

  #indexed(): Readonly<Record<'dependants' | 'dependencies', Edges>> {
    const pairs = this.#unindexed;
    if (pairs.length === 0) return this.#index;
    this.#unindexed = [];
    for (let at = 0; at < pairs.length; at += 2) this.add(pairs[at] ?? '', pairs[at + 1] ?? '');
    return this.#index;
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
