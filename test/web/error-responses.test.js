import { readFileSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { annotate, BeansError, Component } from 'beanwire';
import { ExceptionHandler, GetMapping, InitBinder, RequestScope, ResponseStatus } from 'beanwire/web';
import { expect } from 'chai';
import { gate } from '../support/fixtures.js';
import { onBothHosts, rest, TextStore } from './hosts.js';

const raise = (thrown) => {
  throw thrown;
};

class Broken {
  token = raise(new RangeError('no token'));
}
annotate(Broken, Component, RequestScope); // a remark in the source

const INTERNALS = /a remark|error-responses|node_modules|no token|hidden|ENOENT/;
const readMissing = () => readFileSync('/hidden/file');

onBothHosts("an error that reaches the host's default handler", (serve, host) => {
  let logged;
  const { error: logError } = console;
  beforeEach(() => {
    logged = gate();
    console.error = (error) => logged.open(error.stack ?? error);
  });
  afterEach(() => (console.error = logError));

  const FAILURES = {
    'a bean that cannot be built': [500, (context) => context.getBean(Broken).token],
    'a plain error': [500, () => raise(new Error('hidden', { cause: new Error('hidden cause') }))],
    'a frozen error': [500, () => raise(Object.freeze(new Error('hidden')))],
    'rejected text': [500, () => Promise.resolve('hidden').then(raise)],
    'a rejection': [500, () => Promise.reject(new Error('hidden'))],
    'an error with a 503': [503, () => raise(Object.assign(new Error('hidden'), { statusCode: 503 }))],
    'a missing file with a 404': [404, (_, response) => response.status(404) && readMissing()],
  };

  for (const [title, [expected, fail]] of Object.entries(FAILURES)) {
    it(`is logged and not shown, for ${title}`, async () => {
      const Api = rest({ fail: [GetMapping('/'), ({ response }) => fail(context, response)] });
      const routes = { '/own': (_, response) => fail(context, response) };
      const { ask, context, warnings } = await serve([Broken, Api], { routes, errorHandler: false });
      for (const path of ['/', '/own']) {
        const { status, body } = await ask(path);
        expect(status).to.equal(expected);
        expect(JSON.stringify(body)).not.to.match(INTERNALS);
      }
      expect(host === 'Fastify' ? warnings[0] : await logged.promise).to.match(/a remark|hidden/);
    });
  }

  it('is not shown where it is an object that is no Error', async () => {
    const routes = { '/': () => Promise.resolve({ path: '/hidden/file' }).then(raise) };
    const { status, body } = await (await serve([Broken], { routes, errorHandler: false })).ask('/');
    expect(status).to.equal(500);
    expect(JSON.stringify(body)).not.to.match(INTERNALS);
  });

  it('is not shown where a function of a binder has failed, or the session store', async () => {
    const store = new TextStore();
    store.get = (_, done) => done(new Error('hidden address'));
    const bind = (binder) =>
      binder.query({
        file: readMissing,
        bean: () => context.getBean(Broken).token,
        setting: () => context.getEnvironment().getRequiredProperty('hidden.key'),
      });
    const login = ({ request }) => (request.session.user = 1);
    const Api = rest({ bind: [InitBinder, bind], login: [GetMapping('/'), login] });
    const { ask, context } = await serve([Broken, Api], { store, errorHandler: false });
    const jar = {};
    await ask('/', { jar });
    const answers = [await ask('/?file=1'), await ask('/?bean=1'), await ask('/?setting=1'), await ask('/', { jar })];
    store.set = (_id, _session, done) => done(new Error('hidden address'));
    // Express has begun the response by the time that the store fails.
    if (host === 'Fastify') answers.push(await ask('/'));
    for (const { status, body } of answers) {
      expect(status).to.equal(500);
      expect(JSON.stringify(body)).not.to.match(INTERNALS);
    }
  });

  it("keeps its status and its headers where it is the client's fault, and on Fastify its message", async () => {
    const error = Object.assign(new Error('Slow down.'), { statusCode: 429, headers: { 'retry-after': '5' } });
    const { ask } = await serve(rest({ fail: [GetMapping('/'), () => raise(error)] }), { errorHandler: false });
    const { status, headers, body } = await ask('/');
    expect([status, headers.get('retry-after')]).to.deep.equal([429, '5']);
    if (host === 'Fastify') expect(body.message).to.equal('Slow down.');
    else {
      expect(body).to.include('<pre>Too Many Requests</pre>');
      expect(await logged.promise).to.include('Slow down.');
    }
  });
});

onBothHosts("a BeansError that reaches the application's own handler", (serve) => {
  it('has its source lines and paths in its stack and its problems, and not in its message', async () => {
    let given;
    const fail = () => context.getBean(Broken).token;
    const echo = [ExceptionHandler(BeansError), (error) => ({ host: (given = error).message })];
    const { ask, context } = await serve([Broken, rest({ fail: [GetMapping('/'), fail], echo })], {
      routes: { '/own': fail },
    });
    for (const path of ['/', '/own'])
      expect((await ask(path)).body.host).to.equal("'scopedTarget.broken' failed in its constructor: no token");
    expect(given).to.be.instanceOf(BeansError);
    expect(given.cause).to.be.instanceOf(RangeError);
    expect(given.stack).to.include('a remark');
    expect(given.problems[0].file).to.include('error-responses');
  });
});

onBothHosts('the headers of a failed handler', (serve, host) => {
  class Handled extends Error {}
  class HandledBadly extends Error {}
  const Gone = annotate(class extends Error {}, ResponseStatus(410));

  function prepare(_, response, next) {
    response.header('access-control-allow-origin', '*').header('vary', 'origin').header('cache-control', 'no-store');
    response.type('text/html').cookie('early', '1');
    next();
  }

  function setAll(response) {
    response.status(201).type('text/html').cookie('late', '1').header('cache-control', 'max-age=999');
    response.header('content-disposition', 'attachment').header('content-encoding', 'gzip');
    response.header('content-length', '1').removeHeader('vary');
    Object.assign(response.raw ?? response, { statusMessage: 'Made' }).setHeader('x-raw', '1');
  }

  const FAILURES = {
    'an exception handler': [200, () => raise(new Handled())],
    'the status of its class': [410, () => Promise.reject(new Gone())],
    "the host's handler": [599, () => raise(new Error())],
    "the host's handler, behind an exception handler that fails": [599, () => raise(new HandledBadly())],
    "the host's handler, for a result that is no JSON": [599, () => ({ big: 1n })],
    "the host's handler, for a stream that fails": [599, () => new PassThrough().destroy(new Error())],
  };

  for (const [title, [expected, fail]] of Object.entries(FAILURES)) {
    it(`give way to those of the middleware, where the error is answered by ${title}`, async () => {
      const Api = rest({
        fail: [GetMapping('/'), ({ response }) => setAll(response) ?? fail()],
        handle: [ExceptionHandler(Handled), () => ({})],
        handleBadly: [ExceptionHandler(HandledBadly), (error, { response }) => setAll(response) ?? raise(error)],
      });
      const before = (app) => (host === 'Fastify' ? app.addHook('preHandler', prepare) : app.use(prepare));
      const { status, statusText, headers } = await (await serve(Api, { store: new TextStore(), before })).ask('/');
      expect(status).to.equal(expected);
      expect(statusText).not.to.equal('Made');
      expect(Object.fromEntries(headers))
        .to.include({ 'access-control-allow-origin': '*', vary: 'origin', 'cache-control': 'no-store' })
        .and.include({ 'content-type': 'application/json; charset=utf-8' })
        .and.not.have.any.keys('content-disposition', 'content-encoding', 'x-raw');
      expect(headers.getSetCookie().map((cookie) => cookie.split(';')[0])).to.deep.equal(['early=1']);
    });
  }

  it("do not take with them those of an exception handler, or of the host's error hooks", async () => {
    const Api = rest({
      fail: [GetMapping('/{kind}'), ({ params }) => raise(params.kind === 'own' ? new Handled() : new Error())],
      handle: [ExceptionHandler(Handled), (_, { response }) => response.header('x-error', 'own') && {}],
    });
    const after = (app) =>
      host === 'Fastify'
        ? app.addHook('onError', (_request, reply, _error, done) => reply.header('x-error', 'hook') && done())
        : app.use((error, _request, response, next) => response.header('x-error', 'hook') && next(error));
    const { ask } = await serve(Api, { after });
    for (const kind of ['own', 'hook']) expect((await ask(`/${kind}`)).headers.get('x-error')).to.equal(kind);
  });
});

onBothHosts("an async route of the host's own that rejects", (serve, host) => {
  const fail = () => Promise.reject(new Error('late'));

  it('reaches the error handler', async () => {
    const { ask } = await serve([Broken], { routes: { '/': fail } });
    expect(await ask('/')).to.deep.include({ status: 599, body: { host: 'late' } });
  });

  if (host !== 'Express 4') return;

  it('reaches it only once where a wrapper has passed the error on already', async () => {
    function wrapped(_request, _response, next) {
      const failing = fail();
      void failing.catch(next);
      return failing;
    }
    // A second error would reach the handler behind this one, which would answer first.
    const answer = (_error, _request, response, _next) => setImmediate(() => response.send('once'));
    const { ask } = await serve([Broken], { after: (app) => app.get('/', wrapped).use(answer) });
    expect((await ask('/')).body).to.equal('once');
  });
});
