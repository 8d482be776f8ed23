import { expect } from 'chai';
import {
  bean,
  contextWith,
  Holder,
  JobScope,
  load,
  probeWriting,
  problemsOf,
  refusalOf,
  tick,
} from '../support/fixtures.js';

describe('a registered scope', () => {
  it('holds its beans, and destroys them with their inner beans when it ends', async () => {
    const log = [];
    const job = new JobScope();
    const context = await load(
      `<bean id="it" class="Probe" c:label="it" scope="job" destroy-method="close">
         <property name="peer"><bean class="Probe" c:label="inner" destroy-method="slowClose"/></property></bean>`,
      { scopes: { job }, classes: { Probe: probeWriting(log) } },
    );
    const first = context.getBean('it');
    expect(context.getBean('it')).to.equal(first);
    await job.end();
    expect(log).to.deep.equal(['new it', 'new inner', 'close it', 'close inner']);
    expect(context.getBean('it')).not.to.equal(first);
  });

  it('can be registered from the bean file', async () => {
    const context = await load(
      `<bean class="org.springframework.beans.factory.config.CustomScopeConfigurer">
         <property name="scopes"><map><entry key="job"><bean class="JobScope"/></entry></map></property></bean>
       <bean id="it" class="Holder" scope="job"/>`,
      { classes: { JobScope } },
    );
    expect(context.getBean('it')).to.equal(context.getBean('it'));
  });

  it('builds a bean that has to wait once, gives it synchronously afterwards, and forgets a failure', async () => {
    let attempts = 0;
    const make = async () => {
      await tick();
      if (++attempts === 1) throw new Error('refused');
      return { attempts };
    };
    const context = await contextWith(
      { it: bean(make).setScope('job') },
      { scopes: { job: new JobScope() } },
    ).refresh();
    await refusalOf(context.getBeanAsync('it'));
    const made = await Promise.all([context.getBeanAsync('it'), context.getBeanAsync('it')]);
    expect([...made, context.getBean('it')]).to.deep.equal([{ attempts: 2 }, { attempts: 2 }, { attempts: 2 }]);
  });

  it('has its own failure reported with the bean', async () => {
    const job = {
      get() {
        throw new Error('No job is running.');
      },
    };
    const context = await load('<bean id="it" class="Holder" scope="job"/>', { scopes: { job } });
    expect((await refusalOf(() => context.getBean('it'))).message).to.include(
      "'it' failed in the scope 'job': No job is running.",
    );
  });

  it('takes a chain of 5,000 beans', async () => {
    const links = Array.from({ length: 5000 }, (_, index) => [
      `b${index}`,
      bean(Holder)
        .setScope('job')
        .addConstructorArgReference(`b${index + 1}`),
    ]);
    const context = await contextWith(
      { ...Object.fromEntries(links), b5000: Holder },
      { scopes: { job: new JobScope() } },
    ).refresh();
    expect(context.getBean('b0').value).to.equal(context.getBean('b1'));
  });
});

describe('overridden methods', () => {
  class Desk {
    constructor() {
      this.first = this.nextTicket();
    }
    greet() {
      return 'hello';
    }
  }
  const ticket = '<bean id="ticket" class="Holder" scope="prototype" c:value="plain"/>';

  it('look a bean up at each call, even in the constructor, and pass arguments on', async () => {
    const context = await load(
      `${ticket}<bean id="desk" class="Desk"><lookup-method name="nextTicket" bean="ticket"/></bean>`,
      { classes: { Desk } },
    );
    const desk = context.getBean(Desk);
    expect([desk.first.value, desk.nextTicket('given').value, desk.constructor.name]).to.deep.equal([
      'plain',
      'given',
      'Desk',
    ]);
    expect(desk.nextTicket()).not.to.equal(desk.nextTicket());
  });

  it('wait for the bean where the class declares them async', async () => {
    class Waiting {
      async next() {}
    }
    const slow = () => tick().then(() => 'made');
    const body =
      '<bean id="slow" class="slow" scope="prototype"/><bean id="it" class="Waiting"><lookup-method name="next" bean="slow"/></bean>';
    expect(await (await load(body, { classes: { Waiting, slow } })).getBean('it').next()).to.equal('made');
  });

  it('hand a call to the replacer', async () => {
    const replacer = () => ({ reimplement: (target, name, args) => [target instanceof Desk, name, args] });
    const context = await load(
      `${ticket}<bean id="replacer" class="replacer"/><bean id="desk" class="Desk"><lookup-method name="nextTicket" bean="ticket"/>
       <replaced-method name="greet" replacer="replacer"><arg-type>String</arg-type></replaced-method></bean>`,
      { classes: { Desk, replacer } },
    );
    expect(context.getBean('desk').greet('you')).to.deep.equal([true, 'greet', ['you']]);
  });

  it('are refused for a missing bean, and on what a factory makes', async () => {
    const body =
      '<bean class="Holder"><lookup-method name="a" bean="absent"/></bean>\n<bean id="x" class="make"><lookup-method name="a" bean="x"/></bean>';
    expect(await problemsOf(load(body, { classes: { make: () => ({}) } }))).to.deep.equal([
      'no-such-bean@2',
      'bad-definition@3',
    ]);
  });
});
