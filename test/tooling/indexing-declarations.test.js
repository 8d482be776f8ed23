import { expect } from 'chai';
import { probed, probing, sharedProject } from './indexing-support.js';

const add = sharedProject();
const own = (name, ...types) => ({ name, module: 'a.ts', ...(types.length > 0 && { arguments: types }) });
const T = { parameter: 'T' };

/** A test of what a module of this text declares. */
function itRecords(what, text, check, file = 'a.ts') {
  const modules = add({ [file]: text });
  it(`records ${what}`, async () => check((await modules())[file].declarations));
}

describe('indexing: types', () => {
  const preamble = `type Alias = string; const size = 1; enum Level { Low, High = 'h' }
    interface Options { port: number; tls?: boolean } declare function make(options: Options): bigint;`;
  for (const [written, recorded] of [
    ['void | null | bigint', { anyOf: ['null', 'bigint', 'undefined'] }],
    ['readonly Alias[]', { name: 'ReadonlyArray', arguments: ['string'], is: 'object' }],
    [
      '{ a?: number; [key: string]: number | undefined }',
      {
        object: true,
        fields: { a: { type: 'number', optional: true } },
        values: { anyOf: ['undefined', 'number'] },
        open: true,
      },
    ],
    ['[string, number, ...boolean[]]', { tuple: ['string', 'number'], rest: 'boolean' }],
    ['typeof size', { literal: 1 }],
    ["Options['port']", 'number'],
    ["Exclude<keyof Options, 'tls'>", { literal: 'port' }],
    ['Alias extends string ? boolean : never', 'boolean'],
    ['Parameters<typeof make>[0]', own('Options')],
    ['ReturnType<typeof make>', 'bigint'],
    ['`${number}px`', 'string'],
    [
      'Level',
      {
        anyOf: [
          { literal: 0, member: 'Low' },
          { literal: 'h', member: 'High' },
        ],
      },
    ],
  ]) {
    const modules = add({ 'a.ts': probing([written], preamble) });
    it(`records ${written}`, async () => {
      expect(probed(await modules())).to.deep.equal([recorded]);
    });
  }

  itRecords(
    'what a mapped type comes to, once a class takes it',
    'interface Options { port: number; tls: boolean } export class A { constructor(o: Partial<Omit<Options, "tls">>) {} }',
    (declarations) => {
      expect(declarations[declarations.A.parameters[0].type.name]).to.deep.equal({
        kind: 'interface',
        fields: { port: { type: 'number', optional: true } },
        computed: true,
      });
    },
  );

  const variants = Array.from({ length: 12 }, (_, n) => `{ kind: ${n}; left: Tree; right: Tree[] }`);
  itRecords(
    'each variant of a recursive union once',
    `type Tree = { at: number } & (${variants.join(' | ')}); export class A { constructor(tree: Tree) {} }`,
    (declarations) => {
      expect(declarations.A.parameters[0].type.anyOf).to.have.length(12);
      expect(JSON.stringify(declarations).length).to.be.below(100_000);
    },
  );
});

