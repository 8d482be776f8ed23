import { once } from 'node:events';
import { connect } from 'node:net';
import { Readable } from 'node:stream';
import fastifyCookie from '@fastify/cookie';
import fastifySession from '@fastify/session';
import { annotate, Autowired, Component, loadContext, PreDestroy } from 'beanwire';
import {
  currentRequest,
  GetMapping,
  mountExpress,
  mountFastify,
  PostMapping,
  RequestScope,
  runInRequestScope,
} from 'beanwire/web';
import { expect } from 'chai';
import expressSession from 'express-session';
import Fastify from 'fastify';
import { gate, load, problemsOf, recorder, refusalOf, tick } from '../support/fixtures.js';
import { BatchingStore, EXPRESSES, onBothHosts, rest, TextStore } from './hosts.js';

let log, onDestroyed;
beforeEach(() => ([log, onDestroyed] = [[], undefined]));

class Tenant {
  #name = currentRequest()?.headers['x-tenant'] ?? 'nobody';
  name() {
    return this.#name;
  }
  async close() {
    await tick();
    log.push(`destroyed ${this.#name}`);
    onDestroyed?.();
  }
}
annotate(annotate(Tenant, Component, RequestScope), 'close', PreDestroy);

class Pool {
  close() {
    log.push('pool closed');
  }
}
annotate(annotate(Pool, Component), 'close', PreDestroy);

const withTenant = (methods) => [Tenant, Pool, annotate(rest(methods), 'tenant', Autowired(Tenant))];
const as = (name, options) => ({ headers: { 'x-tenant': name }, ...options });
const destroyed = (count = 1) => new Promise((resolve) => (onDestroyed = () => log.length >= count && resolve()));

/** A handler that uses its bean, says that it has begun, and waits to be let go on. */
function waiting(after = () => 'done') {
  const [begun, proceed] = [gate(), gate()];
  async function wait(request) {
    begun.open(this.tenant.name());
    await proceed.promise;
    return after.call(this, request);
  }
  return { classes: withTenant({ wait: [GetMapping('/'), wait] }), begun: begun.promise, proceed: proceed.open };
}

