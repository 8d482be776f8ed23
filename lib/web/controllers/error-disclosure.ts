// What of an error may reach a client.
import { BeansError } from '../../index.js';

/** The codes with which a value may be refused. Others, such as that of a missing property, tell of the server. */
const REFUSALS: readonly string[] = ['bad-request', 'bad-value', 'failed'];

/**
 * A BeansError's message shows the files and the source lines of its problems, and error handlers often send a message.
 * So they get a copy whose message has only the problems' own words. Its `stack`, for the log, has the whole report.
 */
export function withoutSource<T>(error: T): T | BeansError {
  if (!(error instanceof BeansError) || !hasPlace(error)) return error;
  const message = error.problems.map((problem) => problem.message).join(' ');
  if (message === error.message) return error;
  const copy = Object.setPrototypeOf(new Error(), Object.getPrototypeOf(error) as object) as BeansError;
  return Object.defineProperties(copy, {
    ...Object.getOwnPropertyDescriptors(error),
    message: { value: message, writable: true, configurable: true },
    stack: { value: error.stack, writable: true, configurable: true },
  });
}

/** Whether the message of an error that is answered with this status was written for the client. */
export function isMeantForClient(error: unknown, status: number): boolean {
  // The convention of the package http-errors.
  const { expose } = Object(error) as { expose?: unknown };
  return !isServerFault(error) && (typeof expose === 'boolean' ? expose : status < 500);
}

/** The failure of a bean, of a system call or of the code itself. Its message may name settings, paths and addresses. */
export function isServerFault(error: unknown): boolean {
  if (error instanceof BeansError)
    return hasPlace(error) || !error.problems.every(({ code }) => REFUSALS.includes(code));
  return error instanceof ReferenceError || (error instanceof Error && 'syscall' in error);
}

function hasPlace({ problems }: BeansError): boolean {
  return problems.some(({ file }) => file !== undefined);
}
