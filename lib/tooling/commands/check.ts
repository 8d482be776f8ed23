import { isInternal } from '../../context/inspection/wiring.js';
import { findingsOf, refusal } from '../../core/errors/beans-error.js';
import { importedModules } from '../../reflection/loading/module-import.js';
import { printVerdict, type CheckFormat, type Verdict } from '../check/formats.js';
import { withPortingNotes } from '../check/porting.js';
import { startDifferences } from '../check/start-differences.js';
import { destructionWarnings, overridingWarnings, switchWarnings, untypedPackageWarnings } from '../check/warnings.js';
import { isModule, type ApplicationFlags } from '../examination/application.js';
import { examine, strictly, type Examination } from '../examination/examination.js';
import { EXIT } from '../output/exit-codes.js';

export interface CheckFlags extends ApplicationFlags {
  readonly format: CheckFormat;
  readonly load: boolean;
  readonly watch?: boolean;
}

export async function check(files: readonly string[], flags: CheckFlags): Promise<number> {
  const verdict = await judge(files, flags).catch((error: unknown): Verdict => {
    const findings = findingsOf(error);
    if (!findings) throw error;
    return { beans: 0, findings, warnings: [] };
  });
  printVerdict(verdict, flags.format);
  return verdict.findings.length > 0 ? EXIT.problems : EXIT.fine;
}

async function judge(files: readonly string[], flags: CheckFlags): Promise<Verdict> {
  const module = files.find(isModule);
  if (module !== undefined && !flags.load)
    throw refusal('bad-argument', `${module} is code, which --no-load leaves alone.`, {
      hint: 'Name only bean files.',
    });
  return examine(files, { ...flags, asksChecker: true }, async (examination) => {
    const { findings, notes } = await withPortingNotes(examination);
    tellWatcher(examination);
    const warnings = [
      ...examination.warnings,
      ...overridingWarnings(examination),
      ...destructionWarnings(examination),
      ...switchWarnings(examination),
      ...untypedPackageWarnings(examination),
      ...notes,
      ...(await startDifferences(examination)),
    ];
    const beans = examination.parts.container.definitions.names().filter((name) => !isInternal(name)).length;
    return { beans, ...(examination.parts.options.strict ? strictly({ findings, warnings }) : { findings, warnings }) };
  });
}

/** Under `--watch` this is a child process, whose parent cannot know which files lie outside of the project's folder. */
function tellWatcher({ parts, findings }: Examination): void {
  if (!process.send) return;
  const places = [...findings, ...parts.container.definitions.entries().map(([, definition]) => definition)];
  const properties = [
    ...parts.environment.getPropertySources(),
    ...parts.placeholderSettings.flatMap(({ sources }) => sources),
  ];
  const files = [
    ...places.map(({ source }) => source?.file),
    ...properties.map(({ name }) => name),
    ...importedModules.keys(),
  ];
  process.send([...new Set(files)].filter(Boolean));
}
