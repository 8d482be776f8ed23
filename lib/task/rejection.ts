import { BeansError } from '../index.js';

/** The error of work that will not be run. */
export function rejection(reason: string): Error {
  return BeansError.of({ code: 'task-rejected', message: `The work is ${reason}.` });
}
