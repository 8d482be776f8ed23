// A class does not know its module. But where it has a decorator, that knows the file which it was written in.
import type { Source } from '../../core/places/source.js';
import { readFileSync } from '../../core/resources/file-system.js';
import { isObject, type Producer } from '../../core/runtime/objects.js';
import { compiledModules } from './compiled-modules.js';
import { realPath } from './export-origins.js';

const decorated = new WeakMap<object, Source>();

/** `holder` is the class, or the metadata object of standard decorators. */
export function noteDecorator(holder: object, place: Source): void {
  decorated.set(holder, place);
}

/** The real path of the file that declares a decorated class: its source, its compiled form or a bundle. */
export function homeOf(type: Producer): string | undefined {
  if (compiledModules.homes.has(type)) return compiledModules.homes.get(type);
  const key = (Symbol as { metadata?: symbol }).metadata;
  const metadata: unknown = key && Object.getOwnPropertyDescriptor(type, key)?.value;
  const file = (decorated.get(type) ?? (isObject(metadata) ? decorated.get(metadata) : undefined))?.file;
  // A decorator that a function of the user's wraps, or that `annotate` applies, may stand in another file.
  return file !== undefined && classNamesIn(file).includes(type.name) ? realPath(file) : undefined;
}

const namesByFile = new Map<string, readonly string[]>();

function classNamesIn(file: string): readonly string[] {
  let names = namesByFile.get(file);
  if (!names) {
    const declared = textOf(file).matchAll(/\bclass\s+([\w$]+)|([\w$]+)\s*=\s*(?:\w+\s*=\s*)?class\b/g);
    namesByFile.set(file, (names = Array.from(declared, ([, own, given]) => own ?? given ?? '')));
  }
  return names;
}

function textOf(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    // A source map names sources that need not be deployed.
    return '';
  }
}
