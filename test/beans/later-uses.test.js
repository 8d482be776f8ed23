import { annotate, Inject, lazy, Lazy, all, Lookup, PreDestroy, provider, Scope } from 'beanwire';
import { runInRequestScope } from 'beanwire/web';
import { expect } from 'chai';
import { component, start } from '../support/components.js';
import { JobScope, load, probeWriting, recorder } from '../support/fixtures.js';

function closing(type, log) {
  type.prototype.close = () => void log.push(type.name);
  return annotate(type, 'close', PreDestroy);
}

/** A component that keeps what its constructor is given. */
function holder(name, wanted, ...annotations) {
  const type = {
    [name]: class {
      constructor(held) {
        this.held = held;
      }
    },
  }[name];
  return annotate(type, Inject(wanted), ...annotations);
}

describe('a lazy injection', () => {
  it('gives each request its own bean', async () => {
    const User = component('User', Scope('request'));
    const context = await start([User, holder('Greeter', lazy(User))]);
    const serve = (name) =>
      runInRequestScope(context, () => {
        context.getBean(User).name = name;
        return context.getBean('greeter').held.name;
      });
    expect([await serve('first'), await serve('second')]).to.deep.equal(['first', 'second']);
  });

  it("follows a scope of the user's, in a collection and from a parent context too", async () => {
    const job = new JobScope();
    const Step = component('Step', Scope('job'));
    const parent = await start(Step, { scopes: { job } });
    const context = await start(holder('Runner', lazy(all(Step))), { parent });
    const { held } = context.getBean('runner');
    const [first] = held;
    expect(Array.isArray(held)).to.equal(true);
    await job.end();
    expect(held[0]).to.equal(parent.getBean(Step)).and.not.equal(first);
  });

  it('gives each request its own bean behind a prototype too, where a direct injection gets a warning', async () => {
    const User = component('User', Scope('request'));
    const Greeting = holder('Greeting', User, Scope('prototype'));
    const logger = recorder();
    const context = await start([User, Greeting, holder('Greeter', lazy(Greeting)), holder('Keeper', Greeting, Lazy)], {
      logger,
    });
    const serve = () =>
      runInRequestScope(context, () => context.getBean('greeter').held.held === context.getBean(User));
    expect([await serve(), await serve()]).to.deep.equal([true, true]);
    expect(logger.warnings).to.have.length(1);
    expect(logger.warnings[0]).to.include(
      "'keeper' is a singleton, and through the prototype 'greeting' keeps one 'user'",
    );
  });

  it('keeps one prototype', async () => {
    const Counter = component('Counter', Scope('prototype'));
    const { held } = (await start([Counter, holder('User', lazy(Counter))])).getBean('user');
    held.count = 1;
    expect(held.count).to.equal(1);
  });
});

