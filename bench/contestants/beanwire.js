import path from 'node:path';
import { BeanDefinitionBuilder, GenericApplicationContext, loadContext } from '../../dist/index.js';

function register(context, { name, type, needs }, scope) {
  const builder = BeanDefinitionBuilder.genericBeanDefinition(type).setScope(scope);
  for (const need of needs) builder.addConstructorArgReference(need);
  context.registerBeanDefinition(name, builder.getBeanDefinition());
}

async function wire(beans, scope, options) {
  const context = new GenericApplicationContext(options);
  for (const bean of beans) register(context, bean, scope);
  await context.refresh();
  return (key) => context.getBean(key);
}

export const singletons = (beans) => wire(beans, 'singleton');
export const singletonsByClass = singletons;
export const prototypes = (beans) => wire(beans, 'prototype');

export function scoped(beans) {
  const held = new Map();
  const unit = { get: (name, create) => held.get(name) ?? held.set(name, create()).get(name) };
  return wire(beans, 'unit', { scopes: { unit } });
}

export const waiting = (beans) =>
  wire(
    beans.map(({ name, make }) => ({ name, type: make, needs: [] })),
    'singleton',
    { parallelInit: true },
  );

export async function fromFile(folder) {
  const context = await loadContext(path.join(folder, 'beans.xml'));
  return (name) => context.getBean(name);
}
