import { AsyncLocalStorage } from 'node:async_hooks';
import { BeansError, isPromise, targetOf, type Class } from '../index.js';
import { DEFAULTS } from './annotations.js';
import {
  ISOLATIONS,
  PROPAGATIONS,
  type TransactionAttributes,
  type TransactionManager,
  type TransactionStatus,
} from './contracts.js';
import { endedError, UnitOfWork } from './unit-of-work.js';

/** So that an advisor can hand on all the attributes of a `@Transactional`. */
const KNOWN = [...Object.keys(DEFAULTS), 'value', 'transactionManager'];

type Units = ReadonlyMap<unknown, UnitOfWork | undefined>;

/** Two installed copies of beanwire have to see each other's transactions. */
const units = ((globalThis as Record<symbol, AsyncLocalStorage<Units> | undefined>)[
  Symbol.for('beanwire.transactions.1')
] ??= new AsyncLocalStorage());

/**
 * The manager's transaction that the calling code runs in, if any.
 * @throws BeansError if that has been rolled back. Work that was left behind must not go on outside of it.
 */
export function currentTransaction<Connection>(
  manager: TransactionManager<Connection>,
): TransactionStatus<Connection> | undefined {
  return currentUnit(manager) as TransactionStatus<Connection> | undefined;
}

function currentUnit(manager: TransactionManager): UnitOfWork | undefined {
  let unit = units.getStore()?.get(targetOf(manager));
  while (unit?.state === 'committed') unit = unit.outer;
  if (unit?.state === 'rolled back') throw endedError(unit.state);
  return unit;
}

/** Runs work as a `@Transactional` method with these attributes would. */
export async function runInTransaction<T>(
  manager: TransactionManager,
  attributes: Partial<TransactionAttributes>,
  work: () => T,
): Promise<Awaited<T>> {
  const given = Object.entries<unknown>(attributes).filter(([, value]) => value !== undefined);
  const complete = { ...DEFAULTS, ...Object.fromEntries(given) };
  const [unknown] = given.find(([name]) => !KNOWN.includes(name)) ?? [];
  const fault =
    unknown === undefined
      ? faultIn(complete)
      : `The attribute '${unknown}' is none of ${Object.keys(DEFAULTS).join(', ')}.`;
  if (fault !== undefined) throw BeansError.of({ code: 'bad-argument', message: fault });
  return (await propagate(manager, complete, work, true)) as Awaited<T>;
}

export function faultIn({
  propagation,
  isolation,
  rollbackFor,
  noRollbackFor,
}: TransactionAttributes): string | undefined {
  if (!PROPAGATIONS.includes(propagation))
    return `The propagation '${propagation}' is none of ${PROPAGATIONS.join(', ')}.`;
  if (!ISOLATIONS.includes(isolation)) return `The isolation '${isolation}' is none of ${ISOLATIONS.join(', ')}.`;
  return [rollbackFor, noRollbackFor].every(
    (list) => Array.isArray(list) && list.every((type) => typeof type === 'function'),
  )
    ? undefined
    : 'rollbackFor and noRollbackFor list classes of errors.';
}

/** Work that is not known to be async is called at once. If it gives no promise and needs no connection, it stays synchronous. */
export function propagate(
  manager: TransactionManager,
  attributes: TransactionAttributes,
  work: () => unknown,
  isAsync: boolean,
): unknown {
  const { propagation, isolation, readOnly } = attributes;
  const inside = (unit: UnitOfWork | undefined): unknown =>
    units.run(new Map(units.getStore()).set(targetOf(manager), unit), work);
  if (propagation === 'NOT_SUPPORTED') return inside(undefined);
  const outer = propagation === 'REQUIRES_NEW' ? undefined : currentUnit(manager);
  if (propagation === (outer ? 'NEVER' : 'MANDATORY')) {
    const message = `The propagation '${propagation}' ${outer ? 'allows no transaction, and there is one' : 'needs a transaction, and there is none'}.`;
    throw BeansError.of({ code: 'wrong-transaction', message });
  }
  if (outer && propagation !== 'NESTED') return joining(outer, attributes, work);
  if (propagation === 'SUPPORTS' || propagation === 'NEVER') return work();

  const unit = outer?.nested() ?? new UnitOfWork(() => manager.begin({ isolation, readOnly }), readOnly);
  if (isAsync) return unit.begin().then(() => completing(unit, attributes, () => inside(unit)));
  let outcome: () => unknown;
  try {
    const result = inside(unit);
    if (isPromise(result) || unit.hasBegun) outcome = () => result;
    else {
      unit.state = 'committed';
      return result;
    }
  } catch (error) {
    if (!unit.hasBegun) {
      unit.state = 'rolled back';
      throw error;
    }
    outcome = () => {
      throw error;
    };
  }
  return completing(
    unit,
    attributes,
    async () => (await Promise.all([unit.begin(), Promise.resolve().then(outcome)]))[1],
  );
}

function joining(unit: UnitOfWork, attributes: TransactionAttributes, work: () => unknown): unknown {
  const fail = (error: unknown): never => {
    if (rollsBack(error, attributes)) unit.doom(error);
    throw error;
  };
  try {
    const result = work();
    return isPromise(result) ? result.then(undefined, fail) : result;
  } catch (error) {
    return fail(error);
  }
}

async function completing(unit: UnitOfWork, attributes: TransactionAttributes, work: () => unknown): Promise<unknown> {
  let result: unknown;
  try {
    result = await work();
  } catch (error) {
    // If the rollback fails too, the database undoes the work by itself, and it is the first error that explains both.
    await (rollsBack(error, attributes) ? unit.rollback().catch(() => undefined) : unit.commit());
    throw error;
  }
  await unit.commit();
  return result;
}

function rollsBack(error: unknown, { rollbackFor, noRollbackFor }: TransactionAttributes): boolean {
  const lists = (classes: readonly Class[], prototype: object): boolean =>
    classes.some((type) => type.prototype === prototype);
  for (
    let prototype = Reflect.getPrototypeOf(Object(error) as object);
    prototype;
    prototype = Reflect.getPrototypeOf(prototype)
  ) {
    if (lists(rollbackFor, prototype)) return true;
    if (lists(noRollbackFor, prototype)) return false;
  }
  return true;
}
