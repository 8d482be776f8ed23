import { EventEmitter } from 'node:events';
import { pathToFileURL } from 'node:url';
import vm from 'node:vm';
import { all, annotate, Autowired, Bean, EventListener, Inject, Order, PostConstruct, Service } from 'beanwire';
import Bluebird from 'bluebird';
import { expect } from 'chai';
import { component, configuration, consumer, start } from '../support/components.js';
import { bean, contextWith, folderWith, Holder, load, problemsOf, recorder, tick } from '../support/fixtures.js';

describe('a bean that is a Proxy', () => {
  const remote = (calls) => (_, name) => (name === 'then' ? undefined : () => void calls.push(name));
  const proxies = {
    'answers to every name': (calls) => new Proxy({}, { get: remote(calls) }),
    'claims to have every name': (calls) => new Proxy({}, { get: remote(calls), has: () => true }),
    'is inherited from': (calls) => Object.create(new Proxy({}, { get: remote(calls) })),
    'keeps the methods that it makes up': (calls) =>
      new Proxy({}, { get: (made, name) => (made[name] ??= remote(calls)(made, name)) }),
    'is a function at every depth': function deep(calls) {
      return new Proxy(() => void calls.push('call'), { get: () => deep(calls) });
    },
    'throws on unknown names': () =>
      new Proxy(
        {},
        {
          get(_, name) {
            throw new Error(`no setting ${String(name)}`);
          },
        },
      ),
  };
  for (const [kind, make] of Object.entries(proxies)) {
    it(`and ${kind} is injected as it is, and never called`, async () => {
      const [calls, logger] = [[], recorder()];
      const client = make(calls);
      const context = await load(
        `<context:annotation-config/><aop:aspectj-autoproxy/>
         <bean id="client" class="connect"/>
         <bean id="user" class="Holder" p:value-ref="client"/>
         <bean id="heir" class="Holder" c:_0-ref="client" scope="prototype"/>`,
        {
          classes: { connect: () => client },
          logger,
          attributes: 'default-init-method="init" default-destroy-method="close"',
        },
      );
      context.registerBeanDefinition('coded', bean(Holder).addConstructorArgValue(client).getBeanDefinition());
      for (const name of ['user', 'heir', 'heir', 'heir', 'coded'])
        expect(context.getBean(name).value === client).to.equal(true);
      await context.publishEvent('news');
      await context.close();
      expect({ calls, warnings: logger.warnings }).to.deep.equal({ calls: [], warnings: [] });
    });
  }

  it('gets the callbacks that its own definition names', async () => {
    const calls = [];
    const connect = () => proxies['answers to every name'](calls);
    await (
      await load('<bean class="connect" init-method="open" destroy-method="end"/>', { classes: { connect } })
    ).close();
    expect(calls).to.deep.equal(['open', 'end']);
  });

  it('gets those of the object that it forwards to, also if it throws on other names', async () => {
    const target = { afterPropertiesSet: () => void (target.isReady = true) };
    await contextWith({
      it: () => new Proxy({}, { get: (_, name) => target[name] ?? expect.fail('unknown') }),
    }).refresh();
    expect(target.isReady).to.equal(true);
  });

  it('gets those of an object that it only forwards reads to', async () => {
    const target = { afterPropertiesSet: () => void (target.isReady = true) };
    await contextWith({ it: () => new Proxy({}, { get: (_, name) => target[name] }) }).refresh();
    expect(target.isReady).to.equal(true);
  });

  it("is refused in a promise if it answers to 'then', where it would never arrive", async () => {
    const context = await contextWith({ it: () => proxies['is a function at every depth']([]) }).refresh();
    expect(await problemsOf(context.getBeanAsync('it'))).to.deep.equal(['async-bean']);
  });
});

