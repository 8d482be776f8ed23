import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { refusal } from '../../core/errors/beans-error.js';
import { didYouMean } from '../../core/errors/suggest.js';
import { displayPath } from '../../core/places/source.js';
import { findInstalled } from '../../core/resources/package-roots.js';
import { GLOB, mayMatchNothing, namesIn } from '../../core/resources/resource-locator.js';
import { statOf } from '../../core/resources/resource.js';
import type { FoundModule } from '../../core/runtime/recording.js';
import { isDottedName } from '../../reflection/loading/class-search.js';
import { isPathSpecifier, resolveModule, runsTypeScript } from '../../reflection/loading/module-import.js';

const MODULE = /\.([cm]?)([jt])sx?$/;
const NOT_CODE_TO_RUN = /\.d\.[cm]?ts$|[.-](test|spec)\.\w+$/;
const SKIPPED_FOLDERS = ['node_modules', 'test', 'tests', '__tests__', '__mocks__'].map((name) => `**/${name}/**`);

export interface SearchRequest {
  /** Where a relative base starts from. */
  readonly folders: readonly string[];
  readonly roots: readonly string[];
  readonly pattern: string | undefined;
}

/** The modules of a folder, glob, npm package or dotted package, in the order of their paths. Its errors have no place. */
export async function findModules(basePackage: string, request: SearchRequest): Promise<FoundModule[]> {
  // Spring's files say `*.class`.
  const pattern = (request.pattern ?? '**/*').replace(/\.class$/, '.*');
  const {
    bases,
    glob = '',
    extension = '',
  } = await locate(
    basePackage.startsWith('file:') ? fileURLToPath(basePackage) : basePackage.replaceAll('\\', '/'),
    request,
  );
  return bases.flatMap((base) => {
    if (!statOf(base)?.isDirectory()) return [{ file: base, base: path.dirname(base) }];
    const patterns = glob === '' ? [pattern] : [glob, `${glob}/${pattern}`];
    const files = GLOB.get().globSync(patterns, { cwd: base, ignore: SKIPPED_FOLDERS, expandDirectories: false });
    const modules = files.filter(
      (file) => MODULE.test(file) && !NOT_CODE_TO_RUN.test(file) && file.endsWith(extension),
    );
    return oneOfEachPair(modules.sort()).map((file) => ({ file: path.resolve(base, file), base }));
  });
}

async function locate(
  name: string,
  { folders, roots }: SearchRequest,
): Promise<{ bases: string[]; glob?: string; extension?: string }> {
  const isDotted = isDottedName(name.replaceAll('*', 'x')) && !MODULE.test(name);
  const written = isDotted ? name.replaceAll('.', '/') : name.replace(/^classpath\*?:\/*/, '');
  const segments = written.split('/');
  const wild = statOf(path.resolve(folders[0] ?? '', written))
    ? -1
    : segments.findIndex((segment) => mayMatchNothing(segment) || /\{.*,/.test(segment));
  const [fixed, glob] =
    wild === -1 ? [written, ''] : [segments.slice(0, wild).join('/') || '.', segments.slice(wild).join('/')];

  const under = (starts: readonly string[]) =>
    [...new Set(starts.map((start) => path.resolve(start, fixed)))].filter((folder) => statOf(folder));
  const [beside, onClasspath] = [
    name.startsWith('classpath') ? [] : under(folders).slice(0, 1),
    isPathSpecifier(name) ? [] : under(roots),
  ];
  const bases = (isDotted && name.includes('.') ? [onClasspath, beside] : [beside, onClasspath]).find(
    (found) => found.length > 0,
  );
  if (bases) return { bases, glob };

  const [, packageName, inside = ''] = /^((?:@[^/]+\/)?[^/.][^/]*)(?:\/(.*))?$/.exec(isDotted ? name : fixed) ?? [];
  const installed = packageName === undefined ? undefined : findInstalled(packageName, folders[0] ?? '');
  if (installed !== undefined && inside !== '' && statOf(path.join(installed, inside)))
    return { bases: [path.join(installed, inside)], glob };
  const entry =
    installed === undefined
      ? undefined
      : await resolveModule(isDotted ? name : fixed, folders[0] ?? '').catch(() => undefined);
  // A package may ship each class in several builds. The one beside its entry point is the one that imports get.
  if (entry !== undefined) return { bases: [path.dirname(fileURLToPath(entry))], glob, extension: path.extname(entry) };
  if (installed !== undefined && inside === '') return { bases: [installed], glob };

  const tried = path.resolve(folders[0] ?? '', fixed);
  throw refusal('no-such-resource', `There is no folder or package '${name}' to scan.`, {
    hint:
      didYouMean(path.basename(tried), namesIn(path.dirname(tried))) ??
      `Looked for ${displayPath(tried)}, under the classpath roots, and among the installed packages.`,
  });
}

/** Of `x.ts` and `x.js`, the one that the application's own imports get. */
function oneOfEachPair(files: readonly string[]): string[] {
  const unwanted = runsTypeScript() ? 'j' : 't';
  const all = new Set(files);
  return files.filter(
    (file) =>
      MODULE.exec(file)?.[2] !== unwanted || !all.has(file.replace(MODULE, `.$1${unwanted === 'j' ? 't' : 'j'}s`)),
  );
}
