import { expect } from 'chai';
import { probed, probing, sharedProject } from './indexing-support.js';

const add = sharedProject({
  'node_modules/typed/package.json': '{ "name": "typed", "version": "1.0.0", "types": "index.d.ts" }',
  'node_modules/typed/index.d.ts': "export { Inner as Pool } from './inner';",
  'node_modules/typed/inner.d.ts': 'export class Inner { size: number }',
});
const own = (name, module = 'b.ts') => ({ name, module });

/** A test of how each type is recorded, when it is written in `a.ts` after the preamble. */
function itTraces(what, { preamble, files, types }) {
  const modules = add({ 'a.ts': probing(Object.keys(types), preamble), ...files });
  it(what, async () => expect(probed(await modules())).to.deep.equal(Object.values(types)));
}

describe('indexing: tracing names', () => {
  const [X, C] = [own('X'), own('C', 'c.cts')];
  itTraces('follows every form of import', {
    preamble: `import Main, { X } from './b.js'; import type { X as Renamed } from './b.js'; import * as all from './b.js';
       import Short = all.X; import Assigned = require('./c.cjs'); import Too from './c.cjs';`,
    files: {
      'b.ts': 'export interface X {} class Y {} export default Y;',
      'c.cts': 'class C {} namespace C { export interface Options {} } export = C;',
    },
    types: {
      ...{ X, Renamed: X, Main: own('Y'), 'all.X': X, Short: X, "import('./b.js').X": X },
      ...{ Assigned: C, Too: C, 'Assigned.Options': own('C.Options', 'c.cts') },
    },
  });

  itTraces('follows barrels through renames, namespaces and cycles', {
    preamble: "import * as i from './i';",
    files: {
      'i.ts': "export * from './j';",
      'j.ts': `export * from './i'; export * from './b'; export * as ns from './b';
        export { X as Y, default as Nameless } from './b';`,
      'b.ts': 'export interface X {} export default class {}',
    },
    types: { 'i.X': X, 'i.Y': X, 'i.ns.X': X, 'i.Nameless': own('default'), 'i.Lost': { text: 'i.Lost' } },
  });

  const barrels = Array.from({ length: 300 }, (_, n) => [`i${n}.ts`, `export * from './i${n + 1}';`]);
  itTraces('follows a chain of 300 barrels', {
    files: { ...Object.fromEntries(barrels), 'i300.ts': 'export class X {}' },
    types: { "import('./i0').X": own('X', 'i300.ts') },
  });

  for (const name of ['typed', 'absent']) {
    const Pool = { name: 'Pool', package: name };
    itTraces(`names what comes from a package as that exports it, if it is ${name}`, {
      preamble: `import { Pool as Renamed } from '${name}'; import * as all from '${name}'; import { Passed } from './b';`,
      files: { 'b.ts': `export { Pool as Passed } from '${name}';` },
      types: { 'all.Pool': Pool, Renamed: Pool, Passed: Pool },
    });
  }

  itTraces('takes a name that is no type of the module for global', {
    preamble: 'const Date = 1;',
    types: { Date: { name: 'Date', is: 'object' }, 'globalThis.RegExp': { name: 'RegExp', is: 'object' } },
  });

  itTraces('keeps as text a name that leads nowhere or in a circle', {
    preamble: "import { X } from './gone'; import Z = Z.Z;",
    types: { X: { text: 'X' }, Z: { text: 'Z' } },
  });

  const nested = add({
    'a.ts': `interface X {} interface Y {}
      export namespace A.B { interface X {} export class C implements X, Y, B.D {} export interface D {} class E {} }`,
  });
  it('names what a namespace has after the namespace', async () => {
    const { declarations } = (await nested())['a.ts'];
    expect(declarations['A.B.C']).to.deep.equal({
      kind: 'class',
      exportedAs: 'A.B.C',
      implements: ['A.B.X', 'Y', 'A.B.D'].map((name) => own(name, 'a.ts')),
    });
    expect(declarations['A.B.E']).to.deep.equal({ kind: 'class' });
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
    [undefined, 'no exported class', "import { B } from 'b'; class A extends B {} export interface I {}"],
    [undefined, 'values from beanwire but no class', "import { token } from 'beanwire'; export const T = token('T');"],
  ]) {
    const modules = add({ 'a.ts': text, ...bases });
    it(`calls a module with ${what} ${expected ?? 'neither plain nor annotated'}`, async () => {
      expect((await modules())['a.ts'].classes).to.equal(expected);
    });
  }

  const sources = Array.from('bcdefghij').map((name) => [`${name}.ts`, 'export class X {} export interface I {}']);
  const barrel = add({
    'a.ts': `export * from './b'; export { X } from './c'; export * as d from './d'; export { Pool } from 'absent';
      import { X as E } from './e'; export default E;
      export type * from './f'; export { type X as G } from './g';
      export { I } from './i'; import { X as J } from './j'; export const j = new J(), size = J.size;`,
    ...Object.fromEntries(sources),
  });
  it('lists the modules whose values a module passes on', async () => {
    expect((await barrel())['a.ts'].passesOn).to.deep.equal(['absent', 'b.ts', 'c.ts', 'd.ts', 'e.ts']);
  });
});
