import { inspect } from 'node:util';
import {
  aliasFor,
  BeansError,
  defineAnnotation,
  EventListener,
  type Annotation,
  type Class,
  type EventDispatcher,
} from '../index.js';
import { PHASES, type TransactionPhase } from './contracts.js';
import { innermostUnit, runInside } from './current.js';
import type { State } from './units/life.js';
import type { UnitOfWork } from './units/unit-of-work.js';

const dispatcher: EventDispatcher = ({ label, annotations, order, logger }) => {
  const { attributes, source } = annotations.get(TransactionalEventListener) ?? {};
  const { phase = 'AFTER_COMMIT', fallbackExecution = false } = attributes ?? {};
  if (!PHASES.includes(phase))
    throw BeansError.of({
      code: 'bad-annotation',
      message: `The phase '${phase}' is none of ${PHASES.join(', ')}.`,
      source,
    });

  let hasWarned = false;
  const warnOfSkipping = (): void => {
    if (!hasWarned)
      logger.warn(
        `The listener ${label} is not called for an event that was published outside of a transaction. ` +
          'To have it called at once then, set fallbackExecution.',
      );
    hasWarned = true;
  };

  const callFor = (unit: UnitOfWork, deliver: () => unknown) => async (): Promise<void> => {
    const { manager } = unit.settings;
    try {
      await runInside(manager, phase === 'BEFORE_COMMIT' ? unit : undefined, deliver);
    } catch (error) {
      if (phase === 'BEFORE_COMMIT') throw error;
      // The outcome stands, and the transaction's caller has to hear of that.
      logger.warn(`The listener ${label} failed in the phase ${phase}: ${inspect(error)}`);
    }
  };

  return function dispatch(deliver): false | Promise<void> | undefined {
    const unit = innermostUnit();
    if (!unit && !fallbackExecution) warnOfSkipping();
    if (!unit) return fallbackExecution ? false : undefined;
    if (unit.state === 'committing')
      return unit.life.ended.then(async () => {
        const outcome = dispatch(deliver);
        await (outcome === false ? deliver() : outcome);
      });
    const isUndone = unit.savepoints.noteEvent(unit);
    const state = (): State => (isUndone() ? 'rolled back' : stateOfWork(unit));
    return unit.synchronizations.add({ phase, order, state, call: callFor(unit, deliver) });
  };
};

/** That of the whole transaction, unless a part around the work has been rolled back. */
function stateOfWork(unit: UnitOfWork): State {
  if (!unit.outer) return unit.state;
  return unit.life.hasFailed ? 'rolled back' : stateOfWork(unit.outer);
}

/**
 * An `@EventListener` that is called in a phase of the transaction in which the event was published, by default after
 * its commit. Outside of a transaction it is called only with `fallbackExecution`.
 */
export const TransactionalEventListener: Annotation<{
  value: (Class | (() => Class))[];
  classes: (Class | (() => Class))[];
  condition: string;
  phase: TransactionPhase;
  fallbackExecution: boolean;
}> = defineAnnotation('TransactionalEventListener', {
  id: 'beanwire.@TransactionalEventListener',
  attributes: {
    value: aliasFor(EventListener, 'value'),
    classes: aliasFor(EventListener, 'classes'),
    condition: aliasFor(EventListener, 'condition'),
    phase: 'AFTER_COMMIT' as TransactionPhase,
    fallbackExecution: false as boolean,
  },
  meta: [EventListener({ dispatcher })],
  targets: ['method'],
  takesClass: true,
});
