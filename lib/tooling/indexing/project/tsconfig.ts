import { createFilesMatcher, createPathsMatcher, parseTsconfig } from 'get-tsconfig';
import type { TsConfigResult } from 'get-tsconfig';
import path from 'node:path';
import { findingsOf, messageOf, refusal } from '../../../core/errors/beans-error.js';
import lazy from '../../../core/lazy-packages.cjs';
import { isFile, statOf } from '../../../core/resources/resource.js';
import { displayPath } from '../../../core/source.js';
import { isInstalled, isTypeScript } from './file-names.js';
import { checkTsconfig, MALFORMED_HINT } from './tsconfig-check.js';

/** What one tsconfig.json says. Its paths are absolute. */
export interface Project {
  readonly folder: string;
  /** What `files` and `include` select, which with `allowJs` is JavaScript too. */
  readonly inputs: readonly string[];
  readonly outDir: string | undefined;
  readonly rootDir: string | undefined;
  readonly rootDirs: readonly string[];
  readonly customConditions: readonly string[];
  readonly references: readonly string[];
  /** Where `paths` and `baseUrl` send a specifier. */
  readonly mapped: (specifier: string) => string[];
  /** Whether an imported file that is not TypeScript goes to `outDir` too. */
  readonly copies: (file: string) => boolean;
}

/** The project of a tsconfig.json, followed by all that it references. */
export function readProjects(tsconfig: string): Project[] {
  const first = configAt(path.resolve(tsconfig));
  const files = new Set([first]);
  const projects: Project[] = [];
  for (const file of files) {
    const project = readProject(file);
    projects.push(project);
    for (const reference of project.references) files.add(configAt(reference, file));
  }
  if (projects.some(({ inputs }) => inputs.some(isTypeScript))) return projects;
  throw refusal('no-such-resource', `${displayPath(first)} matches no TypeScript file.`, {
    hint: 'Check its "include", "exclude" and "files". A project in plain JavaScript needs no index.',
  });
}

function configAt(location: string, referrer?: string): string {
  const file = statOf(location)?.isDirectory() ? path.join(location, 'tsconfig.json') : location;
  if (isFile(file)) return file;
  throw refusal('no-such-resource', `There is no ${displayPath(file)}.`, {
    hint: referrer
      ? `Correct the "references" of ${displayPath(referrer)}.`
      : 'Run the command in the folder that holds tsconfig.json, or name that file.',
  });
}

function readProject(file: string): Project {
  checkTsconfig(file);
  try {
    return projectOf({ path: file, config: parseChecked(file) });
  } catch (error) {
    if (findingsOf(error)) throw error;
    const missing = /^File '(.*)' not found\.$/.exec(messageOf(error))?.[1];
    if (missing === undefined) {
      throw refusal('bad-option', `${displayPath(file)} is malformed: ${messageOf(error)}`, { hint: MALFORMED_HINT });
    }
    throw refusal('no-such-resource', `${displayPath(file)} extends '${missing}', which does not exist.`, {
      hint: 'Correct "extends", or install the package that it names.',
    });
  }
}

function parseChecked(file: string): TsConfigResult['config'] {
  const cache = new Map<string, string>();
  try {
    return parseTsconfig(file, cache);
  } finally {
    // Only its cache tells which files `extends` led to.
    for (const key of cache.keys()) {
      const read = /^readFileSync:(.*):utf8$/.exec(key)?.[1];
      if (read !== undefined && read !== file && path.basename(read) !== 'package.json') checkTsconfig(read);
    }
  }
}

function projectOf(tsconfig: TsConfigResult): Project {
  const folder = path.dirname(tsconfig.path);
  const at = (name: string): string => path.resolve(folder, name);
  const { compilerOptions = {}, references } = tsconfig.config;
  const { outDir, rootDir, rootDirs, composite, customConditions, allowJs } = compilerOptions;
  return {
    folder,
    inputs: [...new Set([...listedFiles(tsconfig), ...includedFiles(tsconfig)])]
      .filter((input) => !isInstalled(input, folder))
      .sort(),
    outDir: outDir ? at(outDir) : undefined,
    rootDir: rootDir ? at(rootDir) : composite ? folder : undefined,
    rootDirs: rootDirs?.map(at) ?? [],
    customConditions: customConditions ?? [],
    references: references?.map((reference) => at(reference.path)) ?? [],
    mapped: createPathsMatcher(tsconfig) ?? (() => []),
    copies: (file) => file.endsWith('.json') || (allowJs === true && /\.[cm]?jsx?$/.test(file)),
  };
}

function listedFiles({ path: tsconfig, config }: TsConfigResult): string[] {
  const files = config.files?.map((name) => path.resolve(path.dirname(tsconfig), name)) ?? [];
  const missing = files.find((file) => !isFile(file));
  if (missing === undefined) return files;
  throw refusal('no-such-resource', `There is no ${displayPath(missing)}.`, {
    hint: `Correct the "files" of ${displayPath(tsconfig)}.`,
  });
}

function includedFiles(tsconfig: TsConfigResult): string[] {
  const { include, files } = tsconfig.config;
  const matches = createFilesMatcher(tsconfig);
  const patterns = include ?? (files ? [] : ['**/*']);
  const candidates = patterns.flatMap((pattern) => candidatesOf(pattern, path.dirname(tsconfig.path)));
  const found = new Set(candidates.filter((file) => matches(file)));
  // A declaration file beside its source is the compiler's own output.
  const isOutput = (file: string): boolean =>
    /\.d\.[cm]?ts$/.test(file) && ['.$1', '.$1x'].some((end) => found.has(file.replace(/\.d\.(\w+)$/, end)));
  return [...found].filter((file) => !isOutput(file));
}

/** The compiler's patterns are not those of a glob library, which therefore only lists the folder they start in. */
function candidatesOf(pattern: string, folder: string): string[] {
  const fixed = pattern.replace(/[^/]*[*?].*$/, '');
  const start = path.resolve(folder, fixed);
  if (!statOf(start)?.isDirectory()) return isFile(start) ? [start] : [];
  return lazy
    .tinyglobby()
    .globSync('**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs}', {
      cwd: start,
      dot: pattern.slice(fixed.length).includes('/.') || pattern.startsWith('.', fixed.length),
      ignore: ['**/node_modules/**'],
    })
    .map((name) => path.join(start, name));
}
