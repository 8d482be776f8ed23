import { BeansError, type ProblemReport } from '../../index.js';
import type { State } from './life.js';

/** For work that a failed transaction has left behind. */
export function endedError(state: State, cause: unknown): Error {
  return BeansError.of({
    code: 'wrong-transaction',
    message: `This work belongs to a transaction ${state === 'unknown' ? 'whose outcome is unknown' : 'that has been rolled back'}.`,
    cause,
    hint: "Await all work before the method ends. Start work that is meant to go on with runDetached, or give it the propagation 'REQUIRES_NEW'.",
  });
}

export function timeoutError({ label, timeout }: { label: string; timeout?: number }, cause?: unknown): Error {
  if (hasCode(cause, 'transaction-timeout')) return cause as Error;
  return BeansError.of({
    code: 'transaction-timeout',
    message: `The transaction of ${label} was rolled back, since it took longer than its timeout of ${timeout} s.`,
    cause,
  });
}

export function isUnknownOutcome(error: unknown): boolean {
  return hasCode(error, 'commit-unknown');
}

function hasCode(error: unknown, code: string): boolean {
  return error instanceof BeansError && error.problems[0]?.code === code;
}

export function joinedFailure(cause: unknown): ProblemReport {
  return {
    message: 'The transaction was rolled back, since a method that had joined it has failed.',
    cause,
    hint: "To go on after such a failure, give that method the propagation 'NESTED' or 'REQUIRES_NEW', or noRollbackFor.",
  };
}
