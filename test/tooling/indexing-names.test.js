import { expect } from 'chai';
import { declarationsOf, modulesOf, typesOf } from './indexing-support.js';

const own = (name, module = 'b.ts') => ({ name, module });

describe('indexing: tracing names', () => {
  it('follows every form of import', async () => {
    const types = await typesOf(
      ['X', 'Renamed', 'Main', 'all.X', 'Short', "import('./b.js').X", 'Assigned', 'Too', 'Assigned.Options'],
      `import Main, { X } from './b.js'; import type { X as Renamed } from './b.js'; import * as all from './b.js';
       import Short = all.X; import Assigned = require('./c.cjs'); import Too from './c.cjs';`,
      {
        'b.ts': 'export interface X {} class Y {} export default Y;',
        'c.cts': 'class C {} namespace C { export interface Options {} } export = C;',
      },
    );
    const [X, C] = [own('X'), own('C', 'c.cts')];
    expect(types).to.deep.equal([X, X, own('Y'), X, X, X, C, C, own('C.Options', 'c.cts')]);
  });

  it('follows barrels through renames, namespaces and cycles', async () => {
    const types = await typesOf(
      ['i.X', 'i.Y', 'i.ns.X', 'i.Nameless', 'i.Lost', 'i.default'],
      "import * as i from './i';",
      {
        'i.ts': "export * from './j';",
        'j.ts':
          "export * from './i'; export * from './b'; export * as ns from './b'; export { X as Y, default as Nameless } from './b';",
        'b.ts': 'export interface X {} export default class {}',
      },
    );
    expect(types).to.deep.equal([
      own('X'),
      own('X'),
      own('X'),
      own('default'),
      { text: 'i.Lost' },
      { text: 'i.default' },
    ]);
  });

  it('follows a chain of 300 barrels', async () => {
    const barrels = Array.from({ length: 300 }, (_, n) => [`i${n}.ts`, `export * from './i${n + 1}';`]);
    const files = { ...Object.fromEntries(barrels), 'i300.ts': 'export class X {}' };
    expect(await typesOf(["import('./i0').X"], '', files)).to.deep.equal([own('X', 'i300.ts')]);
  });

  it('names what comes from a package as the package exports it', async () => {
    const types = await typesOf(
      ['pg', 'pg.Pool', 'all.Pool', 'Renamed', 'Passed'],
      "import pg, { Pool as Renamed } from 'pg'; import * as all from 'pg'; import { Passed } from './b';",
      { 'b.ts': "export { Pool as Passed } from 'pg';" },
    );
    expect(types).to.deep.equal([
      { name: 'default', package: 'pg' },
      ...Array(4).fill({ name: 'Pool', package: 'pg' }),
    ]);
  });

  it('credits a package behind `export *` only if nothing else can have the name', async () => {
    const types = await typesOf(["import('./i').X", "import('./i').Pool", "import('./j').Pool"], '', {
      'i.ts': "export * from 'pg'; export * from './b';",
      'j.ts': "export * from './i'; export * from 'mysql';",
      'b.ts': 'export class X {}',
    });
    expect(types).to.deep.equal([own('X'), { name: 'Pool', package: 'pg' }, { text: "import('./j').Pool" }]);
  });

  it('takes a name that is no type of the module for global', async () => {
    const types = await typesOf(['Date', 'NodeJS.Timeout', 'globalThis.URL', 'toString'], 'const Date = 1;');
    expect(types.map(({ name, ...rest }) => [name, rest])).to.deep.equal(
      ['Date', 'NodeJS.Timeout', 'URL', 'toString'].map((name) => [name, {}]),
    );
  });

  it('looks a name up from the innermost namespace outwards', async () => {
    const declarations = await declarationsOf(`interface X {} interface Y {}
      export namespace A.B { interface X {} export class C implements X, Y, B.D {} export interface D {} class E {} }`);
    expect(declarations['A.B.C']).to.deep.equal({
      kind: 'class',
      exportedAs: 'A.B.C',
      implements: ['A.B.X', 'Y', 'A.B.D'].map((name) => own(name, 'a.ts')),
    });
    expect(declarations['A.B.E']).to.deep.equal({ kind: 'class' });
  });

  it('knows that a declaration file exports what it does not mark', async () => {
    const files = { 'b.d.ts': 'interface X {} declare namespace N { export { X } } export const x: X;' };
    expect(await typesOf(["import('./b').X", "import('./b').N.X"], '', files)).to.deep.equal(
      Array(2).fill(own('X', 'b.d.ts')),
    );
  });

  it('keeps as text a name that leads nowhere or in a circle', async () => {
    const preamble = "import { X } from './gone'; import { Y } from './b.js'; import Z = Z.Z; enum E { A }";
    const names = ['X', 'Y', 'Z', 'E.A'];
    expect(await typesOf(names, preamble, { 'b.js': '' })).to.deep.equal(names.map((text) => ({ text })));
  });

  it('sees through a constant that only renames a class', async () => {
    const { A, B } = await declarationsOf(`import pg from 'pg'; const { Pool } = pg; const Made = mixin(Pool);
      class A extends Pool {} class B extends Made {}`);
    expect([A.extends, B.extends]).to.deep.equal([{ name: 'Pool', package: 'pg' }, { text: 'Made' }]);
  });
});

