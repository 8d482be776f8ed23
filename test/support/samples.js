import { cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { applicationWith, folderWith, link, REPOSITORY } from './fixtures.js';

export const sample = (name) => path.join(REPOSITORY, 'samples', name);

export function copyOf(name, at = folderWith({})) {
  cpSync(sample(name), at(), { recursive: true, filter: (file) => path.basename(file) !== 'node_modules' });
  return at;
}

/** A copy of a sample whose dependencies are linked in: from its own folders, or from the repository's. */
export function installed(name) {
  const at = copyOf(name, applicationWith({}));
  const { dependencies, devDependencies } = JSON.parse(readFileSync(at('package.json'), 'utf8'));
  link(at('node_modules/beanwire/dist/cli.js'), at('node_modules/.bin/beanwire'));
  for (const [dependency, range] of Object.entries({ ...dependencies, ...devDependencies })) {
    if (dependency === 'beanwire') continue;
    const folder = range.startsWith('file:') ? at(range.slice(5)) : path.join(REPOSITORY, 'node_modules', dependency);
    link(folder, at(`node_modules/${dependency}`));
  }
  return at;
}