describe('a business method with the name of a callback', () => {
  it('is not asked for an order', async () => {
    const asked = [];
    class Market {}
    const markets = [
      class North extends Market {
        getOrder(id) {
          asked.push(id);
        }
      },
      class South extends Market {
        async getOrder() {
          asked.push('async');
          await tick();
        }
      },
      class East extends Market {
        getOrder() {
          return { id: 1 };
        }
      },
    ].map((type, at) => annotate(type, Service, Order(3 - at)));
    const context = await start([...markets, consumer({ markets: Autowired(all(Market)) })]);
    expect(context.getBean('consumer').markets.map(({ constructor }) => constructor.name)).to.deep.equal([
      'East',
      'South',
      'North',
    ]);
    expect(asked).to.deep.equal([]);
  });

  it('makes no FactoryBean and no lifecycle bean', async () => {
    const fail = (id) => expect.fail(`called with ${id}`);
    const store = { getObject: fail, getObjectType: fail, isRunning: fail, start: fail, stop: fail, getPhase: fail };
    expect((await contextWith({ store: () => store }).refresh()).getBean('store')).to.equal(store);
  });

  it('is not inferred as a destroy method, with a warning, unless its argument is one that Node leaves out', async () => {
    const [log, logger] = [[], recorder()];
    class App {
      tickets() {
        return { close: (ticketId) => log.push(`ticket ${ticketId}`) };
      }
      redis() {
        return { quit() {}, sendCommand() {}, shutdown: () => log.push('the server') };
      }
      server() {
        return { close: (callback) => log.push(`server ${callback}`) };
      }
      socket() {
        return Object.assign(new EventEmitter(), { close: (status) => log.push(`socket ${status}`) });
      }
    }
    await (await start(configuration(App), { logger })).close();
    expect(log).to.deep.equal(['socket undefined', 'server undefined']);
    expect(logger.warnings).to.have.length(2);
    expect(logger.warnings[0]).to.include("'tickets' is not destroyed with close(), which needs 'ticketId'");
  });
});

describe('a promise', () => {
  const makers = {
    "of a library's": (work) => Bluebird.delay(1).then(work),
    'of another realm': (work) => vm.runInNewContext('Promise.resolve()').then(tick).then(work),
    'that only inherits from Promise': (work) => {
      const inner = tick().then(work);
      return Object.assign(Object.create(Promise.prototype), { then: (...args) => inner.then(...args), cancel() {} });
    },
    'that has nothing but then': (work) => ({ then: (done, fail) => void tick().then(work).then(done, fail) }),
  };
  for (const [kind, later] of Object.entries(makers)) {
    it(`${kind} is waited for after a callback and an advised call`, async () => {
      const log = [];
      const step = (name) => later(() => log.push(name));
      class Link {
        open() {
          return step('open');
        }
        send() {
          return step('send');
        }
        shut() {
          return step('shut');
        }
      }
      const context = await load(
        `<bean id="link" class="Link" init-method="open" destroy-method="shut"/>
         <bean id="audit" class="audit" depends-on="link"/>
         <aop:config><aop:aspect ref="audit"><aop:after pointcut="execution(* send(..))" method="note()"/></aop:aspect></aop:config>`,
        { classes: { Link, audit: () => (log.push('built'), { note: () => log.push('noted') }) } },
      );
      await context.getBean('link').send();
      await context.close();
      expect(log).to.deep.equal(['open', 'built', 'send', 'noted', 'shut']);
    });

    it(`${kind} stops the start if it is rejected`, async () => {
      const link = () => ({ afterPropertiesSet: () => later(() => Promise.reject(new Error('down'))) });
      expect(await problemsOf(contextWith({ link }).refresh())).to.have.length(1);
    });
  }

  it('of another realm gives the bean that a factory makes', async () => {
    const context = await contextWith({ it: () => vm.runInNewContext('Promise.resolve(7)') }).refresh();
    expect(context.getBean('it')).to.equal(7);
  });

  it('is not what a thenable bean or a query builder is', async () => {
    class Query {
      where() {
        return this;
      }
      then() {
        expect.fail('it was run');
      }
    }
    class Orders {
      find() {
        return new Query();
      }
    }
    const context = await load(
      `<bean id="query" class="Query" init-method="where"/><bean id="orders" class="Orders"/>
       <bean id="audit" class="Set"/>
       <aop:config><aop:aspect ref="audit"><aop:after pointcut="execution(* find(..))" method="add"/></aop:aspect></aop:config>`,
      { classes: { Query, Orders } },
    );
    expect(context.getBean('orders').find()).to.be.instanceOf(Query);
    expect(context.getBean('audit').size).to.equal(1);
  });
});