onBothHosts('the request scope', (serve) => {
  it("keeps the beans of 1,000 concurrent requests apart, in controllers and the host's own routes", async () => {
    const all = gate();
    let [arrived, count] = [0, 0];
    const twice = async (tenant, { body }) => {
      const first = tenant.name();
      if (++arrived === 1000) all.open();
      await all.promise;
      return [first, tenant.name(), body.name];
    };
    const classes = withTenant({
      show: [
        PostMapping('/0'),
        function (request) {
          return twice(this.tenant, request);
        },
      ],
    });
    const own = (request) => twice(context.getBean(Tenant), request);
    const login = (request) => (request.session.user = ++count);
    const { ask, context } = await serve(classes, {
      store: new TextStore(),
      routes: { '/login': login },
      later: { '/1': own },
    });
    const jar = {};
    await ask('/login', { jar });
    const controller = context.getBean('api');
    const finished = destroyed(1000);
    const names = Array.from({ length: 1000 }, (_, index) => `t${index}`);
    const answers = await Promise.all(
      names.map((name, index) => ask(`POST /${index % 2}`, as(name, { json: { name }, jar }))),
    );
    expect(answers.map(({ body }) => body)).to.deep.equal(names.map((name) => [name, name, name]));
    await finished;
    expect(log.toSorted()).to.deep.equal(names.map((name) => `destroyed ${name}`).toSorted());
    expect(context.getBean('api')).to.equal(controller);
  });

  it('is its own behind a store that calls back from another request, in an earlier route and in a stream', async () => {
    const store = new BatchingStore();
    const name = () => context.getBean(Tenant).name();
    function* chunks() {
      for (let count = 0; count < 8; count++) yield name().repeat(20_000);
    }
    const { ask, context } = await serve(
      withTenant({ stream: [GetMapping('/stream'), () => Readable.from(chunks())] }),
      {
        store,
        routes: { '/login': ({ session }) => (session.user = 1), '/own': name },
      },
    );
    const jar = {};
    await ask('/login', { jar });
    store.size = 2;
    for (const path of ['/own', '/stream']) {
      const answers = await Promise.all(['a', 'b'].map((each) => ask(path, as(each, { jar }))));
      expect(answers.map(({ body }) => [...new Set(body)])).to.deep.equal([['a'], ['b']]);
    }
  });

  it('works from a bean file, in a route that was there before the context was mounted', async () => {
    const context = await load(
      `<bean id="basket" class="Set" scope="request"><aop:scoped-proxy/></bean>
       <bean id="shop" class="Holder" c:_0-ref="basket"/>`,
    );
    const add = ({ body }) => context.getBean('shop').value.add(body.item).add('bag').size;
    const { ask } = await serve(context, { routes: { '/': add } });
    for (const item of ['a', 'b']) expect((await ask('POST /', { json: { item } })).body).to.equal(2);
  });

  it('destroys a bean once where the handler fails', async () => {
    function fail() {
      throw new Error(this.tenant.name());
    }
    const { ask, context } = await serve(withTenant({ fail: [GetMapping('/'), fail] }));
    expect((await ask('/', as('a'))).status).to.equal(599);
    await context.close();
    expect(log).to.deep.equal(['destroyed a', 'pool closed']);
  });

  describe('where the client has left before the handler begins', () => {
    async function afterLeaving() {
      const [arrived, left, admit, begun, proceed] = [gate(), gate(), gate(), gate(), gate()];
      async function work() {
        begun.open();
        await proceed.promise;
        log.push('worked');
      }
      async function step({ socket, url }) {
        if (url === '/warm') return;
        socket.once('close', left.open);
        arrived.open();
        await admit.promise;
      }
      const warm = [GetMapping('/warm'), () => 1];
      const { ask, context } = await serve(withTenant({ work: [GetMapping('/'), work], warm }), { step });
      await ask('/warm');
      const abort = new AbortController();
      const asking = ask('/', { signal: abort.signal }).catch(() => undefined);
      await arrived.promise;
      abort.abort();
      await Promise.all([asking, left.promise]);
      await tick();
      return { context, admit, begun, proceed };
    }

    it('has the shutdown wait for the handler', async () => {
      const { context, admit, begun, proceed } = await afterLeaving();
      admit.open();
      await begun.promise;
      const closing = context.close();
      await tick();
      proceed.open();
      await closing;
      expect(log).to.deep.equal(['worked', 'pool closed']);
    });

    it('does not begin the handler after the shutdown', async () => {
      const { context, admit, proceed } = await afterLeaving();
      await context.close();
      admit.open();
      proceed.open();
      await tick();
      expect(log).to.deep.equal(['pool closed']);
    });
  });

  it('ends pipelined requests whose connection breaks, and a response that the handler has taken over', async () => {
    const begun = gate();
    let count = 0;
    async function hang({ response }) {
      this.tenant.name();
      await tick();
      if (++count === 2) begun.open();
      return response;
    }
    const { port, context, warnings } = await serve(withTenant({ hang: [GetMapping('/'), hang] }));
    const socket = connect(port, '127.0.0.1');
    const request = (name) => `GET / HTTP/1.1\r\nHost: here\r\nX-Tenant: ${name}\r\n\r\n`;
    socket.write(request('a') + request('b'));
    await begun.promise;
    socket.destroy();
    await destroyed(2);
    expect(log).to.have.members(['destroyed a', 'destroyed b']);
    await context.close();
    expect(warnings).to.deep.equal([]);
  });

  it('lasts while a result is streamed', async () => {
    function stream() {
      const { tenant } = this;
      return Readable.from(
        (async function* () {
          for (let count = 0; count < 3; count++) yield await tick().then(() => tenant.name());
        })(),
      );
    }
    const { ask } = await serve(withTenant({ stream: [GetMapping('/'), stream] }));
    expect((await ask('/', as('a'))).body).to.equal('aaa');
  });

  it('lets a request in flight finish before any bean is destroyed, and turns new ones away', async () => {
    const { classes, begun, proceed } = waiting(function () {
      log.push('answered');
      return this.tenant.name();
    });
    const { ask, context } = await serve(classes);
    const asking = ask('/', as('a'));
    await begun;
    const closing = context.close();
    await tick();
    const { status, headers } = await ask('/', as('b'));
    expect([status, headers.get('connection')]).to.deep.equal([503, 'close']);
    proceed();
    expect((await asking).body).to.equal('a');
    await closing;
    expect(log).to.deep.equal(['answered', 'destroyed a', 'pool closed']);
  });

  it('can be stopped and started, and closed by one of its own handlers', async () => {
    const quit = () => context.close().then(() => 'bye');
    const { ask, context, warnings } = await serve(withTenant({ quit: [GetMapping('/'), quit] }));
    await context.stop();
    expect((await ask('/')).status).to.equal(503);
    await context.start();
    expect([(await ask('/')).body, log, warnings]).to.deep.equal(['bye', ['pool closed'], []]);
  });
});

