import { AsyncLocalStorage } from 'node:async_hooks';
import { annotate, runDetached } from 'beanwire';
import { currentTransaction, PgTransactionManager, TransactionAwarePool, Transactional } from 'beanwire/tx';
import { expect } from 'chai';
import { gate, load, problemsOf, tick } from '../support/fixtures.js';
import { failureOf } from './bank.js';
import { useRecording } from './recording.js';

describe('work that a transactional method does not await', () => {
  const recording = useRecording();
  const { log, within, use, fail } = recording;

  it('is waited for by the commit if it has joined', async () => {
    await within('REQUIRED', () => void within('REQUIRED', () => use().then(tick).then(tick).then(use)));
    expect(log.join()).to.equal('begin t1,use t1,use t1,commit t1');
  });

  it('rolls the whole back if it has joined and fails', async () => {
    const outcome = within('REQUIRED', () => void failureOf(within('MANDATORY', () => tick().then(fail))));
    expect([await failureOf(outcome), log.join()]).to.deep.equal(['rolled-back', 'begin t1,rollback t1']);
  });

  it('is not waited for once the transaction cannot be committed', async () => {
    const outcome = within('REQUIRED', () => {
      void within('REQUIRED', () => gate().promise);
      failureOf(within('REQUIRED', () => tick().then(fail)));
    });
    expect(await failureOf(outcome)).to.equal('rolled-back');
  });

  it('runs before the commit or after it, however many ticks later it comes', async () => {
    for (let ticks = 0; ticks < 30; ticks++) {
      log.length = 0;
      let late = Promise.resolve();
      await within('REQUIRED', () => {
        for (let count = 0; count < ticks; count++) late = late.then();
        late = late.then(use);
      });
      await late;
      expect(log.join()).to.match(/^begin (t\d+),(use \1,commit \1|commit \1,use none)$/);
    }
  });

  it('cannot ask for a rollback once the commit is sent', async () => {
    const status = await within('REQUIRED', () => currentTransaction(recording.manager));
    expect(await problemsOf(() => status.setRollbackOnly())).to.deep.equal(['wrong-transaction']);
  });

  it('makes a method that is not async give a promise', async () => {
    class Service {
      start() {
        void within('REQUIRED', () => tick().then(use));
        return 'started';
      }
    }
    const classes = { Service: annotate(Service, Transactional), manager: () => recording.manager };
    const context = await load(
      '<tx:annotation-driven/><bean id="transactionManager" class="manager"/><bean class="Service"/>',
      { classes },
    );
    expect([await Promise.resolve(context.getBean(Service).start()), log.join()]).to.deep.equal([
      'started',
      'begin t1,use t1,commit t1',
    ]);
  });

  describe('in a timer', () => {
    /** Has the timer's next call, some time after `after`, use the connection. */
    function useIn(start, stop, after) {
      const outcome = gate();
      let isDue = false;
      void after.then(() => (isDue = true));
      const timer = start(() => isDue && outcome.open(failureOf(tick().then(use))), 1);
      return outcome.promise.finally(() => stop(timer));
    }
    const rollBack = async (work) => {
      const ended = gate();
      await failureOf(within('REQUIRED', async () => fail(await work(ended.promise))));
      ended.open();
    };

    it('goes on outside of a transaction that was rolled back, if it is an interval', async () => {
      const outcome = gate();
      await rollBack((ended) => outcome.open(useIn(setInterval, clearInterval, ended)));
      expect([await outcome.promise, log[2]]).to.deep.equal(['it succeeded', 'use none']);
    });

    it('is refused if it runs once, unless it was started detached', async () => {
      const outcomes = [];
      const later = (ended) =>
        void outcomes.push(failureOf(ended.then(() => new Promise((resolve) => setTimeout(() => resolve(use()), 1)))));
      await rollBack(later);
      await rollBack((ended) => runDetached(() => later(ended)));
      expect(await Promise.all(outcomes)).to.deep.equal(['wrong-transaction', 'it succeeded']);
    });

    it('is free if a singleton, or a prototype of that, has started it while it was built', async () => {
      const ended = gate();
      const outcomes = [];
      class Poller {
        async start() {
          await use();
          outcomes.push(failureOf(ended.promise.then(use)));
        }
      }
      const context = await load(
        `<bean id="part" class="Poller" scope="prototype" init-method="start"/>
         <bean id="lazy" class="Poller" lazy-init="true" init-method="start" depends-on="part"/>`,
        { classes: { Poller } },
      );
      await rollBack(() => context.getBeanAsync('lazy').then(() => context.getBeanAsync('part')));
      ended.open();
      expect(await Promise.all(outcomes)).to.deep.equal(['it succeeded', 'it succeeded', 'wrong-transaction']);
      expect(log.join()).to.equal('begin t1,use t1,use t1,use t1,rollback t1,use none,use none');
    });
  });
});

