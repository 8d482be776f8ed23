import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { applicationWith, REPOSITORY } from './support/fixtures.js';
import { node, outputOf } from './support/processes.js';

const read = (name) => readFileSync(path.join(REPOSITORY, name), 'utf8');
const matches = (text, pattern) => Array.from(text.matchAll(pattern), (match) => match[1]);
const pages = readdirSync(path.join(REPOSITORY, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

describe('the manual', () => {
  it('has a first example that runs as the README says', async () => {
    const blocks = read('README.md').matchAll(/```\w+\n((?:\/\/|<!--) (\S+\.\w+)\b.*?)```/gs);
    const at = applicationWith(Object.fromEntries(Array.from(blocks, ([, content, name]) => [name, content])));
    expect(await outputOf(node(['main.mjs'], { cwd: at() }))).to.equal('Hello, Ada! Hello, Ada!\n');
  });

  it('explains every error code, and no other', () => {
    const codes = matches(read('lib/core/errors/problem.ts'), /^ {2}\| '([\w-]+)'/gm);
    expect(matches(read('docs/errors.md').split('## Codes')[1], /^\| `([\w-]+)`/gm)).to.have.members(codes);
  });

  it('links to each page from the README, and only to what exists', () => {
    expect(matches(read('README.md'), /\]\((docs\/[\w-]+\.md)\)/g)).to.include.members(pages);
    for (const page of ['README.md', 'samples/README.md', ...pages]) {
      for (const target of matches(read(page), /\]\((?!https?:|#)([^)#]+)/g)) {
        expect(existsSync(path.join(REPOSITORY, path.dirname(page), target)), `${target} in ${page}`).to.equal(true);
      }
    }
  });
});
