import { cpSync, existsSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { beans, folderWith, REPOSITORY } from './support/fixtures.js';
import { npm, tarball } from './support/packed.js';
import { node, outputOf, run } from './support/processes.js';
import { copyOf } from './support/samples.js';

const APPLICATION = {
  'package.json': '{ "private": true }',
  'greeter.cjs': 'exports.Greeter = class { times = 1; greet() { return "hello ".repeat(this.times); } };',
  'beans.xml': beans('<bean id="greeter" class="./greeter.cjs#Greeter" p:times="2"/>'),
  'main.mjs': `import { loadContext } from 'beanwire';
    console.log((await loadContext('beans.xml', { validation: process.argv[2] })).getBean('greeter').greet());`,
  'main.cjs': `require('beanwire').loadContext('beans.xml').then((context) => console.log(context.getBean('greeter').greet()));`,
  'typed.mts': `import { loadContext, token } from 'beanwire';
    export const size: number = (await loadContext('beans.xml')).getBean(token<{ size: number }>('Sized')).size;`,
};

async function installed(specifier) {
  const at = folderWith(APPLICATION);
  await npm(['install', specifier], at());
  return at;
}

async function expectToRun(at) {
  for (const main of ['main.mjs', 'main.cjs'])
    expect(await outputOf(node([main], { cwd: at() }))).to.equal('hello hello \n');
}

describe('the package, from npm pack', () => {
  let at;
  before(async () => (at = await installed(await tarball())));

  it('runs by import and by require', () => expectToRun(at));

  it('has its schemas, and validates against them', async () => {
    expect(existsSync(at('node_modules/beanwire/schemas/beans.xsd'))).to.equal(true);
    expect(await outputOf(node(['main.mjs', 'xsd'], { cwd: at() }))).to.equal('hello hello \n');
  });

  it("says what to install for validation: 'xerces'", async () => {
    expect((await node(['main.mjs', 'xerces'], { cwd: at() })).stderr).to.include('npm install xsd-schema-validator');
  });

  it('has declarations that compile under strict', async () => {
    const tsc = path.join(REPOSITORY, 'node_modules/typescript/bin/tsc');
    const types = ['--types', 'node', '--typeRoots', path.join(REPOSITORY, 'node_modules/@types')];
    const args = [tsc, '--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022', ...types, 'typed.mts'];
    expect(await node(args, { cwd: at() })).to.include({ code: 0, stdout: '' });
  });

  it('runs the custom namespace sample, with that packed too', async () => {
    const sample = copyOf('custom-namespace');
    await npm(['install', '--install-links', await tarball()], sample());
    expect(await outputOf(node(['main.js'], { cwd: sample() }))).to.include('{ USD: 1.08 }');
  });
});

describe('the package, from a git URL', () => {
  it('builds itself, and runs by import and by require', async () => {
    const repository = folderWith({});
    const git = (args, cwd = repository()) =>
      outputOf(run('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.org', ...args], { cwd }));
    const files = (await git(['ls-files', '-z', '--cached', '--others', '--exclude-standard'], REPOSITORY)).split('\0');
    for (const file of files.filter((name) => name && existsSync(path.join(REPOSITORY, name))))
      cpSync(path.join(REPOSITORY, file), repository(file));
    for (const args of [['init'], ['add', '.'], ['commit', '--message', 'The working tree']]) await git(args);
    await expectToRun(await installed(`git+${pathToFileURL(repository()).href}`));
  });
});
