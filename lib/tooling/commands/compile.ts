import path from 'node:path';
import { errorOf } from '../../core/errors/beans-error.js';
import { displayPath } from '../../core/places/source.js';
import { isFile } from '../../core/resources/resource.js';
import { plural } from '../../core/text/words.js';
import { realPath } from '../../reflection/loading/export-origins.js';
import { printWarning } from '../check/formats.js';
import { compileApplication, type CompilationFlags } from '../compiling/compilation.js';
import { isCompiledText } from '../compiling/module-text.js';
import { ProjectPaths } from '../compiling/project-paths.js';
import { strictly } from '../examination/examination.js';
import { EXIT } from '../output/exit-codes.js';
import { earlierOutput, outOfDate, refuseToOverwrite, writeWhole } from '../output/output-file.js';
import { divertApplicationOutput, standardError, standardOutput } from '../output/terminal.js';

export interface CompileFlags extends CompilationFlags {
  readonly out: string;
  readonly check?: boolean;
  readonly watch?: boolean;
}

export async function compile(files: readonly string[], flags: CompileFlags): Promise<number> {
  divertApplicationOutput();
  const paths = new ProjectPaths(flags.out);
  const compilation = await compileApplication(files.map(throughLinks), flags, paths);
  // Under `--watch` this is a child process, whose parent cannot know which files lie outside of the project's folder.
  process.send?.(compilation.inputs);
  const { findings, warnings } = flags.strict ? strictly(compilation) : compilation;
  for (const warning of warnings) printWarning(standardError, warning);
  if (findings.length > 0) throw errorOf(findings, `${plural(findings.length, 'problem')} in the bean definitions`);

  const changed = [...compilation.outputs].filter(([file, text]) => earlierOutput(file) !== text);
  const [first] = changed[0] ?? [];
  if (first === undefined) standardOutput.line(`${displayPath(paths.out)} is up to date.`);
  else if (flags.check) throw outOfDate(first);
  else {
    for (const [file] of changed) refuseToOverwrite(file, isCompiledText);
    for (const [file, text] of changed.toReversed()) writeWhole(file, text);
    standardOutput.line(`Compiled ${plural(compilation.beanFiles, 'bean file')} to ${displayPath(paths.out)}.`);
  }
  return EXIT.fine;
}

/** As the module's own path is real, a link's name would otherwise end up in it. */
function throughLinks(file: string): string {
  return isFile(file) ? path.join(realPath(path.dirname(file)), path.basename(file)) : file;
}
