import path from 'node:path';
import { realPath } from '../../reflection/loading/export-origins.js';
import { findingsOf } from '../../core/errors/beans-error.js';
import { isFile } from '../../core/resources/resource.js';
import { indexProject } from '../indexing/index-project.js';

/** Names files as the declaration file has to import them. */
export class ModuleSpecifiers {
  readonly #folder: string;
  #sources: ReadonlyMap<string, string> | undefined;

  constructor(out: string) {
    this.#folder = realFolder(path.dirname(out));
  }

  /** A compiled file is named by its source, which has the types, and is what the rest of the project imports. */
  of(file: string): string {
    const real = realPath(file);
    const source = /\.[cm]?js$/.test(real)
      ? ((this.#sources ??= sourcesByOutput(this.#folder)).get(real) ?? real)
      : real;
    const relative = path
      .relative(this.#folder, source)
      .replaceAll(path.sep, '/')
      .replace(/\.([cm]?)tsx?$/, '.$1js');
    return relative.startsWith('../') ? relative : `./${relative}`;
  }
}

/** The folder need not exist yet. */
function realFolder(folder: string): string {
  const parent = path.dirname(folder);
  return parent === folder ? folder : realPath(path.join(realFolder(parent), path.basename(folder)));
}

function sourcesByOutput(start: string): Map<string, string> {
  let root = start;
  while (!isFile(path.join(root, 'tsconfig.json')) && root !== path.dirname(root)) root = path.dirname(root);
  try {
    const { modules } = indexProject(path.join(root, 'tsconfig.json'), root).index;
    return new Map(
      Object.entries(modules).flatMap(([source, { outputs = {} }]) =>
        Object.keys(outputs).map((output) => [path.join(root, output), path.join(root, source)] as const),
      ),
    );
  } catch (error) {
    // A project in plain JavaScript has no sources but its files.
    if (findingsOf(error)) return new Map();
    throw error;
  }
}
