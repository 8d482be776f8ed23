import type { BeanPlan } from '../../beans/link/plan.js';
import { partsOf } from '../../context/generic-application-context.js';
import { planEveryBean } from '../../context/inspection/wiring.js';
import type { ContextParts } from '../../context/setup/context-parts.js';
import { strictFinding } from '../../context/setup/strictness.js';
import { prepare } from '../../context/startup/startup.js';
import { errorOf, withLocation } from '../../core/errors/beans-error.js';
import type { Warn } from '../../core/errors/logger.js';
import type { Finding } from '../../core/errors/problem.js';
import { placeKey, type Source } from '../../core/places/source.js';
import { plural } from '../../core/text/words.js';
import { INSPECTION, type Decision } from '../../readers/inspection.js';
import { EXIT } from '../output/exit-codes.js';
import { divertApplicationOutput, standardError } from '../output/terminal.js';
import { contextFor, type ApplicationFlags } from './application.js';
import { CheckedTypes } from './checked-types.js';

export interface Warning {
  readonly message: string;
  readonly source?: Source;
  readonly hint?: string;
  /** Whether it stays a warning under `strict`. */
  readonly isExempt?: boolean;
}

/** An application that has been read, post-processed and linked, and what was found on the way. */
export interface Examination {
  readonly parts: ContextParts;
  readonly plans: ReadonlyMap<string, BeanPlan>;
  readonly findings: readonly Finding[];
  readonly warnings: readonly Warning[];
  readonly journal: readonly Decision[];
  /** Present where the checker was asked. */
  readonly types: CheckedTypes | undefined;
  /** Runs a step whose warnings are not the application's. */
  readonly quietly: <T>(step: () => Promise<T>) => Promise<T>;
}

export interface ExaminationFlags extends ApplicationFlags {
  readonly load?: boolean;
  /** Whether the types come from the checker, and not from the index. */
  readonly asksChecker?: boolean;
}

/** Runs the steps of a start that come before the first ordinary bean. The post-processors are destroyed after `use`. */
export async function examine<T>(
  files: readonly string[],
  flags: ExaminationFlags,
  use: (examination: Examination) => T | Promise<T>,
): Promise<T> {
  divertApplicationOutput();
  const warnings = new Map<string, Warning>();
  const collect =
    (isExempt: boolean): Warn =>
    (message, source) =>
      void warnings.set(`${source && placeKey(source)} ${message}`, { message, source, isExempt });
  let isQuiet = false;
  const warn: Warn = (message, source) => (isQuiet ? undefined : collect(false)(message, source));
  const quietly = <R>(step: () => Promise<R>): Promise<R> => {
    isQuiet = true;
    return step().finally(() => (isQuiet = false));
  };
  const journal: Decision[] = [];
  const loadsCode = flags.load ?? true;
  const log = collect(true);
  const types =
    flags.asksChecker && loadsCode ? new CheckedTypes(files, flags, { warn: collect(false), log }) : undefined;
  const context = await contextFor(files, flags, {
    [INSPECTION]: { warn, log, journal, loadsCode, typeIndex: types?.load.bind(types) },
  });
  const parts = partsOf(context);
  const { lookup } = parts.container;
  parts.state.moveTo('refreshing');
  try {
    const findings = await lookup.later(prepare(parts)).then(
      () => [],
      (error: unknown) => withLocation(error, 'failed', 'The check failed', undefined),
    );
    const plans = await lookup.later(planEveryBean(parts.container));
    const isStrict = parts.options.strict === true;
    const all = { findings, warnings: [...warnings.values()] };
    return await use({ parts, plans, journal, types, quietly, ...(isStrict ? strictly(all) : all) });
  } finally {
    await context.close();
  }
}

type Remarks = Pick<Examination, 'findings' | 'warnings'>;

/** Makes problems of the warnings, as the option `strict` does. */
export function strictly({ findings, warnings }: Remarks): Remarks {
  const promoted = warnings
    .filter(({ isExempt }) => !isExempt)
    .map(({ message, source, hint }) => strictFinding(message, source, hint));
  return { findings: [...findings, ...promoted], warnings: warnings.filter(({ isExempt }) => isExempt) };
}

/** For the commands that show what they can in spite of problems. Gives the exit code. */
export function reportProblems({ findings }: Examination): number {
  if (findings.length === 0) return EXIT.fine;
  standardError.report(errorOf(findings, `${plural(findings.length, 'problem')} in the bean definitions`).message);
  return EXIT.problems;
}
