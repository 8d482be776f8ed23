import { errorOf } from '../../core/errors/beans-error.js';
import type { Finding, Problem } from '../../core/errors/problem.js';
import { redact } from '../../core/errors/redaction.js';
import { renderProblem } from '../../core/errors/report.js';
import { displayPath } from '../../core/places/source.js';
import { plural } from '../../core/text/words.js';
import type { Warning } from '../examination/examination.js';
import { printable, standardOutput, type Terminal } from '../output/terminal.js';

export type CheckFormat = 'text' | 'json' | 'github';

export interface Verdict {
  readonly beans: number;
  readonly findings: readonly Finding[];
  readonly warnings: readonly Warning[];
}

type Remark = Omit<Problem, 'code'> & { readonly code?: string };

export function printVerdict(verdict: Verdict, format: CheckFormat): void {
  const problems = verdict.findings.length > 0 ? errorOf(verdict.findings).problems : [];
  const warnings = verdict.warnings.map(toRemark);
  if (format === 'json') {
    standardOutput.json({ version: 1, beans: verdict.beans, problems, warnings });
    return;
  }
  if (format === 'github') {
    for (const problem of problems) standardOutput.line(annotation('error', problem));
    for (const warning of warnings) standardOutput.line(annotation('warning', warning));
  } else {
    // Problems come last, where the eye is.
    for (const warning of verdict.warnings) printWarning(standardOutput, warning);
    problems.forEach((problem, at) => {
      standardOutput.report(`${renderProblem(problem, verdict.findings[at]?.source)}\n`);
    });
  }
  const counts = [
    plural(problems.length, 'problem').replace(/^0 /, 'no '),
    ...(warnings.length > 0 ? [plural(warnings.length, 'warning')] : []),
  ];
  standardOutput.line(
    standardOutput.paint(
      problems.length > 0 ? 'red' : 'green',
      `${plural(verdict.beans, 'bean')}: ${counts.join(', ')}.`,
    ),
  );
}

export function printWarning(terminal: Terminal, warning: Warning): void {
  terminal.report(`${renderProblem({ ...toRemark(warning), code: 'warning' }, warning.source)}\n`, 'yellow');
}

function toRemark({ message, source, hint }: Warning): Remark {
  return {
    message: redact(message, source),
    ...(source && { file: source.file, line: source.line, column: source.column }),
    ...(hint !== undefined && { hint: redact(hint, source) }),
  };
}

/** A workflow command of GitHub Actions. What is escaped here could otherwise end it, and start another. */
function annotation(level: 'error' | 'warning', { code, message, hint, file, line, column }: Remark): string {
  const data = (text: string): string => printable(text).replace(/[%\n]/g, encodeURIComponent);
  const properties = Object.entries({
    file: file && displayPath(file).replaceAll('\\', '/'),
    line,
    col: column,
    title: code,
  })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${data(String(value)).replace(/[:,]/g, encodeURIComponent)}`);
  return `::${[level, properties.join(',')].join(' ').trim()}::${data([message, hint].filter(Boolean).join('\n'))}`;
}