for (const [version, express] of Object.entries(EXPRESSES))
  describe(`the request scope, in the routers of ${version}`, () => {
    it('holds in the events of an Express request, under a router', async () => {
      const context = await loadContext(Tenant);
      const router = express.Router();
      await mountExpress(context, router);
      router.post('/', (request, response) =>
        request.resume().on('end', () => response.end(context.getBean(Tenant).name())),
      );
      const server = express().use('/v1', router).listen(0, '127.0.0.1');
      await once(server, 'listening');
      const response = await fetch(
        `http://127.0.0.1:${server.address().port}/v1`,
        as('a', { method: 'POST', body: 'x'.repeat(500_000) }),
      );
      expect(await response.text()).to.equal('a');
      await context.close();
      server.close();
    });

    it('holds behind a session that is set up after the mount, in a sub-application and its error handler', async () => {
      const [context, store, app] = [await loadContext(Tenant), new BatchingStore(), express()];
      const name = () => context.getBean(Tenant).name();
      await mountExpress(context, app);
      const sub = express()
        .use(expressSession({ secret: 'secret', store, resave: false, saveUninitialized: true }))
        .use((request, _, next) => request.session.save(() => next(new Error(name()))))
        .use((_error, _request, response, _next) => response.end(name()));
      const server = app.use(sub).listen(0, '127.0.0.1');
      await once(server, 'listening');
      store.size = 2;
      const ask = async (each) => (await fetch(`http://127.0.0.1:${server.address().port}`, as(each))).text();
      expect(await Promise.all(['a', 'b'].map(ask))).to.deep.equal(['a', 'b']);
      await context.close();
      server.close();
    });

    it('holds in the callback of a parameter, and is not lent to a request outside of the mounted router', async () => {
      const [context, router, seen] = [await loadContext(Tenant), express.Router(), []];
      const held = [];
      // The last request lets all go on, from within its own scope.
      const hold = (_request, _response, next) => held.push(next) === 3 && held.forEach((each) => each());
      const see = (request) => seen.push([request.headers['x-tenant'], currentRequest()?.headers['x-tenant']]);
      const [outside, one] = [gate(), gate()];
      await mountExpress(context, router);
      router.use((...args) => one.open() ?? hold(...args));
      router.param('id', (request, _, next) => see(request) && next());
      router.get('/:id', (_, response) => response.end());
      const app = express().use('/in', router);
      app.get(
        '/out',
        (...args) => outside.open() ?? hold(...args),
        (request, response) => {
          see(request);
          response.on('finish', () => see(request)).end();
        },
      );
      const server = app.listen(0, '127.0.0.1');
      await once(server, 'listening');
      const ask = (path, name) => fetch(`http://127.0.0.1:${server.address().port}${path}`, as(name));
      await Promise.all([
        ask('/out', 'a'),
        outside.promise.then(() => ask('/in/1', 'b')),
        one.promise.then(() => ask('/in/2', 'c')),
      ]);
      await context.close();
      server.close();
      expect(seen).to.have.deep.members([
        ['a', undefined],
        ['a', undefined],
        ['b', 'b'],
        ['c', 'c'],
      ]);
    });
  });

