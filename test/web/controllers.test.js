import { Readable } from 'node:stream';
import { annotate, Component, Controller, GenericApplicationContext, loadContext, Scope } from 'beanwire';
import {
  DeleteMapping,
  GetMapping,
  ModelAttribute,
  mountExpress,
  mountFastify,
  PatchMapping,
  PostMapping,
  PutMapping,
  RequestMapping,
  ResponseBody,
  ResponseStatus,
  RestController,
} from 'beanwire/web';
import { expect } from 'chai';
import express from 'express';
import Fastify from 'fastify';
import { load, problemsOf, refusalOf, tick } from '../support/fixtures.js';
import { classWith, onBothHosts, rest } from './hosts.js';

onBothHosts('routes', (serve) => {
  it("join the controller's path and the method's, and give a handler the parts of its request", async () => {
    const echo = ({ params, query, body, headers, request }) => [params, query, body, headers['x-a'], request.method];
    const { ask } = await serve(rest({ echo: [PostMapping('{id}/lines/:line'), echo] }, RequestMapping('${root}/')), {
      context: { properties: { root: 'orders' } },
    });
    const { body } = await ask('POST /orders/a%2Fb/lines/2?x=1&x=2', { json: { a: 1 }, headers: { 'x-a': 'b' } });
    expect(body).to.deep.equal([{ id: 'a/b', line: '2' }, { x: ['1', '2'] }, { a: 1 }, 'b', 'POST']);
  });

  it('go by the method, and one without a method takes what is left', async () => {
    const mappings = { PutMapping, PatchMapping, DeleteMapping, RequestMapping, GetMapping };
    const methods = Object.entries(mappings).map(([name, mapping]) => [name, [mapping('/a', '/b'), () => name]]);
    const head = [RequestMapping({ path: '/b', method: 'HEAD' }), ResponseStatus(202), () => undefined];
    const { ask } = await serve(rest({ ...Object.fromEntries(methods), head }));
    const answers = await Promise.all(['PUT', 'PATCH', 'DELETE', 'POST', 'GET'].map((method) => ask(`${method} /b`)));
    expect(answers.map(({ body }) => body)).to.deep.equal(Object.keys(mappings));
    expect([(await ask('HEAD /a')).status, (await ask('HEAD /b')).status]).to.deep.equal([200, 202]);
    expect((await ask('/c')).status).to.equal(404);
  });

  it('are chosen by how exact they are, whatever their order', async () => {
    const paths = [
      '/f/{*all}',
      '/f/{a}',
      '/f/{a}/{b}',
      '/f/{a}.json',
      '/f/new',
      '/f/new/{b}',
      '/f/größe',
      '/f:run',
      '/g/**',
      '/h/$(a)+/{$id}/{*the$rest}',
      '/',
    ];
    const methods = paths.map((path, index) => [`m${index}`, [GetMapping(path), ({ params }) => [path, params]]]);
    const { ask } = await serve(rest(Object.fromEntries(methods)));
    for (const [asked, ...expected] of [
      ['/f/x', '/f/{a}', { a: 'x' }],
      ['/f/x.json', '/f/{a}.json', { a: 'x' }],
      ['/f/new', '/f/new', {}],
      ['/f/new/y', '/f/new/{b}', { b: 'y' }],
      ['/f/x/y', '/f/{a}/{b}', { a: 'x', b: 'y' }],
      ['/f/x/y/z%20z', '/f/{*all}', { all: 'x/y/z z' }],
      ['/f/größe', '/f/größe', {}],
      ['/f:run', '/f:run', {}],
      ['/g/', '/g/**', { rest: '' }],
      ['/g/a/b/', '/g/**', { rest: 'a/b/' }],
      ['/h/$(a)+/1/b/c', '/h/$(a)+/{$id}/{*the$rest}', { $id: '1', the$rest: 'b/c' }],
      ['/', '/', {}],
    ])
      expect((await ask(asked)).body, asked).to.deep.equal(expected);
  });

  it('are refused at start-up, all at once, where two handlers have one or a path cannot be routed', async () => {
    const One = classWith('One', { find: [GetMapping('/orders/{id}'), () => 1] }, RestController);
    const Two = rest({
      lookUp: [GetMapping('/orders/:key'), () => 2],
      pattern: [GetMapping('/a/{id:\\d+}'), () => 3],
      hostPattern: [GetMapping('/a/:id(\\d+)'), () => 3],
      twice: [GetMapping('/b/{id}/{id}'), () => 4],
      method: [RequestMapping({ method: 'get' }), () => 5],
      status: [GetMapping('/c'), ResponseStatus(42), () => 6],
    });
    const { problems } = await refusalOf(serve([One, Two]));
    expect(problems.map(({ code }) => code)).to.have.members([...Array(5).fill('bad-route'), 'bad-annotation']);
    expect(problems.every(({ file }) => file.endsWith('controllers.test.js'))).to.equal(true);
    expect(problems.at(-1).message).to.match(
      /^lookUp\(\) of 'api' and find\(\) of 'one' \(.*controllers.test.js:\d+\) both handle GET \/orders\/:key\.$/,
    );
  });

  it('come from a bean of a file, from a superclass and from a prototype, but not from what is no controller', async () => {
    let count = 0;
    class Base {
      number = ++count;
      show() {
        return this.number;
      }
    }
    annotate(annotate(Base, RestController, RequestMapping('/base')), 'show', GetMapping);
    class Sub extends Base {}
    const Client = classWith('Client', { fetch: [GetMapping('/client'), () => 1] });
    const warnings = [];
    const { ask } = await serve(
      await load('<bean class="Sub" scope="prototype"/><bean id="client" class="Client"/>', {
        classes: { Sub, Client },
        logger: { warn: (message) => warnings.push(message) },
      }),
    );
    expect([(await ask('/base')).body, (await ask('/base')).body, (await ask('/client')).status]).to.deep.equal([
      1, 2, 404,
    ]);
    expect(warnings).to.deep.equal([
      "The mappings of 'client' have no effect: it is no @Controller or @RestController.",
    ]);
  });

  it('never resolve the text of a request', async () => {
    const text = '${secret}#{1+1}';
    const echo = ({ params, query, body }) => [params.text, query.text, body.text];
    const { ask } = await serve(rest({ echo: [PostMapping('/{text}'), echo] }), {
      context: { properties: { secret: 's' } },
    });
    const { body } = await ask(`POST /${encodeURIComponent(text)}?text=${encodeURIComponent(text)}`, {
      json: { text },
    });
    expect(body).to.deep.equal([text, text, text]);
  });
});

