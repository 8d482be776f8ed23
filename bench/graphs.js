// The shapes that contestants wire. A graph lists its beans so that each comes after those that it needs.

const nameOf = (number) => `bean${number}`;

function bean(number, needs) {
  const name = nameOf(number);
  return { name, className: `Bean${number}`, needs: [...new Set(needs)].map(nameOf), properties: { label: name } };
}

/** Each bean but the first needs one or two earlier ones. */
export function layers(count) {
  return Array.from({ length: count }, (_, number) =>
    bean(number, number === 0 ? [] : [Math.floor(number / 2), Math.floor(number / 3)]),
  );
}

/** The beans share one class. Each but the first needs an earlier one, and each has a flag besides its label. */
function services(count) {
  return Array.from({ length: count }, (_, number) => ({
    ...bean(number, number === 0 ? [] : [Math.floor(number / 2)]),
    className: 'Service',
    properties: { label: nameOf(number), enabled: true },
  }));
}

/** A full binary tree, with the root last. */
function tree(count) {
  const children = (number) => [2 * number + 1, 2 * number + 2].filter((child) => child < count);
  return Array.from({ length: count }, (_, number) => bean(number, children(number))).reverse();
}

export const SHAPES = { layers, services, tree };

/** The fields in which a bean keeps what it needs. */
export const FIELDS = ['first', 'second'];

export function expect(holds, what) {
  if (!holds) throw new Error(`Wrongly wired: ${what}`);
}

/**
 * Every bean is of its class, and holds the very objects that the container gives for its needs. A minifier renames
 * classes, so there it only shows that beans of one class have one constructor.
 */
export function checkSingletons(graph, get, { isMinified = false } = {}) {
  const classes = new Map();
  for (const { name, className, needs } of graph) {
    const instance = get(name);
    if (isMinified && !classes.has(className)) classes.set(className, instance.constructor);
    expect(
      isMinified ? instance.constructor === classes.get(className) : instance.constructor.name === className,
      name,
    );
    needs.forEach((need, position) => expect(instance[FIELDS[position]] === get(need), `${need} in ${name}`));
  }
}

/** Every property has its value, and a boolean is not text. */
export function checkProperties(graph, get) {
  for (const { name, properties } of graph)
    for (const key in properties) expect(get(name)[key] === properties[key], `the ${key} of ${name}`);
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
