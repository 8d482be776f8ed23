// Both hosts behind one face, each with its own body parser, sessions, views and error handler.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import fastifyCookie from '@fastify/cookie';
import fastifySession from '@fastify/session';
import fastifyView from '@fastify/view';
import { annotate, loadContext } from 'beanwire';
import { mountExpress, mountFastify, RestController } from 'beanwire/web';
import express from 'express';
import expressSession from 'express-session';
import express4 from 'express4';
import Fastify from 'fastify';
import { folderWith, recorder } from '../support/fixtures.js';

const SECRET = 'a secret that has more than thirty-two characters';
const VIEWS = folderWith({ 'page.txt': 'Dear NAME' })();
const fill = (template, { name }) => template.replace('NAME', name);

export const EXPRESSES = { 'Express 5': express, 'Express 4': express4 };

async function onExpress(express, context, { store, routes, later, step, before, after, errorHandler = true }) {
  const app = express().use(express.json());
  if (store) app.use(expressSession({ secret: SECRET, store, resave: false, saveUninitialized: false }));
  if (step) app.use((request, _, next) => void step(request).then(() => next()));
  app.set('views', VIEWS).engine('txt', (file, model, done) => done(null, fill(readFileSync(file, 'utf8'), model)));
  const add = (handlers = {}) => {
    for (const [path, handle] of Object.entries(handlers))
      app.all(path, async (request, response) => response.json(await handle(request, response)));
  };
  before?.(app);
  add(routes);
  await mountExpress(context, app);
  after?.(app);
  add(later);
  if (errorHandler) {
    app.use((error, _request, response, _next) =>
      response.headersSent ? response.socket?.destroy() : response.status(599).json({ host: error.message }),
    );
  }
  const server = app.listen({ port: 0, host: '127.0.0.1', backlog: 2048 });
  await once(server, 'listening');
  return server;
}

/**
 * `routes` are the host's own, by path: they are added before the context is mounted, and `later` ones after.
 * `step` is called with each request ahead of its handler, which waits for it. `before` and `after` are called with
 * the application around the mounting. `errorHandler: false` leaves errors to the host's default.
 */
const HOSTS = {
  'Express 5': (...args) => onExpress(express, ...args),
  'Express 4': (...args) => onExpress(express4, ...args),

  async Fastify(context, { store, routes, later, step, before, after, errorHandler = true }) {
    const app = Fastify();
    if (store) {
      app.register(fastifyCookie);
      const options = { secret: SECRET, store, saveUninitialized: false, rolling: false, cookie: { secure: false } };
      app.register(fastifySession, options);
    }
    if (step) app.addHook('preHandler', (request, _, done) => void step(request.raw).then(() => done()));
    const engine = { ejs: { compile: (template) => (model) => fill(template, model) } };
    app.register(fastifyView, { engine, root: VIEWS, viewExt: 'txt' });
    if (errorHandler)
      app.setErrorHandler((error, _, reply) => reply.code(599).type('application/json').send({ host: error.message }));
    const add = (handlers = {}) => {
      for (const [path, handle] of Object.entries(handlers))
        app.all(path, async (request, reply) =>
          reply.type('application/json').send(JSON.stringify(await handle(request, reply))),
        );
    };
    before?.(app);
    add(routes);
    await mountFastify(context, app);
    after?.(app);
    add(later);
    await app.listen({ port: 0, host: '127.0.0.1', backlog: 2048 });
    return app.server;
  },
};

/** Describes a topic once for each host, and for each version of Express. `serve` takes a context or its sources, and all is closed after the test. */
export function onBothHosts(title, define) {
  for (const [host, listen] of Object.entries(HOSTS)) {
    describe(`${title}, on ${host}`, () => {
      const opened = [];
      afterEach(async () => {
        for (const close of opened.splice(0).reverse()) await close();
      });
      define(async (sources, options = {}) => {
        const logger = recorder();
        const context = 'getBean' in sources ? sources : await loadContext(sources, { logger, ...options.context });
        opened.push(() => context.close());
        const server = await listen(context, options);
        opened.push(() => {
          server.closeAllConnections();
          return new Promise((resolve) => server.close(resolve));
        });
        const { port } = server.address();
        return { context, port, warnings: logger.warnings, ask: (...args) => ask(port, ...args) };
      }, host);
    });
  }
}

/** `line` is a path, with a method in front unless that is GET. A `jar` keeps the cookie. */
async function ask(port, line, { json, jar, headers, ...options } = {}) {
  const [path, method] = line.split(' ').reverse();
  const response = await fetch(`http://127.0.0.1:${port}${path}`, {
    method,
    redirect: 'manual',
    headers: {
      ...(json && { 'content-type': 'application/json' }),
      ...(jar?.cookie && { cookie: jar.cookie }),
      ...headers,
    },
    body: JSON.stringify(json),
    ...options,
  });
  if (jar) jar.cookie = response.headers.getSetCookie()[0]?.split(';')[0] ?? jar.cookie;
  const text = await response.text();
  const isJson = text !== '' && response.headers.get('content-type')?.startsWith('application/json');
  return {
    status: response.status,
    statusText: response.statusText,
    headers: response.headers,
    body: isJson ? JSON.parse(text) : text,
  };
}

/** A class of that name whose methods are given as `name: [...annotations, function]`. */
export function classWith(name, methods, ...annotations) {
  const type = { [name]: class {} }[name];
  for (const [method, parts] of Object.entries(methods)) {
    type.prototype[method] = parts.at(-1);
    annotate(type, method, ...parts.slice(0, -1));
  }
  return annotate(type, ...annotations);
}

export const rest = (methods, ...annotations) => classWith('Api', methods, RestController, ...annotations);

/** Keeps text, as Redis does. It calls back from one place for everyone, as a client with one connection does. */
export class TextStore extends expressSession.Store {
  texts = new Map();
  #due = [];

  #answer(done, result) {
    if (this.#due.push(() => done?.(null, result)) === 1)
      setImmediate(() => this.#due.splice(0).forEach((call) => call()));
  }
  get(id, done) {
    this.#answer(done, this.texts.has(id) ? JSON.parse(this.texts.get(id)) : undefined);
  }
  set(id, session, done) {
    this.texts.set(id, JSON.stringify(session));
    this.#answer(done);
  }
  destroy(id, done) {
    this.texts.delete(id);
    this.#answer(done);
  }
}

/** Holds its answers back until so many are due, and then gives them all from within the last one's request. */
export class BatchingStore extends TextStore {
  #batches = { get: [], set: [] };
  size = 1;

  #batch(kind, call) {
    if (this.#batches[kind].push(call) >= this.size) this.#batches[kind].splice(0).forEach((each) => each());
  }
  get(id, done) {
    this.#batch('get', () => super.get(id, done));
  }
  set(id, session, done) {
    this.#batch('set', () => super.set(id, session, done));
  }
}
