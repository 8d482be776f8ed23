import { annotate, Bean, loadContext } from 'beanwire';
import { Async, EnableAsync } from 'beanwire/task';
import { loadTestContext } from 'beanwire/testing';
import { currentTransaction, EnableTransactionManagement, Transactional } from 'beanwire/tx';
import { expect } from 'chai';
import { gate, load, problemsOf, recorder, tick } from '../support/fixtures.js';
import { failureOf, transactional } from './bank.js';
import { Recording, useRecording } from './recording.js';

describe('propagation', () => {
  const recording = useRecording();
  const { log, within, use, fail } = recording;

  for (const [propagation, alone, inside] of [
    ['REQUIRED', 'begin t1,use t1,commit t1', 'use t1'],
    ['REQUIRES_NEW', 'begin t1,use t1,commit t1', 'begin t2,use t2,commit t2'],
    ['NESTED', 'begin t1,use t1,commit t1', 'savepoint,use t1,release'],
    ['SUPPORTS', 'use none', 'use t1'],
    ['MANDATORY', 'wrong-transaction', 'use t1'],
    ['NEVER', 'use none', 'wrong-transaction'],
    ['NOT_SUPPORTED', 'use none', 'use none'],
  ]) {
    const attempt = () => within(propagation, use).catch(({ problems }) => log.push(problems[0].code));

    it(`${propagation} does '${alone}' by itself`, async () => {
      await attempt();
      expect(log.join()).to.equal(alone);
    });

    it(`${propagation} does '${inside}' inside a transaction, which then goes on`, async () => {
      await within('REQUIRED', () => attempt().then(use));
      expect(log.join()).to.equal(`begin t1,${inside},use t1,commit t1`);
    });
  }

  it('does not commit what a joined method has failed in, even if that was caught', async () => {
    expect(await failureOf(within('REQUIRED', () => within('REQUIRED', fail).catch(use)))).to.equal('rolled-back');
    expect(log).to.deep.equal(['begin t1', 'use t1', 'rollback t1']);
  });

  it('undoes only a nested part that fails, and has parts take turns', async () => {
    await within('REQUIRED', () =>
      Promise.allSettled([within('NESTED', () => tick().then(() => within('REQUIRED', fail))), within('NESTED', use)]),
    );
    expect(log).to.deep.equal(['begin t1', 'savepoint', 'undo', 'savepoint', 'use t1', 'release', 'commit t1']);
  });

  it('does not commit where the rollback of a nested part has undone work that ran beside it', async () => {
    const beside = (part) => within('REQUIRED', () => Promise.allSettled([within('NESTED', part), tick().then(use)]));
    const failLater = () => tick().then(tick).then(fail);
    expect(await failureOf(beside(failLater))).to.equal('rolled-back');
    expect(await failureOf(beside(() => within('NESTED', failLater).catch(use)))).to.equal('rolled-back');
    expect(await failureOf(beside(() => tick().then(tick)))).to.equal('it succeeded');
  });

  it('waits with the commit for a nested part that is under way', async () => {
    await within('REQUIRED', () =>
      Promise.all([within('NESTED', fail), within('NESTED', () => tick().then(use))]).catch(() => undefined),
    );
    expect(log).to.deep.equal(['begin t1', 'savepoint', 'undo', 'savepoint', 'use t1', 'release', 'commit t1']);
  });

  it('takes an undefined attribute for its default, and refuses a misspelt one', async () => {
    expect(await within(undefined, () => 'done')).to.equal('done');
    for (const attributes of [{ readonly: true }, { noRollbackFor: Error }])
      expect(await problemsOf(within('REQUIRED', use, attributes))).to.deep.equal(['bad-argument']);
  });

  it('goes by the nearest class of an error', async () => {
    class Expected extends Error {}
    class Fatal extends Expected {}
    for (const thrown of [new Expected(), new Fatal(), new Error(), 'text']) {
      const fail = () => {
        // eslint-disable-next-line @typescript-eslint/only-throw-error -- anything can be thrown
        throw thrown;
      };
      await within('REQUIRED', fail, { noRollbackFor: [Expected], rollbackFor: [Fatal] }).catch(() => undefined);
    }
    expect(log.filter((step) => !step.startsWith('begin'))).to.deep.equal([
      'commit t1',
      'rollback t2',
      'rollback t3',
      'rollback t4',
    ]);
  });

  it('rolls back in silence where the work asks for that', async () => {
    expect(
      await within('REQUIRED', () => currentTransaction(recording.manager).setRollbackOnly() ?? 'result'),
    ).to.equal('result');
    expect(log).to.deep.equal(['begin t1', 'rollback t1']);
  });

  it('keeps work that a rollback has left behind from going on outside of the transaction', async () => {
    const later = gate();
    let straggler;
    await failureOf(
      within('REQUIRED', () => Promise.all([(straggler = later.promise.then(() => within('REQUIRED', use))), fail()])),
    );
    later.open();
    expect(await failureOf(straggler)).to.equal('wrong-transaction');
    expect(log).to.deep.equal(['begin t1', 'rollback t1']);
  });

  it('keeps concurrent transactions, and those of two managers, apart', async () => {
    const other = new Recording([]);
    const seen = await Promise.all(
      [1, 2].map(() =>
        within('REQUIRED', () =>
          tick().then(async () => [
            await currentTransaction(recording.manager).getConnection(),
            currentTransaction(other),
          ]),
        ),
      ),
    );
    expect(seen).to.deep.equal([
      ['t1', undefined],
      ['t2', undefined],
    ]);
  });
});

