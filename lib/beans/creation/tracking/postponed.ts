import { findingsOf } from '../../../core/errors/beans-error.js';

/** Ends the trial of a bean that cannot be built yet. Nothing of it exists, so it is simply built later. */
export class Postponed extends Error {}

/** Whether a failure may be due only to who asked for the bean, and when. */
export function isRetryableOrderingFailure(error: unknown): boolean {
  if (error instanceof Postponed) return true;
  return findingsOf(error)?.every(({ code }) => code.endsWith('-cycle') || code === 'no-such-bean') ?? false;
}
