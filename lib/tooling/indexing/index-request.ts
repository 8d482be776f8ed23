// Works out what is to be indexed from a command line. It does not need the checker, which takes a while to load.
import path from 'node:path';
import { findModules } from '../../annotations/scanning/module-search.js';
import { splitBases } from '../../annotations/scanning/scan.js';
import { folderOf } from '../../core/places/source.js';
import { enclosingPackage } from '../../core/resources/package-roots.js';
import { ResourceLocator } from '../../core/resources/resource-locator.js';
import { isFile } from '../../core/resources/resource.js';
import { exportMark } from '../../reflection/loading/class-search.js';
import { realPath } from '../../reflection/loading/export-origins.js';
import { isInside, isInstalled } from '../checker/file-names.js';
import { isModule } from '../examination/application.js';
import { ClassUses } from './class-uses.js';
import type { IndexRequest } from './index-project.js';

/** The project's folder: the package that holds the first file, or else the working directory. */
export function projectFolderOf(files: readonly string[]): string {
  const [first] = files;
  const holder = first === undefined ? undefined : enclosingPackage(path.resolve(first));
  return holder === undefined || isInside(process.cwd(), holder) ? process.cwd() : holder;
}

/** In the folder, or above it in the same package. */
export function tsconfigAround(start: string): string | undefined {
  const top = enclosingPackage(start) ?? start;
  for (let folder = start; ; folder = path.dirname(folder)) {
    const found = ['tsconfig.json', 'jsconfig.json'].map((name) => path.join(folder, name)).find(isFile);
    if (found !== undefined || folder === top) return found;
  }
}

export interface RequestOptions {
  readonly folder: string;
  readonly tsconfig: string | undefined;
  readonly root: string;
  readonly classpath: readonly string[];
  /** Bean files, globs and modules. */
  readonly files: readonly string[];
  readonly properties?: ReadonlyMap<string, string>;
}

export async function indexRequestOf({ files, properties, ...places }: RequestOptions): Promise<IndexRequest> {
  const { folder, classpath } = places;
  const uses = new ClassUses(folder, new ResourceLocator(classpath), properties);
  const modules: string[] = [];
  for (const file of files) {
    if (isModule(file)) modules.push(path.resolve(file.slice(0, exportMark(file))));
    else if (isFile(file)) uses.read(path.resolve(file));
    else uses.import(file, [process.cwd(), ...classpath]);
  }
  for (const { basePackage, source } of uses.scans) {
    for (const base of splitBases(basePackage)) {
      // A folder that the build has yet to make has the sources of the tsconfig.json behind it.
      const found = await findModules(base, {
        folders: [folderOf(source)],
        roots: classpath,
        pattern: undefined,
      }).catch(() => []);
      modules.push(...found.map(({ file }) => file).filter((file) => !isInstalled(file, folder)));
    }
  }
  return { ...places, folder: realPath(folder), root: realPath(places.root), uses, modules };
}
