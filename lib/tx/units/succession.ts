import type { UnitOfWork } from './unit-of-work.js';

// Where work goes that has outlived the method of its unit.

/**
 * The unit that takes the work of this one: itself, or after its commit the one around it, if any.
 * @throws BeansError if that has failed.
 */
export function liveSuccessorOf(unit: UnitOfWork | undefined): UnitOfWork | undefined {
  const successor = unit?.successor;
  successor?.checkAlive();
  return successor;
}

/** Calls the step with the live successor: at once, or while a commit is on its way, when its outcome is known. */
export async function whenDecided<T>(
  unit: UnitOfWork | undefined,
  step: (open: UnitOfWork | undefined) => T,
): Promise<Awaited<T>> {
  let live = liveSuccessorOf(unit);
  while (live?.state === 'committing') {
    await live.life.ended;
    live = liveSuccessorOf(live);
  }
  return await step(live);
}
