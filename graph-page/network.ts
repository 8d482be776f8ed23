import type { Graph, GraphBean, GraphEdge } from '../lib/tooling/graph/graph-model.js';

export interface Bean extends GraphBean {
  readonly needs: Link[];
  readonly neededBy: Link[];
}

export interface Link extends Pick<GraphEdge, 'kind' | 'via'> {
  readonly from: Bean;
  readonly to: Bean;
}

/** Some beans, and some of the links among them. */
export interface Network {
  readonly beans: readonly Bean[];
  readonly links: readonly Link[];
}

export function networkOf(graph: Graph): Network {
  const beans = graph.beans.map((bean): Bean => ({ ...bean, needs: [], neededBy: [] }));
  const byName = new Map(beans.map((bean) => [bean.name, bean]));
  const links = graph.edges.flatMap((edge) => {
    const from = byName.get(edge.from);
    const to = byName.get(edge.to);
    return from && to ? [{ ...edge, from, to }] : [];
  });
  for (const link of links) {
    link.from.needs.push(link);
    link.to.neededBy.push(link);
  }
  return { beans, links };
}

/** A walk never turns round: through one shared bean, that would reach most of the graph in two steps. */
export function neighbourhood(centre: Bean, steps: number): Network {
  const links = new Set<Link>();
  const walk = (along: 'needs' | 'neededBy', end: 'to' | 'from'): Iterable<Bean> => {
    const distances = new Map([[centre, 0]]);
    for (const [bean, distance] of distances) {
      if (distance === steps) break;
      for (const link of bean[along]) {
        links.add(link);
        if (!distances.has(link[end])) distances.set(link[end], distance + 1);
      }
    }
    return distances.keys();
  };
  const beans = new Set([...walk('needs', 'to'), ...walk('neededBy', 'from')]);
  return { beans: [...beans], links: [...links] };
}

/** The parts that no link joins, the largest first. */
export function componentsOf({ beans }: Network): Network[] {
  const seen = new Set<Bean>();
  const components: Network[] = [];
  for (const first of beans) {
    if (seen.has(first)) continue;
    const members = new Set([first]);
    for (const bean of members) {
      seen.add(bean);
      for (const { to } of bean.needs) members.add(to);
      for (const { from } of bean.neededBy) members.add(from);
    }
    components.push({ beans: [...members], links: [...members].flatMap((bean) => bean.needs) });
  }
  return components.sort((a, b) => b.beans.length - a.beans.length);
}
