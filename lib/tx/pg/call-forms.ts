import { watchOf } from './cursors.js';
import { isSubmittable, type PgQuery } from './driver.js';

type Callback = (error: unknown, result?: unknown) => void;

/** Serves each form of pg's `query`: with a promise, with a callback, and with a cursor, which is given back at once. */
export function inAnyForm(
  args: readonly unknown[],
  send: (query: PgQuery, values?: readonly unknown[]) => Promise<unknown>,
): unknown {
  const [query, values] = args.filter((each) => typeof each !== 'function') as [PgQuery, unknown[]?];
  const given = args.find((each) => typeof each === 'function') as Callback | undefined;
  if (isSubmittable(query)) {
    if (given) (query as { callback?: Callback }).callback ??= given;
    const cursor = watchOf(query);
    send(query, values).catch((error: unknown) => cursor.abort(error));
    return query;
  }
  const own = (Object(query) as { callback?: Callback }).callback;
  const sent = send(
    own ? (Object.create(query as object, { callback: { value: undefined } }) as PgQuery) : query,
    values,
  );
  const callback = given ?? own;
  if (!callback) return sent;
  callBack(sent, callback);
  return undefined;
}

/** On a tick of its own, so that what the callback throws is not taken for the promise's failure. */
export function callBack<T>(promise: Promise<T>, callback: (error: unknown, result?: T) => void): void {
  promise.then(
    (result) => process.nextTick(callback, null, result),
    (error: unknown) => process.nextTick(callback, error),
  );
}
