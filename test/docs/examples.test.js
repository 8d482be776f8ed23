import { expect } from 'chai';
import { applicationWith, link, REPOSITORY } from '../support/fixtures.js';
import { node, outputOf } from '../support/processes.js';
import { compile } from '../support/typescript.js';
import { CONTAINER } from './container-examples.js';
import { FEATURES } from './feature-examples.js';
import { BLOCKS, used } from './pages.js';

const EXAMPLES = Object.entries({ ...CONTAINER, ...FEATURES });
const MODULES = ['', '/aop', '/task', '/tx', '/web', '/boot', '/testing'].map((subpath) => `beanwire${subpath}`);
const PACKAGES = [
  'express',
  'fastify',
  'pg',
  'drizzle-orm',
  'kysely',
  'knex',
  '@electric-sql',
  '@types/express',
  '@types/pg',
  '@types/node',
];

/** The manual leaves out most imports. This adds those of beanwire's values that a module names, and does not have. */
async function withImports(code) {
  const own = new Set([
    ...Array.from(code.matchAll(/\b(?:class|const|function) (\w+)/g), ([, name]) => name),
    ...(code.match(/^\s*import \{[^}]*\}/gm) ?? []).flatMap((line) => line.match(/\w+/g)),
  ]);
  const lines = [];
  for (const module of MODULES) {
    const names = Object.keys(await import(module)).filter(
      (name) => !own.has(name) && new RegExp(`\\b${name}\\b`).test(code),
    );
    for (const name of names) own.add(name);
    if (names.length > 0) lines.push(`import { ${names.join(', ')} } from '${module}';`);
  }
  return [...lines, code, 'export {};'].join('\n');
}

describe("the manual's examples", function () {
  this.timeout(300_000);
  let at;

  before('compile', async () => {
    const files = {};
    for (const [index, [, example]] of EXAMPLES.entries()) {
      for (const [name, text] of Object.entries(example.files))
        files[`${index}/${name}`] = /\.[jt]s$/.test(name) ? await withImports(text) : text;
    }
    at = applicationWith(files);
    for (const name of PACKAGES) link(`${REPOSITORY}/node_modules/${name}`, at(`node_modules/${name}`));
    await compile(at, { lib: ['es2023', 'esnext.disposable'] });
  });

  it('are all tried here', () => {
    expect([...used]).to.have.members([...BLOCKS.keys()]);
  });

  for (const [index, [title, example]] of EXAMPLES.entries()) {
    const { main = 'main.js', prints } = example;
    it(`run: ${title}`, async () => {
      const folder = (name = '') => at(`${index}/${name}`);
      await example.prepare?.(folder);
      const output = (await outputOf(node([main], { cwd: folder() }))).trimEnd();
      if (prints instanceof RegExp) expect(output).to.match(prints);
      else expect(output).to.equal(prints);
    });
  }
});
