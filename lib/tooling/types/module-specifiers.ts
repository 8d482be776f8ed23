import path from 'node:path';
import { realPath } from '../../reflection/loading/export-origins.js';
import type { TypedProject } from '../checker/typed-project.js';

/** Names files as the declaration file has to import them. */
export class ModuleSpecifiers {
  readonly #folder: string;

  constructor(
    out: string,
    private readonly project: TypedProject | undefined,
  ) {
    this.#folder = realFolder(path.dirname(out));
  }

  /** A compiled file is named by its source, which has the types, and is what the rest of the project imports. */
  of(file: string): string {
    const real = realPath(file);
    const source = this.project?.resolver.sourceOf(real) ?? real;
    const relative = path
      .relative(this.#folder, source)
      .replaceAll(path.sep, '/')
      .replace(/\.([cm]?)tsx?$/, '.$1js');
    return relative.startsWith('../') ? relative : `./${relative}`;
  }
}

/** The folder need not exist yet. */
export function realFolder(folder: string): string {
  const parent = path.dirname(folder);
  return parent === folder ? folder : realPath(path.join(realFolder(parent), path.basename(folder)));
}
