import path from 'node:path';
import { isProducer, type Class } from '../../core/runtime/objects.js';
import { originsOf, realPath } from '../loading/export-origins.js';
import type { Reflection } from '../reflection.js';
import { typeKeysOf } from './token.js';
import type { TypeDescription } from './type-pattern.js';

/** What is known of a class from its annotations. */
export interface Marks {
  readonly annotationNames: readonly string[];
  /** The module that they are in. */
  readonly file: string | undefined;
}

/** A class as type patterns see it. Its package is the one that a bean file names it by, or else its folders. */
export function describeClass(type: Class, reflection: Reflection, { annotationNames, file }: Marks): TypeDescription {
  const { classes } = reflection;
  const stated = classes.dottedNamesOf(type);
  const files =
    stated.length > 0 ? [] : [...originsOf(type).map((origin) => origin.file), ...(file ? [realPath(file)] : [])];
  const byFolder = files.flatMap((each) => packagesOf(each, classes.roots)).map((name) => `${name}.${type.name}`);
  const supertypes = [
    ...typeKeysOf(type).map((key) => (isProducer(key) ? key.name : (key.description ?? ''))),
    ...erasedNames(type, reflection),
  ];
  return {
    names: [...stated, ...byFolder, type.name],
    supertypeNames: supertypes.map((name) => name.slice(name.lastIndexOf('.') + 1)),
    annotationNames,
  };
}

function erasedNames(type: Class, { index }: Reflection): string[] {
  return index?.erasedTypesOf(type).map(({ name }) => name.replace(/<.*/s, '')) ?? [];
}

/** `src.shop.orders`, `shop.orders` and `orders`, so that one pattern holds for the sources and for the compiled files. */
function packagesOf(file: string, roots: readonly string[]): string[] {
  const root = roots.map(realPath).find((candidate) => file.startsWith(candidate + path.sep)) ?? path.parse(file).root;
  const folders = path.relative(root, path.dirname(file)).split(path.sep).filter(Boolean);
  const own = folders.slice(folders.lastIndexOf('node_modules') + 1);
  return own.map((_, start) => own.slice(start).join('.'));
}
