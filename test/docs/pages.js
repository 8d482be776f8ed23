import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { REPOSITORY } from '../support/fixtures.js';

export const read = (name) => readFileSync(path.join(REPOSITORY, name), 'utf8');

export const PAGES = [
  'README.md',
  ...readdirSync(path.join(REPOSITORY, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** Every block of code, by a key such as `aop ts 1`, for the second TypeScript block of that page. Commands and their output are none. */
export const BLOCKS = new Map(
  PAGES.flatMap((page) => {
    const blocks = [...read(page).matchAll(/^```(\w*)\n(.*?)^```$/gms)].filter(
      ([, kind]) => !['', 'sh'].includes(kind),
    );
    return blocks.map(([, kind, text], index) => {
      const position = blocks.slice(0, index).filter(([, other]) => other === kind).length;
      return [`${path.basename(page, '.md')} ${kind} ${position}`, text];
    });
  }),
);

export const used = new Set();

export function block(key) {
  if (!BLOCKS.has(key)) throw new Error(`The manual has no block '${key}'.`);
  used.add(key);
  return BLOCKS.get(key);
}
