import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import fastifySession from '@fastify/session';
import { annotate, Autowired, Component, Inject, loadContext, PreDestroy, Value } from 'beanwire';
import { GetMapping, runInRequestScope, SessionScope } from 'beanwire/web';
import { expect } from 'chai';
import expressSession from 'express-session';
import { gate, load, problemsOf, recorder, refusalOf, tick } from '../support/fixtures.js';
import { onBothHosts, rest, TextStore } from './hosts.js';

class Prices {
  of(item) {
    return item.length;
  }
}

class Cart {
  id = randomUUID();
  items = [];
  currency = '';
  constructor(prices) {
    this.prices = prices;
  }
  add(item) {
    if (item) this.items.push(item);
    return { id: this.id, items: this.items.map((each) => `${each} ${this.prices.of(each)} ${this.currency}`) };
  }
  clear() {
    this.items = [];
  }
}
annotate(Cart, Component, SessionScope, Inject(Prices));
annotate(annotate(Cart, 'currency', Value('${currency:EUR}')), 'clear', PreDestroy);

const Api = rest({
  add: [
    GetMapping('/add'),
    function ({ query }) {
      return this.cart.add(query.item);
    },
  ],
  spoil: [
    GetMapping('/spoil'),
    function () {
      this.cart.items.push(new Prices());
    },
  ],
  login: [
    GetMapping('/login'),
    async function ({ request }) {
      this.cart.add('before');
      await new Promise((resolve) => request.session.regenerate(resolve));
      return this.cart.add('after');
    },
  ],
  nothing: [GetMapping('/nothing'), () => 'nothing'],
});
const SHOP = [annotate(Prices, Component), Cart, annotate(Api, 'cart', Autowired(Cart))];

onBothHosts('a session bean', (serve, host) => {
  it("is shared by two applications on one store, each with its own wiring, and by nobody else's session", async () => {
    const store = new TextStore();
    const one = await serve(SHOP, { store });
    const two = await serve(SHOP, { store, context: { properties: { currency: 'CHF' } } });
    const [ada, bob] = [{}, {}];
    const { id } = (await one.ask('/add?item=tea', { jar: ada })).body;
    expect((await two.ask('/add?item=milk', { jar: bob })).body.items).to.deep.equal(['milk 4 CHF']);
    expect((await two.ask('/add?item=scone', { jar: ada })).body).to.deep.equal({
      id,
      items: ['tea 3 CHF', 'scone 5 CHF'],
    });
    expect((await one.ask('/add', { jar: ada })).body).to.deep.equal({ id, items: ['tea 3 EUR', 'scone 5 EUR'] });
    expect(JSON.parse([...store.texts.values()][0]).beanwire).to.deep.equal({
      version: 1,
      beans: { cart: { id, items: ['tea', 'scone'] } },
    });
    expect([...one.warnings, ...two.warnings]).to.deep.equal([]);
  });

  it("is kept by the host's own store, from the host's own routes, whatever its destroy callback does", async () => {
    const store = host === 'Fastify' ? new fastifySession.MemoryStore() : new expressSession.MemoryStore();
    const own = ({ query }) => context.getBean(Cart).add(query.item).items.length;
    const { ask, context } = await serve(SHOP, { store, routes: { '/own': own } });
    const jar = {};
    for (const count of [1, 2, 3]) expect((await ask('/own?item=tea', { jar })).body).to.equal(count);
  });

  it("is not kept alive by the host's own store", async () => {
    const store = host === 'Fastify' ? new fastifySession.MemoryStore() : new expressSession.MemoryStore();
    let bean;
    const own = () => Boolean((bean = new WeakRef(context.getBean('scopedTarget.cart'))));
    const { ask, context } = await serve(SHOP, { store, routes: { '/own': own } });
    await ask('/own');
    await context.stop();
    await tick();
    setFlagsFromString('--expose-gc');
    runInNewContext('gc')();
    expect(bean.deref()).to.equal(undefined);
  });

  it('begins no session until it is used, and starts anew in one that is regenerated', async () => {
    const { ask } = await serve(SHOP, { store: new TextStore() });
    const jar = {};
    await ask('/nothing', { jar });
    expect(jar.cookie).to.equal(undefined);
    await ask('/add?item=tea', { jar });
    await ask('/login', { jar });
    expect((await ask('/add', { jar })).body.items).to.deep.equal(['after 5 EUR']);
  });

  describe('that is only read', () => {
    class Preferences {
      language = 'en';
      seen = { pages: new Map([['home', new Set([new Date(0)])]]) };
    }
    const classes = [...SHOP, annotate(Preferences, Component, SessionScope)];

    for (const [type, field] of [
      [Preferences, 'language'],
      [Cart, 'items'],
    ]) {
      it(`does not undo what a concurrent request has written, where it is the ${type.name}`, async () => {
        const [begun, proceed] = [gate(), gate()];
        const slow = () => begun.open(context.getBean(type)[field]) ?? proceed.promise.then(() => 'read');
        const { ask, context } = await serve(classes, { store: new TextStore(), routes: { '/slow': slow } });
        const jar = {};
        await ask('/add?item=tea', { jar });
        const reading = ask('/slow', { jar });
        await begun.promise;
        await ask('/add?item=milk', { jar });
        proceed.open();
        await reading;
        expect((await ask('/add', { jar })).body.items).to.deep.equal(['tea 3 EUR', 'milk 4 EUR']);
      });
    }

    it('begins no session, until something deep in it changes', async () => {
      const store = new TextStore();
      const dates = () => [...context.getBean(Preferences).seen.pages.get('home')];
      const routes = { '/read': () => dates()[0].getTime(), '/write': () => dates()[0].setTime(5) };
      const { ask, context } = await serve(classes, { store, routes });
      const jar = {};
      expect([(await ask('/read', { jar })).body, jar.cookie, store.texts.size]).to.deep.equal([0, undefined, 0]);
      await ask('/write', { jar });
      expect((await ask('/read', { jar })).body).to.equal(5);
    });

    it('keeps what another new bean would not have, such as a random id', async () => {
      const { ask } = await serve(SHOP, { store: new TextStore() });
      const jar = {};
      const { id } = (await ask('/add', { jar })).body;
      expect((await ask('/add', { jar })).body.id).to.equal(id);
    });
  });

  it('fails the request that gives it what cannot be kept, and keeps what it had', async () => {
    const { ask, warnings } = await serve(SHOP, { store: new TextStore() });
    const jar = {};
    await ask('/add?item=tea', { jar });
    expect((await ask('/spoil', { jar })).body.host).to.include('cart.items[1] is an instance of Prices');
    expect((await ask('/add', { jar })).body.items).to.deep.equal(['tea 3 EUR']);
    expect(warnings).to.have.length(1);
  });

  it('says what is missing where the host has no sessions', async () => {
    expect((await (await serve(SHOP)).ask('/add')).body.host).to.include('This request has no session.');
  });
});

