import { refusal } from '../../core/errors/beans-error.js';

/** The value of a helper bean's property that has to be set. */
export function required<T>(value: T | null | undefined, what: string): T {
  if (value === null || value === undefined) throw refusal('bad-definition', `It needs ${what}.`);
  return value;
}
