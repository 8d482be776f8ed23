import { inspect } from 'node:util';
import {
  annotate,
  Autowired,
  Bean,
  Component,
  defineAnnotation,
  loadContext,
  Order,
  Service,
  targetOf,
  token,
} from 'beanwire';
import {
  Advisor,
  After,
  AfterReturning,
  AfterThrowing,
  AopContext,
  Around,
  Aspect,
  Before,
  EnableAspectJAutoProxy,
  Pointcut,
  registerAutoProxyCreator,
} from 'beanwire/aop';
import { Async, EnableAsync } from 'beanwire/task';
import { expect } from 'chai';
import {
  applicationWith,
  beans,
  contextWith,
  gate,
  load,
  problemsOf,
  recorder,
  refusalOf,
  tick,
} from '../support/fixtures.js';
import { runWithTsx } from '../support/typescript.js';

let log;
beforeEach(() => (log = []));

class Account {
  #balance = 0;
  peer = null;
  get balance() {
    return this.#balance;
  }
  deposit(amount) {
    log.push('deposit');
    return (this.#balance += amount);
  }
  async settle(outcome) {
    log.push('settle');
    return await outcome;
  }
  itself() {
    return this;
  }
}

class Notes {
  note({ methodName }, ...outcome) {
    log.push([`note ${methodName}`, ...outcome].join(' '));
  }
  only(result) {
    log.push(result);
  }
  async slow() {
    await tick();
    log.push('slow');
  }
  async veto() {
    await tick();
    throw new Error('vetoed');
  }
  refuse() {
    throw new Error('refused');
  }
  double(call) {
    return call.proceed(call.args.map((amount) => 2 * amount));
  }
  invoke(call) {
    return this.double(call);
  }
  again(call) {
    call.proceed();
  }
}

async function advised(advice, options) {
  const body = `<bean id="account" class="Account"/><bean id="notes" class="Notes"/><aop:config><aop:aspect ref="notes">${advice}</aop:aspect></aop:config>`;
  return (await load(body, { classes: { Account, Notes }, ...options })).getBean('account');
}
const on = (kind, method, more = '') => `<aop:${kind} method="${method}" pointcut="bean(account)" ${more}/>`;
const failureOf = (promise) =>
  promise.then(
    () => 'it succeeded',
    ({ message }) => message,
  );

describe('an advised bean', () => {
  it('keeps its class, its #private members and its synchronous results', async () => {
    const account = await advised(on('around', 'double'));
    expect(account).to.be.instanceOf(Account);
    expect([account.deposit(2), account.balance, targetOf(account).deposit(1)]).to.deep.equal([4, 4, 5]);
    account.peer = 'set';
    expect({ ...account }).to.deep.equal({ peer: 'set' });
    expect([account.itself(), account.deposit]).to.have.ordered.members([account, account.deposit]);
  });

  it('prints as its bean does, and is not broken by an attempt to freeze it', async () => {
    const account = await advised(on('before', 'note'));
    expect(inspect(account)).to.equal('Account { peer: null }');
    expect(() => Object.freeze(account)).to.throw(TypeError);
    expect(Object.keys(account)).to.deep.equal(['peer']);
  });

  it('gives its proxy where an async method or a getter gives the bean', async () => {
    class Fluent {
      get self() {
        return this;
      }
      async connect() {
        await tick();
        return this;
      }
    }
    const fluent = await advised(on('before', 'note'), { classes: { Account: Fluent, Notes } });
    expect(await fluent.connect()).to.equal(fluent);
    expect(fluent.self).to.equal(fluent);
  });

  it("keeps the classes that a plain object holds, and its functions' properties, and advises a method named like a keyword", async () => {
    const made = () => ({ Notes, get: Object.assign(() => 1, { cache: 'kept' }), classify() {} });
    const client = await advised(on('before', 'note'), { classes: { Account: made, Notes } });
    expect([client.Notes, client.get.cache, client.get()]).to.have.ordered.members([Notes, 'kept', 1]);
    client.classify();
    expect(log).to.deep.equal(['note get', 'note classify']);
  });

  it('has the advice after an async method wait for its promise', async () => {
    const account = await advised(on('after-returning', 'note') + on('after-throwing', 'note') + on('after', 'slow'));
    const outcome = gate();
    const settling = account.settle(outcome.promise);
    await tick();
    expect(log).to.deep.equal(['settle']);
    outcome.open('paid');
    expect(await settling).to.equal('paid');
    expect(await failureOf(account.settle(Promise.reject(new Error('bounced'))))).to.equal('bounced');
    expect(log).to.deep.equal(['settle', 'note settle paid', 'slow', 'settle', 'note settle Error: bounced', 'slow']);
  });

  it('has an async method wait for advice before it, and fail only through its promise', async () => {
    expect(await failureOf((await advised(on('before', 'veto'))).settle())).to.equal('vetoed');
    expect(await failureOf((await advised(on('before', 'refuse') + on('after-throwing', 'note'))).settle())).to.equal(
      'refused',
    );
    expect(log).to.deep.equal(['note settle Error: refused']);
  });

  it('stays synchronous under async advice, whose failure is logged', async () => {
    const logger = recorder();
    expect((await advised(on('before', 'veto'), { logger })).deposit(1)).to.equal(1);
    await tick().then(tick);
    expect(logger.warnings).to.deep.equal([
      "The advice veto() of 'notes' failed, too late for deposit() of 'account', which is not async: Error: vetoed",
    ]);
  });

  it('gives the result to advice of one parameter that names it, and lets only around advice proceed', async () => {
    (await advised(on('after-returning', 'only', 'returning="result"'))).deposit(3);
    expect(log).to.deep.equal(['deposit', 3]);
    const account = await advised(on('before', 'again'));
    expect(await problemsOf(() => account.deposit(1))).to.deep.equal(['wrong-state']);
  });

  it('is the same proxy for everyone in a cycle', async () => {
    const context = await load(
      `<bean id="a" class="Account" p:peer-ref="b"/><bean id="b" class="Account" p:peer-ref="a"/><bean id="notes" class="Notes"/>
      <aop:config><aop:advisor advice-ref="notes" pointcut="execution(* deposit(*))"/></aop:config>`,
      { classes: { Account, Notes } },
    );
    const [a, b] = [context.getBean('a'), context.getBean('b')];
    expect([a.peer, b.peer]).to.have.ordered.members([b, a]);
    expect([a.peer.deposit(1), b.peer.deposit(2)]).to.deep.equal([2, 4]);
  });

  it('may be a frozen object from a factory, and may be what its own aspect depends on', async () => {
    const store = () => Object.freeze({ save: (value) => value });
    const context = await load(
      `<bean id="notes" class="Notes"><constructor-arg ref="store"/></bean><bean id="store" class="store"/>
      <aop:config><aop:advisor advice-ref="notes" pointcut="execution(* *(..))"/></aop:config>`,
      {
        classes: {
          store,
          Notes: class extends Notes {
            constructor(given) {
              super();
              this.given = given;
            }
          },
        },
      },
    );
    expect(context.getBean('store').save(2)).to.equal(4);
  });

  it('is destroyed before its aspect', async () => {
    const closing = (label) =>
      class {
        close() {
          log.push(label);
        }
        note() {}
      };
    const context = await load(
      `<bean id="account" class="A" destroy-method="close"/><bean id="notes" class="B" destroy-method="close"/>
      <aop:config><aop:aspect ref="notes">${on('before', 'note')}</aop:aspect></aop:config>`,
      { classes: { A: closing('account'), B: closing('notes') } },
    );
    await context.close();
    expect(log).to.deep.equal(['account', 'notes']);
  });
});

describe('a pointcut', () => {
  const Audited = defineAnnotation('Audited');
  const Store = token('Store');
  class Base {
    open() {}
  }
  class Orders extends Base {
    static interfaces = [Store];
    place(order) {
      return order;
    }
    async cancel(order, reason) {
      await Promise.resolve([order, reason]);
    }
  }
  annotate(Orders, Service);
  annotate(Orders, 'place', Audited);

  const CASES = {
    'execution(* *(..))': 'open place cancel',
    'execution(public * com.acme..*s.*(*, ..))': 'place cancel',
    'execution(* Orders.*())': 'open',
    'execution(* Base.*(..))': 'open',
    'execution(* Store.*(..))': 'open place cancel',
    'execution(async * *(Order, String))': 'cancel',
    'execution(@Audited * *(..))': 'place',
    'within(com.acme.shop.*)': 'place cancel',
    'within(Base+)': 'open place cancel',
    'target(Store) && args(*)': 'place',
    '@annotation(com.acme.Audited)': 'place',
    '@within(Component) and not @annotation(Audited)': 'cancel',
    '@target(Service) && !(bean(x) || execution(* c*(..)))': 'open place',
    '${cut}': 'open',
  };
  const bodyFor = (pointcut) => `<bean id="orders" class="com.acme.shop.Orders"/><bean id="notes" class="Notes"/>
    <aop:config><aop:aspect ref="notes"><aop:before method="note" pointcut="${pointcut.replaceAll('&', '&amp;')}"/></aop:aspect></aop:config>`;
  const options = { classes: { 'com.acme.shop.Orders': Orders, Notes }, properties: { cut: 'execution(* open())' } };

  for (const [pointcut, expected] of Object.entries(CASES)) {
    it(`${pointcut} picks ${expected}`, async () => {
      const orders = (await load(bodyFor(pointcut), options)).getBean('orders');
      await [orders.open(), orders.place(), orders.cancel()][2];
      expect(log.map((line) => line.slice('note '.length)).join(' ')).to.equal(expected);
    });
  }

  for (const pointcut of [
    '',
    'bean(a) &&',
    'bean(a) bean(b)',
    '(bean(a)',
    'bean(a))',
    'execution(place())',
    'execution(* place)',
    'execution(* *(,))',
    'within()',
    'call(* *(..))',
    '@annotation(audited)',
    'args(order)',
    'unknown()',
    `${'!'.repeat(99)}bean(a)`,
  ]) {
    it(`'${pointcut.slice(-24)}' is refused at its place`, async () => {
      expect(await problemsOf(load(bodyFor(pointcut), options))).to.deep.equal(['bad-pointcut@3']);
    });
  }

  it('is refused together with the other problems, before any bean is built', async () => {
    const body = `${bodyFor('bean(')}\n<bean class="Holder" c:_0-ref="nobody"/>\n<aop:config><aop:aspect ref="nobody">\n${on('after', 'note')}</aop:aspect></aop:config>`;
    expect(await problemsOf(load(body, options))).to.deep.equal(['bad-pointcut@3', 'no-such-bean@4', 'no-such-bean@5']);
  });

  it('is warned of if it matches nothing', async () => {
    const logger = recorder();
    await load(bodyFor('execution(* Order.*(..))'), { ...options, logger });
    expect(logger.warnings).to.deep.equal([
      "The pointcut of the advice note() of 'notes' matches no method of any bean.",
    ]);
  });

  it('knows a class that is named by its path by its folders', async () => {
    const at = applicationWith({
      'dist/shop/billing/invoices.js': 'export class Invoices { send() {} }',
      'beans.xml': beans(
        bodyFor('within(shop..*)').replace('com.acme.shop.Orders', './dist/shop/billing/invoices.js#Invoices'),
      ),
    });
    (await loadContext(at('beans.xml'), { classes: { Notes }, classpath: at() })).getBean('orders').send();
    expect(log).to.deep.equal(['note send']);
  });
});

describe('@Aspect', () => {
  const enabled = (attributes) => annotate(class Enabling {}, EnableAspectJAutoProxy(attributes ?? {}));

  it("runs the five kinds in Spring's order, and the aspect of the lower order outside", async () => {
    class Inner {
      writes() {}
      e() {
        log.push('returned');
      }
      d() {
        log.push('threw');
      }
      c() {
        log.push('after');
      }
      b({ args, target, beanName }) {
        log.push(`before ${beanName} ${args} ${target instanceof Account}`);
      }
      a(call) {
        log.push('around');
        return call.proceed();
      }
    }
    class Outer {
      note() {
        log.push('outer');
      }
    }
    annotate(Inner, Aspect, Order(2));
    annotate(Inner, 'writes', Pointcut('execution(* deposit(..))'));
    for (const [name, kind] of Object.entries({ e: AfterReturning, d: AfterThrowing, c: After, b: Before, a: Around }))
      annotate(Inner, name, kind('writes()'));
    annotate(Outer, Aspect, Order(1));
    annotate(Outer, 'note', Before('Inner.writes()'));
    (await loadContext([enabled(), Account, Inner, Outer])).getBean(Account).deposit(5);
    expect(log).to.deep.equal(['outer', 'around', 'before account 5 true', 'deposit', 'returned', 'after']);
  });

  it('takes the order from the instance of an aspect', async () => {
    class Ranked {
      order = 0;
      getOrder() {
        return this.order;
      }
      note() {
        log.push(this.order);
      }
    }
    annotate(annotate(Ranked, Aspect), 'note', Before('bean(account)'));
    const body =
      '<aop:aspectj-autoproxy/><bean id="account" class="Account"/><bean class="Ranked" p:order="2"/><bean class="Ranked" p:order="1"/>';
    (await load(body, { classes: { Account, Ranked } })).getBean('account').deposit(1);
    expect(log).to.deep.equal([1, 2, 'deposit']);
  });

  it('may have advice that is @Async, which the caller does not wait for', async () => {
    const work = gate();
    class Auditing {
      async record() {
        await work.promise;
        log.push('recorded');
      }
    }
    annotate(annotate(Auditing, Aspect, EnableAsync), 'record', AfterReturning('execution(* *(..))'), Async);
    const context = await loadContext([enabled(), Account, Auditing]);
    log.push(await context.getBean(Account).settle('paid'));
    work.open();
    await context.close();
    expect(log).to.deep.equal(['settle', 'paid', 'recorded']);
  });

  it('is warned of if its class is known too late', async () => {
    class Tracing extends Notes {}
    class Config {
      tracing() {
        return new Tracing();
      }
    }
    annotate(annotate(Tracing, Aspect), 'note', Before('within(Account)'));
    annotate(Config, 'tracing', Bean);
    const logger = recorder();
    await loadContext([enabled(), Account, Config], { logger });
    expect(logger.warnings.join()).to.match(/^The aspect 'tracing' is not applied: .*@Bean\({ type: Tracing }\)/);
  });

  it('refuses named pointcuts that lead back to themselves', async () => {
    class Looping {
      a() {}
      b() {}
    }
    annotate(Looping, Aspect);
    annotate(Looping, 'a', Pointcut('b()'));
    annotate(Looping, 'b', Pointcut('a()'));
    expect((await refusalOf(loadContext([enabled(), Looping]))).message).to.include('leads back to it');
  });

  it('exposes the proxy across awaits, only if asked to', async () => {
    class Batch {
      async all() {
        await tick();
        AopContext.currentProxy().one();
      }
      one() {}
    }
    class Tracing extends Notes {}
    annotate(Tracing, Aspect);
    annotate(Tracing, 'note', Before('execution(* one())'));
    await (await loadContext([enabled({ exposeProxy: true }), Batch, Tracing])).getBean(Batch).all();
    expect(log).to.deep.equal(['note one']);
    expect(await problemsOf((await loadContext([enabled(), Batch, Tracing])).getBean(Batch).all())).to.deep.equal([
      'wrong-state',
    ]);
  });

  it('of a parent context applies in a child that has aspects turned on', async () => {
    class Tracing extends Notes {}
    annotate(annotate(Tracing, Aspect), 'note', Before('bean(account)'));
    const [parent, logger] = [await loadContext(Tracing), recorder()];
    (await loadContext([enabled(), Account], { parent, logger })).getBean(Account).deposit(1);
    await loadContext(enabled(), { parent, logger });
    expect([log, logger.warnings]).to.deep.equal([['note deposit', 'deposit'], []]);
  });

  it('is turned on from XML, for the aspects that are included', async () => {
    class Tracing extends Notes {}
    annotate(Tracing, Aspect);
    annotate(Tracing, 'note', Before('bean(account)'));
    const logger = recorder();
    const body =
      '<aop:aspectj-autoproxy><aop:include name="o.e"/></aop:aspectj-autoproxy><bean id="account" class="Account"/><bean id="one" class="Tracing"/><bean id="two" class="Tracing"/>';
    (await load(body, { classes: { Account, Tracing }, logger })).getBean('account').deposit(1);
    expect([log, logger.warnings]).to.deep.equal([['note deposit', 'deposit'], []]);
  });

  it('advises what @Bean methods make, and what is autowired is the proxy', async () => {
    class Tracing extends Notes {}
    class Config {
      made() {
        return new Account();
      }
    }
    class User {}
    annotate(Tracing, Aspect);
    annotate(Tracing, 'double', Around('within(Account)'));
    annotate(Config, 'made', Bean);
    annotate(annotate(User, Component), 'account', Autowired(Account));
    expect((await loadContext([enabled(), User, Config, Tracing])).getBean(User).account.deposit(1)).to.equal(2);
  });

  for (const experimentalDecorators of [false, true]) {
    it(`works as a decorator${experimentalDecorators ? ' of the legacy dialect' : ', beside a #private listener'}`, async () => {
      const listener = experimentalDecorators ? 'private hear' : '#hear';
      const at = applicationWith({
        'main.ts': `import { Component, ContextRefreshedEvent, EventListener, loadContext } from 'beanwire';
          import { Around, Aspect, EnableAspectJAutoProxy, type JoinPoint } from 'beanwire/aop';
          @Component() class Greeter { #word = ''; greet() { return this.#word; } @EventListener(ContextRefreshedEvent) ${listener}() { this.#word = 'hi'; } }
          @Aspect @EnableAspectJAutoProxy class Loud { @Around('execution(* greet())') shout(call: JoinPoint) { return String(call.proceed()).toUpperCase(); } }
          console.log(JSON.stringify((await loadContext([Greeter, Loud])).getBean(Greeter).greet()));`,
      });
      expect(await runWithTsx(at, { experimentalDecorators })).to.equal('HI');
    });
  }
});

describe("an advisor of the user's own", () => {
  it('is applied once the proxy creator is registered', async () => {
    class Negating {
      static interfaces = [Advisor];
      getInterceptor({ methodName }) {
        return methodName === 'deposit' ? { invoke: (call) => -call.proceed() } : undefined;
      }
    }
    const context = contextWith({ account: Account, negating: Negating, plain: Notes });
    registerAutoProxyCreator(context);
    await context.refresh();
    expect(context.getBean(Account).deposit(2)).to.equal(-2);
    expect(targetOf(context.getBean('plain'))).to.equal(context.getBean('plain'));
  });
});
