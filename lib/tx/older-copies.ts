import type { AsyncLocalStorage } from 'node:async_hooks';
import { BeansError } from '../index.js';
import { joinedFailure } from './units/errors.js';
import { statusOf } from './units/status.js';
import type { UnitOfWork } from './units/unit-of-work.js';

// A library may have pinned a release of beanwire that keeps its transactions in another form. Neither copy may
// overlook a transaction of the other.

interface OlderUnit {
  readonly state: string;
  readonly isView?: true;
}

function olderStorage(): AsyncLocalStorage<ReadonlyMap<unknown, OlderUnit | undefined>> | undefined {
  return Reflect.get(globalThis, Symbol.for('beanwire.transactions.1')) as ReturnType<typeof olderStorage>;
}

/** Lets the older copy's queries and methods join the unit. */
export function showingToOlderCopy<T>(manager: unknown, unit: UnitOfWork | undefined, work: () => T): T {
  const storage = olderStorage();
  return storage ? storage.run(new Map(storage.getStore()).set(manager, unit && viewOf(unit)), work) : work();
}

/** @throws BeansError if the calling code runs in a transaction that the older copy has begun. */
export function checkOlderCopy(manager: unknown): void {
  const unit = olderStorage()?.getStore()?.get(manager);
  if (unit && !unit.isView && unit.state !== 'committed') refuse();
}

/** Whether the older copy has since left the transaction, as its `NOT_SUPPORTED` does. */
export function isSuspendedByOlderCopy(manager: unknown): boolean {
  const units = olderStorage()?.getStore();
  return units?.has(manager) === true && units.get(manager)?.isView !== true;
}

function viewOf(unit: UnitOfWork): OlderUnit {
  const view = {
    ...statusOf(unit),
    isView: true as const,
    get state(): string {
      if (!unit.isAlive) return 'rolled back';
      return unit.successor ? 'active' : 'committed';
    },
    doom: (cause: unknown) => unit.doom(joinedFailure(cause)),
    nested: refuse,
  };
  return view;
}

function refuse(): never {
  throw BeansError.of({
    code: 'wrong-transaction',
    message: 'Two releases of beanwire are installed, and this call needs a transaction that the other has begun.',
    hint: "Find the older one with 'npm ls beanwire', and update the package that asks for it.",
  });
}
