import path from 'node:path';
import { errorOf } from '../../core/errors/beans-error.js';
import { enclosingPackage } from '../../core/resources/package-roots.js';
import { ResourceLocator } from '../../core/resources/resource-locator.js';
import { statOf } from '../../core/resources/resource.js';
import { displayPath } from '../../core/places/source.js';
import { plural } from '../../core/text/words.js';
import { INDEX_FILE, type IndexFile } from '../../reflection/type-index/index-format.js';
import { printWarning } from '../check/formats.js';
import { isModule } from '../examination/application.js';
import { filesOfProject, findBeanFiles, textOrNothing } from '../indexing/bean-files.js';
import { indexProject } from '../indexing/index-project.js';
import { indexRequestOf, projectFolderOf, tsconfigAround } from '../indexing/index-request.js';
import { EXIT } from '../output/exit-codes.js';
import { writeWhole } from '../output/output-file.js';
import { standardError, standardOutput } from '../output/terminal.js';

export interface IndexFlags {
  readonly project?: string;
  readonly out?: string;
}

/** A module that does not parse is a problem, but the index of the others is written. */
export async function index(given: readonly string[], { project, out }: IndexFlags): Promise<number> {
  const { folder, tsconfig } = projectOf(given, project);
  const root = path.resolve(out ?? folder);
  const classpath = [...new Set([process.cwd(), folder, root])];
  const named = given.flatMap((file) =>
    isModule(file) ? file : new ResourceLocator(classpath).require(file, classpath),
  );
  if (given.length > 0 && named.length === 0) throw new ResourceLocator(classpath).notFound(given[0] ?? '', classpath);
  const files = [
    ...(given.length > 0 ? named : findBeanFiles(folder)),
    ...(tsconfig === undefined ? modulesUsingBeanwire(folder) : []),
  ];
  const request = await indexRequestOf({ folder, tsconfig, root, classpath, files });
  if (given.length > 0 && request.uses.findings.length > 0) throw errorOf(request.uses.findings);

  const { index: written, findings, gaps, untyped } = indexProject(request);
  const file = path.join(root, INDEX_FILE);
  writeWhole(file, serialize(written));
  const unread = request.uses.findings.map(({ message, source }) => ({
    message,
    source,
    hint: 'The file is read only as far as that allows.',
  }));
  for (const warning of [...unread, ...untyped.values(), ...gaps]) printWarning(standardError, warning);
  const packages = Object.values(written.packages ?? {}).filter(({ exports }) => exports).length;
  const counts = [
    plural(Object.keys(written.modules).length, 'module'),
    ...(packages > 0 ? [plural(packages, 'package')] : []),
  ];
  standardOutput.line(`Indexed ${counts.join(' and ')} in ${displayPath(file)}.`);
  if (findings.length === 0) return EXIT.fine;
  standardError.report(errorOf(findings, `${plural(findings.length, 'module')} left out`).message);
  return EXIT.problems;
}

function projectOf(
  files: readonly string[],
  project: string | undefined,
): { folder: string; tsconfig: string | undefined } {
  if (project !== undefined && !statOf(project)?.isDirectory())
    return { folder: path.dirname(path.resolve(project)), tsconfig: project };
  const start = project === undefined ? projectFolderOf(files) : path.resolve(project);
  const tsconfig = tsconfigAround(start);
  // In a mere subfolder, the index would lie where no start looks for it.
  const isRoot = project !== undefined || (tsconfig !== undefined && path.dirname(tsconfig) === start);
  return { folder: isRoot ? start : (enclosingPackage(start) ?? start), tsconfig };
}

/** Without a tsconfig.json, these lead to the classes that no bean file names. */
function modulesUsingBeanwire(folder: string): string[] {
  return filesOfProject(folder, '**/*.{js,mjs,cjs,ts,mts,cts}').filter((file) =>
    /['"]beanwire(\/\w+)?['"]/.test(textOrNothing(file)),
  );
}

/** A line for each module and package, so that a change to one is a change of one line. */
function serialize({ version, modules, packages = {} }: IndexFile): string {
  const lines = (units: object): string =>
    Object.entries(units)
      .map(([name, unit]) => `\n${JSON.stringify(name)}: ${JSON.stringify(unit)}`)
      .join(',');
  return `{ "version": ${version}, "modules": {${lines(modules)}\n}, "packages": {${lines(packages)}\n} }\n`;
}
