import path from 'node:path';
import { refusal } from '../../core/errors/beans-error.js';
import { displayPath } from '../../core/places/source.js';
import { readFileSync } from '../../core/resources/file-system.js';
import { isFile } from '../../core/resources/resource.js';
import { plural } from '../../core/text/words.js';
import type { ApplicationFlags } from '../examination/application.js';
import { examine, reportProblems } from '../examination/examination.js';
import { tsconfigAround } from '../indexing/index-request.js';
import { EXIT } from '../output/exit-codes.js';
import { writeWhole } from '../output/output-file.js';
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
    const earlier = isFile(out)
      ? readFileSync(out, 'utf8')
          .replace(/^\uFEFF/, '')
          .replaceAll('\r\n', '\n')
      : undefined;
    if (earlier === text) {
      standardOutput.line(`${shown} is up to date.`);
      return EXIT.fine;
    }
    if (flags.check) {
      const message = `${shown} ${earlier === undefined ? 'does not exist' : 'is out of date'}.`;
      throw refusal('failed', message, { hint: 'Run the same command without --check.' });
    }
    refuseOwnFile(out, earlier);
    writeWhole(out, text);
    standardOutput.line(`Wrote the types of ${plural(beans.size, 'name')} to ${shown}.`);
    return EXIT.fine;
  });
}

function refuseOwnFile(out: string, content: string | undefined): void {
  const hint = 'Choose another name for --out.';
  if (content?.trim() && !isDeclarationFile(content))
    throw refusal('bad-argument', `${displayPath(out)} was not written by this command, and would be lost.`, { hint });
  const sibling = out.replace(/\.d(\.[cm]?ts)$/, '$1');
  if (isFile(sibling))
    throw refusal(
      'bad-argument',
      `TypeScript would pass over ${displayPath(out)}, since ${displayPath(sibling)} lies beside it.`,
      { hint },
    );
}
