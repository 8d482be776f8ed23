import { refusal } from '../errors/beans-error.js';
import { isObject, methodOf, type MaybePromise } from '../runtime/objects.js';
import { isNativePromise } from './promises.js';

/**
 * Work that finishes synchronously unless it meets a promise. It is written once, as a generator,
 * and serves both `getBean` and `getBeanAsync`. It yields a promise to wait for it, or another task
 * to run that on the runner's own stack, so chains of any length cost no call stack.
 */
export type Task<T = void> = Generator<Step, T, unknown>;

type Step = Promise<unknown> | Generator<Step, unknown, unknown>;

/** A result in a box, which a promise can carry even if the result has a `then` method. */
export interface Done<T> {
  readonly value: T;
}

/** Runs a task from a task. Unlike `yield*` alone, this does not deepen the call stack. */
export function* call<T>(task: Task<T>): Task<T> {
  return (yield task) as T;
}

/** Drops the result, so that a callback which gives it is not taken to give a promise. */
export function* forEffect(task: Task<unknown>): Task {
  yield* task;
}

export function* settled<T>(value: MaybePromise<T>): Task<T> {
  // A Fastify instance is thenable, and awaiting it would load its plugins early.
  return isNativePromise(value) ? ((yield Promise.resolve(value)) as T) : value;
}

/** Runs a task as far as it goes now. If it has to wait, it carries on by itself and a promise is returned. */
export function start<T>(task: Task<T>): MaybePromise<Done<T>> {
  const stack: Task<unknown>[] = [task];
  const outcome = advance(stack, undefined, false);
  return (outcome instanceof Promise ? resume(stack, outcome) : outcome) as MaybePromise<Done<T>>;
}

/** The outcome of some started work as a promise, which is fulfilled with the result itself even if that is thenable. */
export function promiseOf<T>(work: () => MaybePromise<Done<T>>): Promise<T> {
  return new Promise<T>((resolve, reject) => {
    const deliver = ({ value }: Done<T>): void => {
      if (!whileThenIsHidden(value, resolve)) reject(undeliverable());
    };
    const outcome = work();
    if (outcome instanceof Promise) outcome.then(deliver, reject);
    else deliver(outcome);
  });
}

/** The result of a task, in a promise only if the task has to wait. */
export function finish<T>(task: Task<T>): MaybePromise<T> {
  const outcome = start(task);
  return outcome instanceof Promise ? promiseOf(() => outcome) : outcome.value;
}

export function run<T>(task: Task<T>): Promise<T> {
  return promiseOf(() => start(task));
}

async function resume(stack: Task<unknown>[], pending: Promise<unknown>): Promise<Done<unknown>> {
  let outcome: MaybePromise<unknown> = pending;
  while (outcome instanceof Promise) {
    let input: unknown;
    let failed = false;
    try {
      input = await outcome;
    } catch (error) {
      input = error;
      failed = true;
    }
    outcome = advance(stack, input, failed);
  }
  return outcome as Done<unknown>;
}

/** Feeds a value or an error to the innermost task, and goes on until the stack is empty or a promise is met. */
function advance(stack: Task<unknown>[], input: unknown, failed: boolean): Done<unknown> | Promise<unknown> {
  for (let task = stack.at(-1); task; task = stack.at(-1)) {
    try {
      const step: IteratorResult<Step, unknown> = failed ? task.throw(input) : task.next(input);
      failed = false;
      input = step.value;
      if (step.done) stack.pop();
      else if (step.value instanceof Promise) return step.value;
      else stack.push(step.value);
    } catch (error) {
      stack.pop();
      input = error;
      failed = true;
    }
  }
  if (failed) throw input;
  return { value: input };
}

/**
 * Resolving a promise looks for `then` once, synchronously. Nothing else runs while it is hidden. False, and no call
 * of `use`, where it cannot be hidden.
 */
function whileThenIsHidden<T>(value: T, use: (value: T) => void): boolean {
  const isListed = isObject(value) && 'then' in value;
  const own = isListed ? Object.getOwnPropertyDescriptor(value, 'then') : undefined;
  if (isListed) Reflect.defineProperty(value, 'then', { value: undefined, configurable: own?.configurable ?? true });
  try {
    if (methodOf(value, 'then')) return false;
    use(value);
    return true;
  } catch {
    return false;
  } finally {
    if (own) Reflect.defineProperty(value as object, 'then', own);
    else if (isListed) Reflect.deleteProperty(value, 'then');
  }
}

function undeliverable(): Error {
  return refusal('async-bean', "A promise cannot carry this bean: it is frozen or a Proxy, and answers to 'then'.", {
    hint: "Get it with getBean, or have it injected. Or let the Proxy give undefined for 'then'.",
  });
}
