import { expect } from 'chai';
import { declarationsOf, typesOf } from './indexing-support.js';

const own = (name, ...types) => ({ name, module: 'a.ts', ...(types.length > 0 && { arguments: types }) });
const T = { parameter: 'T' };

describe('indexing: types', () => {
  for (const [written, recorded] of [
    ['any | void | null | bigint', { anyOf: ['unknown', 'undefined', 'null', 'bigint'] }],
    ['| (string)', 'string'],
    ["'a' & -1 & true & `b`", { allOf: ['a', -1, true, 'b'].map((literal) => ({ literal })) }],
    ['readonly (Alias)[]', { name: 'Array', arguments: [own('Alias')] }],
    [
      '{ a?: number; [key: string]: any }',
      { object: true, fields: { a: { type: 'number', optional: true } }, open: true },
    ],
    ['typeof   Alias', { text: 'typeof Alias' }],
    ['readonly [1, 2]', { text: 'readonly [1, 2]' }],
  ]) {
    it(`records ${written}`, async () => {
      expect(await typesOf([written], 'type Alias = string;')).to.deep.equal([recorded]);
    });
  }
});

describe('indexing: declarations', () => {
  it('records the heritage of a class, with type arguments', async () => {
    const { A } = await declarationsOf(
      'class B<T> {} interface I<T> {} export class A<T = string> extends B<T> implements I<T[]> {}',
    );
    expect(A).to.deep.equal({
      kind: 'class',
      exportedAs: 'A',
      typeParameters: [{ name: 'T', default: 'string' }],
      extends: own('B', T),
      implements: [own('I', { name: 'Array', arguments: [T] })],
    });
  });

  it("records the parameters of a constructor's implementation, and the fields that they make", async () => {
    const { A } = await declarationsOf(`class A {
      constructor(a: string);
      constructor(private readonly a: number, { b }: A, public c = new A(), public d?, ...rest: A[]) {} }`);
    expect(A.parameters).to.deep.equal([
      { name: 'a', type: 'number' },
      { type: own('A') },
      { name: 'c', type: own('A'), optional: true },
      { name: 'd', optional: true },
    ]);
    expect(A.fields).to.deep.equal({
      a: { type: 'number', hidden: true, readonly: true },
      c: { type: own('A') },
      d: { optional: true },
    });
  });

  it('tells a constructor without parameters from no constructor', async () => {
    const { A, B } = await declarationsOf('class A { constructor() {} } class B {}');
    expect([A.parameters, B.parameters]).to.deep.equal([[], undefined]);
  });

  it('records fields and accessors', async () => {
    const { A } = await declarationsOf(`class A {
      a = 1; #b?: string; protected accessor c = new Map<string, A>(); 'd-e' = x as A; f = [] as const;
      static s: string; [computed]: string;
      get g(): string {} set g(value: number) {} get h(): string {} get i(): string {} private set i(value) {} }`);
    expect(A.fields).to.deep.equal({
      a: {},
      '#b': { type: 'string', optional: true, hidden: true },
      c: { type: { name: 'Map', arguments: ['string', own('A')] }, hidden: true, inferred: true },
      'd-e': { type: own('A') },
      f: {},
      g: { type: 'number' },
      h: { type: 'string', readonly: true },
      i: { type: 'string', hidden: true },
    });
  });

  it('records methods, with their own type parameters as unknown', async () => {
    const { A } = await declarationsOf(`abstract class A<T> {
      a(this: A, x: T): void {} b<T>(x: T) {} protected abstract c?(): T; #d() {}
      static of(x: 1): A; static of(x: number): A {} }`);
    expect(A.methods).to.deep.equal({
      a: { parameters: [{ name: 'x', type: T }], returns: 'undefined' },
      b: { parameters: [{ name: 'x', type: 'unknown' }] },
      c: { returns: T, optional: true, hidden: true, abstract: true },
      '#d': { hidden: true },
    });
    expect(A.staticMethods).to.deep.equal({ of: { parameters: [{ name: 'x', type: 'number' }], returns: own('A') } });
  });

  it('takes the class for the return type only if every return makes one', async () => {
    const { A } = await declarationsOf(`class A {
      same() { if (x) return new A<1>(); f(() => { return 1; }); return new A<2>(); }
      mixed() { if (x) return new A(); return new Date(); }
      bare() { if (x) return; return new A(); }
      hidden(A) { return new A(); }
      *generator() { return new A(); } }`);
    const inferred = Object.entries(A.methods).flatMap(([name, { returns }]) => (returns ? [[name, returns]] : []));
    expect(inferred).to.deep.equal([['same', own('A')]]);
  });

  it('records functions only if they are exported', async () => {
    const declarations = await declarationsOf(`export function a(): string {} export const b = () => new Date();
      function c() {} export { c as renamed }; function d() {} export default () => {}; export const e = 1;`);
    expect(declarations).to.deep.equal({
      a: { kind: 'function', returns: 'string' },
      b: { kind: 'function', returns: { name: 'Date' } },
      c: { kind: 'function' },
      default: { kind: 'function' },
    });
  });

  it('takes a constant that is given a class for that class', async () => {
    const declarations = await declarationsOf('const A = class Inner { next: Inner }; export { A as B };');
    expect(declarations).to.deep.equal({ A: { kind: 'class', exportedAs: 'B', fields: { next: { type: own('A') } } } });
  });

  it('merges interfaces with each other and into a class', async () => {
    const { I, A } = await declarationsOf(`interface I { a: string } interface I extends Date { b(); (): void }
      interface A extends I { c: number } class A {}`);
    expect(I).to.deep.equal({
      kind: 'interface',
      extends: [{ name: 'Date' }],
      fields: { a: { type: 'string' } },
      methods: { b: {} },
      open: true,
    });
    expect(A).to.deep.equal({ kind: 'class', implements: [own('I')], fields: { c: { type: 'number' } } });
  });

  it('marks an interface that has a token of its name', async () => {
    const { A, B, C } = await declarationsOf(`import { token, token as make } from 'beanwire';
      interface A {} const A = token<A>('A'); const B = make('B'); interface B {} interface C {} const C = other();`);
    expect([A, B, C].map(({ hasToken }) => hasToken)).to.deep.equal([true, true, undefined]);
  });

  it('records the values of an enum unless one is computed', async () => {
    const { A, B, C } = await declarationsOf(`export enum A { a, b = -5, c, d = 'x', e = 1 << 2, f = A.e | 1 }
      enum B { a, b = f() } declare enum C { a }`);
    expect(A).to.deep.equal({ kind: 'enum', exportedAs: 'A', values: { a: 0, b: -5, c: -4, d: 'x', e: 4, f: 5 } });
    expect([B, C]).to.deep.equal([{ kind: 'enum' }, { kind: 'enum' }]);
  });

  it('keeps names that every object has', async () => {
    const declarations = await declarationsOf(`interface __proto__ { __proto__: 1; constructor: 2; toString(): 3 }
      enum constructor { __proto__ }`);
    const [[first, { fields, methods }], [second, { values }]] = Object.entries(declarations);
    expect([first, second]).to.deep.equal(['__proto__', 'constructor']);
    expect([fields, methods, values].map(Object.keys)).to.deep.equal([
      ['__proto__', 'constructor'],
      ['toString'],
      ['__proto__'],
    ]);
  });
});
