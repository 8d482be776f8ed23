import 'reflect-metadata';
import { container, inject, injectable, Lifecycle } from 'tsyringe';
import { keyedByClass } from '../graphs.js';

function wire(beans, lifecycle) {
  for (const { name, type, needs } of beans) {
    needs.forEach((need, position) => inject(need)(type, undefined, position));
    injectable()(type);
    container.register(name, { useClass: type }, { lifecycle });
  }
  return container;
}

const resolverOf = (wired) => (key) => wired.resolve(key);

export const singletons = (beans) => resolverOf(wire(beans, Lifecycle.Singleton));
export const singletonsByClass = (beans) => singletons(keyedByClass(beans));
export const prototypes = (beans) => resolverOf(wire(beans, Lifecycle.Transient));
export const scoped = (beans) => resolverOf(wire(beans, Lifecycle.ContainerScoped).createChildContainer());
