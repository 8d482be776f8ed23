import type { BeanPlan } from '../../link/plan.js';
import { Edges, reachable } from './edges.js';

/** Which beans were given which, by the keys of their plans. Start, stop and destruction follow it. */
export class DependencyGraph {
  readonly #index = { dependants: new Edges(), dependencies: new Edges() };
  /** Dependant and dependency in turn. Many contexts ask who got what only when they close. */
  #unindexed: string[] = [];
  /** What beans reach later: through a proxy, `lazy()`, a provider or a lookup method. These may well go in circles. */
  readonly #uses = { seen: new Edges(), possible: new Edges() };
  /** What `usesOneWay` has worked out, until an edge is added. */
  readonly #reached = new Map<string, Record<'given' | 'any', ReadonlySet<string>>>();

  /** For a bean that is being built. Only a singleton is built once, and so cannot repeat itself without end. */
  note({ key, scope }: BeanPlan, dependency: string): void {
    if (scope === 'singleton') this.#unindexed.push(key, dependency);
    else this.add(key, dependency);
  }

  add(dependant: string, dependency: string): void {
    const { dependants, dependencies } = this.#indexed();
    if (this.#reached.size > 0 && !dependencies.has(dependant, dependency)) this.#reached.clear();
    dependants.add(dependency, dependant);
    dependencies.add(dependant, dependency);
  }

  /** A use is `possible` from when the user is built, since its destroy method may be the first to make it. */
  noteUse(user: string, used: string, certainty: 'seen' | 'possible'): void {
    if (this.#uses[certainty].has(user, used)) return;
    this.#uses[certainty].add(user, used);
    this.#reached.clear();
  }

  /**
   * Before beans are stopped or destroyed, each use becomes a dependency. Not one that would close a circle: a lazy
   * injection often breaks one, and then the bean that was given the other goes first.
   */
  adoptUses(): void {
    const { dependencies } = this.#indexed();
    for (const [user, used] of [...this.#uses.seen.pairs(), ...this.#uses.possible.pairs()])
      if (!dependencies.has(user, used) && !reachable(used, dependencies).has(user)) this.add(user, used);
  }

  adoptSeenUses(): void {
    for (const [user, used] of this.#uses.seen.pairs()) this.add(user, used);
  }

  /** Whether one bean has to be destroyed before another. In a circle, only what a bean was given counts. */
  usesOneWay(user: string, used: string): boolean {
    const [forth, back] = [this.#reachedFrom(user), this.#reachedFrom(used)];
    return back.any.has(user) ? forth.given.has(used) && !back.given.has(user) : forth.any.has(used);
  }

  #reachedFrom(key: string): Record<'given' | 'any', ReadonlySet<string>> {
    const { dependencies } = this.#indexed();
    const { seen, possible } = this.#uses;
    const reached = this.#reached.get(key) ?? {
      given: reachable(key, dependencies),
      any: reachable(key, dependencies, seen, possible),
    };
    this.#reached.set(key, reached);
    return reached;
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
    this.#uses.seen.take(key);
  }

  /** The dependants of a bean, which are forgotten, so that a walk through a cycle comes to an end. */
  takeDependants(key: string): string[] {
    return this.#indexed().dependants.take(key);
  }

  clear(): void {
    this.#unindexed = [];
    this.#index.dependants.clear();
    this.#index.dependencies.clear();
    for (const store of [this.#uses.seen, this.#uses.possible, this.#reached]) store.clear();
  }

  #indexed(): Readonly<Record<'dependants' | 'dependencies', Edges>> {
    const pairs = this.#unindexed;
    if (pairs.length === 0) return this.#index;
    this.#unindexed = [];
    for (let at = 0; at < pairs.length; at += 2) this.add(pairs[at] ?? '', pairs[at + 1] ?? '');
    return this.#index;
  }
}
