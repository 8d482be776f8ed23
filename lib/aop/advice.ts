import { inspect } from 'node:util';
import { BeansError, DETACHED, isPromise, type Logger } from '../index.js';
import type { JoinPoint, MethodInterceptor } from './contracts.js';

export type AdviceKind = 'around' | 'before' | 'after' | 'after-returning' | 'after-throwing';

/** Calls the advice with the join point, and with the result or the error if there is one. */
export type AdviceCall = (joinPoint: JoinPoint, ...outcome: [unknown?]) => unknown;

/** `label` names the advice in messages. */
export function interceptorOf(kind: AdviceKind, advice: AdviceCall, label: string, logger: Logger): MethodInterceptor {
  if (kind === 'around') return { invoke: advice };

  /** Goes on once the advice is done. Where the method's caller cannot wait for that, it goes on at once. */
  const thenAfter = (call: JoinPoint, canWait: boolean, outcome: [unknown?], next: () => unknown): unknown => {
    const pending = advice({ ...call, proceed: () => refuseProceeding(label) }, ...outcome);
    if (!isPromise(pending) || DETACHED in pending) return next();
    if (canWait) return pending.then(next);
    pending.then(undefined, (error: unknown) => {
      logger.warn(
        `${label} failed, too late for ${call.methodName}() of '${call.beanName}', which is not async: ${error instanceof Error ? String(error) : inspect(error)}`,
      );
    });
    return next();
  };
  if (kind === 'before') return { invoke: (call) => thenAfter(call, call.isAsync, [], () => call.proceed()) };

  const returned = (call: JoinPoint, canWait: boolean, result: unknown): unknown =>
    kind === 'after-throwing' ? result : thenAfter(call, canWait, kind === 'after' ? [] : [result], () => result);
  const threw = (call: JoinPoint, canWait: boolean, error: unknown): unknown => {
    const rethrow = (): never => {
      throw error;
    };
    return kind === 'after-returning' ? rethrow() : thenAfter(call, canWait, kind === 'after' ? [] : [error], rethrow);
  };
  return {
    invoke(call) {
      let result: unknown;
      try {
        result = call.proceed();
      } catch (error) {
        return threw(call, false, error);
      }
      if (!isPromise(result)) return returned(call, false, result);
      return result.then(
        (value) => returned(call, true, value),
        (error: unknown) => threw(call, true, error),
      );
    },
  };
}

function refuseProceeding(label: string): never {
  throw BeansError.of({
    code: 'wrong-state',
    message: `${label} calls proceed(), which would run the method a second time.`,
    hint: 'Only around advice runs the method itself.',
  });
}

/**
 * The advice of one aspect on one method, the outermost first. By AspectJ's rule, of two the earlier is further out,
 * unless either runs after the method. Where that goes in a circle, Spring keeps the order of the file.
 */
export function byPrecedence<T extends { readonly kind: AdviceKind }>(declared: readonly T[]): readonly T[] {
  const isAfter = ({ kind }: T): boolean => kind.startsWith('after');
  const encloses = (one: T, other: T): boolean =>
    declared.indexOf(one) < declared.indexOf(other) !== (isAfter(one) || isAfter(other));
  const enclosed = (one: T): number => declared.filter((other) => other !== one && encloses(one, other)).length;
  const isOrderable = new Set(declared.map(enclosed)).size === declared.length;
  return isOrderable ? declared.toSorted((a, b) => enclosed(b) - enclosed(a)) : declared;
}
