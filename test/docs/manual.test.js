import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { REPOSITORY } from '../support/fixtures.js';
import { PAGES, read } from './pages.js';

const matches = (text, pattern) => Array.from(text.matchAll(pattern), (match) => match[1]);

describe('the manual', () => {
  it('explains every error code, and no other', () => {
    const codes = matches(read('lib/core/errors/problem.ts'), /^ {2}\| '([\w-]+)'/gm);
    expect(matches(read('docs/errors.md').split('## Codes')[1], /^\| `([\w-]+)`/gm)).to.have.members(codes);
  });

  it('links to each page from the README', () => {
    const topics = PAGES.filter((page) => page.startsWith('docs/'));
    expect(matches(read('README.md'), /\]\((docs\/[\w-]+\.md)\)/g)).to.include.members(topics);
  });

  it('links only to files and headings that exist', () => {
    const anchorOf = (heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-');
    for (const page of [...PAGES, 'CONTRIBUTING.md', 'samples/README.md', 'samples/order-service/README.md']) {
      for (const link of matches(read(page), /\]\((?!https?:)([^)]+)\)/g)) {
        const [target, anchor] = link.split('#');
        const file = target === '' ? page : path.join(path.dirname(page), target);
        expect(existsSync(path.join(REPOSITORY, file)), `${link} in ${page}`).to.equal(true);
        if (anchor) expect(matches(read(file), /^#+ (.*)/gm).map(anchorOf), `${link} in ${page}`).to.include(anchor);
      }
    }
  });
});
