// No container: the floor.
import path from 'node:path';
import { pathToFileURL } from 'node:url';

const load = (folder, file) => import(pathToFileURL(path.join(folder, file)).href);

export async function fromFile(folder) {
  const { singletons } = await load(folder, 'by-hand.mjs');
  return (name) => singletons.get(name);
}

export const singletons = (_beans, folder) => fromFile(folder);
export const scoped = singletons;
export const fromBundle = fromFile;

export async function singletonsByClass(beans, folder) {
  const get = await fromFile(folder);
  const byClass = new Map(beans.map(({ name, type }) => [type, get(name)]));
  return (type) => byClass.get(type);
}

export async function waiting(beans) {
  const made = new Map(await Promise.all(beans.map(async ({ name, make }) => [name, await make()])));
  return (name) => made.get(name);
}

export async function prototypes(_beans, folder) {
  const factories = new Map(Object.entries(await load(folder, 'by-hand-prototypes.mjs')));
  return (name) => factories.get(name)();
}