describe('a timeout', () => {
  const { log, within, use } = useRecording();

  it('cancels and rolls back, whatever the rules for errors say', async () => {
    const untilRolledBack = async () => {
      while (!log.includes('rollback t1')) await tick();
      await use();
    };
    const outcome = within('REQUIRED', untilRolledBack, { timeout: 0.01, noRollbackFor: [Error] });
    expect([await failureOf(outcome), log.join()]).to.deep.equal([
      'transaction-timeout',
      'begin t1,cancel t1,rollback t1',
    ]);
  });

  it('ends the wait for joined work', async () => {
    const outcome = within('REQUIRED', () => void within('REQUIRED', () => gate().promise), { timeout: 0.01 });
    expect(await failureOf(outcome)).to.equal('transaction-timeout');
  });

  it('counts only where a transaction begins, and may be longer than a timer can wait', async () => {
    const pause = () => new Promise((resolve) => setTimeout(resolve, 10));
    await within('REQUIRED', () => within('NESTED', pause, { timeout: 0 }), { timeout: 1e9 });
    expect(log.join()).to.equal('begin t1,savepoint,release,commit t1');
  });

  it('is a number of seconds', async () => {
    for (const attributes of [{ timeout: -2 }, { timeout: '5' }, { timeout: NaN }, { timeoutString: '5s' }])
      expect(await problemsOf(within('REQUIRED', use, attributes))).to.deep.equal(['bad-argument']);
  });
});

describe('the beans for pg', () => {
  it('refuse to be wired the wrong way round', async () => {
    const pool = { connect() {}, query() {} };
    expect(await problemsOf(() => new TransactionAwarePool(pool))).to.deep.equal(['bad-argument']);
    const aware = new TransactionAwarePool(new PgTransactionManager(pool));
    expect(await problemsOf(() => new PgTransactionManager(aware))).to.deep.equal(['bad-argument']);
  });
});

describe('an older copy of beanwire', () => {
  const recording = useRecording();
  const { within, use } = recording;
  const KEY = Symbol.for('beanwire.transactions.1');
  beforeEach(() => (globalThis[KEY] = new AsyncLocalStorage()));
  afterEach(() => Reflect.deleteProperty(globalThis, KEY));

  it('is shown the transactions of this one', async () => {
    const seen = await within('REQUIRED', async () => {
      const unit = globalThis[KEY].getStore().get(recording.manager);
      return { unit, during: [unit.state, await unit.getConnection()] };
    });
    expect([...seen.during, seen.unit.state]).to.deep.equal(['active', 't1', 'committed']);
  });

  it('can have work of this one run outside of the transaction', async () => {
    await within('REQUIRED', () => globalThis[KEY].run(new Map([[recording.manager, undefined]]), use));
    expect(recording.log).to.include('use none');
  });

  it('has no work of this one escape from a transaction of its own', async () => {
    const outcome = globalThis[KEY].run(new Map([[recording.manager, { state: 'active' }]]), use);
    expect(await failureOf(outcome)).to.equal('wrong-transaction');
  });
});
