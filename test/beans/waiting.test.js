import { expect } from 'chai';
import {
  bean,
  contextWith,
  gate,
  Holder,
  load,
  probeWriting,
  problemsOf,
  refusalOf,
  tick,
} from '../support/fixtures.js';

describe('beans that have to wait', () => {
  it('are settled before a dependant is built', async () => {
    const log = [];
    class Factory {
      async getObject() {
        await tick();
        return 'product';
      }
      getObjectType() {
        return String;
      }
    }
    const context = await load(
      `<bean id="app" class="Probe" c:label="app" c:peer-ref="db"/><bean id="db" class="Probe" c:label="db" init-method="slowInit"/>
       <bean id="factory" class="Factory"/><bean id="user" class="Holder" c:value-ref="factory"/>`,
      { classes: { Probe: probeWriting(log), Factory } },
    );
    expect(log).to.deep.equal(['new db', 'init db', 'new app']);
    expect(context.getBean('user').value).to.equal('product');
  });

  it('may be replaced by an async post-processor', async () => {
    const context = contextWith({ it: Holder });
    context.addBeanPostProcessor({ postProcessAfterInitialization: (made) => Promise.resolve([made]) });
    expect((await context.refresh()).getBean('it')).to.deep.equal([new Holder()]);
  });

  it('do not include one that merely has a then method', async () => {
    class Query {
      then() {
        throw new Error('It was awaited.');
      }
      slowInit() {
        return tick();
      }
    }
    const context = await contextWith({
      query: bean(() => new Query()).setInitMethodName('slowInit'),
      lazy: bean(Query).setInitMethodName('slowInit').setLazyInit(true),
      user: bean(Holder).addConstructorArgReference('query'),
    }).refresh();
    expect(context.getBean('user').value).to.be.instanceOf(Query);
    const lazy = await context.getBeanAsync('lazy');
    expect([lazy === context.getBean('lazy'), typeof lazy.then]).to.deep.equal([true, 'function']);
  });

  it('make getBean point to getBeanAsync, and are still built only once', async () => {
    const log = [];
    const context = await load('<bean id="db" class="Probe" c:label="db" init-method="slowInit" lazy-init="true"/>', {
      classes: { Probe: probeWriting(log) },
    });
    const { message } = await refusalOf(() => context.getBean('db'));
    expect(message).to.include("getBeanAsync('db')").and.include("init method 'slowInit'");
    const [first, second] = await Promise.all([context.getBeanAsync('db'), context.getBeanAsync('db')]);
    expect([first === second, first === context.getBean('db')]).to.deep.equal([true, true]);
    expect(log).to.deep.equal(['new db', 'init db']);
  });

  it('fail for everyone who waits, and are tried again afterwards', async () => {
    let attempts = 0;
    const connect = async () => {
      await tick();
      if (++attempts === 1) throw new Error('refused');
      return 'connected';
    };
    const context = await contextWith({ db: bean(connect).setLazyInit(true) }).refresh();
    const results = await Promise.allSettled([context.getBeanAsync('db'), context.getBeanAsync('db')]);
    expect(results.map(({ reason }) => reason.cause.message)).to.deep.equal(['refused', 'refused']);
    expect(await context.getBeanAsync('db')).to.equal('connected');
  });

  it('do not deadlock when two requests enter one cycle from both ends', async () => {
    const slow = gate();
    const context = await contextWith({
      slow: bean(() => slow.promise).setLazyInit(true),
      a: bean(Object).addPropertyReference('first', 'slow').addPropertyReference('b', 'b').setLazyInit(true),
      b: bean(Holder).addConstructorArgReference('a').setLazyInit(true),
    }).refresh();
    const requests = [context.getBeanAsync('a'), context.getBeanAsync('b')];
    slow.open('ready');
    const [a, b] = await Promise.all(requests);
    expect([a.b === b, b.value === a]).to.deep.equal([true, true]);
  });

  it('keep a cycle from everyone outside of it until all of it is finished', async () => {
    const ready = gate();
    const seen = [];
    const lazy = (builder) => builder.setLazyInit(true);
    const context = await contextWith({
      a: lazy(bean(() => ({ b: null, init: () => ready.promise.then(() => seen.push('a is ready')) })))
        .addPropertyReference('b', 'b')
        .setInitMethodName('init'),
      b: lazy(bean(Holder)).addPropertyReference('value', 'a'),
      outsider: lazy(bean((b) => seen.push(`outsider has ${b.constructor.name}`))).addConstructorArgReference('b'),
    }).refresh();
    const requests = Promise.all([context.getBeanAsync('a'), context.getBeanAsync('outsider')]);
    await tick();
    ready.open();
    await requests;
    expect(seen).to.deep.equal(['a is ready', 'outsider has Holder']);
  });

  it('do not deadlock when an init method asks for a bean that needs it', async () => {
    class Asker {
      setBeanFactory(factory) {
        this.factory = factory;
      }
      async afterPropertiesSet() {
        await tick();
        this.user = await this.factory.getBeanAsync('user');
      }
    }
    const context = await contextWith({
      asker: Asker,
      user: bean(Holder).addConstructorArgReference('asker'),
    }).refresh();
    expect(context.getBean('asker').user.value).to.equal(context.getBean('asker'));
  });

  it('are refused where a factory asks for itself', async () => {
    const context = contextWith({ it: () => tick().then(() => context.getBeanAsync('it')) });
    expect((await refusalOf(context.refresh())).problems[0].code).to.equal('constructor-cycle');
  });
});

