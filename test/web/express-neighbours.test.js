import { once } from 'node:events';
import { createServer } from 'node:http';
import { annotate, Component, loadContext } from 'beanwire';
import { mountExpress, RequestScope, runInRequestScope } from 'beanwire/web';
import { expect } from 'chai';
import { EXPRESSES } from './hosts.js';

class Tenant {
  name = 'ada';
}
annotate(Tenant, Component, RequestScope);

async function answerOf(listener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  try {
    return await (await fetch(`http://127.0.0.1:${server.address().port}`)).text();
  } finally {
    server.closeAllConnections();
    server.close();
  }
}

for (const [host, express] of Object.entries(EXPRESSES)) {
  describe(`other code beside a context that is mounted on ${host}`, () => {
    let context, app;
    beforeEach(async () => mountExpress((context = await loadContext(Tenant)), (app = express())));
    afterEach(() => context.close());

    it('keeps the scope that another application gives its requests by itself', async () => {
      const other = express()
        .use((_, response, next) => void runInRequestScope(context, () => next() ?? once(response, 'close')))
        .use((_, response) => response.send(context.getBean(Tenant).name));
      expect(await answerOf(other)).to.equal('ada');
    });

    it('gets the real stack in the callback with which it calls the application', async () => {
      const error = new Error('failed');
      const { stack } = error;
      app.use((_request, _response, next) => next(error));
      const listener = (request, response) => app(request, response, (given) => response.end(given.stack));
      expect(await answerOf(listener)).to.equal(stack);
    });

    it('may wrap the function of a layer when that is first called', async () => {
      const router = express.Router().use((_, response) => response.send(context.getBean(Tenant).name));
      const [layer] = router.stack;
      // As instrumentation does that has wrapped the layers' method before the mounting, and so is called from within ours.
      const Layer = layer.constructor;
      const method = 'handle_request' in layer ? 'handle_request' : 'handleRequest';
      const layers = Object.create(Layer.prototype);
      const traced = [];
      layers[method] = function (request, response, next) {
        const { handle } = this;
        this.handle = (...args) => traced.push('traced') && handle(...args);
        this.handle(request, response, next);
      };
      const use = router.use.bind(router);
      router.use = (...args) => {
        use(...args);
        for (const each of router.stack) Object.setPrototypeOf(each, layers);
      };
      await mountExpress(context, router);
      expect([await answerOf(express().use(router)), traced]).to.deep.equal(['ada', ['traced']]);
    });
  });
}
