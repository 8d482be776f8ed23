import { Import } from '../../annotations/decorators/configuration.js';
import { annotationTypeOf } from '../../annotations/model/annotation-type.js';
import { annotationsIn } from '../../annotations/model/store.js';
import { follow, ownMethodOf } from '../../compiled/original-names.js';
import type { CompiledFunction, ParameterNames, Step } from '../../compiled/wiring-format.js';
import { isPlainObject, isProducer, type Class, type Producer } from '../../core/runtime/objects.js';
import { homeOf } from '../../reflection/loading/class-homes.js';
import { findExport } from '../../reflection/loading/class-search.js';
import type { Module } from '../../reflection/loading/module-import.js';
import { sourceOf } from '../../reflection/source/function-source.js';
import { isClassSyntax, parsedSignatureOf } from '../../reflection/source/signature.js';

export interface NamingOptions {
  /** The methods whose parameters a bean file may name, beside those that have annotations. */
  readonly factoryMethods: ReadonlySet<string>;
  readonly relative: (file: string) => string;
}

/** What a bundler would change in some exports of a module, in their superclasses, and in the classes that their annotations name. */
export function originalFunctionsOf(
  module: Module,
  exports: readonly string[],
  options: NamingOptions,
): CompiledFunction[] {
  const seen = new Set<Producer>();
  const originals: CompiledFunction[] = [];
  const visit = (value: unknown, exported: string, way: readonly Step[], isImport: boolean): void => {
    const descend = (step: Step, inImport = isImport): void =>
      visit(follow(value, step), exported, [...way, step], inImport);
    if (way.length > 0 && (Array.isArray(value) || isPlainObject(value)))
      for (const key of Object.keys(value)) descend(`.${key}`);
    if (!isProducer(value) || seen.has(value) || sourceOf(value).endsWith('{ [native code] }')) return;
    seen.add(value);
    // `@Import(() => Config)` names a class that is declared later.
    if (isImport && !Object.hasOwn(value, 'prototype')) descend('()', false);
    if (way.length > 0 && !isClassSyntax(value)) return;
    originals.push({ exported, ...(way.length > 0 && { way }), ...describe(value, options) });
    descend('^', false);
    for (const [at, { use }] of annotationsIn(value as Class).entries())
      descend(`@${at}`, use.type.key === annotationTypeOf(Import)?.key);
  };
  for (const exported of exports) visit(findExport(module, exported), exported, [], false);
  return originals;
}

function describe(fn: Producer, { factoryMethods, relative }: NamingOptions): Omit<CompiledFunction, 'exported'> {
  const placed = annotationsIn(fn as Class);
  const members = new Set([
    ...placed.flatMap(({ site }) => (typeof site.member === 'string' ? site.member : [])),
    ...factoryMethods,
  ]);
  const methods = [...members].flatMap((name) =>
    [false, true].flatMap((isStatic) => {
      const method = ownMethodOf(fn, name, isStatic);
      const names = method && parameterNamesOf(method);
      return names ? [[name, isStatic, names] as const] : [];
    }),
  );
  const [first] = placed;
  const file = first && (placed.find(({ use }) => use.module)?.use.module ?? homeOf(fn) ?? first.use.source.file);
  return {
    name: typeof fn.name === 'string' ? fn.name : '',
    file: file && relative(file),
    parameters: parameterNamesOf(fn),
    methods: methods.length > 0 ? methods : undefined,
  };
}

function parameterNamesOf(fn: Producer): ParameterNames | undefined {
  const { parameters, inheritedFrom } = parsedSignatureOf(fn);
  return inheritedFrom || parameters.length === 0 ? undefined : parameters.map(({ name }) => name ?? null);
}
