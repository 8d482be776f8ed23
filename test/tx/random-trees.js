import fc from 'fast-check';

// Random trees of transactional calls, and a model of the rows that each must leave.

const PROPAGATIONS = [
  ...['REQUIRED', 'REQUIRED', 'REQUIRED', 'NESTED', 'NESTED', 'NESTED', 'REQUIRES_NEW'],
  ...['SUPPORTS', 'MANDATORY', 'NEVER', 'NOT_SUPPORTED'],
];

const oneIn = (count) => fc.nat(count - 1).map((number) => number === count - 1);
const delay = fc.constantFrom('none', 'none', 'ticks', 'immediate', 'timer');
const awaiting = fc.constantFrom('awaited', 'caught', 'caught', 'forgotten', 'forgotten');

const write = fc.record({
  kind: fc.constant('write'),
  through: fc.constantFrom('manager', 'connection', 'drizzle', 'kysely', 'knex'),
  isForgotten: oneIn(4),
  delay,
});

const builderTransaction = fc.record({
  kind: fc.constant('builder'),
  through: fc.constantFrom('drizzle', 'kysely', 'knex'),
  fails: oneIn(3),
  awaiting,
  delay,
});

function calls(depth, propagation = fc.constantFrom(...PROPAGATIONS)) {
  const steps = [write, write, builderTransaction, ...(depth > 0 ? Array(3).fill(calls(depth - 1)) : [])];
  return fc.record({
    kind: fc.constant('call'),
    propagation,
    isAsync: fc.boolean(),
    steps: fc.array(fc.oneof(...steps), { minLength: 1, maxLength: 3 }),
    ending: fc.constantFrom(...Array(8).fill('returns'), 'throws', 'bad statement'),
    awaiting,
    delay,
  });
}

/** Each step has an `id`, which is also that of the row that it writes. */
export const trees = calls(3, fc.constant('REQUIRED')).map((tree) => {
  let last = 0;
  const numbered = (step) => ({ ...step, id: ++last, ...(step.steps && { steps: step.steps.map(numbered) }) });
  return numbered(tree);
});

/**
 * Gives the ids of the rows that must remain, and what is wrong with the outcomes that the calls have had.
 *
 * The tree alone decides, with one exception. Where a transaction has both a failure and work that nobody awaits,
 * timing decides whether the failure strikes that work too. There the model takes a reported failure as given, and
 * holds the rows to it. `outcomes` has 'ok' or 'failed' for each step that was reached.
 */
export function modelOf(tree, outcomes) {
  const rows = [];
  const faults = [];
  const unforeseen = [];
  const unreached = [];

  const unitIn = (outer) => ({ outer, whole: outer?.whole ?? {}, fails: false });
  const isKept = (unit) => !unit || (!unit.fails && isKept(unit.outer));

  /** After a bad statement, PostgreSQL refuses all others until the rollback. */
  const isAborted = (unit) => unit !== undefined && (unit.isAborted || isAborted(unit.outer));

  /** Gives whether the step has failed, after comparing that with what it has to do. */
  function settle(step, mustFail, unit) {
    const hasFailed = outcomes.get(step.id) === 'failed';
    if (mustFail && !hasFailed) faults.push(`${step.id} has succeeded, and had to fail`);
    if (hasFailed && !mustFail && !isAborted(unit)) unforeseen.push({ step, unit });
    if (unit && mustFail) unit.whole.hasFailure = true;
    return hasFailed;
  }

  function runSteps(steps, unit) {
    for (const step of steps) {
      if (!outcomes.has(step.id)) {
        unreached.push({ step, unit });
        return false;
      }
      if (unit && (step.isForgotten || step.awaiting === 'forgotten')) unit.whole.isConcurrent = true;
      if (run(step, unit) && (step.awaiting === 'awaited' || step.isForgotten === false)) return true;
    }
    return false;
  }

  function run(step, unit) {
    if (step.kind !== 'call') {
      const hasFailed = settle(step, step.fails, unit);
      if (!hasFailed) rows.push({ id: step.id, unit });
      return hasFailed;
    }
    const { propagation, steps, ending } = step;
    if (propagation === (unit ? 'NEVER' : 'MANDATORY')) return settle(step, true, unit);
    const runBody = (inner) => {
      if (runSteps(steps, inner)) return true;
      if (inner && ending === 'bad statement') inner.isAborted = true;
      return ending !== 'returns';
    };
    if (propagation === 'NOT_SUPPORTED' || (!unit && ['SUPPORTS', 'NEVER'].includes(propagation)))
      return settle(step, runBody(undefined), unit);
    if (unit && !['REQUIRES_NEW', 'NESTED'].includes(propagation)) {
      const hasFailed = settle(step, runBody(unit), unit);
      unit.fails ||= hasFailed;
      return hasFailed;
    }
    const own = unitIn(propagation === 'NESTED' ? unit : undefined);
    const mustFail = runBody(own) || own.fails;
    if (unit && mustFail) unit.whole.hasFailure = true;
    return (own.fails = settle(step, mustFail, own));
  }

  run(tree, undefined);
  for (const { step, unit } of unforeseen)
    if (!(unit?.whole.hasFailure && unit.whole.isConcurrent)) faults.push(`${step.id} has failed for no reason`);
  for (const { step, unit } of unreached) if (isKept(unit)) faults.push(`${step.id} is missing from kept work`);
  return {
    rows: rows.filter(({ unit }) => isKept(unit)).map(({ id }) => id),
    faults,
    isForeseen: unforeseen.length === 0,
  };
}
