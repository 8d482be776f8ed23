import { createHook, executionAsyncResource } from 'node:async_hooks';
import { CallLocalStorage, targetOf } from '../index.js';
import type { TransactionManager, TransactionStatus } from './contracts.js';
import { checkOlderCopy, isSuspendedByOlderCopy, showingToOlderCopy } from './older-copies.js';
import { statusOf } from './units/status.js';
import { liveSuccessorOf } from './units/succession.js';
import type { UnitOfWork } from './units/unit-of-work.js';

/** The units that the calling code runs in, by manager. The one that was entered last is at the end. */
const units = new CallLocalStorage<ReadonlyMap<unknown, UnitOfWork | undefined>>('beanwire.transactions.2');

/**
 * The manager's transaction that the calling code runs in, if any.
 * @throws BeansError if that has been rolled back. Work that was left behind must not go on outside of it.
 */
export function currentTransaction<Connection>(
  manager: TransactionManager<Connection>,
): TransactionStatus<Connection> | undefined {
  const unit = currentUnit(manager);
  return unit && (statusOf(unit) as TransactionStatus<Connection>);
}

export function currentUnit(manager: TransactionManager): UnitOfWork | undefined {
  checkOlderCopy(targetOf(manager));
  return liveSuccessorOf(enteredUnit(manager));
}

/** The unit that the calling code was started in, whatever has become of it. */
export function enteredUnit(manager: TransactionManager): UnitOfWork | undefined {
  const key = targetOf(manager);
  return isSuspendedByOlderCopy(key) ? undefined : units.getStore()?.get(key);
}

/** The unit that was entered last, of whichever manager, and whether or not it has failed. */
export function innermostUnit(): UnitOfWork | undefined {
  return [...(units.getStore()?.values() ?? [])].map((unit) => unit?.successor).findLast(Boolean);
}

/** Runs work in a unit of the manager, or in none of its. */
export function runInside<T>(manager: TransactionManager, unit: UnitOfWork | undefined, work: () => T): T {
  const key = targetOf(manager);
  const entered = new Map(units.getStore());
  entered.delete(key);
  return showingToOlderCopy(key, unit, () => units.run(entered.set(key, unit), work));
}

/** Runs work outside of every transaction. It is for opening a socket, whose events would stay in them for good. */
export function runOutside<T>(work: () => T): T {
  return units.run(new Map(), work);
}

const intervalHook = createHook({
  // Where Node knows this option, it spares promises the cost of the hook.
  ...{ trackPromises: false },
  before() {
    // Node has no public way to tell the timer of a setInterval.
    if (!(executionAsyncResource() as { _repeat?: unknown })._repeat) return;
    const entered = [...(units.getStore() ?? [])];
    if (entered.some(([, unit]) => unit?.isAlive === false))
      units.enterWith(new Map(entered.map(([manager, unit]) => [manager, nearestAlive(unit)])));
  },
});

/** An interval is no leftover of the transaction that has started it. From now on, its ticks leave those that have failed. */
export function freeIntervals(): void {
  intervalHook.enable();
}

function nearestAlive(unit: UnitOfWork | undefined): UnitOfWork | undefined {
  return unit?.isAlive === false ? nearestAlive(unit.outer) : unit;
}