describe('cycles', () => {
  const setters = '<bean id="a" class="Holder" p:value-ref="b"/>\n<bean id="b" class="Holder" p:value-ref="a"/>';

  it('through properties can be turned off', async () => {
    expect(await problemsOf(load(setters, { allowCircularReferences: false }))).to.deep.equal(['dependency-cycle@2']);
  });

  it('are refused at the start even among lazy beans and through inner beans', async () => {
    const body = `<bean id="a" class="Holder" lazy-init="true"><constructor-arg><bean class="Holder" p:value-ref="b"/></constructor-arg></bean>
      <bean id="b" class="Holder" c:value-ref="a" lazy-init="true"/>`;
    expect(await problemsOf(load(body))).to.deep.equal(['constructor-cycle@2']);
  });

  it("give everyone a post-processor's early wrapper", async () => {
    const wrappers = new Map();
    class Wrapping {
      getEarlyBeanReference(made) {
        return wrappers.set(made, { wraps: made }).get(made);
      }
      postProcessAfterInitialization(made) {
        return wrappers.get(made) ?? made;
      }
    }
    const context = await load(`${setters}<bean class="Wrapping"/>`, { classes: { Wrapping } });
    expect(context.getBean('b').value).to.equal(context.getBean('a'));
    expect(context.getBean('a').wraps).to.be.instanceOf(Holder);
  });
});

describe('a chain of 10,000 beans', () => {
  const links = {
    constructors: (builder, next) => builder.addConstructorArgReference(next),
    properties: (builder, next) => builder.addPropertyReference('value', next),
    'depends-on': (builder, next) => builder.addDependsOn(next),
  };
  for (const [kind, connect] of Object.entries(links)) {
    it(`starts and closes, by ${kind}`, async () => {
      const closed = [];
      class Link extends Holder {
        setBeanName(name) {
          this.name = name;
        }
        [Symbol.dispose]() {
          closed.push(this.name);
        }
      }
      const names = Array.from({ length: 10_000 }, (_, index) => `b${index}`);
      const definitions = names.map((name, index) => [
        name,
        names[index + 1] ? connect(bean(Link), names[index + 1]) : Link,
      ]);
      await (await contextWith(Object.fromEntries(definitions)).refresh()).close();
      expect(closed).to.deep.equal(names);
    });
  }

  it('inherits from parent to parent', async () => {
    const children = Array.from({ length: 10_000 }, (_, index) => [`b${index}`, bean().setParentName(`b${index + 1}`)]);
    const context = await contextWith({
      ...Object.fromEntries(children),
      b10000: bean(Holder).addConstructorArgValue('root'),
    }).refresh();
    expect(context.getBean('b0').value).to.equal('root');
  });
});
