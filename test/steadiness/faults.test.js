import { BeansError } from 'beanwire';
import { expect } from 'chai';
import fc from 'fast-check';
import { GraphTrial, InjectedFailure } from './graph-trial.js';
import { graphs, needsOf, needsOutsideCycles } from './random-graphs.js';

const seed = Number(process.env.BEANWIRE_TEST_SEED ?? 20261220);
const numRuns = Number(process.env.BEANWIRE_TEST_RUNS ?? 400);
const settings = { seed, numRuns, plugins: [fc.unbiased()], includeErrorInReport: true };

const faultsOf = (...kinds) => fc.record({ kind: fc.constantFrom(...kinds), at: fc.nat(20) });
const isSingleton = (graph, name) => graph.find((node) => node.name === name).scope === 'singleton';
const when = (events, step, instance) => events.findIndex((at) => at.step === step && at.instance === instance);
const eventsOf = (events, step) => events.filter((event) => event.step === step);

function expectEverythingSettled({ unsettled, unhandled, outcomes, events, eventsAtClose, logger, struck }) {
  expect([...unsettled], 'calls that never settled').to.deep.equal([]);
  expect(unhandled, 'unhandled rejections').to.deep.equal([]);
  expect(outcomes.close.status).to.equal('fulfilled');
  expect(events.slice(eventsAtClose), 'steps after close() had settled').to.deep.equal([]);
  // Some graphs have a singleton that holds a scoped bean by way of a prototype, which is rightly warned of.
  const warnings = logger.warnings.filter((warning) => !warning.includes('through the prototype'));
  if (struck?.step !== 'destroy') expect(warnings).to.deep.equal([]);
}

function expectDependenciesReadyFirst({ graph, events }) {
  for (const [time, { step, name, instance }] of events.entries()) {
    if (step !== 'make' && step !== 'init') continue;
    const ready = eventsOf(events.slice(0, time), 'init done');
    const ordered = needsOutsideCycles(graph, name);
    const { needs } = graph.find((node) => node.name === name);
    for (const need of needs.filter(({ by }) => step === 'init' || by !== 'property')) {
      if (!ordered.includes(need.name)) continue;
      const mustBeGiven = (event) => need.by === 'depends-on' || instance.given.includes(event.instance);
      const isReady = ready.some((event) => event.name === need.name && mustBeGiven(event));
      expect(isReady, `${need.name} is ready before ${step} ${name}`).to.equal(true);
    }
  }
}

/** A bean outside of a cycle must not get hold of one of its members while another is unfinished. */
function expectWholeCyclesReadyFirst({ graph, events }) {
  for (const { name, instance } of eventsOf(events, 'init')) {
    const before = events.slice(0, when(events, 'init', instance));
    const ordered = needsOutsideCycles(graph, name);
    const held = new Set(instance.given.filter((peer) => ordered.includes(peer.name)));
    for (const peer of held) {
      expect(when(before, 'init done', peer), `${peer.name} is ready before init ${name}`).not.to.equal(-1);
      for (const next of peer.given) held.add(next);
    }
  }
}

function expectSingletonsBuiltOnce({ graph, events, eventsAtRefresh, outcomes }) {
  // After the start, a request may try again what an earlier request has failed to build.
  const mayRetry = outcomes.requests.some(({ status }) => status === 'rejected');
  const built = eventsOf(mayRetry ? events.slice(0, eventsAtRefresh) : events, 'make')
    .map(({ name }) => name)
    .filter((name) => isSingleton(graph, name));
  expect(built, 'singletons that were built').to.deep.equal([...new Set(built)]);
}

function expectSingletonsDestroyedOnce({ graph, events }) {
  for (const { name, instance } of eventsOf(events, 'make')) {
    const isDue = isSingleton(graph, name) && when(events, 'init done', instance) !== -1;
    const times = eventsOf(events, 'destroy').filter((event) => event.instance === instance).length;
    expect(times, `times that ${name} was destroyed`).to.equal(isDue ? 1 : 0);
  }
}

