const MARK = "Written by 'beanwire types'";

/** The compiler works each type out from the class itself, so the file holds until the wiring changes. */
export const HELPERS = `type Bean<K> = K extends keyof BeanTypes ? BeanTypes[K] : unknown;
type Default<M> = M extends { default: infer D } ? (D extends { default: infer E } ? E : D) : M;
type Member<T, K, Else = unknown> = K extends keyof T ? T[K] : Else;
type Export<M, K> = Member<Default<M>, K, Member<M, K>>;
type Settled<T> = T extends Promise<infer S> ? S : T;
type Returned<F> = F extends (...args: any) => infer R ? Settled<R> : unknown;
type Made<F> = F extends abstract new (...args: any) => infer T ? T : F extends (...args: any) => unknown ? Returned<F> : Member<F, 'prototype'>;
type Product<T> = T extends { getObject: infer F; getObjectType: unknown } ? Returned<F> : T;`;

export function isDeclarationFile(text: string): boolean {
  return text.slice(0, 200).includes(MARK);
}

/** `beans` has the TypeScript for the type of each name. */
export function declarationFile(beans: ReadonlyMap<string, string>): string {
  return [
    `// ${MARK}, format 1. Do not edit it: run that command again.`,
    '/* eslint-disable */',
    '// @ts-nocheck: a module without declarations gives any.',
    ...beanTypeLines(beans),
    '',
  ].join('\n');
}

export function beanTypeLines(beans: ReadonlyMap<string, string>): string[] {
  return [
    "import type { BeanTypes } from 'beanwire';",
    '',
    HELPERS,
    '',
    "declare module 'beanwire' {",
    '  interface BeanTypes {',
    ...Array.from(beans, ([name, type]) => `    ${JSON.stringify(name)}: ${type};`),
    '  }',
    '}',
  ];
}