describe('one object that two @Bean methods return', () => {
  const poolWriting = (log) =>
    class Pool {
      setBeanName(name) {
        log.push(name);
      }
      afterPropertiesSet() {
        log.push('init');
      }
      warm() {
        log.push('warm');
      }
      afterSingletonsInstantiated() {
        log.push('all built');
      }
      close() {
        log.push('close');
      }
    };

  it('has each callback once, and outlives the users of both', async () => {
    const log = [];
    const Pool = poolWriting(log);
    class App {
      user(second) {
        return { second, close: () => log.push('user') };
      }
      first() {
        return new Pool();
      }
      second() {
        return this.first();
      }
    }
    await (await start(configuration(App, { second: Bean({ initMethod: 'warm' }) }))).close();
    expect(log).to.deep.equal(['first', 'init', 'warm', 'all built', 'user', 'close']);
  });

  it('hears an event once, and has its callbacks once behind the wrapper of a post-processor', async () => {
    const log = [];
    const Pool = annotate(poolWriting(log), 'warm', EventListener(String));
    class App {
      first() {
        return new Pool();
      }
      second() {
        return this.first();
      }
    }
    class Tracer {
      postProcessAfterInitialization(made, name) {
        return name === 'first' ? Bluebird.resolve(new Proxy(made, {})) : made;
      }
    }
    const context = await start([Tracer, configuration(App)]);
    await context.publishEvent('news');
    await context.close();
    expect(log).to.deep.equal(['first', 'init', 'all built', 'warm', 'close']);
  });

  it("is left to the parent context, if it is that one's bean", async () => {
    const log = [];
    const parent = await contextWith({ pool: bean(poolWriting(log)).setDestroyMethodName('close') }).refresh();
    class App {
      own(pool) {
        return pool;
      }
    }
    await (await start(configuration(App), { parent })).close();
    expect(log).to.have.members(['pool', 'init', 'all built', 'all built']);
  });
});

describe('a class that another decorator has wrapped', () => {
  const wrappers = {
    'in a Proxy': (type) => new Proxy(type, {}),
    'in a function': (type) =>
      Object.assign(
        function wrapper(...args) {
          return new type(...args);
        },
        { prototype: type.prototype },
      ),
    'in an unnamed subclass': (type) =>
      class extends type {
        isTraced = true;
      },
  };
  for (const [kind, wrap] of Object.entries(wrappers)) {
    for (const when of ['before', 'after']) {
      it(`${kind}, ${when} its annotations, keeps its name, its parameters and its callbacks`, async () => {
        class Ledger {
          constructor(clock) {
            this.clock = clock;
          }
          open() {
            this.isOpen = true;
          }
        }
        annotate(Ledger, 'open', PostConstruct);
        const Wrapped = when === 'before' ? annotate(wrap(Ledger), Service) : wrap(annotate(Ledger, Service));
        const context = await start([Wrapped, component('Clock'), consumer({ books: Inject(Wrapped) })]);
        expect(context.getBean('consumer').books).to.equal(context.getBean('ledger'));
        expect(context.getBean(Wrapped)).to.include({ clock: context.getBean('clock'), isOpen: true });
      });
    }
  }
});

describe('a module', () => {
  it('can be a post-processor, a listener and a bean', async () => {
    const at = folderWith({
      'audit.mjs': `export const seen = [];
        export const postProcessAfterInitialization = (bean, name) => void seen.push(name);
        export const onApplicationEvent = (event) => void seen.push(event.constructor.name);`,
    });
    const audit = await import(pathToFileURL(at('audit.mjs')));
    const context = contextWith({ it: Holder });
    context.registerSingleton('audit', audit);
    await context.refresh();
    expect(audit.seen).to.deep.equal(['it', 'ContextRefreshedEvent']);
    expect(await context.getBeanAsync('audit')).to.equal(audit);
  });
});