onBothHosts("a handler's result", (serve, host) => {
  const answerTo = async (handler, ...annotations) =>
    (await serve(rest({ handler: [GetMapping('/'), ...annotations, handler] }))).ask('/');

  for (const value of [{ a: [1] }, '<b>text</b>', '', 0, false, null]) {
    it(`${JSON.stringify(value)} is sent as JSON`, async () => {
      const { status, headers, body } = await answerTo(() => value);
      expect([status, headers.get('content-type'), body]).to.deep.equal([
        200,
        'application/json; charset=utf-8',
        value,
      ]);
    });
  }

  it('is waited for, also where it only has a then method', async () => {
    expect((await answerTo(() => tick().then(() => 'late'))).body).to.equal('late');
    expect((await answerTo(() => ({ then: (resolve) => resolve('rows') }))).body).to.equal('rows');
  });

  it("has the status of its annotation, or that which it has set on the host's response", async () => {
    expect(await answerTo(() => undefined, ResponseStatus(204))).to.include({ status: 204, body: '' });
    expect(await answerTo(({ response }) => response.status(202) && 'queued')).to.include({
      status: 202,
      body: 'queued',
    });
  });

  it('may be bytes, a stream or a Response', async () => {
    for (const content of [() => Buffer.from('ab'), () => Readable.from(['a', 'b'])]) {
      const { headers, body } = await answerTo(content);
      expect([headers.get('content-type'), body]).to.deep.equal(['application/octet-stream', 'ab']);
    }
    const given = [
      ['location', '/1'],
      ['set-cookie', 'a=1'],
      ['set-cookie', 'b=2'],
    ];
    const { status, headers, body } = await answerTo(() => Response.json([1], { status: 201, headers: given }));
    expect([status, headers.get('location'), headers.getSetCookie(), body]).to.deep.equal([
      201,
      '/1',
      ['a=1', 'b=2'],
      [1],
    ]);
  });

  it("goes to the host's error handler where it cannot be sent", async () => {
    expect((await answerTo(() => ({ big: 1n }))).status).to.equal(599);
    expect((await answerTo(() => Response.error())).status).to.equal(599);
    const failing = () =>
      new Readable({
        read() {
          this.destroy(new Error('no file'));
        },
      });
    expect((await answerTo(failing)).status).to.equal(599);
  });

  it("is left to a handler that answers by itself, at once or, if it returns the host's response, later", async () => {
    expect((await answerTo(({ response }) => void response.send('now'))).body).to.equal('now');
    const later = ({ response }) => {
      setImmediate(() => response.send('later'));
      return response;
    };
    expect((await answerTo(later)).body).to.equal('later');
    expect((await answerTo(async (request) => later(await request))).body).to.equal('later');
  });

  it('is the name of a view or a redirect, for a plain controller', async () => {
    const Pages = classWith(
      'Pages',
      {
        name: [ModelAttribute, () => 'Ada'],
        page: [GetMapping('/page'), () => (host === 'Fastify' ? 'page' : 'page.txt')],
        move: [GetMapping('/move'), ({ query }) => `redirect:/page?to=${query.to}`],
        data: [GetMapping('/data'), ResponseBody, () => 'page'],
      },
      Controller,
    );
    const { ask } = await serve(Pages);
    expect([(await ask('/page')).body, (await ask('/data')).body]).to.deep.equal(['Dear Ada', 'page']);
    const { status, headers } = await ask('/move?to=%C3%A9%0D%0Ax:1');
    expect([status, headers.get('location')]).to.deep.equal([302, '/page?to=%C3%A9%0D%0Ax:1']);
  });
});

