import type { BeanDefinition } from '../../beans/definition/bean-definition.js';
import { turnAnnotationsOn } from '../../context/annotation-config/annotation-processor.js';
import { areAnnotationsEnabled } from '../../context/annotation-config/enabling.js';
import { partsOf } from '../../context/generic-application-context.js';
import type { ContextParts } from '../../context/setup/context-parts.js';
import { readSources } from '../../context/startup/sources.js';
import { run } from '../../core/async/task.js';
import { findingsOf } from '../../core/errors/beans-error.js';
import type { Warn } from '../../core/errors/logger.js';
import type { ProblemList } from '../../core/errors/problem-list.js';
import type { Finding } from '../../core/errors/problem.js';
import { INSPECTION, type Inspection } from '../../readers/inspection.js';
import { contextOfApplication, type Application } from '../examination/application.js';
import type { Warning } from '../examination/examination.js';
import { Branches } from './branches.js';
import { Trace, tracing } from './trace.js';

/** An application that has been read and linked without any post-processor, and so without building any bean. */
export interface Surveyed {
  readonly parts: ContextParts;
  readonly branches: Branches;
  readonly trace: Trace;
  /** Each that was registered, also those that a later one has replaced. */
  readonly definitions: readonly (readonly [name: string, definition: BeanDefinition])[];
  readonly readingFindings: readonly Finding[];
  readonly linkingFindings: readonly Finding[];
  readonly warnings: readonly Warning[];
}

export interface SurveyOptions {
  /** Whether each profile and condition holds, or none. */
  readonly takesAll: boolean;
  readonly valuesOf: (text: string) => string[];
  readonly typeIndex: NonNullable<Inspection['typeIndex']>;
}

export async function survey(
  application: Application,
  { takesAll, valuesOf, typeIndex }: SurveyOptions,
): Promise<Surveyed> {
  const [branches, trace] = [new Branches(takesAll, valuesOf), new Trace()];
  const warnings: Warning[] = [];
  const collect =
    (isExempt: boolean): Warn =>
    (message, source) =>
      void warnings.push({ message, source, isExempt });
  const inspection: Inspection = {
    warn: collect(false),
    log: collect(true),
    journal: [],
    loadsCode: true,
    survey: branches,
    typeIndex: (host, roots) => tracing(undefined, () => typeIndex(host, roots)),
  };
  return tracing(trace, async () => {
    const parts = partsOf(await contextOfApplication(application, { [INSPECTION]: inspection }));
    const { container, problems } = parts;
    branches.locator = parts.host.locator;
    const definitions = watchRegistrations(parts);
    parts.state.moveTo('refreshing');
    await parts.readyForReading();
    for (const list of parts.sources.splice(0)) await readSources(parts, list, problems);
    problems.endStep();
    await processAnnotations(parts, problems);
    const readingFindings = findingsIn(problems);
    await run(container.linker.linkAll(problems));
    if (parts.events.methods) await run(parts.events.methods.all()).catch((error: unknown) => problems.absorb(error));
    const linkingFindings = findingsIn(problems).filter((finding) => !readingFindings.includes(finding));
    return { parts, branches, trace, definitions, readingFindings, linkingFindings, warnings: [...warnings] };
  });
}

export async function processAnnotations(parts: ContextParts, problems: ProblemList): Promise<void> {
  if (areAnnotationsEnabled(parts.container.definitions))
    await (parts.processConfiguration ?? turnAnnotationsOn(parts))(problems);
}

export function findingsIn(problems: ProblemList): readonly Finding[] {
  return problems.size > 0 ? (findingsOf(problems.toError()) ?? []) : [];
}

function watchRegistrations({ container: { definitions } }: ContextParts): [string, BeanDefinition][] {
  const registered = definitions.entries().map(([name, definition]): [string, BeanDefinition] => [name, definition]);
  const register = definitions.register.bind(definitions);
  definitions.register = (name, definition): void => {
    registered.push([name, definition]);
    register(name, definition);
  };
  return registered;
}
