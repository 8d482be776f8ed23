import { expect } from 'chai';
import { declarationsOf, indexOf, modulesOf } from './indexing-support.js';

describe('indexing: syntax', () => {
  for (const [what, text, file = 'a.ts'] of [
    ['a decorator after export', 'export @d class A { @d accessor x = 1; @d ["y"] = 2 }'],
    ['a decorator before export', '@d() export class A { constructor(@e() private x: string) {} }'],
    ['decorators that only the older dialect has', 'class A { @a().b() x; @a!.b y }'],
    ['a decorated abstract default export', 'export default @d abstract class A { abstract m(): void }'],
    ['satisfies, using and const parameters', 'await using r = f() satisfies R; class A<const T, in out U> {}'],
    ['import attributes', "import j from './j.json' with { type: 'json' }; import k from 'k' assert {}; class A {}"],
    ['deferred imports', "import defer * as b from 'b'; import.defer('c'); class A {}"],
    ['angle-bracket casts', 'const x = <string>y, f = <T>(t: T) => t; class A {}'],
    ['JSX', 'class A { view = <p a="b">{1}</p> }', 'a.tsx'],
    ['ambient declarations', "export const x: 1; export class A { m(): void } declare module 'b';", 'a.d.ts'],
    ['CommonJS forms', "import b = require('b'); class A {} export = A;", 'a.cts'],
    ['a hashbang', '#!/usr/bin/env node\nclass A {}'],
    ['faults of meaning', 'export { nowhere }; let a; let a; class A { override m() {} abstract n(): void }'],
  ]) {
    it(`reads ${what}`, async () => {
      expect((await modulesOf({ [file]: text }))[file].declarations.A.kind).to.equal('class');
    });
  }

  it('leaves out a rest parameter that has a decorator', async () => {
    const { A } = await declarationsOf('class A { constructor(@d() a, @d("x") ...rest: string[]) {} }');
    expect(A.parameters).to.deep.equal([{ name: 'a' }]);
  });

  it('gives the same index whatever the line ends and byte-order mark', async () => {
    const text = 'export type A = (\n  a: string,\n) => void;\n';
    const converted = `\uFEFF${text.replaceAll('\n', '\r\n')}`;
    expect(await modulesOf({ 'a.ts': converted })).to.deep.equal(await modulesOf({ 'a.ts': text }));
  });

  it('reports each module that does not parse at its line, and indexes the others', async () => {
    const { index, findings } = await indexOf({
      'a.ts': 'export @d class A {}\r\n\r\nclass {{',
      'b.ts': '\nconst b = 1 2;',
      'c.ts': "import { A } from './a.js'; type C = A;",
    });
    expect(findings.map(({ code, file, line }) => `${code} ${file.slice(-4)}:${line}`)).to.deep.equal([
      'typescript-syntax a.ts:3',
      'typescript-syntax b.ts:2',
    ]);
    expect(index.modules).to.have.all.keys('c.ts');
    expect(index.modules['c.ts'].declarations.C.type).to.deep.equal({ text: 'A' });
  });
});
