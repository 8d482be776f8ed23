import { utimesSync } from 'node:fs';
import { expect } from 'chai';
import { indexOf, modulesOf, probed, probing } from './indexing-support.js';

const config = (settings) => ({ 'tsconfig.json': JSON.stringify(settings) });
const empty = (...names) => Object.fromEntries(names.map((name) => [name, 'export {};']));
const pathsOf = async (files) => Object.keys(await modulesOf(files));
const outputsOf = async (files) =>
  Object.fromEntries(
    Object.entries(await modulesOf(files)).map(([name, { outputs = {} }]) => [name, Object.keys(outputs)]),
  );

describe('indexing: the files of a project', () => {
  it('lists every kind of TypeScript module in order, and nothing installed, hidden or generated', async () => {
    const files = empty('z.ts', 'z.d.ts', 'b/c.mts', 'a.cts', 'B.tsx', 'e.d.ts', 'f.js', '.cache/g.ts');
    const paths = await pathsOf({ ...files, ...empty('node_modules/p/index.ts') });
    expect(paths).to.deep.equal(['B.tsx', 'a.cts', 'b/c.mts', 'e.d.ts', 'z.ts']);
  });

  it('reads a tsconfig.json with a byte-order mark, comments, trailing commas and a base', async () => {
    const paths = await pathsOf({
      'tsconfig.json': '\uFEFF// ours\r\n{ "extends": "./config/base", /* too */ "files": ["one.ts",], }',
      'config/base.json': '{ "include": ["../src/**/*", "../[id]/*.ts"], "exclude": ["../**/*.spec.ts"] }',
      ...empty('one.ts', 'two.ts', 'src/a.ts', 'src/a.spec.ts', '[id]/b.ts'),
    });
    expect(paths).to.deep.equal(['[id]/b.ts', 'one.ts', 'src/a.ts']);
  });

  it('adds the modules that included ones import, but none from node_modules', async () => {
    const paths = await pathsOf({
      ...config({ files: ['a.ts'], compilerOptions: { paths: { '@/*': ['./lib/*'], p: ['./node_modules/p'] } } }),
      'a.ts': "import './b.js'; import '@/c'; import 'p'; import './node_modules/p'; () => import('./d.js');",
      ...empty('b.ts', 'lib/c.ts', 'd.ts', 'unused.ts', 'node_modules/p/index.d.ts'),
    });
    expect(paths).to.deep.equal(['a.ts', 'b.ts', 'd.ts', 'lib/c.ts']);
  });

  it('follows references, and gives each project its own output folder', async () => {
    const files = {
      ...config({ files: [], references: [{ path: './app' }] }),
      'app/tsconfig.json': '{ "compilerOptions": { "outDir": "out" }, "references": [{ "path": "../core/b.json" }] }',
      'core/b.json': '{ "compilerOptions": { "outDir": "out", "composite": true }, "references": [{ "path": ".." }] }',
      'app/a.ts': "import '../core/out/src/b.js';",
      ...empty('core/src/b.ts', 'core/out/src/b.d.ts'),
    };
    expect(await outputsOf(files)).to.deep.equal({
      'app/a.ts': ['app/out/a.js'],
      'core/src/b.ts': ['core/out/src/b.js'],
    });
  });

  for (const [what, files, code, message] of [
    ['lists a missing file', config({ files: ['b.ts'] }), 'no-such-resource', 'b.ts'],
    ['extends a missing file', config({ extends: './base.json' }), 'no-such-resource', 'base.json'],
    ['references a missing project', config({ references: [{ path: 'gone' }] }), 'no-such-resource', 'gone'],
    ['is no JSON', { 'tsconfig.json': '{ "include": ["src" }' }, 'bad-option', 'malformed'],
    ['is no object', config([]), 'bad-option', 'must be an object'],
    ['has a setting of the wrong shape', config({ include: 'src' }), 'bad-option', "'include' requires"],
    ['extends itself', config({ extends: './tsconfig.json' }), 'bad-option', 'Circularity'],
    ['extends a malformed file', { ...config({ extends: './b.json' }), 'b.json': '{ oops' }, 'bad-option', 'b.json'],
  ]) {
    it(`refuses a tsconfig.json that ${what}`, async () => {
      const { findings } = await indexOf({ ...empty('a.ts'), ...files });
      expect(findings.map((finding) => finding.code)).to.deep.equal([code]);
      expect(findings[0].message).to.include(message);
    });
  }
});

describe('indexing: a project that does not compile', () => {
  it('reports each module that does not parse at its line, and indexes the others', async () => {
    const { index, findings } = await indexOf({
      'a.ts': 'export @d class A {}\r\n\r\nclass {{',
      'b.ts': '\nconst b = 1 2;',
      'c.ts': 'export class C { port: number = "wrong" }',
    });
    expect(findings.map(({ code, file, line }) => `${code} ${file.slice(-4)}:${line}`)).to.deep.equal([
      'typescript-syntax a.ts:3',
      'typescript-syntax b.ts:2',
    ]);
    expect(index.modules).to.have.all.keys('c.ts');
    expect(index.modules['c.ts'].declarations.C.fields.port.type).to.equal('number');
  });

  it('says which types it could not find', async () => {
    const { warnings } = await indexOf({ 'a.ts': "import { Port } from './gone.js';\nexport class A { port?: Port }" });
    expect(warnings.map(({ line }) => line)).to.deep.equal([2]);
    expect(warnings[0].message).to.include("'Port'");
  });
});

