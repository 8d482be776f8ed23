import { annotate, Component, PreDestroy } from 'beanwire';
import { GetMapping, RequestScope } from 'beanwire/web';
import { expect } from 'chai';
import { gate, refusalOf, tick } from '../support/fixtures.js';
import { onBothHosts, rest, TextStore } from './hosts.js';

let log;

class Work {
  steps = [];
  close() {
    log.push(`destroyed after ${this.steps.join(', ')}`);
  }
}
annotate(annotate(Work, Component, RequestScope), 'close', PreDestroy);

class Notes {
  steps = [];
}
annotate(Notes, Component, RequestScope);

/** A client that leaves when it is told to. `leave` settles a while after the server has noticed. */
function leavingClient() {
  const abort = new AbortController();
  return {
    ask: (ask, path = '/', options = {}) => ask(path, { signal: abort.signal, ...options }).catch(() => undefined),
    async leave({ socket }) {
      const closed = new Promise((resolve) => socket.once('close', resolve));
      abort.abort();
      await closed;
      for (let turn = 0; turn < 3; turn++) await tick();
    },
  };
}

onBothHosts('a request bean whose client has left', (serve, host) => {
  beforeEach(() => (log = []));
  const addStep = (app, step) => (host === 'Fastify' ? app.addHook('preHandler', step) : app.use(step));

  for (const kind of ['controller', 'route of the host']) {
    it(`lives until the ${kind} has ended, and the shutdown waits for that`, async () => {
      const [client, left, proceed] = [leavingClient(), gate(), gate()];
      async function work(request) {
        context.getBean(Work).steps.push('begun');
        await client.leave(request);
        left.open();
        await proceed.promise;
        return context.getBean(Work).steps.push('ended');
      }
      const { ask, context } = await (kind === 'controller'
        ? serve([Work, rest({ work: [GetMapping('/'), ({ request }) => work(request)] })])
        : serve([Work], { routes: { '/': work } }));
      await Promise.all([client.ask(ask), left.promise]);
      const closing = context.close().then(() => log.push('closed'));
      await tick();
      proceed.open();
      await closing;
      expect(log).to.deep.equal(['destroyed after begun, ended', 'closed']);
    });
  }

  if (host !== 'Fastify') {
    it('lives through a `param` callback, whose rejection reaches the error handler', async () => {
      const [client, found] = [leavingClient(), gate()];
      async function findOrder(request, _response, next, id) {
        if (id === 'none') throw new Error('no order');
        context.getBean(Work).steps.push(id);
        await client.leave(request);
        next();
      }
      const handler = () => found.open(Promise.resolve().then(() => [...context.getBean(Work).steps]));
      const { ask, context } = await serve([Work], { after: (app) => app.param('id', findOrder).get('/:id', handler) });
      expect((await ask('/none')).body).to.deep.equal({ host: 'no order' });
      await client.ask(ask, '/7');
      expect(await found.promise).to.deep.equal(['7']);
    });
  }

  /** The client leaves during `step`, which is ahead of a handler. Gives what the handler finds in its bean. */
  async function foundBehind(type, step, options) {
    const [client, found] = [leavingClient(), gate()];
    const steps = () => context.getBean(type).steps;
    const handler = () => found.open(Promise.resolve().then(() => [...steps()]));
    const { ask, context } = await serve([type, rest({ handler: [GetMapping('/'), handler] })], {
      before: (app) => addStep(app, step(client, steps)),
      ...options,
    });
    await client.ask(ask);
    return found.promise;
  }

  const withCallback = (client, steps) => (request, _, next) => {
    steps().push('step');
    void client.leave(request).then(() => next());
  };

  it('lives on from an async step of the host into the handler', async () => {
    const step =
      (client, steps) =>
      async (request, _, ...[next]) => {
        steps().push('step');
        await client.leave(request);
        if (host !== 'Fastify') next();
      };
    expect(await foundBehind(Work, step)).to.deep.equal(['step']);
  });

  it('lives on from a step with a callback, if it has nothing to destroy, and is otherwise not built again', async () => {
    expect(await foundBehind(Notes, withCallback)).to.deep.equal(['step']);
    expect((await refusalOf(foundBehind(Work, withCallback))).problems[0].code).to.equal('inactive-scope');
    expect(log).to.deep.equal(['destroyed after step']);
  });

  it('lives on while the session store is at work', async () => {
    const store = new TextStore();
    const step = (client, steps) => (request, _, next) => {
      steps().push('step');
      request.session.reload(() => next());
      void client.leave(request).then(answer.open);
    };
    const answer = gate();
    store.get = (_, done) => void answer.promise.then(() => done(null, { cookie: {} }));
    expect(await foundBehind(Work, step, { store })).to.deep.equal(['step']);
  });

  if (host !== 'Fastify') return;

  it('is destroyed where a hook waits for its reply, and the handler that the hook has refused is not called', async () => {
    const [client, left] = [leavingClient(), gate()];
    const refuse = async (request, reply) => {
      context.getBean(Work).steps.push('refused');
      void client.leave(request).then(left.open);
      await reply;
    };
    const handler = [GetMapping('/'), () => log.push('handled')];
    const { ask, context, warnings } = await serve([Work, rest({ handler })], { after: (app) => addStep(app, refuse) });
    await Promise.all([client.ask(ask), left.promise]);
    await context.close();
    expect([log, warnings]).to.deep.equal([['destroyed after refused'], []]);
  });
});

onBothHosts('a request bean whose response has been sent', (serve, host) => {
  beforeEach(() => (log = []));

  it('lives until its handler and the hooks behind it have ended, and no longer', async () => {
    const done = gate();
    const note = (step) => context.getBean(Work).steps.push(step);
    async function answer({ response }) {
      await new Promise((resolve) => (response.send('early').raw ?? response).on('close', resolve));
      await tick();
      note('handler');
      done.open();
    }
    const hook = async () => {
      await done.promise.then(tick);
      note('hook');
    };
    const { ask, context } = await serve([Work, rest({ answer: [GetMapping('/'), answer] })], {
      after: (app) => host === 'Fastify' && app.addHook('onResponse', hook).addHook('onResponse', hook),
    });
    await Promise.all([ask('/'), done.promise]);
    await context.stop();
    expect(log).to.deep.equal([host === 'Fastify' ? 'destroyed after handler, hook, hook' : 'destroyed after handler']);
  });
});
