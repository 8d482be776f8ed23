import { setImmediate } from 'node:timers/promises';
import { BeansError } from '../../index.js';
import type { TransactionStatus } from '../contracts.js';
import { liveSuccessorOf, whenDecided } from './succession.js';
import type { UnitOfWork } from './unit-of-work.js';

const statuses = new WeakMap<UnitOfWork, TransactionStatus>();

/** What the application sees of a unit. */
export function statusOf(unit: UnitOfWork): TransactionStatus {
  const status = statuses.get(unit) ?? {
    readOnly: unit.readOnly,
    getConnection: () => connectionOf(unit),
    setRollbackOnly: () => markRollbackOnly(unit),
  };
  statuses.set(unit, status);
  return status;
}

function connectionOf(unit: UnitOfWork): Promise<unknown> {
  return new Promise((resolve, reject) => {
    // The caller sends its statement some ticks after it has the connection. No commit or savepoint may come between.
    const handOver = (connection: unknown): Promise<void> => {
      resolve(connection);
      return setImmediate();
    };
    whenDecided(unit, async (open) => {
      if (open) await open.use(handOver).finally(open.hold('a query'));
      else resolve(unit.settings.manager.autoCommitConnection);
    }).catch(reject);
  });
}

function markRollbackOnly(unit: UnitOfWork): void {
  if (!unit.isAlive) return;
  const live = liveSuccessorOf(unit);
  if (!live?.life.isOpen)
    throw BeansError.of({
      code: 'wrong-transaction',
      message: `setRollbackOnly() comes too late: ${unit.settings.label} has returned, and its commit has been sent.`,
      hint: 'Await the work that calls it.',
    });
  live.setRollbackOnly();
}