describe('indexing: declarations', () => {
  itRecords(
    'the heritage of a class, with type arguments',
    'class B<T> {} interface I<T> {} export class A<T = string> extends B<T> implements I<T[]> {}',
    ({ A }) => {
      expect(A).to.deep.include({
        exportedAs: 'A',
        typeParameters: [{ name: 'T', default: 'string' }],
        extends: own('B', T),
        implements: [own('I', { name: 'Array', arguments: [T], is: 'object' })],
      });
    },
  );

  itRecords(
    "a constructor's overloads beside its implementation, and the fields that its parameters make",
    `class A {
      constructor(a: string);
      constructor(private readonly a: string | number, { b }: any = {}, public c = new A(''), ...rest: boolean[]) {} }`,
    ({ A }) => {
      expect(A.overloads).to.deep.equal([{ parameters: [{ name: 'a', type: 'string' }] }]);
      expect(A.parameters.map(({ name }) => name)).to.deep.equal(['a', undefined, 'c']);
      expect(A.rest).to.equal('boolean');
      expect(A.fields).to.deep.equal({
        a: { type: { anyOf: ['string', 'number'] }, hidden: true, readonly: true },
        c: { type: own('A'), inferred: true },
      });
    },
  );

  itRecords(
    'a constructor without parameters, as against none',
    'class A { constructor() {} } class B {}',
    ({ A, B }) => expect([A.parameters, B.parameters]).to.deep.equal([[], undefined]),
  );

  itRecords(
    'fields and accessors, with the types that are inferred for them',
    `class A {
      a = 1; #b?: string; protected accessor c = new Map<string, A>(); 'd-e' = {} as A; f = null; static s: string;
      get g(): string {} set g(value: number) {} get h(): string {} }`,
    ({ A }) => {
      expect(A.fields).to.deep.equal({
        a: { type: 'number', inferred: true },
        '#b': { type: 'string', optional: true, hidden: true },
        c: { type: { name: 'Map', arguments: ['string', own('A')], is: 'object' }, hidden: true, inferred: true },
        'd-e': { type: own('A') },
        f: {},
        g: { type: 'number' },
        h: { type: 'string', readonly: true },
      });
    },
  );

  itRecords(
    'methods, whose own type parameters stand for their constraints',
    `abstract class A<T> {
      a(this: A<T>, x: T): void {} b<U extends number>(x: U) {} protected abstract c?(): T; static of(x: number): A<1> {} }`,
    ({ A }) => {
      expect(A.methods).to.deep.equal({
        a: { parameters: [{ name: 'x', type: T }], returns: 'undefined' },
        b: { parameters: [{ name: 'x', type: 'number' }] },
        c: { overloads: [{ parameters: [], returns: T }], optional: true, hidden: true, abstract: true },
      });
      expect(A.staticMethods.of.returns).to.deep.equal(own('A', { literal: 1 }));
    },
  );

  itRecords(
    'the inferred result of a method that may make a bean',
    'class B {} class A { @Bean() made() { const b = new B(); return b; } other() { return new B(); } }',
    ({ A }) => expect([A.methods.made.returns, A.methods.other.returns]).to.deep.equal([own('B'), undefined]),
  );

  itRecords(
    'functions only if they are exported',
    `export function a(): string {} export const b = () => 1; function c() {} export { c as renamed };
     function d() {} export default () => {}; export const e = 1;`,
    (declarations) => {
      expect(declarations).to.have.all.keys('a', 'b', 'renamed', 'default');
      expect(declarations.a).to.deep.equal({ kind: 'function', parameters: [], returns: 'string' });
    },
  );

  itRecords(
    'a constant that is given a class as that class',
    'const A = class Inner { next?: Inner }; export { A as B };',
    ({ A }) => expect(A).to.deep.include({ exportedAs: 'B', fields: { next: { type: own('A'), optional: true } } }),
  );

  itRecords(
    'interfaces that merge with each other and into a class',
    `interface I { a: string } interface I { b(): void; (): void } interface A { c: number } class A {}`,
    ({ I, A }) => {
      expect([Object.keys(I.fields), Object.keys(I.methods), I.open]).to.deep.equal([['a'], ['b'], true]);
      expect(A).to.deep.equal({ kind: 'class', fields: { c: { type: 'number' } } });
    },
  );

  itRecords(
    'which interfaces have a token of their name',
    `import { token, token as make } from 'beanwire';
     interface A {} const A = token<A>('A'); const B = make('B'); interface B {} interface C {} const C = other();`,
    ({ A, B, C }) => expect([A, B, C].map(({ hasToken }) => hasToken)).to.deep.equal([true, true, undefined]),
  );

  itRecords(
    'names that every object has',
    'interface __proto__ { __proto__: 1; constructor: 2; toString(): 3 }',
    (declarations) => {
      const [[name, { fields, methods }]] = Object.entries(declarations);
      expect([name, ...[fields, methods].map(Object.keys)]).to.deep.equal([
        '__proto__',
        ['__proto__', 'constructor'],
        ['toString'],
      ]);
    },
  );
});

describe('indexing: syntax', () => {
  for (const [what, text, file = 'a.ts'] of [
    ['a decorator after export', 'export @d class A { @d accessor x = 1; @d ["y"] = 2 }'],
    ['a decorator before export', '@d() export class A { constructor(@e() private x: string) {} }'],
    ['satisfies, using and const parameters', 'await using r = f() satisfies R; class A<const T, in out U> {}'],
    ['import attributes', "import j from './j.json' with { type: 'json' }; import k from 'k' assert {}; class A {}"],
    ['JSX', 'class A { view = <p a="b">{1}</p> }', 'a.tsx'],
    ['ambient declarations', "export const x: 1; export class A { m(): void } declare module 'b';", 'a.d.ts'],
    ['CommonJS forms', "import b = require('b'); class A {} export = A;", 'a.cts'],
    ['a hashbang', '#!/usr/bin/env node\nclass A {}'],
    ['faults of meaning', 'export { nowhere }; let a; let a; class A { override m() {} abstract n(): void }'],
  ]) {
    itRecords(`the class of a module with ${what}`, text, ({ A }) => expect(A.kind).to.equal('class'), file);
  }

  const text = 'export type A = (\n  a: string,\n) => void;\n';
  const [plain, converted] = [text, `\uFEFF${text.replaceAll('\n', '\r\n')}`].map((each) => add({ 'a.ts': each }));
  it('gives the same index whatever the line ends and byte-order mark', async () => {
    expect(await converted()).to.deep.equal(await plain());
  });
});
