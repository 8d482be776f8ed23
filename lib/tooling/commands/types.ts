import path from 'node:path';
import { refusal } from '../../core/errors/beans-error.js';
import { displayPath } from '../../core/places/source.js';
import { isFile } from '../../core/resources/resource.js';
import { plural } from '../../core/text/words.js';
import type { ApplicationFlags } from '../examination/application.js';
import { examine, reportProblems } from '../examination/examination.js';
import { tsconfigAround } from '../indexing/index-request.js';
import { EXIT } from '../output/exit-codes.js';
import { earlierOutput, outOfDate, refuseToOverwrite, writeWhole } from '../output/output-file.js';
import { standardOutput } from '../output/terminal.js';
import { typesOfBeans } from '../types/bean-types.js';
import { declarationFile, isDeclarationFile } from '../types/declaration-file.js';

export interface TypesFlags extends ApplicationFlags {
  readonly out: string;
  readonly check?: boolean;
}

export function types(files: readonly string[], flags: TypesFlags): Promise<number> {
  const project = flags.project ?? tsconfigAround(path.dirname(path.resolve(flags.out)));
  return examine(files, { ...flags, project, asksChecker: true }, async (examination) => {
    if (examination.findings.length > 0) return reportProblems(examination);
    const out = path.resolve(flags.out);
    const shown = displayPath(out);
    const beans = await typesOfBeans(examination, out);
    const text = declarationFile(beans);
    if (earlierOutput(out) === text) {
      standardOutput.line(`${shown} is up to date.`);
      return EXIT.fine;
    }
    if (flags.check) throw outOfDate(out);
    refuseToOverwrite(out, isDeclarationFile);
    refuseHiddenFile(out);
    writeWhole(out, text);
    standardOutput.line(`Wrote the types of ${plural(beans.size, 'name')} to ${shown}.`);
    return EXIT.fine;
  });
}

function refuseHiddenFile(out: string): void {
  const sibling = out.replace(/\.d(\.[cm]?ts)$/, '$1');
  if (isFile(sibling))
    throw refusal(
      'bad-argument',
      `TypeScript would pass over ${displayPath(out)}, since ${displayPath(sibling)} lies beside it.`,
      { hint: 'Choose another name for --out.' },
    );
}
