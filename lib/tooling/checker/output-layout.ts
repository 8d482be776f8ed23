import path from 'node:path';
import { isFile } from '../../core/resources/resource.js';
import { isDeclarationFile, isInside, isJavaScript } from './file-names.js';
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
    if (isJavaScript(source) && (outDir === undefined || !this.#project.options.allowJs)) return [];
    const beside = source.replace(/\.([cm]?)[jt]sx?$/, '.$1js');
    const roots = this.#roots.filter((root) => isInside(source, root));
    if (outDir === undefined || roots.length === 0) return [beside];
    return roots.map((root) => path.join(outDir, path.relative(root, beside)));
  }

  /** The source of a file in `outDir`, which need not have been built. */
  sourceOf(output: string): string | undefined {
    const { outDir, folder, options } = this.#project;
    const [, stem, flavour = ''] = /^(.*)\.([cm]?)js$/.exec(output.replace(/\.d(\.[cm]?)ts$/, '$1js')) ?? [];
    if (outDir === undefined || stem === undefined || !isInside(output, outDir)) return undefined;
    const roots = new Set(this.#roots);
    // An import that is not read yet may widen the common folder.
    for (const root of roots) if (root !== folder && isInside(root, folder)) roots.add(path.dirname(root));
    const endings = [`.${flavour}ts`, '.tsx', ...(options.allowJs ? [`.${flavour}js`] : [])];
    const candidates = [...roots].flatMap((root) =>
      endings.map((end) => path.join(root, path.relative(outDir, stem)) + end),
    );
    return candidates.find((file) => file !== output && isFile(file));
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