describe('mounting', () => {
  const Api = rest({ hello: [GetMapping('/hello'), () => 'hello'] });

  it('refuses the wrong host, and a context that is not refreshed', async () => {
    const context = await loadContext(Api);
    expect(await problemsOf(mountExpress(context, Fastify()))).to.deep.equal(['bad-argument']);
    expect(await problemsOf(mountFastify(context, express()))).to.deep.equal(['bad-argument']);
    expect(await problemsOf(mountExpress(new GenericApplicationContext(), express()))).to.deep.equal(['wrong-state']);
  });

  it("says which handler has one of Fastify's own routes", async () => {
    const app = Fastify();
    app.get('/hello', () => 'own');
    const { problems } = await refusalOf(mountFastify(await loadContext(Api), app));
    expect(problems[0]).to.include({ code: 'bad-route' });
    expect(problems[0].message).to.include("hello() of 'api'");
  });

  it("works from a bean as the context starts, in a plugin with a prefix, and under Fastify's inject", async () => {
    const log = [];
    class Server {
      app = Fastify();
      setApplicationContext(context) {
        this.context = context;
      }
      async afterSingletonsInstantiated() {
        await this.app.register((plugin) => mountFastify(this.context, plugin), { prefix: '/v1' });
      }
    }
    const Scoped = rest({ hello: [GetMapping('/hello'), () => 'hello'] }, Scope('request'));
    Scoped.prototype[Symbol.dispose] = () => log.push('destroyed');
    const context = await loadContext([annotate(Server, Component), Scoped]);
    expect((await context.getBean(Server).app.inject('/v1/hello')).json()).to.equal('hello');
    await context.close();
    expect(log).to.deep.equal(['destroyed']);
  });
});
