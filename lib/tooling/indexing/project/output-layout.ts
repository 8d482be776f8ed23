import path from 'node:path';
import { isDeclarationFile, isInside } from './file-names.js';
import type { Project } from './tsconfig.js';

/** Where the compiler of one project may put its output. */
export class OutputLayout {
  readonly #project: Project;
  readonly #roots: readonly string[];

  /** Without `rootDir`, TypeScript 5 starts from the common folder of what it compiles, and 6 and 7 from the project's. */
  constructor(project: Project, compiled: Iterable<string>) {
    const { rootDir, folder } = project;
    this.#project = project;
    this.#roots = rootDir === undefined ? [...new Set([commonFolder(compiled) ?? folder, folder])] : [rootDir];
  }

  outputsOf(source: string): string[] {
    if (isDeclarationFile(source)) return [];
    const { outDir } = this.#project;
    const beside = source.replace(/\.([cm]?)tsx?$/, '.$1js');
    const roots = this.#roots.filter((root) => isInside(source, root));
    if (outDir === undefined || roots.length === 0) return [beside];
    return roots.map((root) => path.join(outDir, path.relative(root, beside)));
  }

  /** Where the source of a file in `outDir` may lie, still with the extension of that file. */
  originsOf(output: string): string[] {
    const { outDir, folder } = this.#project;
    if (outDir === undefined || !isInside(output, outDir)) return [];
    const roots = new Set(this.#roots);
    // An import that is not read yet may widen the common folder.
    for (const root of roots) if (root !== folder && isInside(root, folder)) roots.add(path.dirname(root));
    return [...roots].map((root) => path.join(root, path.relative(outDir, output)));
  }
}

function commonFolder(files: Iterable<string>): string | undefined {
  let common: string | undefined;
  for (const file of files) {
    if (isDeclarationFile(file)) continue;
    common ??= path.dirname(file);
    while (!isInside(file, common) && common !== path.dirname(common)) common = path.dirname(common);
  }
  return common;
}