describe('the request scope', () => {
  it("holds in Fastify's hooks once the session is saved, and leaves alone what was answered ahead of it", async () => {
    const [context, store, app] = [await loadContext(Tenant), new BatchingStore(), Fastify()];
    app.register(fastifyCookie).register(fastifySession, { secret: 's'.repeat(32), store, cookie: { secure: false } });
    app.addHook('onRequest', async ({ url }, reply) => (url === '/early' ? reply.send('early') : undefined));
    await mountFastify(context, app);
    app.addHook('onSend', async ({ url }, _, text) => (url === '/' ? context.getBean(Tenant).name() : text));
    app.get('/', () => '');
    expect((await app.inject('/early')).body).to.equal('early');
    store.size = 2;
    const answers = await Promise.all(['a', 'b'].map((each) => app.inject(as(each, { url: '/' }))));
    expect(answers.map(({ body }) => body)).to.deep.equal(['a', 'b']);
    await context.close();
  });

  it('is refused outside of a request, with the bean and the remedy', async () => {
    const context = await loadContext(Tenant);
    const unmounted = await refusalOf(() => context.getBean(Tenant).name());
    await runInRequestScope(context, () => undefined);
    for (const { problems } of [unmounted, await refusalOf(() => context.getBean(Tenant).name())]) {
      expect(problems[0]).to.include({ code: 'inactive-scope' });
      expect(problems[0].file).to.match(/request-scope.test.js$/);
      expect(problems[0].hint).to.include('runInRequestScope');
    }
  });

  it('is refused straight in a singleton, before any server is there', async () => {
    for (const scope of ['request', 'session'])
      expect(
        await problemsOf(load(`<bean id="a" class="Set" scope="${scope}"/>\n<bean class="Holder" c:_0-ref="a"/>`)),
      ).to.deep.equal(['scope-mismatch@3']);
  });

  it("serves work outside of HTTP, with a parent's beans, and destroys the last built first", async () => {
    class Step {
      constructor(label, earlier) {
        Object.assign(this, { label, earlier });
      }
      async open() {
        await tick();
      }
      close() {
        log.push(this.label + (this.earlier?.label ?? ''));
      }
    }
    const step = (id, more = '') =>
      `<bean id="${id}" class="Step" scope="request" c:_0="${id}" init-method="open" destroy-method="close" ${more}/>`;
    const parent = await load(step('a'), { classes: { Step } });
    const context = await load(step('b', 'c:_1-ref="a"'), { classes: { Step }, parent });
    const work = () => Promise.all([context.getBeanAsync('b'), context.getBeanAsync('b')]);
    const [[one, same], [other]] = await Promise.all([
      runInRequestScope(context, work),
      runInRequestScope(context, work),
    ]);
    expect([one === same, one === other, one.earlier === other.earlier]).to.deep.equal([true, false, false]);
    log = [];
    const failing = runInRequestScope(context, () => work().then(() => Promise.reject(new Error('bad message'))));
    expect([await failing.catch(({ message }) => message), log]).to.deep.equal(['bad message', ['ba', 'a']]);
  });

  it('has close() wait for such work, which may begin more', async () => {
    const logger = recorder();
    const context = await loadContext([Tenant, Pool], { logger });
    const proceed = gate();
    const use = () => context.getBean(Tenant).name();
    const working = runInRequestScope(context, () => proceed.promise.then(() => runInRequestScope(context, use)));
    const closing = context.close();
    await tick();
    proceed.open();
    await Promise.all([working, closing]);
    expect([log, logger.warnings]).to.deep.equal([['destroyed nobody', 'pool closed'], []]);
  });

  it("leaves a scope of the application's own of that name alone", async () => {
    const scopes = { request: { get: () => 'own' } };
    const context = await load('<bean id="a" class="Set" scope="request"/>', { scopes });
    expect(await runInRequestScope(context, () => context.getBean('a'))).to.equal('own');
  });
});
