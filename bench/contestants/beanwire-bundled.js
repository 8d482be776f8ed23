// The bundle has its own copy of beanwire, so this module imports none.
import path from 'node:path';
import { pathToFileURL } from 'node:url';

export async function fromBundle(folder) {
  const { context } = await import(pathToFileURL(path.join(folder, 'bundle.mjs')).href);
  return (name) => context.getBean(name);
}
