import path from 'node:path';
import { annotationsIn } from '../../annotations/model/store.js';
import { ProgramModules } from '../../annotations/scanning/program-modules.js';
import type { GenericApplicationContext } from '../../context/generic-application-context.js';
import { contextOf } from '../../context/load-context.js';
import { tableOf, type ContextOptions } from '../../context/setup/options.js';
import { refusal } from '../../core/errors/beans-error.js';
import { isFile } from '../../core/resources/resource.js';
import { describeKind, isPlainObject, isProducer, type Class } from '../../core/runtime/objects.js';
import { exportMark, findExport, noSuchExport, searchClass } from '../../reflection/loading/class-search.js';
import { exportNames, findModuleFile, namedExportOf, type Module } from '../../reflection/loading/module-import.js';
import { isConstructor } from '../../reflection/source/signature.js';

/** What every command that reads beans takes. */
export interface ApplicationFlags {
  readonly profile?: string[];
  readonly set?: [string, string][];
  readonly classpath?: string[];
  readonly options?: string;
  readonly import?: string[];
  readonly boot?: boolean;
  readonly strict?: boolean;
  readonly project?: string;
}

const MODULE = /\.[cm]?[jt]sx?(#[^/\\]+)?$/;

export function isModule(file: string): boolean {
  return MODULE.test(file);
}

/** What a command line describes. */
export interface Application {
  readonly sources: readonly (string | Class)[];
  readonly options: ContextOptions;
  readonly isBoot: boolean;
}

/** The context that the command line describes, not yet refreshed. */
export async function contextFor(
  files: readonly string[],
  flags: ApplicationFlags,
  extra: ContextOptions,
): Promise<GenericApplicationContext> {
  return contextOfApplication(await applicationOf(files, flags), extra);
}

export async function contextOfApplication(
  { sources, options, isBoot }: Application,
  extra: ContextOptions,
): Promise<GenericApplicationContext> {
  if (!isBoot) return contextOf(sources, { ...options, ...extra }, undefined);
  return (await import('../../boot/application.js')).createApplication(sources, { args: [], ...options, ...extra });
}

export async function applicationOf(files: readonly string[], flags: ApplicationFlags): Promise<Application> {
  for (const specifier of flags.import ?? []) {
    await importFromHere(specifier);
    // Which of `x.ts` and `x.js` a scan takes is told from how the process was launched.
    process.execArgv.push('--import', specifier);
  }
  const given = flags.options === undefined ? {} : await optionsIn(flags.options);
  const sources: (string | Class)[] = [];
  for (const file of files) sources.push(...(isModule(file) ? await classesIn(file) : [file]));
  const options = {
    ...given,
    ...(flags.profile && { profiles: flags.profile }),
    ...(flags.classpath && { classpath: flags.classpath.flatMap((list) => list.split(path.delimiter)) }),
    ...(flags.set && { properties: new Map([...tableOf(given.properties), ...flags.set]) }),
    ...(flags.strict && { strict: true }),
  };
  return { sources, options, isBoot: flags.boot ?? false };
}

/** On a command line, a file needs no `./` in front. */
async function importFromHere(name: string): Promise<{ value: unknown; module: Module }> {
  const isPath = isFile(name) || (isModule(name) && findModuleFile(name) !== undefined);
  const places = { folder: process.cwd(), roots: [], knownNames: [] };
  const { value, module = {} } = await searchClass(`${isPath ? path.resolve(name) : name}#`, places);
  return { value, module };
}

async function optionsIn(file: string): Promise<ContextOptions> {
  const { value } = await importFromHere(file);
  if (isPlainObject(value)) return value;
  throw refusal(
    'bad-option',
    `The default export of ${file} is ${describeKind(value)}, and has to be an object of options.`,
  );
}

/** The export that is named, or else the classes that have annotations. */
async function classesIn(name: string): Promise<Class[]> {
  const mark = exportMark(name);
  const file = name.slice(0, mark);
  const found = findModuleFile(path.resolve(file));
  if (found !== undefined && new ProgramModules().programBehind(found) !== undefined) {
    throw refusal('bad-argument', `Importing ${file} would start the application.`, {
      hint: 'Name its bean files, or move the configuration class to a module of its own.',
    });
  }
  const { module } = await importFromHere(file);
  if (mark !== undefined) {
    const exported = findExport(module, name.slice(mark + 1));
    if (!isProducer(exported)) throw noSuchExport(module, file, name.slice(mark + 1));
    return [exported as Class];
  }
  const exported = new Set(['default', ...exportNames(module)].map((each) => namedExportOf(module, each)));
  const classes = [...exported].filter((value): value is Class => isProducer(value) && isConstructor(value));
  const annotated = classes.filter((type) => annotationsIn(type).some(({ site }) => site.kind === 'class'));
  if (annotated.length > 0) return annotated;
  throw refusal('no-such-class', `${file} exports no class that has an annotation.`, {
    hint: `Name one: ${file}#AppConfig`,
  });
}
