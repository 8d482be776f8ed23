import { DisposableBean, EnvironmentAware, PriorityOrdered } from 'beanwire';
import { expect } from 'chai';
import {
  bean,
  contextWith,
  gate,
  Holder,
  probeWriting,
  problemsOf,
  recorder,
  refusalOf,
  tick,
} from '../support/fixtures.js';

let log;
let probe;
beforeEach(() => {
  log = [];
  const Probe = probeWriting(log);
  probe = (label) => bean(Probe).addConstructorArgValue(label).setDestroyMethodName('close');
});

function server(label, extras = {}) {
  let running = false;
  return () => ({
    async start() {
      await tick();
      running = true;
      log.push(`start ${label}`);
    },
    async stop() {
      await tick();
      running = false;
      log.push(`stop ${label}`);
    },
    isRunning: () => running,
    ...extras,
  });
}

describe('everyday method names', () => {
  it('are left alone unless the class shows that it means them', async () => {
    const say = (name) => () => void log.push(name);
    const names = ['getObject', 'destroy', 'start', 'stop', 'close', 'setEnvironment'];
    const model = Object.fromEntries(names.map((name) => [name, say(name)]));
    const context = await contextWith({ model: () => model }).refresh();
    expect(context.getBean('model')).to.equal(model);
    await context.close();
    expect(log).to.deep.equal([]);
  });

  it('count where they are declared', async () => {
    class Declared {
      static interfaces = [DisposableBean, EnvironmentAware];
      setEnvironment(environment) {
        log.push(environment.getProperty('stage'));
      }
      destroy() {
        log.push('destroy');
      }
    }
    await (await contextWith({ it: Declared }, { properties: { stage: 'live' } }).refresh()).close();
    expect(log).to.deep.equal(['live', 'destroy']);
  });

  it('leave Symbol.asyncDispose and Symbol.dispose to beans with no other destroy callback', async () => {
    const disposable = (label, symbol) =>
      bean(() => ({ [symbol]: () => void log.push(label), end: () => void log.push(`end ${label}`) }));
    const context = contextWith({
      async: disposable('async', Symbol.asyncDispose),
      sync: disposable('sync', Symbol.dispose),
      named: disposable('named', Symbol.dispose).setDestroyMethodName('end'),
      none: disposable('none', Symbol.dispose).setDestroyMethodName(''),
    });
    await (await context.refresh())[Symbol.asyncDispose]();
    expect(log).to.deep.equal(['end named', 'sync', 'async']);
  });
});

describe('post-processors', () => {
  function processor(label, result) {
    return class {
      postProcessBeforeInitialization(made, name) {
        if (name === 'it') log.push(label);
        return result === undefined ? made : result;
      }
    };
  }

  it('end the chain with a null result, and the bean stays', async () => {
    const context = await contextWith({ a: processor('a', null), b: processor('b'), it: Holder }).refresh();
    expect(log).to.deep.equal(['a']);
    expect(context.getBean('it')).to.be.instanceOf(Holder);
  });

  it('go by priority, then order, then definition', async () => {
    const ordered = (label, order, interfaces = []) =>
      class extends processor(label) {
        static interfaces = interfaces;
        getOrder() {
          return order;
        }
      };
    await contextWith({
      plain: processor('plain'),
      ordered: ordered('ordered', 1),
      priority: ordered('priority', 9, [PriorityOrdered]),
      it: Holder,
    }).refresh();
    expect(log).to.deep.equal(['priority', 'ordered', 'plain']);
  });

  it('may mend and add definitions before they are checked', async () => {
    class Mender {
      async postProcessBeanFactory(factory) {
        await tick();
        factory.getBeanDefinition('it').beanClassName = 'Map';
      }
    }
    class Registrar {
      postProcessBeanDefinitionRegistry(registry) {
        registry.registerBeanDefinition('mender', bean(Mender).getBeanDefinition());
      }
    }
    expect((await contextWith({ it: bean('Absent'), registrar: Registrar }).refresh()).getBean('it')).to.be.instanceOf(
      Map,
    );
  });

  it('are warned of where a factory hides them until it is too late', async () => {
    const logger = recorder();
    await contextWith({ late: () => new (processor('late'))() }, { logger }).refresh();
    expect(logger.warnings.join()).to.include("'late' is a post-processor");
  });
});

describe('a failed start', () => {
  it('destroys what it built, and keeps the cause', async () => {
    const context = contextWith({
      db: probe('db').setDestroyMethodName('slowClose'),
      app: probe('app').setInitMethodName('fail'),
      never: probe('never'),
    });
    expect((await refusalOf(context.refresh())).cause.message).to.equal('app is broken');
    expect(log).to.deep.equal(['new db', 'new app', 'close db']);
    expect(await problemsOf(() => context.getBean('db'))).to.deep.equal(['wrong-state']);
  });

  it('stops the servers that had started', async () => {
    const failing = { getPhase: () => 2, start: () => Promise.reject(new Error('port in use')) };
    const context = contextWith({ db: probe('db'), b: server('b', failing), a: server('a', { getPhase: () => 1 }) });
    expect((await refusalOf(context.refresh())).message).to.include("'b' failed in start: port in use");
    expect(log).to.deep.equal(['new db', 'start a', 'stop a', 'close db']);
  });

  it('runs no init method of a bean that lacks its destroy method', async () => {
    const it = bean(() => ({ open: () => log.push('open') }))
      .setInitMethodName('open')
      .setDestroyMethodName('shut');
    expect((await refusalOf(contextWith({ it }).refresh())).problems[0].code).to.equal('no-such-method');
    expect(log).to.deep.equal([]);
  });

  it('builds nothing where a definition is wrong', async () => {
    await refusalOf(
      contextWith({ db: probe('db'), app: probe('app').addPropertyReference('peer', 'absent') }).refresh(),
    );
    expect(log).to.deep.equal([]);
  });
});

