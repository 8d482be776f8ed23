import { annotate } from 'beanwire';
import { Transactional } from 'beanwire/tx';
import { expect } from 'chai';
import { load, problemsOf, recorder, tick } from '../support/fixtures.js';
import { failureOf } from './bank.js';
import { Recording, useRecording } from './recording.js';

class OutOfStock extends Error {}
class OutOfStockForGood extends OutOfStock {}

describe('<tx:advice>', () => {
  const recording = useRecording();
  const { log, use } = recording;

  class Orders {
    async place(work) {
      await work?.();
    }
    async find() {}
    async findAndLock() {}
    async findAndLog() {}
    async other() {}
  }

  /** The methods start on line 3. */
  const adviceWith = (methods, { type = Orders, attributes = '', more = '', ...options } = {}) =>
    load(
      `<tx:advice id="advice" ${attributes}>
       ${methods === undefined ? '' : `<tx:attributes>${methods}</tx:attributes>`}</tx:advice>
       <aop:config><aop:advisor advice-ref="advice" pointcut="execution(* *(..))"/></aop:config>
       <bean id="orders" class="Orders"/><bean id="transactionManager" class="manager"/>${more}`,
      { classes: { Orders: type, manager: () => recording.manager, Recording }, ...options },
    );

  it("goes by a method's own name, then by the longest pattern, and leaves the other methods alone", async () => {
    const context = await adviceWith(`
      <tx:method name="findAnd*" read-only="true" isolation="SERIALIZABLE"/><tx:method name="f*" read-only="true"/>
      <tx:method name="*findAndLog*" propagation="MANDATORY"/><tx:method name="findAndLog"/>`);
    for (const method of ['find', 'findAndLock', 'findAndLog', 'other']) await context.getBean('orders')[method]();
    expect(log.filter((step) => step.startsWith('begin'))).to.deep.equal([
      'begin t1 DEFAULT read-only',
      'begin t2 SERIALIZABLE read-only',
      'begin t3',
    ]);
  });

  for (const [rules, outcomes] of [
    ['no-rollback-for="OutOfStock"', 'commit,commit,rollback'],
    ['no-rollback-for="com.shop.OutOfStock, Other" rollback-for="ForGood"', 'commit,rollback,rollback'],
    ['no-rollback-for="./errors.js#OutOfStockForGood" rollback-for="Exception"', 'rollback,commit,rollback'],
    ['no-rollback-for="java.lang.Throwable"', 'commit,commit,commit'],
  ]) {
    it(`goes by the nearest class of an error, with ${rules}`, async () => {
      const orders = (await adviceWith(`<tx:method name="*" ${rules}/>`)).getBean('orders');
      for (const type of [OutOfStock, OutOfStockForGood, TypeError])
        await failureOf(orders.place(() => Promise.reject(new type())));
      expect(
        log
          .filter((step) => !step.startsWith('begin'))
          .map((step) => step.split(' ')[0])
          .join(),
      ).to.equal(outcomes);
    });
  }

  it("takes placeholders from a configurer's file", async () => {
    const context = await adviceWith(
      '<tx:method name="${name}" timeout="${seconds}" read-only="${safe}" isolation="${level}"/>',
      {
        more: '<context:property-placeholder location="tx.properties"/>',
        files: { 'tx.properties': 'name=pl*\nseconds=0.01\nsafe=true\nlevel=REPEATABLE_READ' },
      },
    );
    const outcome = context.getBean('orders').place(async () => {
      while (log.length < 3) await tick();
    });
    expect([await failureOf(outcome), log[0]]).to.deep.equal([
      'transaction-timeout',
      'begin t1 REPEATABLE_READ read-only',
    ]);
  });

  it('reads @Transactional where it has no attributes of its own', async () => {
    class Annotated extends Orders {
      async place() {
        await use();
      }
    }
    annotate(Annotated, 'place', Transactional({ timeoutString: '${seconds:60}' }));
    const logger = recorder();
    const orders = (await adviceWith(undefined, { type: Annotated, logger })).getBean('orders');
    await orders.place().then(orders.find);
    expect([log.join(), logger.warnings]).to.deep.equal(['begin t1,use t1,commit t1', []]);
  });

  it('leaves out the manager that it names, and what that is given', async () => {
    const more = '<bean id="log" class="Array"/><bean id="second" class="Recording" c:_0-ref="log"/>';
    const context = await adviceWith('<tx:method name="*"/>', { attributes: 'transaction-manager="second"', more });
    await context.getBean('orders').find();
    expect([[...context.getBean('log')], log]).to.deep.equal([['begin t1', 'commit t1'], []]);
  });

  it('is refused at the start, at the place of each fault', async () => {
    expect(
      await problemsOf(
        adviceWith(
          '<tx:method name="a" timeout="soon"/>\n<tx:method name="a, b"/>\n<tx:method name="a" timeout="${none}"/>',
          { attributes: 'transaction-manager="missing"' },
        ),
      ),
    ).to.deep.equal(['no-such-bean@2', 'bad-value@3', 'bad-value@4', 'unresolved-placeholder@5']);
    expect(await problemsOf(adviceWith('<tx:method name="a" propagation="REQUIRE"/>'))).to.deep.equal([
      'invalid-xml@3',
    ]);
  });
});