describe('indexing: what a scan needs to know', () => {
  const bases = {
    'bases.ts': '@d export class Marked {} export class Unmarked {}',
    'middle.ts': "import { Marked } from './bases'; export class Middle extends Marked {}",
  };

  for (const [expected, what, text] of [
    ['annotated', 'a decorated member', 'class A { @d x }'],
    ['annotated', 'a decorated parameter', 'class A { constructor(@d private x = 1) {} }'],
    ['annotated', 'a decorated class in a function', 'export const f = () => { @d class A {} };'],
    ['annotated', 'a class and values from beanwire', "import { x } from 'beanwire/more'; class A {}"],
    ['annotated', 'a call of annotate', 'wire.annotate(A);'],
    ['annotated', 'a call of annotate by another name', "import { annotate as mark } from 'beanwire'; mark(A);"],
    ['annotated', 'an annotated ancestor', "import { Middle } from './middle'; export class A extends Middle {}"],
    ['annotated', 'a superclass from a package', "import { B } from 'b'; export class A extends B {}"],
    ['annotated', 'a mixin', 'export class A extends mixin(Object) {}'],
    ['plain', 'a class and types from beanwire', "import { type X } from 'beanwire'; export class A {}"],
    ['plain', 'an unmarked superclass', "import { Unmarked } from './bases'; export class A extends Unmarked {}"],
    [
      'plain',
      'built-in superclasses',
      "import E from 'events'; export class A extends E {} export class B extends Error {}",
    ],
    ['plain', 'classes that extend each other', 'export class A extends B {} class B extends A {}'],
    [undefined, 'no exported class', "import { B } from 'b'; class A extends B {} export type { A };"],
    [undefined, 'values from beanwire but no class', "import { token } from 'beanwire'; export const T = token('T');"],
  ]) {
    it(`calls a module with ${what} ${expected ?? 'neither plain nor annotated'}`, async () => {
      expect((await modulesOf({ 'a.ts': text, ...bases }))['a.ts'].classes).to.equal(expected);
    });
  }

  it('lists the modules whose values a module passes on', async () => {
    const sources = Array.from('bcdefghij').map((name) => [`${name}.ts`, 'export class X {} export interface I {}']);
    const modules = await modulesOf({
      'a.ts': `export * from './b'; export { X } from './c'; export * as d from './d'; export { Pool } from 'pg';
        import { X as E } from './e'; export default E;
        export type * from './f'; export { type X as G } from './g'; import type { X as H } from './h'; export { H };
        export { I } from './i'; import { X as J } from './j'; export const j = new J(), size = J.size;`,
      ...Object.fromEntries(sources),
    });
    expect(modules['a.ts'].passesOn).to.deep.equal(['b.ts', 'c.ts', 'd.ts', 'e.ts', 'pg']);
  });
});
