import { once } from 'node:events';
import { connect } from 'node:net';
import { annotate, Component, loadContext } from 'beanwire';
import { currentRequest, GetMapping, mountFastify, RequestScope } from 'beanwire/web';
import { expect } from 'chai';
import Fastify from 'fastify';
import { gate } from '../support/fixtures.js';
import { BatchingStore, onBothHosts, rest } from './hosts.js';

class Tenant {
  name = currentRequest().headers['x-tenant'];
}
annotate(Tenant, Component, RequestScope);

const as = (name, options) => ({ headers: { 'x-tenant': name }, ...options });

/** Notes, for each place and request, whose bean is found there. */
function witness(contextOf) {
  const seen = {};
  function see(place, { headers }) {
    let name;
    try {
      name = contextOf().getBean(Tenant).name;
    } catch {
      name = 'none';
    }
    (seen[place] ??= new Set()).add(`${headers['x-tenant']} sees ${name}`);
  }
  const expectOwn = (...places) => {
    for (const place of places) expect([...(seen[place] ?? [])], place).to.have.members(['a sees a', 'b sees b']);
  };
  return { seen, see, expectOwn };
}

/** Gives a function that holds a callback back until a second comes, and calls both from within the second's request. */
function pairing() {
  const held = [];
  return (callback) => {
    if (held.push(callback) === 2) for (const each of held.splice(0)) each();
  };
}

onBothHosts('a listener', (serve) => {
  function listen(see, request, response) {
    for (const event of ['data', 'end', 'close']) request.on(event, () => see(`request ${event}`, request));
    for (const event of ['finish', 'close']) response.on(event, () => see(`response ${event}`, request));
  }

  it('has its own beans on a pipelined connection, where the second response is ready first', async () => {
    const { see, expectOwn } = witness(() => context);
    const second = gate();
    async function answer({ request, response, headers }) {
      const raw = request.raw ?? request;
      listen(see, raw, response.raw ?? response);
      await once(raw, 'end');
      if (headers['x-tenant'] === 'a') await second.promise;
      else setImmediate(() => second.open());
      return 'done';
    }
    const { context, port } = await serve([Tenant, rest({ answer: [GetMapping('/'), answer] })]);
    const socket = connect(port, '127.0.0.1').resume();
    const request = (name, more = '') =>
      `GET / HTTP/1.1\r\nHost: here\r\nX-Tenant: ${name}\r\nContent-Length: 1\r\n${more}\r\nx`;
    socket.write(request('a') + request('b', 'Connection: close\r\n'));
    await once(socket, 'close');
    await context.stop();
    expectOwn('request data', 'request end', 'request close', 'response finish', 'response close');
  });

  it("has its own beans behind a store that calls back from another request, as the session's callbacks have", async () => {
    const { see, expectOwn } = witness(() => context);
    const store = new BatchingStore();
    async function save(request, response) {
      listen(see, request.raw ?? request, response.raw ?? response);
      for (const method of ['regenerate', 'save', 'reload'])
        await new Promise((resolve) => request.session[method](() => resolve(see(method, request))));
      return (request.session.user = 1);
    }
    const { context, ask } = await serve([Tenant], { store, routes: { '/': save } });
    store.size = 2;
    await Promise.all(['a', 'b'].map((name) => ask('/', as(name))));
    await context.stop();
    expectOwn('regenerate', 'save', 'reload', 'response finish', 'response close');
  });
});

describe('a hook of Fastify', () => {
  const HOOKS = ['onRequest', 'preParsing', 'preValidation', 'preHandler', 'onError', 'preSerialization', 'onSend'];

  it('has its own beans behind any hook that goes on from another request', async () => {
    const [context, app] = [await loadContext(Tenant), Fastify()];
    const { seen, see, expectOwn } = witness(() => context);
    const crossing = () => {
      const pair = pairing();
      return (...args) => pair(args.at(-1));
    };
    const seeing =
      (place) =>
      (request, ...others) =>
        see(place, request) ?? others.at(-1)();
    for (const name of [...HOOKS.slice(1), 'onResponse']) app.addHook(name, crossing()).addHook(name, seeing(name));
    app.setErrorHandler((_, request) => see('error handler', request) ?? {});
    app.addContentTypeParser('text/x', (request, _, done) => done(see('parser', request)));
    app.post('/', { preHandler: [crossing(), seeing('route hook'), crossing()] }, (request) => {
      see('handler', request);
      throw new Error('failed');
    });
    await mountFastify(context, app);
    app.addHook('onRequest', crossing()).addHook('onRequest', seeing('onRequest'));
    const url = await app.listen({ port: 0, host: '127.0.0.1' });
    const post = (name) =>
      fetch(url, { method: 'POST', body: 'x', headers: { 'x-tenant': name, 'content-type': 'text/x' } });
    await Promise.all(['a', 'b'].map(post));
    await Promise.all([context.close(), app.close()]);
    expectOwn(...HOOKS, 'parser', 'route hook', 'handler', 'error handler');
    expect([...seen.onResponse].filter((text) => /a sees b|b sees a/.test(text))).to.deep.equal([]);
  });

  it('has no beans ahead of the mounting or outside of its plugin, whichever request lets it go on', async () => {
    const [context, app, held] = [await loadContext(Tenant), Fastify(), []];
    const { seen, see } = witness(() => context);
    const waiting = gate();
    app.addHook('onRequest', ({ headers }, _, done) => {
      if (headers['x-tenant'] === 'last') done();
      else if (held.push(done) === 2) waiting.open();
    });
    app.addHook('onRequest', (request, _, done) => done(see('early', request)));
    app.get('/out', (request) => see('outside', request) ?? '');
    await app.register(async (plugin) => {
      await mountFastify(context, plugin);
      plugin.get('/in', () => held.splice(0).map((done) => done()));
    });
    const asking = [app.inject(as('a', { url: '/out' })), app.inject(as('b', { url: '/in' }))].map(
      async (each) => each,
    );
    await waiting.promise;
    await Promise.all([...asking, app.inject(as('last', { url: '/in' }))]);
    await context.close();
    expect([...seen.early]).to.have.members(['a sees none', 'b sees none', 'last sees none']);
    expect([...seen.outside]).to.deep.equal(['a sees none']);
  });

  it('has its own beans where the connection times out, and where the request is aborted', async () => {
    const [context, app] = [await loadContext(Tenant), Fastify()];
    const { see, expectOwn } = witness(() => context);
    await mountFastify(context, app);
    app.addHook('onTimeout', (request, _, done) => done(see('onTimeout', request)));
    app.addHook('onRequestAbort', (request, done) => done(see('onRequestAbort', request)));
    const pair = pairing();
    app.get('/', ({ socket }) => pair(() => setImmediate(() => socket.emit('timeout'))));
    const url = await app.listen({ port: 0, host: '127.0.0.1' });
    await Promise.allSettled(['a', 'b'].map((name) => fetch(url, as(name))));
    await Promise.all([context.close(), app.close()]);
    expectOwn('onTimeout', 'onRequestAbort');
  });
});
