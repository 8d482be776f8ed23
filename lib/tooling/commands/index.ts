import path from 'node:path';
import { errorOf } from '../../core/errors/beans-error.js';
import { statOf } from '../../core/resources/resource.js';
import { displayPath } from '../../core/source.js';
import { INDEX_FILE, type IndexFile } from '../../reflection/type-index/index-format.js';
import { plural } from '../../core/words.js';
import { EXIT } from '../output/exit-codes.js';
import { indexProject } from '../indexing/index-project.js';
import { writeWhole } from '../output/output-file.js';
import { standardError, standardOutput } from '../output/terminal.js';

export interface IndexFlags {
  readonly project: string;
  readonly out?: string;
}

/** A module that does not parse is a problem, but the index of the others is written. */
export function index({ project, out }: IndexFlags): number {
  const tsconfig = path.resolve(project, statOf(project)?.isDirectory() ? 'tsconfig.json' : '');
  const root = path.resolve(out ?? path.dirname(tsconfig));
  const { index: written, findings } = indexProject(tsconfig, root);
  const file = path.join(root, INDEX_FILE);
  writeWhole(file, serialize(written));
  standardOutput.line(`Indexed ${plural(Object.keys(written.modules).length, 'module')} in ${displayPath(file)}.`);
  if (findings.length === 0) return EXIT.fine;
  standardError.report(errorOf(findings, `${plural(findings.length, 'module')} left out`).message);
  return EXIT.problems;
}

/** A line for each module, so that a change to one is a change of one line. */
function serialize({ version, modules }: IndexFile): string {
  const lines = Object.entries(modules).map(([name, module]) => `${JSON.stringify(name)}: ${JSON.stringify(module)}`);
  return `{ "version": ${version}, "modules": {\n${lines.join(',\n')}\n} }\n`;
}
