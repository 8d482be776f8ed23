import fc from 'fast-check';

const MOST_BEANS = 9;
const position = fc.nat(MOST_BEANS - 1);

const traits = fc.record({
  scope: fc.constantFrom('singleton', 'singleton', 'singleton', 'singleton', 'prototype', 'job'),
  lazy: fc.constantFrom(false, false, false, true),
  waitsIn: fc.subarray(['make', 'init', 'destroy']),
  rank: position,
});

const edges = (maxLength, ...kinds) =>
  fc.array(fc.tuple(position, position, fc.constantFrom(...kinds)), { maxLength, size: 'max' });

/**
 * Lists of `{ name, scope, lazy, waitsIn, needs: [{ name, by }] }`, in the order of definition. Most edges lead
 * to a bean with a higher number. The few that lead back make cycles, not all of which can be built.
 */
export const graphs = fc
  .tuple(
    fc.array(traits, { minLength: 2, maxLength: MOST_BEANS, size: 'max' }),
    edges(14, 'constructor', 'property', 'property', 'depends-on'),
    edges(3, 'property', 'property', 'property', 'property', 'constructor', 'depends-on'),
  )
  .map(([list, forward, backward]) => {
    const graph = list.map((given, index) => ({ name: `b${index}`, ...given, needs: [] }));
    const ends = (...positions) => positions.map((at) => graph[at % graph.length]).sort(by('name'));
    for (const [one, other, kind] of forward) {
      const [low, high] = ends(one, other);
      if (low !== high) connect(low, high, kind);
    }
    for (const [one, other, kind] of backward) {
      const [low, high] = ends(one, other);
      connect(high, low, kind);
    }
    return graph.sort(by('rank'));
  });

function connect(from, to, kind) {
  // A singleton that would keep a bean of a shorter scope is refused before anything is built.
  const mayHold = from.scope !== 'singleton' || to.scope !== 'job';
  from.needs.push({ name: to.name, by: mayHold ? kind : 'depends-on' });
}

function by(key) {
  return (one, other) => Number(one[key] > other[key]) - Number(one[key] < other[key]);
}

/** The names of the beans that a bean needs: directly, or by way of beans that `passesThrough` accepts. */
export function needsOf(graph, name, passesThrough = () => true) {
  const nodeOf = (wanted) => graph.find((node) => node.name === wanted);
  const reached = new Set(nodeOf(name).needs.map((need) => need.name));
  for (const next of reached) {
    if (passesThrough(nodeOf(next))) for (const need of nodeOf(next).needs) reached.add(need.name);
  }
  return [...reached];
}

/** As `needsOf`, without the beans that are in a cycle with it, among which no order can hold. */
export function needsOutsideCycles(graph, name, passesThrough) {
  return needsOf(graph, name, passesThrough).filter((need) => !needsOf(graph, need).includes(name));
}