function expectDependantsDestroyedFirst({ graph, events }) {
  for (const { name, instance } of eventsOf(events, 'destroy')) {
    const needs = needsOutsideCycles(graph, name, ({ scope }) => scope !== 'singleton');
    const life = events.slice(when(events, 'init', instance), when(events, 'destroy done', instance));
    const lost = eventsOf(life, 'destroy').filter((event) => needs.includes(event.name));
    expect(
      lost.map((event) => event.name),
      `destroyed while ${name} needed them`,
    ).to.deep.equal([]);
  }
}

/** How a call ended. It may be refused only for a reason that the case gives it. */
function endingOf({ status, reason }, { graph, fault, struck }) {
  if (status === 'fulfilled') return 'success';
  expect(reason, reason.stack).to.be.instanceOf(BeansError);
  const [{ code }] = reason.problems;
  if (reason.cause instanceof InjectedFailure) return 'failure';
  if (code === 'wrong-state' && struck && fault.kind !== 'failure') return 'interruption';
  expect(code, reason.message).to.be.oneOf(['constructor-cycle', 'dependency-cycle']);
  expect(hasCycle(graph), reason.message).to.equal(true);
  return 'refused cycle';
}

function hasCycle(graph) {
  return graph.some(({ name }) => needsOf(graph, name).includes(name));
}

/** Checks every rule in every case, and gives the share of the cases in which each thing happened. */
async function sharesOfTrials(parallelInit, faults) {
  const shares = {};
  const count = (what) => (shares[what] = (shares[what] ?? 0) + 1 / numRuns);
  const property = fc.asyncProperty(graphs, faults, fc.scheduler(), async (graph, fault, scheduler) => {
    const trial = await new GraphTrial({ graph, parallelInit, fault, scheduler }).run();
    expectEverythingSettled(trial);
    expectDependenciesReadyFirst(trial);
    expectWholeCyclesReadyFirst(trial);
    expectSingletonsBuiltOnce(trial);
    expectSingletonsDestroyedOnce(trial);
    expectDependantsDestroyedFirst(trial);

    const ending = endingOf(trial.outcomes.refresh, trial);
    count(`${ending} of the start`);
    if (ending === 'success' && hasCycle(graph)) count('success with a cycle');
    if (ending !== 'success' && eventsOf(trial.events, 'destroy').length > 0) count(`${ending} with beans to destroy`);
    for (const other of new Set(trial.outcomes.requests.map((outcome) => endingOf(outcome, trial)))) {
      count(`${other} of a request`);
    }
  });
  await fc.assert(property, settings);
  return shares;
}

function expectReached(shares, least) {
  for (const [what, share] of Object.entries(least)) expect(shares[what] ?? 0, what).to.be.at.least(share);
}

for (const parallelInit of [false, true]) {
  describe(`a random graph of beans, started ${parallelInit ? 'in parallel' : 'in order'}`, () => {
    it('is built and destroyed in the order of its dependencies', async () => {
      expectReached(await sharesOfTrials(parallelInit, fc.constant(undefined)), {
        'success of the start': 0.4,
        'success with a cycle': 0.15,
        'refused cycle of the start': 0.05,
      });
    });

    it('is undone cleanly when any one step fails', async () => {
      expectReached(await sharesOfTrials(parallelInit, faultsOf('failure')), {
        'success of the start': 0.1,
        'failure with beans to destroy': 0.1,
        'failure of a request': 0.02,
      });
    });

    it('is undone cleanly when close() comes at any step', async () => {
      expectReached(await sharesOfTrials(parallelInit, faultsOf('close', 'close-within')), {
        'success of the start': 0.1,
        'interruption with beans to destroy': 0.1,
        'interruption of a request': 0.01,
      });
    });
  });
}

describe('a random graph of beans that starts in order', () => {
  it('starts in parallel too, whichever step ends first', async () => {
    const property = fc.asyncProperty(graphs, fc.scheduler(), async (graph, scheduler) => {
      const start = async (parallelInit) => (await new GraphTrial({ graph, parallelInit, scheduler }).run()).outcomes;
      fc.pre((await start(false)).refresh?.status === 'fulfilled');
      const { refresh } = await start(true);
      expect(refresh?.status, refresh?.reason?.message).to.equal('fulfilled');
    });
    await fc.assert(property, settings);
  });
});
