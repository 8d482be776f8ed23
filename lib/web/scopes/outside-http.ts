import type { GenericApplicationContext } from '../../index.js';
import { Gate } from './gate.js';
import { SessionRecord } from './session-record.js';
import { Visit } from './visit.js';

/**
 * Runs work as one request, such as a message of a queue, and then destroys its beans.
 * With a `session`, which is any object, session beans keep their data in that.
 */
export async function runInRequestScope<T>(
  context: GenericApplicationContext,
  work: () => T,
  { session }: { session?: object } = {},
): Promise<Awaited<T>> {
  const visit = new Visit(undefined, session);
  // Not refused during a shutdown, since it may be part of the very work that the shutdown is waiting for.
  visit.addCounter(Gate.of(context));
  try {
    const result = await visit.run(work);
    SessionRecord.check(visit);
    return result;
  } finally {
    await visit.release();
  }
}
