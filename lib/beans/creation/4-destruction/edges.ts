/** Most beans have few edges, and an array of just that length takes a quarter of the memory of a Set. */
const MOST_IN_ARRAY = 8;

/** The edges of a graph in one direction. */
export class Edges {
  readonly #targets = new Map<string, readonly string[] | Set<string>>();

  add(from: string, to: string): void {
    const known = this.#targets.get(from);
    if (!known) this.#targets.set(from, [to]);
    else if (known instanceof Set) known.add(to);
    else if (!known.includes(to))
      this.#targets.set(from, known.length < MOST_IN_ARRAY ? known.concat(to) : new Set(known).add(to));
  }

  has(from: string, to: string): boolean {
    const known = this.#targets.get(from);
    return known instanceof Set ? known.has(to) : (known?.includes(to) ?? false);
  }

  *pairs(): Generator<[from: string, to: string]> {
    for (const [from, targets] of this.#targets) for (const to of targets) yield [from, to];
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

/** All that can be reached from a key along any of these edges. */
export function reachable(start: string, ...edges: readonly Edges[]): Set<string> {
  const reached = new Set([start]);
  for (const key of reached) for (const some of edges) for (const next of some.from(key)) reached.add(next);
  return reached;
}