describe('the data of a session bean', () => {
  /** Calls each step with the bean in a request of its own, with the session as text in between. Gives the last result. */
  async function inTurn(context, ...steps) {
    let [session, result] = [{}];
    for (const step of steps) {
      result = await runInRequestScope(context, async () => step(await context.getBeanAsync('it')), { session });
      session = JSON.parse(JSON.stringify(session));
    }
    return result;
  }
  const defined = (type, more = '', options = {}) =>
    load(`<bean id="shared" class="Array"/><bean id="it" class="It" scope="session" ${more}/>`, {
      classes: { It: type },
      ...options,
    });

  const VALUES = {
    plain: [null, true, -1.5, 'text', { a: [] }],
    absent: undefined,
    numbers: [NaN, -Infinity, 2n ** 70n],
    date: new Date(1e12),
    url: new URL('https://example.org/a'),
    bytes: Buffer.from([0, 255]),
    collections: new Map([[new Set([1]), { '@': 'Date', value: 0 }]]),
    odd: JSON.parse('{ "__proto__": { "polluted": true } }'),
  };

  it('comes back as it was', async () => {
    const context = await defined(Object);
    expect(
      await inTurn(
        context,
        (bean) => Object.assign(bean, VALUES),
        (bean) => bean,
      ),
    ).to.deep.equal(VALUES);
  });

  it('opens as version 1 has stored it, and is stored again the same, with that of beans that are gone', async () => {
    const text = readFileSync(new URL('./session-1.json', import.meta.url), 'utf8');
    const [context, session] = [await defined(Object), JSON.parse(text)];
    expect(await runInRequestScope(context, () => context.getBean('it'), { session })).to.deep.equal(VALUES);
    expect(session).to.deep.equal(JSON.parse(text));
  });

  it('is refused, and left alone, in a later or a foreign format', async () => {
    const context = await defined(Object);
    for (const beanwire of [{ version: 2, beans: {} }, 'mine', { version: 1, beans: { it: { '@': 'Later' } } }]) {
      const session = { beanwire };
      expect(await problemsOf(runInRequestScope(context, () => context.getBean('it'), { session }))).to.deep.equal([
        'bad-session@2',
      ]);
      expect(session.beanwire).to.equal(beanwire);
    }
  });

  it('is refused where it has a function or holds itself', async () => {
    const context = await defined(Object);
    expect((await refusalOf(inTurn(context, (bean) => (bean.a = { b: tick })))).message).to.include(
      'it.a.b is a function',
    );
    expect((await refusalOf(inTurn(context, (bean) => (bean.a = []).push(bean.a)))).message).to.include(
      'it.a[0] holds itself',
    );
  });

  it('leaves out a plain object that is a bean, and has a setting once that is changed', async () => {
    class It {
      limit = 0;
      constructor(log) {
        this.log = log;
      }
      async open() {
        await tick();
      }
    }
    const context = await defined(It, 'c:_0-ref="shared" p:limit="5" init-method="open"');
    const step = (bean) => bean.log.push(bean.limit++);
    await inTurn(context, step, step);
    expect(context.getBean('shared')).to.deep.equal([5, 6]);
  });

  /** One request with a session as it is stored. Gives the step's result, and the session as it is afterwards. */
  async function withStored(context, data, step) {
    const session = data === undefined ? {} : { beanwire: { version: 1, beans: { it: data } } };
    const result = await runInRequestScope(context, async () => step(await context.getBeanAsync('it')), { session });
    return { result, session, data: session.beanwire?.beans.it };
  }

  it('is not stored where it is only read, also for a collection and a bean that has to be waited for', async () => {
    class Waiting {
      count = 0;
      async open() {
        await tick();
      }
    }
    class Own {
      getSessionState = () => 1;
      setSessionState = () => undefined;
    }
    for (const context of [await defined(Waiting, 'init-method="open"'), await defined(Map), await defined(Own)])
      expect((await withStored(context, undefined, () => undefined)).session).to.deep.equal({});
  });

  it('is left as an older class has stored it, unless a new field is not the same each time', async () => {
    class Steady {
      added = [];
      count = 0;
    }
    class Timed extends Steady {
      since = Date.now();
    }
    const read = async (type) => withStored(await defined(type), { count: 2 }, (bean) => bean.since);
    expect((await read(Steady)).data).to.deep.equal({ count: 2 });
    const { result, data } = await read(Timed);
    expect(data).to.deep.equal({ added: [], count: 2, since: result });
  });

  it('keeps the change of concurrent work with the same session object, whichever ends first', async () => {
    const context = await defined(Array);
    for (const order of [
      [0, 1],
      [1, 0],
    ]) {
      for (const writer of [0, 1]) {
        const [session, gates] = [{}, [gate(), gate()]];
        const running = gates.map(({ promise }, index) => {
          const work = () => promise.then(context.getBean('it').push(...(index === writer ? ['tea'] : [])));
          return runInRequestScope(context, work, { session });
        });
        for (const index of order) await (gates[index].open() ?? running[index]);
        expect(session).to.deep.equal({ beanwire: { version: 1, beans: { it: ['tea'] } } });
      }
    }
  });

  it('is kept by a session that is a proxy', async () => {
    const [context, data] = [await defined(Array), new Map()];
    const session = new Proxy({}, { get: (_, key) => data.get(key), set: (_, key, value) => !!data.set(key, value) });
    const saved = () => context.getBean('it').push('tea') && JSON.stringify(data.get('beanwire').beans);
    await runInRequestScope(context, saved, { session });
    expect(await runInRequestScope(context, saved, { session })).to.equal('{"it":["tea","tea"]}');
  });

  it('never hides a method, a getter or an injected bean that was a field in an older class', async () => {
    class Base {
      get total() {
        return this.items.length;
      }
      describe() {
        return 'method';
      }
    }
    class It extends Base {
      items = [];
      arrow = () => 'arrow';
      constructor(prices) {
        super();
        this.prices = prices;
        Object.defineProperty(this, 'own', { get: () => 'own', enumerable: true, configurable: true });
      }
    }
    const context = await load('<bean id="p" class="Prices"/><bean id="it" class="It" scope="session" c:_0-ref="p"/>', {
      classes: { It, Prices },
    });
    const older = { items: ['a'], total: 9, describe: 'x', arrow: 'x', own: 'x', prices: {}, gone: 1 };
    const step = (it) => [it.items.push('b'), it.total, it.describe(), it.arrow(), it.own, it.prices.of('tea')];
    const { result, data } = await withStored(context, older, step);
    expect([result, data]).to.deep.equal([[2, 2, 'method', 'arrow', 'own', 3], { items: ['a', 'b'], gone: 1 }]);
  });

  it('goes through a setter that has taken the place of a field, unless that refuses it', async () => {
    class It {
      cents = 0;
      get euros() {
        return this.cents / 100;
      }
      set euros(value) {
        if (value < 0) throw new RangeError('negative');
        this.cents = value * 100;
      }
    }
    const context = await defined(It);
    const step = (bean) => (bean.cents += 100) && bean.euros;
    expect(await withStored(context, { euros: 2 }, step)).to.deep.include({ result: 3, data: { cents: 300 } });
    expect((await withStored(context, { euros: -2 }, step)).result).to.equal(1);
  });

  it('is dropped where the bean has become a collection, or has ceased to be one', async () => {
    expect((await withStored(await defined(Set), { a: 1 }, (set) => set.size)).result).to.equal(0);
    expect((await withStored(await defined(Object), ['a'], Object.keys)).result).to.deep.equal([]);
  });

  it('is warned of once where it takes the place of a function', async () => {
    class It {
      format = String;
    }
    const logger = recorder();
    const step = (bean) => (bean.format = typeof bean.format);
    expect(await inTurn(await defined(It, '', { logger }), step, step)).to.equal('function');
    expect(logger.warnings.map((warning) => /keep (\w*) of/.exec(warning)[1])).to.deep.equal(['format']);
  });

  it('does not get back a field that was deleted', async () => {
    class It {
      notice = 'Welcome';
    }
    const steps = [(bean) => delete bean.notice, () => undefined, (bean) => bean.notice];
    expect(await inTurn(await defined(It), ...steps)).to.equal(undefined);
  });

  it('is told from the wiring beside a factory whose product has to be waited for', async () => {
    class Factory {
      getObject() {
        return tick().then(() => ({}));
      }
      getObjectType() {
        return Object;
      }
    }
    class It {
      options = { count: 0 };
    }
    const context = await load('<bean class="Factory"/><bean id="it" class="It" scope="session"/>', {
      classes: { Factory, It },
    });
    const step = (bean) => ++bean.options.count;
    expect(await inTurn(context, step, step)).to.equal(2);
  });

  it("is warned of where it is a collection's field, or a list that begins with an instance", async () => {
    class Named extends Map {
      owner = '';
    }
    class Listing {
      lines = [{ prices: new Prices() }];
      options = { since: new Date(0), format: String };
    }
    const logger = recorder();
    for (const type of [Named, Listing]) await inTurn(await defined(type, '', { logger }), () => undefined);
    expect(logger.warnings.map((warning) => /keep (.*) of/.exec(warning)[1])).to.deep.equal(['owner', 'lines']);
  });

  for (const [type, add] of [
    [Map, (map) => map.set(map.size, 1)],
    [Set, (set) => set.add(set.size)],
    [Array, (list) => list.push(1)],
  ]) {
    it(`is the content of a bean that is a ${type.name}`, async () => {
      expect([...(await inTurn(await defined(type), add, add, (bean) => bean))]).to.have.length(2);
    });
  }

  it('is warned of once where it lies out of reach, unless the bean says itself what is kept', async () => {
    class Hidden {
      #count = 0;
      prices = new Prices();
      next = () => ++this.#count;
    }
    class Open extends Hidden {
      count = 0;
      getSessionState() {
        return this.count;
      }
      setSessionState(count) {
        this.count = count + 10;
      }
    }
    const logger = recorder();
    await inTurn(
      await defined(Hidden, '', { logger }),
      (bean) => bean.next(),
      (bean) => bean.next(),
    );
    expect(
      await inTurn(
        await defined(Open, '', { logger }),
        (bean) => bean.count++,
        (bean) => bean.count,
      ),
    ).to.equal(11);
    expect(logger.warnings).to.have.length(1);
    expect(logger.warnings[0]).to.include("does not keep #count, prices of 'it'");
  });

  it('needs a session outside of HTTP too', async () => {
    const context = await loadContext(SHOP);
    const { problems } = await refusalOf(runInRequestScope(context, () => context.getBean(Cart).add()));
    expect(problems[0].hint).to.include('Pass runInRequestScope a session');
  });
});
