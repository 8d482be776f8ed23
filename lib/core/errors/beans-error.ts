import type { Source } from '../places/source.js';
import { sameInAllCopies, sharedByCopies } from '../runtime/copies.js';
import { isObject } from '../runtime/objects.js';
import type { Finding, Problem, ProblemCode, ProblemReport } from './problem.js';
import { isAboutDamage, redact } from './redaction.js';
import { MOST_PRINTED, renderReport } from './report.js';

const findingsByError = sharedByCopies('findings.1', () => new WeakMap<object, readonly Finding[]>());

/** The base of every error that beanwire throws. `cause` keeps the user's own error, where there is one. */
@sameInAllCopies
export class BeansError extends Error {
  override readonly name: string = 'BeansError';
  /** Every problem that was found. Not enumerable, or Node would print each a second time under the message. */
  declare readonly problems: readonly Problem[];

  constructor(message: string, options?: ErrorOptions) {
    super(message, options);
    defineProblems(this, [{ code: 'failed', message }]);
  }

  /** An error with these problems, each shown with its line. Thrown by a factory post-processor, it lets the check go on. */
  static of(...problems: readonly ProblemReport[]): BeansError {
    return errorOf(
      problems.map(({ code = 'failed', message, source, hint, cause }) => ({
        code,
        message,
        source,
        hint,
        cause,
        isReport: true,
      })),
    );
  }
}

function defineProblems(error: BeansError, problems: readonly Problem[]): void {
  Object.defineProperty(error, 'problems', { value: problems, configurable: true });
}

/** An error that reports all of the findings. */
export function errorOf(findings: readonly Finding[], heading?: string): BeansError {
  const problems = findings.map((finding, index) => toProblem(finding, index < MOST_PRINTED));
  const cause = findings.find((finding) => finding.cause !== undefined)?.cause;
  const sources = findings.map((finding) => finding.source);
  const error = new BeansError(renderReport(problems, sources, heading), cause === undefined ? {} : { cause });
  defineProblems(error, problems);
  findingsByError.set(error, findings);
  return error;
}

/** An error that reports one problem. */
export function refusal(code: ProblemCode, message: string, details?: Omit<Finding, 'code' | 'message'>): BeansError {
  return errorOf([{ code, message, ...details }]);
}

/** What a caught error reports, if beanwire made it. */
export function findingsOf(error: unknown): readonly Finding[] | undefined {
  return isObject(error) ? findingsByError.get(error) : undefined;
}

/**
 * Explains a caught error as the failure of some activity. Problems that have their own place stand
 * as they are. Others, and users' errors, get the activity's description and place.
 */
export function withLocation(
  error: unknown,
  code: ProblemCode,
  activity: string,
  source: Source | undefined,
): Finding[] {
  const findings = findingsOf(error) ?? [{ code, message: messageOf(error), cause: error }];
  return findings.map((finding) =>
    finding.source ? finding : { ...finding, message: `${activity}: ${finding.message}`, source },
  );
}

export function messageOf(error: unknown): string {
  if (!isObject(error)) return String(error);
  if (typeof error.message === 'string' && error.message !== '') return error.message;
  // A refused connection to a name with several addresses is an AggregateError with no message of its own.
  if (error instanceof AggregateError) return error.errors.map(messageOf).join('; ');
  return typeof error.name === 'string' ? error.name : 'an object that is not an Error was thrown';
}

function toProblem({ code, message, source, hint }: Finding, printed: boolean): Problem {
  const remedy = typeof hint !== 'function' ? hint : printed ? hint() : undefined;
  return {
    code,
    message: redact(message, printed || isAboutDamage(code) ? source : undefined, code),
    ...(source && { file: source.file, line: source.line, column: source.column }),
    ...(remedy !== undefined && { hint: redact(remedy, printed ? source : undefined, code) }),
  };
}