describe('@Transactional', () => {
  const recording = useRecording();
  const { log, within, use } = recording;

  class Config {
    manager() {
      return recording.manager;
    }
  }
  annotate(Config, EnableTransactionManagement, EnableAsync);
  annotate(Config, 'manager', Bean({ type: Recording }));

  it("has a method's attributes win over its class's, and keeps a method that needs no connection synchronous", async () => {
    class Orders {
      async list() {}
      async place() {}
      find() {
        return use();
      }
      title() {
        return 'Orders';
      }
    }
    annotate(Orders, Transactional({ readOnly: true, isolation: 'SERIALIZABLE' }));
    annotate(Orders, 'place', Transactional);
    const orders = (await loadContext([Config, Orders])).getBean(Orders);
    expect(orders.title()).to.equal('Orders');
    for (const method of ['list', 'place', 'find']) await orders[method]();
    expect(log.join()).to.equal(
      'begin t1 SERIALIZABLE read-only,commit t1,begin t2,commit t2,begin t3 SERIALIZABLE read-only,use t3,commit t3',
    );
  });

  it("begins anew inside @Async work, which never joins its caller's", async () => {
    const Service = annotate(transactional({}), 'run', Async);
    const service = (await loadContext([Config, Service])).getBean(Service);
    await within('REQUIRED', () => service.run(use));
    expect(log.join()).to.equal('begin t1,begin t2,use t2,commit t2,commit t1');
  });

  it('keeps its manager in a part of the beans', async () => {
    await (await loadTestContext([Config, transactional({})], { only: 'service' })).getBean('service').run(use);
    expect(log.join()).to.equal('begin t1,use t1,commit t1');
  });

  it('has its manager ready before, and destroyed after, a bean that a factory has made', async () => {
    const Service = transactional({});
    const make = () => new Service();
    class User {
      constructor(service) {
        this.service = service;
      }
      work() {
        return this.service.run(use);
      }
    }
    Object.assign(recording.manager, { connect: tick, close: () => log.push('closed') });
    const context = await load(
      `<tx:annotation-driven/><bean id="service" class="make"/>
      <bean class="User" c:_0-ref="service" init-method="work" destroy-method="work"/>
      <bean id="transactionManager" class="given" init-method="connect" destroy-method="close"/>`,
      { classes: { make, User, given: () => recording.manager } },
    );
    await context.close();
    expect(log.join()).to.equal('begin t1,use t1,commit t1,begin t2,use t2,commit t2,closed');
  });

  it('is warned of where transactions are not turned on', async () => {
    const logger = recorder();
    await loadContext([Config, transactional({})], { logger });
    await loadContext(transactional({}), { logger });
    expect(logger.warnings).to.have.length(1);
    expect(logger.warnings[0]).to.match(/bank.js:\d+:\d+ @Transactional has no effect/);
  });

  it('is refused on a generator, and for a manager that is none', async () => {
    class Rows {
      async *stream() {}
    }
    annotate(Rows, 'stream', Transactional);
    expect(await problemsOf(loadContext([Config, Rows]))).to.match(/^bad-annotation@\d+$/);
    const body =
      '<tx:annotation-driven transaction-manager="pool"/><bean id="pool" class="Holder"/><bean class="Service"/>';
    expect(await problemsOf(load(body, { classes: { Service: transactional({}) } }))).to.match(/^wrong-type@\d+$/);
  });

  it('is refused at its place for a misspelt attribute, or a manager that does not exist', async () => {
    for (const [attributes, code] of [
      [{ propagation: 'REQUIRE_NEW' }, 'bad-annotation'],
      [{ isolation: 'x; DROP' }, 'bad-annotation'],
      ['other', 'no-such-bean'],
    ])
      expect(await problemsOf(loadContext([Config, transactional(attributes)]))).to.match(new RegExp(`^${code}@\\d+$`));
  });
});
