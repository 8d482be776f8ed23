import { Container, decorate, inject, injectable } from 'inversify';
import { keyedByClass } from '../graphs.js';

function wire(beans, defaultScope, jitless) {
  const container = new Container({ defaultScope, jitless });
  for (const { name, type, needs } of beans) {
    needs.forEach((need, position) => decorate(inject(need), type, position));
    decorate(injectable(), type);
    container.bind(name).to(type);
  }
  return (key) => container.get(key);
}

export const singletons = (beans, _folder, { jitless }) => wire(beans, 'Singleton', jitless);
export const singletonsByClass = (beans, _folder, { jitless }) => wire(keyedByClass(beans), 'Singleton', jitless);
export const prototypes = (beans, _folder, { jitless }) => wire(beans, 'Transient', jitless);