describe('close()', () => {
  it('runs once, however often it is called', async () => {
    const context = await contextWith({ db: probe('db').setDestroyMethodName('slowClose') }).refresh();
    void context.close();
    await context.close();
    expect(log).to.deep.equal(['new db', 'close db']);
    await context.close();
    expect([log.length, context.isActive()]).to.deep.equal([2, false]);
  });

  it('logs each callback that fails or hangs, and carries on', async () => {
    const logger = recorder();
    const never = () => new Promise(() => {});
    const definitions = {
      db: probe('db'),
      broken: probe('broken').setDestroyMethodName('fail'),
      stuck: bean(() => ({ never })).setDestroyMethodName('never'),
      server: server('server', { isAutoStartup: () => true, stop: never }),
      listener: () => ({
        onApplicationEvent: (event) =>
          event.constructor.name === 'ContextClosedEvent' ? Promise.reject(new Error('deaf')) : undefined,
      }),
    };
    await (await contextWith(definitions, { logger, limits: { closeTimeout: 10 } }).refresh()).close();
    expect(log.at(-1)).to.equal('close db');
    expect(logger.warnings.join('\n')).to.match(
      /ContextClosedEvent failed: deaf\n.*Stopping 'server' is not done.*\n.*'stuck' with never\(\) is not done.*\n.*broken is broken$/,
    );
  });

  it('interrupts a start, and destroys the bean that was in flight', async () => {
    const connecting = gate();
    const slow = bean(() => ({ init: () => connecting.promise, close: () => log.push('close slow') }))
      .setInitMethodName('init')
      .setDestroyMethodName('close');
    const context = contextWith({ db: probe('db'), slow, never: probe('never') });
    const refused = problemsOf(context.refresh());
    await tick();
    const closing = context.close();
    connecting.open();
    await closing;
    expect(await refused).to.deep.equal(['wrong-state']);
    expect(log).to.deep.equal(['new db', 'close slow', 'close db']);
  });

  it('cannot be undone by another refresh', async () => {
    const context = await contextWith({}).refresh();
    await context.close();
    expect(await problemsOf(context.refresh())).to.deep.equal(['wrong-state']);
  });
});

describe('a callback that throws', () => {
  const failing = (name, others) => () => ({
    password: '',
    ...others,
    [name]() {
      throw new Error(`no luck with ${this.password}`);
    },
  });
  const running = { start() {}, stop() {}, isRunning: () => false, getPhase: () => 0 };
  const cases = {
    start: running,
    getPhase: running,
    getOrder: { onApplicationEvent() {} },
    isSingleton: { getObject: () => 1, getObjectType: () => Number, isEagerInit: () => true },
    afterSingletonsInstantiated: {},
    onApplicationEvent: {},
  };
  for (const [name, others] of Object.entries(cases)) {
    it(`in ${name} is reported with its bean and place, and without the bean's secrets`, async () => {
      const { problems } = await refusalOf(
        contextWith({ it: bean(failing(name, others)).addPropertyValue('password', 'hunter2') }).refresh(),
      );
      expect(problems[0].message).to.match(/^'it' failed in .*: no luck with \*{4}$/);
      expect(problems[0].line).to.be.a('number');
    });
  }

  it("on close is logged without the bean's secrets", async () => {
    const logger = recorder();
    const it = bean(failing('end')).addPropertyValue('password', 'hunter2').setDestroyMethodName('end');
    await (await contextWith({ it }, { logger }).refresh()).close();
    expect(logger.warnings.join()).to.include('no luck with ****');
  });
});

describe('start() and stop()', () => {
  it('take turns, and close() stops what a start under way has started', async () => {
    const context = await contextWith({ plain: server('plain') }).refresh();
    const starts = Promise.allSettled([context.start(), context.start()]);
    await Promise.resolve();
    await context.close();
    await starts;
    expect(log).to.deep.equal(['start plain', 'stop plain']);
  });
  it('run the beans that do not start by themselves', async () => {
    const context = await contextWith({
      plain: server('plain'),
      manual: server('manual', { isAutoStartup: () => false }),
    }).refresh();
    context.addApplicationListener({ onApplicationEvent: (event) => log.push(event.constructor.name) });
    expect(log).to.deep.equal([]);
    await context.start();
    await context.stop();
    expect(log).to.deep.equal([
      'start plain',
      'start manual',
      'ContextStartedEvent',
      'stop manual',
      'stop plain',
      'ContextStoppedEvent',
    ]);
  });
});
