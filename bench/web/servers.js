// Each answers GET /greeting with JSON, from a singleton that needs an object of that request.
import { AsyncLocalStorage } from 'node:async_hooks';
import Fastify from 'fastify';

class Tenant {
  constructor(headers) {
    this.name = headers['x-tenant'];
  }
  greeting() {
    return { hello: this.name };
  }
}

export const SERVERS = {
  Fastify() {
    return Fastify().get('/greeting', ({ headers }) => new Tenant(headers).greeting());
  },

  /** What any request scope that is not passed along by hand has to pay. */
  'Fastify with AsyncLocalStorage'() {
    const tenants = new AsyncLocalStorage();
    return Fastify()
      .addHook('onRequest', ({ headers }, _, done) => tenants.run(new Tenant(headers), done))
      .get('/greeting', () => tenants.getStore().greeting());
  },

  async beanwire() {
    const { annotate, Inject, loadContext } = await import('../../dist/index.js');
    const { currentRequest, GetMapping, mountFastify, RequestScope, RestController } =
      await import('../../dist/web.js');
    class ScopedTenant extends Tenant {
      constructor() {
        super(currentRequest().headers);
      }
    }
    class Greetings {
      constructor(tenant) {
        this.tenant = tenant;
      }
      greet() {
        return this.tenant.greeting();
      }
    }
    annotate(annotate(Greetings, RestController, Inject(ScopedTenant)), 'greet', GetMapping('/greeting'));
    const app = Fastify();
    await mountFastify(await loadContext([annotate(ScopedTenant, RequestScope), Greetings]), app);
    return app;
  },

  async NestJS() {
    await import('reflect-metadata');
    const { Controller, Get, Inject, Injectable, Module, Scope } = await import('@nestjs/common');
    const { NestFactory, REQUEST } = await import('@nestjs/core');
    const { FastifyAdapter } = await import('@nestjs/platform-fastify');
    class ScopedTenant extends Tenant {
      constructor({ headers }) {
        super(headers);
      }
    }
    class Greetings {
      constructor(tenant) {
        this.tenant = tenant;
      }
      greet() {
        return this.tenant.greeting();
      }
    }
    class Application {}
    Inject(REQUEST)(ScopedTenant, undefined, 0);
    Injectable({ scope: Scope.REQUEST })(ScopedTenant);
    Inject(ScopedTenant)(Greetings, undefined, 0);
    Get('/greeting')(Greetings.prototype, 'greet', Object.getOwnPropertyDescriptor(Greetings.prototype, 'greet'));
    Controller()(Greetings);
    Module({ controllers: [Greetings], providers: [ScopedTenant] })(Application);
    const app = await NestFactory.create(Application, new FastifyAdapter(), { logger: false });
    await app.init();
    return app.getHttpAdapter().getInstance();
  },
};