describe('indexing: outputs', () => {
  it('expects them beside their sources without outDir, even with noEmit', async () => {
    const files = { ...config({ compilerOptions: { noEmit: true } }), ...empty('a.mts', 'b.cts', 'c.tsx', 'd.d.ts') };
    expect(await outputsOf(files)).to.deep.equal({
      'a.mts': ['a.mjs'],
      'b.cts': ['b.cjs'],
      'c.tsx': ['c.js'],
      'd.d.ts': [],
    });
  });

  it('lists where TypeScript 5 and where later ones write, unless rootDir settles it', async () => {
    const files = empty('src/a.ts', 'types/b.d.ts');
    const outputs = async (compilerOptions) =>
      (await outputsOf({ ...config({ compilerOptions }), ...files }))['src/a.ts'];
    expect(await outputs({ outDir: 'dist' })).to.deep.equal(['dist/a.js', 'dist/src/a.js']);
    expect(await outputs({ outDir: 'dist', rootDir: 'src' })).to.deep.equal(['dist/a.js']);
    expect(await outputs({ outDir: 'dist', rootDir: '.' })).to.deep.equal(['dist/src/a.js']);
  });

  it('counts what is only imported towards the common folder', async () => {
    const outputs = await outputsOf({
      ...config({ include: ['src/app'], compilerOptions: { outDir: 'dist' } }),
      'src/app/a.ts': "import data from '../data.json';",
      'src/data.json': '{}',
    });
    expect(outputs).to.deep.equal({ 'src/app/a.ts': ['dist/app/a.js', 'dist/src/app/a.js'] });
  });

  it('hashes an output only if it is not older than its source', async () => {
    const modules = await modulesOf(empty('a.ts', 'a.js', 'b.ts', 'b.js', 'c.ts'), (at) =>
      utimesSync(at('b.js'), 1, 1),
    );
    expect(Object.values(modules).map(({ outputs }) => outputs)).to.deep.equal([
      { 'a.js': modules['a.ts'].hash },
      { 'b.js': null },
      { 'c.js': null },
    ]);
  });
});

describe('indexing: specifiers', () => {
  const declaring = (...names) => Object.fromEntries(names.map((name) => [name, 'export interface X {}']));
  const targetsOf = async (specifiers, files) => {
    const text = probing(specifiers.map((specifier) => `import('${specifier}').X`));
    return probed(await modulesOf({ 'a.ts': text, ...files })).map((type) => type.module ?? type.package);
  };

  it('finds a source by the name of its output, without an extension and by its folder', async () => {
    const sources = ['b.ts', 'c.mts', 'd.tsx', 'e.service.ts', 'f/index.ts', 'b/index.ts', 'g.d.ts', 'h.ts'];
    const specifiers = ['./b.js', './c.mjs', './d.js', './e.service', './f', './b/', './g.js', './h.ts'];
    expect(await targetsOf(specifiers, declaring(...sources))).to.deep.equal(sources);
  });

  it('applies paths, baseUrl and rootDirs, and takes the rest for packages', async () => {
    const compilerOptions = { baseUrl: 'src', paths: { '@/*': ['gone/*', 'lib/*'] }, rootDirs: ['.', 'generated'] };
    const files = { ...config({ compilerOptions }), ...declaring('src/lib/b.ts', 'src/c.ts', 'generated/d.ts') };
    const targets = await targetsOf(['@/b.js', 'c', './d.js', 'pg/lib', 'events', 'node:fs'], files);
    expect(targets).to.deep.equal(['src/lib/b.ts', 'src/c.ts', 'generated/d.ts', 'pg/lib', 'node:events', 'node:fs']);
  });

  it('follows the imports of package.json, from outDir back to the source', async () => {
    const imports = {
      '#*': './src/*.js',
      '#built/*.js': { browser: './src/b.js', types: './dist/src/*.d.ts' },
      '#c': './dist/src/c.js',
      '#db': 'pg',
    };
    const targets = await targetsOf(['#b', '#built/c.js', '#c', '#db'], {
      ...config({ compilerOptions: { outDir: 'dist' } }),
      'package.json': JSON.stringify({ imports }),
      'node_modules/pg/package.json': '{ "name": "pg", "version": "1.0.0" }',
      ...declaring('src/b.ts', 'src/c.ts', 'dist/src/c.d.ts', 'node_modules/pg/index.d.ts'),
    });
    expect(targets).to.deep.equal(['src/b.ts', 'src/c.ts', 'src/c.ts', 'pg']);
  });
});