describe('a bean is destroyed before one that it reaches later', () => {
  const ways = {
    'lazy()': (used) => holder('User', lazy(used)),
    'a provider': (used) => holder('User', provider(used)),
    'a lookup method': (used) =>
      annotate(
        class User {
          fetch() {}
        },
        'fetch',
        Lookup(used),
      ),
  };
  for (const [way, userOf] of Object.entries(ways)) {
    it(`through ${way}, among singletons, even if it has yet to use it`, async () => {
      const log = [];
      const Used = closing(component('Used'), log);
      await (await start([closing(userOf(Used), log), Used])).close();
      expect(log).to.deep.equal(['User', 'Used']);
    });

    for (const order of ['first to last', 'last to first']) {
      for (const first of ['user', 'used']) {
        it(`through ${way}, in a scope that ends its beans ${order}, with '${first}' built first`, async () => {
          const [log, job] = [[], new JobScope(order)];
          const Used = closing(component('Used', Scope('job')), log);
          const context = await start([annotate(closing(userOf(Used), log), Scope('job')), Used], { scopes: { job } });
          for (const name of [first, 'user', 'used']) context.getBean(name);
          await job.end();
          expect(log).to.deep.equal(['User', 'Used']);
        });
      }
    }
  }

  it('through a scoped proxy and a singleton, and from the session into the request', async () => {
    const log = [];
    const context = await load(
      `<bean id="line" class="Probe" c:label="line" scope="request" destroy-method="slowClose"><aop:scoped-proxy/></bean>
       <bean id="service" class="Holder" c:value-ref="line"/>
       <bean id="cart" class="Probe" c:label="cart" p:peer-ref="service" scope="session" destroy-method="slowClose"/>`,
      { classes: { Probe: probeWriting(log) } },
    );
    await runInRequestScope(context, () => context.getBean('cart').peer.value.label, { session: {} });
    expect(log).to.deep.equal(['new cart', 'new line', 'close cart', 'close line']);
  });

  it('but where lazy() breaks a cycle, the bean that was given the other goes first', async () => {
    const log = [];
    const Store = closing(holder('Store', lazy('shop')), log);
    const context = await start([Store, closing(holder('Shop', Store), log)]);
    expect(context.getBean(Store).held.held).to.equal(context.getBean(Store));
    await context.close();
    expect(log).to.deep.equal(['Shop', 'Store']);
  });

  it('through a provider that its own code has asked for', async () => {
    const log = [];
    const Used = closing(component('Used'), log);
    class User {
      setBeanFactory(factory) {
        this.provider = factory.getBeanProvider(Used);
      }
    }
    await (await start([closing(User, log), Used])).close();
    expect(log).to.deep.equal(['User', 'Used']);
  });

  it('and at the latest with the context, if its scope has dropped the user without a word', async () => {
    const [log, callbacks, job] = [[], new Map(), new JobScope()];
    job.registerDestructionCallback = (name, destroy) => callbacks.set(name, destroy);
    const Used = closing(component('Used', Scope('job')), log);
    const context = await start([closing(holder('User', Used, Scope('job')), log), Used], { scopes: { job } });
    context.getBean('user');
    await callbacks.get('used')();
    expect(log).to.deep.equal([]);
    await context.close();
    expect(log).to.deep.equal(['Used']);
  });

  it('and a scope that creates its beans later is not asked for one that it lacks', async () => {
    const held = new Map();
    const job = { get: (name, create) => held.get(name) ?? held.set(name, Promise.resolve().then(create)).get(name) };
    const Used = closing(component('Used', Scope('job')), []);
    const context = await start([closing(holder('User', lazy(Used), Scope('job')), []), Used], { scopes: { job } });
    await context.getBeanAsync('used');
    held.clear();
    await context.getBeanAsync('user');
    expect([...held.keys()]).to.deep.equal(['user']);
  });

  it('and one request does not wait for the beans of another', async () => {
    const log = [];
    const Used = closing(component('Used', Scope('request')), log);
    const context = await start([closing(holder('User', lazy(Used), Scope('request')), log), Used]);
    await runInRequestScope(context, async () => {
      context.getBean('user');
      await runInRequestScope(context, () => context.getBean('used'));
      expect(log).to.deep.equal(['Used']);
    });
  });
});

describe('a scoped proxy', () => {
  it('of an inner bean gives each request its own, also where there are two', async () => {
    const inner = '<bean class="Set" scope="request"><aop:scoped-proxy/></bean>';
    const context = await load(
      `<bean id="shop" class="Object"><property name="a">${inner}</property><property name="b">${inner}</property></bean>`,
    );
    const { a, b } = context.getBean('shop');
    const serve = () => runInRequestScope(context, () => [a.add(Symbol()).size, b.size]);
    expect([await serve(), await serve()].flat()).to.deep.equal([1, 0, 1, 0]);
  });

  it('of an Array is an Array', async () => {
    const context = await load('<bean id="recent" class="Array" scope="request"><aop:scoped-proxy/></bean>');
    const recent = context.getBean('recent');
    await runInRequestScope(context, () => {
      recent.push('tea');
      expect([JSON.stringify(recent), Object.keys(recent), [0].concat(recent)]).to.deep.equal([
        '["tea"]',
        ['0'],
        [0, 'tea'],
      ]);
    });
  });

  it("leaves a property override to its target's definition", async () => {
    const context = await load(
      `<context:property-override location="over.properties"/>
       <bean id="batch" class="Holder" scope="request" p:value="old"><aop:scoped-proxy/></bean>`,
      { files: { 'over.properties': 'batch.value=new' } },
    );
    expect(await runInRequestScope(context, () => context.getBean('batch').value)).to.equal('new');
  });
});
