import { asClass, createContainer, InjectionMode, Lifetime } from 'awilix';

function wire(beans, lifetime) {
  // The mode that Awilix recommends for Node, and its faster one.
  const container = createContainer({ injectionMode: InjectionMode.CLASSIC });
  for (const { name, type } of beans) container.register(name, asClass(type, { lifetime }));
  return container;
}

const resolverOf = (container) => (name) => container.resolve(name);

export const singletons = (beans) => resolverOf(wire(beans, Lifetime.SINGLETON));
export const prototypes = (beans) => resolverOf(wire(beans, Lifetime.TRANSIENT));
export const scoped = (beans) => resolverOf(wire(beans, Lifetime.SCOPED).createScope());
