import type { BeanPlan } from '../../beans/link/plan.js';
import type { ContextParts } from '../../context/context-parts.js';
import { partsOf } from '../../context/generic-application-context.js';
import { planEveryBean } from '../../context/inspection/wiring.js';
import { prepare } from '../../context/startup.js';
import { attribute, errorOf } from '../../core/errors/beans-error.js';
import type { Finding } from '../../core/errors/problem.js';
import { placeKey, type Source } from '../../core/source.js';
import { plural } from '../../core/words.js';
import { INSPECTION, type Decision } from '../../readers/inspection.js';
import { contextFor, type ApplicationFlags } from './application.js';
import { EXIT } from '../output/exit-codes.js';
import { divertApplicationOutput, standardError } from '../output/terminal.js';

export interface Warning {
  readonly message: string;
  readonly source?: Source;
  readonly hint?: string;
}

/** An application that has been read, post-processed and linked, and what was found on the way. */
export interface Examination {
  readonly parts: ContextParts;
  readonly plans: ReadonlyMap<string, BeanPlan>;
  readonly findings: readonly Finding[];
  readonly warnings: readonly Warning[];
  readonly journal: readonly Decision[];
}

/** Runs the steps of a start that come before the first ordinary bean. The post-processors are destroyed after `use`. */
export async function examine<T>(
  files: readonly string[],
  flags: ApplicationFlags & { readonly load?: boolean },
  use: (examination: Examination) => T | Promise<T>,
): Promise<T> {
  divertApplicationOutput();
  const warnings = new Map<string, Warning>();
  const warn = (message: string, source?: Source): void => {
    warnings.set(`${source && placeKey(source)} ${message}`, { message, source });
  };
  const journal: Decision[] = [];
  const context = await contextFor(files, flags, { [INSPECTION]: { warn, journal, loadsCode: flags.load ?? true } });
  const parts = partsOf(context);
  const { lookup } = parts.container;
  parts.state.moveTo('refreshing');
  try {
    const findings = await lookup.later(prepare(parts)).then(
      () => [],
      (error: unknown) => attribute(error, 'failed', 'The check failed', undefined),
    );
    const plans = await lookup.later(planEveryBean(parts.container));
    return await use({ parts, plans, findings, warnings: [...warnings.values()], journal });
  } finally {
    await context.close();
  }
}

/** For the commands that show what they can in spite of problems. Gives the exit code. */
export function reportProblems({ findings }: Examination): number {
  if (findings.length === 0) return EXIT.fine;
  standardError.report(errorOf(findings, `${plural(findings.length, 'problem')} in the bean definitions`).message);
  return EXIT.problems;
}
