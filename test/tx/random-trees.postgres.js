import { setImmediate, setTimeout } from 'node:timers/promises';
import { annotate, GenericApplicationContext } from 'beanwire';
import {
  currentTransaction,
  EnableTransactionManagement,
  Transactional,
  TransactionalEventListener,
} from 'beanwire/tx';
import { expect } from 'chai';
import fc from 'fast-check';
import { recorder } from '../support/fixtures.js';
import { buildersOn } from './builders.js';
import { expectAllReturned, useDatabase } from './database.js';
import { modelOf, trees } from './random-trees.js';

const seed = Number(process.env.BEANWIRE_TEST_SEED ?? 20261224);
const numRuns = Number(process.env.BEANWIRE_TEST_RUNS ?? 1000);

const DELAYS = {
  none: () => undefined,
  ticks: () => Promise.resolve().then().then().then(),
  immediate: () => setImmediate(),
  timer: () => setTimeout(1),
};

class Written {
  constructor(id) {
    this.id = id;
  }
}

/** Has a method for each propagation, once declared async and once not, and keeps the events that were committed. */
class Service {
  heard = [];
  hear({ id }) {
    this.heard.push(id);
  }
}
annotate(Service, EnableTransactionManagement);
annotate(Service, 'hear', TransactionalEventListener({ classes: Written, fallbackExecution: true }));
for (const propagation of ['REQUIRED', 'REQUIRES_NEW', 'NESTED', 'SUPPORTS', 'MANDATORY', 'NEVER', 'NOT_SUPPORTED']) {
  Service.prototype[`${propagation} true`] = async (work) => await work();
  Service.prototype[`${propagation} false`] = (work) => work();
  for (const isAsync of [true, false]) annotate(Service, `${propagation} ${isAsync}`, Transactional({ propagation }));
}

describe('random trees of transactions, on PostgreSQL', () => {
  const database = useDatabase({ max: 60 });

  /** Runs a tree to its end, with all that it leaves behind. */
  async function run(tree, context, builders) {
    const { manager, add } = database;
    const outcomes = new Map();
    const published = new Set();
    const pending = [];

    async function insert({ id, through }) {
      if (through === 'manager') return add(id);
      if (through !== 'connection') return builders[through].insert(id);
      const connection = (await currentTransaction(manager)?.getConnection()) ?? database.pool;
      return connection.query('INSERT INTO items VALUES ($1)', [id]);
    }

    const KINDS = {
      async write(step) {
        if (step.delay !== 'none') await DELAYS[step.delay]();
        await insert(step);
        published.add(step.id);
        await context.publishEvent(new Written(step.id));
      },
      builder: ({ id, through, delay, fails }) =>
        builders[through].transaction(async (handle) => {
          await builders[through].insert(id, handle);
          await DELAYS[delay]();
          if (fails) throw new Error('injected');
        }),
      call: async ({ propagation, isAsync, steps, delay, ending }) =>
        await context.getBean(Service)[`${propagation} ${isAsync}`](async () => {
          for (const step of steps) {
            const outcome = start(step);
            if (step.awaiting === 'caught') await outcome.catch(() => undefined);
            else if (!step.isForgotten && step.awaiting !== 'forgotten') await outcome;
          }
          await DELAYS[delay]();
          if (ending === 'throws') throw new Error('injected');
          if (ending === 'bad statement') await manager.query('SELECT 1 / 0');
        }),
    };

    function start(step) {
      const outcome = KINDS[step.kind](step);
      const note = (word) => () => outcomes.set(step.id, word);
      pending.push(outcome.then(note('ok'), note('failed')));
      return outcome;
    }

    start(tree);
    while (pending.length > 0) await pending.pop();
    return { outcomes, published };
  }

  it('leave the rows that the model says, and tell listeners of no others', async function () {
    this.timeout(numRuns * 300);
    const context = new GenericApplicationContext({ logger: recorder() });
    context.registerSingleton('transactionManager', database.manager);
    context.addSources(Service);
    await context.refresh();
    const builders = buildersOn(database.aware);
    const counts = { foreseen: 0, kept: 0, undone: 0 };
    const ascending = (ids) => ids.toSorted((a, b) => a - b);

    const holds = async (tree) => {
      await database.pool.query('DELETE FROM items');
      const { outcomes, published } = await run(tree, context, builders);
      const heard = context.getBean(Service).heard.splice(0);
      const { rows, faults, isForeseen } = modelOf(tree, outcomes);
      expect(faults).to.deep.equal([]);
      expect(await database.ids(), 'rows').to.deep.equal(ascending(rows));
      expect(ascending(heard), 'events').to.deep.equal(ascending(rows.filter((id) => published.has(id))));
      await expectAllReturned(database.pool);
      counts.foreseen += Number(isForeseen);
      counts.kept += rows.length;
      counts.undone += [...published].filter((id) => !rows.includes(id)).length;
    };
    await fc.assert(fc.asyncProperty(trees, holds), { seed, numRuns, includeErrorInReport: true });

    // The model must not get by on excuses, or on trees in which nothing happens.
    expect(counts.foreseen).to.be.above(numRuns / 2);
    expect(Math.min(counts.kept, counts.undone)).to.be.above(numRuns / 2);
    await context.close();
  });
});
