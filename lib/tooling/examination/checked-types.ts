import path from 'node:path';
import { findingsOf } from '../../core/errors/beans-error.js';
import { isFile } from '../../core/resources/resource.js';
import type { Inspection } from '../../readers/inspection.js';
import type { ReaderHost } from '../../readers/reader-host.js';
import { realPath } from '../../reflection/loading/export-origins.js';
import { readIndexes, TypeIndex } from '../../reflection/type-index/type-index.js';
import { candidatesOf } from '../indexing/class-uses.js';
import type { IndexedProject } from '../indexing/index-project.js';
import { indexRequestOf, projectFolderOf, tsconfigAround } from '../indexing/index-request.js';
import type { ApplicationFlags } from './application.js';

/** The types that the checker gives an examination, beside those that a start would have. */
export class CheckedTypes {
  /** Absent where the application has no class that could have declarations. */
  indexed: IndexedProject | undefined;
  /** What a start would find on its classpath. */
  ofStart: TypeIndex | undefined;

  constructor(
    private readonly files: readonly string[],
    private readonly flags: ApplicationFlags,
    private readonly warnings: Pick<Inspection, 'warn' | 'log'>,
  ) {}

  /** Gives the checker's types, with the indexes under the roots behind them, for what only those know. */
  async load({ classes, locator }: ReaderHost, roots: readonly string[]): Promise<TypeIndex | undefined> {
    const stored = readIndexes(roots);
    this.ofStart = stored.length > 0 ? new TypeIndex(stored, classes, this.warnings.warn) : undefined;
    const { files, flags } = this;
    const checked = (root: string, { index }: IndexedProject): TypeIndex =>
      new TypeIndex([{ root, index }, ...stored], classes, () => undefined);
    if (this.indexed) return checked(realPath(projectFolderOf(files)), this.indexed);
    const folder = projectFolderOf(files);
    const request = await indexRequestOf({
      folder,
      tsconfig: flags.project ?? tsconfigAround(folder),
      root: folder,
      classpath: locator.roots,
      files: [...files, ...(flags.options !== undefined && isFile(flags.options) ? [path.resolve(flags.options)] : [])],
      properties: new Map(flags.set),
    });
    if (
      request.modules.length === 0 &&
      request.uses.classes.every((use) => candidatesOf(use, locator.roots).length === 0)
    )
      return this.ofStart;
    const { indexProject } = await import('../indexing/index-project.js');
    try {
      this.indexed = indexProject(request);
    } catch (error) {
      const [finding] = findingsOf(error) ?? [];
      if (!finding || flags.project !== undefined) throw error;
      this.warnings.log(`${finding.message} The types are checked without it.`, finding.source);
      this.indexed = indexProject({ ...request, tsconfig: undefined });
    }
    for (const { message, source } of this.indexed.findings)
      this.warnings.log(`This module does not parse, so its types are not checked: ${message}`, source);
    return checked(request.root, this.indexed);
  }
}
