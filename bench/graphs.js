// The shapes that contestants wire. A graph lists its beans so that each comes after those that it needs.

const nameOf = (number) => `bean${number}`;

function bean(number, needs) {
  return { name: nameOf(number), className: `Bean${number}`, needs: [...new Set(needs)].map(nameOf) };
}

/** Each bean but the first needs one or two earlier ones. */
export function layers(count) {
  return Array.from({ length: count }, (_, number) =>
    bean(number, number === 0 ? [] : [Math.floor(number / 2), Math.floor(number / 3)]),
  );
}

/** A full binary tree, with the root last. */
export function tree(count) {
  const children = (number) => [2 * number + 1, 2 * number + 2].filter((child) => child < count);
  return Array.from({ length: count }, (_, number) => bean(number, children(number))).reverse();
}

/** The fields in which a bean keeps what it needs. */
export const FIELDS = ['first', 'second'];

export function expect(holds, what) {
  if (!holds) throw new Error(`Wrongly wired: ${what}`);
}

/** Every bean is of its own class, and holds the very objects that the container gives for its needs. */
export function checkSingletons(graph, get) {
  for (const { name, className, needs } of graph) {
    const instance = get(name);
    expect(instance.constructor.name === className, name);
    needs.forEach((need, position) => expect(instance[FIELDS[position]] === get(need), `${need} in ${name}`));
  }
}

/** Two trees have the shape of the graph, and share no object. */
export function checkTrees(graph, one, other, name = graph.at(-1).name) {
  const { className, needs } = graph.find((candidate) => candidate.name === name);
  expect(one !== other && [one, other].every((instance) => instance.constructor.name === className), name);
  needs.forEach((need, position) => checkTrees(graph, one[FIELDS[position]], other[FIELDS[position]], need));
}

/** The same beans for a container whose keys may be classes. */
export function keyedByClass(beans) {
  const types = new Map(beans.map(({ name, type }) => [name, type]));
  return beans.map(({ type, needs }) => ({ name: type, type, needs: needs.map((need) => types.get(need)) }));
}
