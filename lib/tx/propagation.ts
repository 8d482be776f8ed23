import { BeansError, isPromise, type Logger, type RunningWork } from '../index.js';
import { DEFAULTS, faultIn, rollsBack, secondsIn } from './attributes.js';
import type { TransactionAttributes, TransactionManager } from './contracts.js';
import { currentUnit, freeIntervals, runInside } from './current.js';
import { joinedFailure } from './units/errors.js';
import { UnitOfWork } from './units/unit-of-work.js';

/** @internal A call that is to run in a transaction. */
export interface TransactionalCall {
  /** Names it in messages. */
  readonly label: string;
  readonly logger: Logger;
  /** What a context waits for before it closes. */
  readonly running?: RunningWork;
  readonly isAsync: boolean;
  readonly proceed: () => unknown;
}

/** So that an advisor can hand on all the attributes of a `@Transactional`. */
const KNOWN = [...Object.keys(DEFAULTS), 'value', 'transactionManager', 'timeoutString'];

/** Runs work as a `@Transactional` method with these attributes would. */
export async function runInTransaction<T>(
  manager: TransactionManager,
  attributes: Partial<TransactionAttributes>,
  work: () => T,
): Promise<Awaited<T>> {
  const given = Object.entries<unknown>(attributes).filter(([, value]) => value !== undefined);
  const { timeoutString = '', ...complete } = {
    ...DEFAULTS,
    ...(Object.fromEntries(given) as { timeoutString?: string }),
  };
  if (timeoutString !== '') complete.timeout = secondsIn(timeoutString);
  const [unknown] = given.find(([name]) => !KNOWN.includes(name)) ?? [];
  const fault =
    unknown === undefined
      ? faultIn(complete)
      : `The attribute '${unknown}' is none of ${Object.keys(DEFAULTS).join(', ')}.`;
  if (fault !== undefined) throw BeansError.of({ code: 'bad-argument', message: fault });
  // Its caller gets a promise, so a query builder that the work gives has to be run here.
  const proceed = async (): Promise<unknown> => await work();
  const call = { label: 'runInTransaction()', logger: console, isAsync: true, proceed };
  return (await propagate(manager, complete, call)) as Awaited<T>;
}

/** @internal A call that is not known to be async is made at once. If it gives no promise and leaves nothing to do, it stays synchronous. */
export function propagate(
  manager: TransactionManager,
  attributes: TransactionAttributes,
  call: TransactionalCall,
): unknown {
  const { propagation, isolation, readOnly, timeout } = attributes;
  if (propagation === 'NOT_SUPPORTED') return runInside(manager, undefined, () => started(call.proceed()));
  const caller = propagation === 'REQUIRES_NEW' ? undefined : currentUnit(manager);
  // A unit whose commit is on its way takes no more work.
  const outer = caller?.life.isOpen ? caller : caller?.outer;
  if (propagation === (outer ? 'NEVER' : 'MANDATORY')) {
    const message = `The propagation '${propagation}' ${outer ? 'allows no transaction, and there is one' : 'needs a transaction, and there is none'}.`;
    throw BeansError.of({ code: 'wrong-transaction', message });
  }
  if (!outer && (propagation === 'SUPPORTS' || propagation === 'NEVER')) return call.proceed();
  if (outer && outer === caller && propagation !== 'NESTED') return joining(outer, attributes, call);

  const unit = new UnitOfWork(
    { manager, isolation, readOnly, timeout, label: call.label, logger: call.logger },
    caller,
  );
  const work = (): unknown => runInside(manager, unit, () => started(call.proceed()));
  const result = call.isAsync
    ? completing(unit, attributes, () => unit.begin().then(work))
    : owning(unit, attributes, work);
  return call.running && result instanceof Promise ? result.finally(call.running.begin(call.label)) : result;
}

/** A query builder sends its query when it is awaited, which has to happen here, and not in the caller's transaction. */
function started(result: unknown): unknown {
  if (typeof result !== 'object' || result === null || isPromise(result) || !('then' in result)) return result;
  const { then } = result;
  return typeof then === 'function' ? new Promise((...settle) => void then.apply(result, settle)) : result;
}

/** The unit is not committed before the call has ended, whether or not anyone awaits it. */
function joining(unit: UnitOfWork, attributes: TransactionAttributes, call: TransactionalCall): unknown {
  const release = unit.hold(call.label);
  const succeed = (result: unknown): unknown => {
    release();
    return result;
  };
  const fail = (error: unknown): never => {
    if (rollsBack(error, attributes)) unit.doom(joinedFailure(error));
    release();
    throw error;
  };
  try {
    const result = runInside(unit.settings.manager, unit, call.proceed);
    return isPromise(result) ? result.then(succeed, fail) : succeed(result);
  } catch (error) {
    return fail(error);
  }
}

/** Calls work that is not known to be async, before its unit has begun. */
function owning(unit: UnitOfWork, attributes: TransactionAttributes, work: () => unknown): unknown {
  let outcome: () => unknown;
  let [isKept, isSynchronous] = [true, true];
  try {
    const result = work();
    isSynchronous = !isPromise(result);
    outcome = () => result;
  } catch (error) {
    isKept = !rollsBack(error, attributes);
    outcome = () => {
      throw error;
    };
  }
  if (!isSynchronous || !unit.isUnused)
    return completing(
      unit,
      attributes,
      async () => (await Promise.all([unit.begin(), Promise.resolve().then(outcome)]))[1],
    );
  try {
    unit.endUnused(isKept);
    return outcome();
  } finally {
    void afterCompletion(unit);
  }
}

async function completing(unit: UnitOfWork, attributes: TransactionAttributes, work: () => unknown): Promise<unknown> {
  try {
    let result: unknown;
    try {
      result = await work();
    } catch (error) {
      if (unit.isAlive && !rollsBack(error, attributes)) await unit.commit();
      // If the rollback fails too, the database undoes the work by itself, and it is the first error that explains both.
      else await unit.rollback(error).catch(() => undefined);
      throw unit.explain(error);
    }
    await unit.commit();
    return result;
  } finally {
    await afterCompletion(unit);
  }
}

function afterCompletion(unit: UnitOfWork): Promise<void> | undefined {
  if (!unit.isAlive) freeIntervals();
  return unit.outer ? undefined : unit.synchronizations.afterCompletion();
}
