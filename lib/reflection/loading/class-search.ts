import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf, refusal, type BeansError } from '../../core/errors/beans-error.js';
import { closest, didYouMean } from '../../core/errors/suggest.js';
import { displayPath } from '../../core/places/source.js';
import { namesIn } from '../../core/resources/resource-locator.js';
import { isObject } from '../../core/runtime/objects.js';
import { kebabCase, quotedList } from '../../core/text/words.js';
import {
  defaultExportOf,
  exportNames,
  findModuleFile,
  importModule,
  isPathSpecifier,
  namedExportOf,
  resolveModule,
  type Module,
} from './module-import.js';

/** What a class name stands for. `module` is there when the name gave a whole module, for its other exports. */
export interface Named {
  readonly value: unknown;
  readonly module?: Module;
}

export interface SearchPlaces {
  /** Where relative and package names start from. */
  readonly folder: string;
  /** Where dotted names are looked for. */
  readonly roots: readonly string[];
  /** Names that would have been found without a search, for suggestions. */
  readonly knownNames: readonly string[];
}

const DOTTED = /^[\p{ID_Start}_$][\p{ID_Continue}$-]*(\.[\p{ID_Start}_$][\p{ID_Continue}$-]*)*$/u;

export function isDottedName(name: string): boolean {
  // Most names are paths, and those need not wait for the pattern to be compiled.
  return !/[/#]/.test(name) && DOTTED.test(name);
}

/** Where the export of a class name starts: at its last '#', unless that starts the name (#internal/db) or belongs to a folder. */
export function exportMark(name: string): number | undefined {
  const mark = name.lastIndexOf('#');
  return mark > 0 && !name.includes('/', mark) && !name.includes('\\', mark) ? mark : undefined;
}

/**
 * Finds and imports what a class name stands for. A name with an export is given only up to its '#', which stands
 * for the module. Its errors have no place: the caller knows that.
 */
export async function searchClass(name: string, places: SearchPlaces): Promise<Named> {
  const dotted = isDottedName(name);
  for (const spelling of dotted ? new Set([name, withNestedMarked(name)]) : []) {
    const onClasspath = await searchClasspath(spelling, places.roots);
    if (onClasspath) return onClasspath;
  }

  const specifier = name.slice(0, exportMark(name));
  const url = await resolveModule(specifier, places.folder).catch((cause: unknown) => {
    throw refusal('no-such-class', messageOf(cause), { cause });
  });
  if (url === undefined) throw dotted ? notOnClasspath(name, places) : noSuchModule(specifier, places.folder);
  const { module } = await loadModule(url, specifier);
  return { value: defaultExportOf(module), module };
}

/** `exported` may go on to a member, as in `Pool.Client`. */
export function findExport(module: Module, exported: string): unknown {
  if (!exported.includes('.')) return namedExportOf(module, exported);
  const [first = '', ...members] = exported.split('.');
  return follow(namedExportOf(module, first), members);
}

export function noSuchExport(module: Module, specifier: string, exported: string): BeansError {
  return refusal('no-such-class', `'${specifier}' has no export '${exported}'.`, {
    hint: () => didYouMean(exported.split('.')[0] ?? '', exportNames(module)) ?? describeExports(module),
  });
}

export function describeExports(module: Module): string {
  const names = exportNames(module);
  if (names.length > 0) return `It exports ${quotedList(names)}.`;
  return 'default' in module ? "It has only a default export: leave out the '#' and the name." : 'It exports nothing.';
}

/** `com.acme.Mailer` is com/acme/Mailer, com/acme/mailer, or the export `Mailer` of com/acme. */
async function searchClasspath(name: string, roots: readonly string[]): Promise<Named | undefined> {
  const [simpleName, ...nested] = simpleNamesOf(name);
  for (const { file, isOwn } of classpathModules(name, roots)) {
    const { module } = await loadModule(pathToFileURL(file).href, displayPath(file));
    const value = follow(namedExportOf(module, simpleName) ?? (isOwn ? defaultExportOf(module) : undefined), nested);
    if (value !== undefined) return { value };
  }
  return undefined;
}

/** The modules that may have the class of a dotted name. In its own, the default export will do. */
export function* classpathModules(name: string, roots: readonly string[]): Generator<{ file: string; isOwn: boolean }> {
  for (const { stem, isOwn } of classpathStems(name, roots)) {
    const file = findModuleFile(stem);
    if (file !== undefined) yield { file, isOwn };
  }
}

/** The paths of those modules without an extension, whether or not they exist. */
export function classpathStems(name: string, roots: readonly string[]): { stem: string; isOwn: boolean }[] {
  const folders = name.split('.').slice(0, -1);
  const [simpleName] = simpleNamesOf(name);
  return roots.flatMap((root) => {
    const folder = path.join(root, ...folders);
    const own = [simpleName, kebabCase(simpleName)].map((file) => ({ stem: path.join(folder, file), isOwn: true }));
    return folders.length > 0 ? [...own, { stem: folder, isOwn: false }] : own;
  });
}

/** `com.acme.Outer.Inner` as `com.acme.Outer$Inner`: a name with a capital is a class, and no folder. */
export function withNestedMarked(name: string): string {
  return name.replace(/(?<=^|\.)\p{Lu}.*/u, (classes) => classes.replaceAll('.', () => '$'));
}

/** `Outer` and `Inner`, of `com.acme.Outer$Inner`. */
export function simpleNamesOf(name: string): [outer: string, ...inner: string[]] {
  return name.slice(name.lastIndexOf('.') + 1).split(/(?<=.)\$/) as [string, ...string[]];
}

export function follow(start: unknown, members: readonly string[]): unknown {
  return members.reduce((owner, member) => (isObject(owner) ? owner[member] : undefined), start);
}

export function loadModule(url: string, shownAs: string): Promise<{ module: Module }> {
  return importModule(url).catch((cause: unknown) => {
    const needsLoader = isObject(cause) && cause.code === 'ERR_UNKNOWN_FILE_EXTENSION' && /\.[cm]?ts$/.test(url);
    throw refusal('class-load-failed', `Importing '${shownAs}' failed: ${messageOf(cause)}`, {
      cause,
      hint: needsLoader ? 'Compile it first, or run Node with a TypeScript loader: node --import tsx' : undefined,
    });
  });
}

function notOnClasspath(name: string, { roots, knownNames }: SearchPlaces): BeansError {
  const searched = `the 'classes' option, the classpath (${roots.map(displayPath).join(', ')}) or the installed packages`;
  return refusal('no-such-class', `It is not in ${searched}.`, {
    hint: didYouMean(name, knownNames) ?? `To name a class by its module, write './file.js#${name.split('.').at(-1)}'.`,
  });
}

function noSuchModule(specifier: string, folder: string): BeansError {
  if (isPathSpecifier(specifier)) {
    const file = path.resolve(folder, specifier);
    const sibling = closest(path.basename(file), namesIn(path.dirname(file)));
    return refusal('no-such-class', `There is no module at ${displayPath(file)}.`, {
      hint: sibling === undefined ? 'A path starts from the file that it is written in.' : `Did you mean '${sibling}'?`,
    });
  }
  const forgotDot = findModuleFile(path.resolve(folder, specifier)) !== undefined;
  return refusal('no-such-class', `No installed package provides '${specifier}'.`, {
    hint: forgotDot ? `For your own file, write './${specifier}'.` : "Install it. Your own files start with './'.",
  });
}
