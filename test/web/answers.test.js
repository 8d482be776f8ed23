import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:http2';
import { PassThrough, Readable, Stream } from 'node:stream';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { loadContext } from 'beanwire';
import { GetMapping, mountFastify } from 'beanwire/web';
import { expect } from 'chai';
import Fastify from 'fastify';
import { gate, recorder, tick } from '../support/fixtures.js';
import { onBothHosts, rest, TextStore } from './hosts.js';

/** Fetches a compressed text from a server of its own. */
async function fetched() {
  const bytes = gzipSync('fetched');
  const server = createServer((_, response) =>
    response.writeHead(200, { 'content-encoding': 'gzip', 'content-length': bytes.length }).end(bytes),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return fetch(`http://127.0.0.1:${server.address().port}`).finally(() => server.close());
}

onBothHosts('an answer that has to wait for the session to be saved', (serve) => {
  async function answerTo(handler, line = '/', options = {}) {
    function using(given) {
      given.request.session.used = true;
      return handler(given);
    }
    const { ask } = await serve(rest({ using: [GetMapping('/'), using] }), { store: new TextStore() });
    return ask(line, options).catch(({ message }) => ({ failure: message }));
  }

  it("is the only one where it is the handler's own, whatever the handler does next", async () => {
    const send = ({ response }) => void response.status(201).send('own');
    expect(await answerTo(send)).to.include({ status: 201, body: 'own' });
    expect(await answerTo(({ response }) => response.status(201).send('own') && 'result')).to.include({
      status: 201,
      body: 'own',
    });
    expect((await answerTo(({ response }) => void response.redirect('/a'))).headers.get('location')).to.equal('/a');
  });

  it('is broken off where the handler fails in the middle of writing it', async () => {
    function fail({ response }) {
      (response.raw ?? response).write('half');
      throw new Error('no more');
    }
    expect(await answerTo(fail)).to.have.key('failure');
  });

  it('may be a web stream, or a stream of a package', async () => {
    expect((await answerTo(() => new Blob(['web']).stream())).body).to.equal('web');
    function foreign() {
      const stream = new Stream();
      setImmediate(() => stream.emit('data', 'foreign') && stream.emit('end'));
      return stream;
    }
    expect((await answerTo(foreign)).body).to.equal('foreign');
  });

  it("is the host's error for a stream that has failed, is destroyed or gives objects", async () => {
    async function failed() {
      const stream = new PassThrough().on('error', () => undefined).destroy(new Error('no file'));
      await tick();
      return stream;
    }
    for (const handler of [
      () => new PassThrough().destroy(new Error('no file')),
      failed,
      () => new PassThrough().destroy(),
      () => Readable.from([{ id: 1 }]),
    ]) {
      const { status, body } = await answerTo(handler);
      expect([status, Object.keys(body)]).to.deep.equal([599, ['host']]);
    }
  });

  it('has its stream destroyed where the client has left already, or asks only for the head', async () => {
    const [abort, streams] = [new AbortController(), [new PassThrough(), new PassThrough()]];
    const closed = streams.map((stream) => new Promise((resolve) => stream.on('close', resolve)));
    async function late({ response }) {
      const left = gate();
      (response.raw ?? response).on('close', left.open);
      abort.abort();
      await left.promise;
      return streams[0];
    }
    await answerTo(late, '/', { signal: abort.signal });
    expect((await answerTo(() => streams[1], 'HEAD /')).status).to.equal(200);
    await Promise.all(closed);
  });

  it('may be what fetch has got, and has decoded', async () => {
    expect((await answerTo(fetched)).body).to.equal('fetched');
  });
});

describe('an answer over HTTP/2', () => {
  it('leaves out the headers of the connection that it was fetched over, and is reset for those of a handler', async () => {
    const forbidden = ({ response }) => response.header('keep-alive', 'timeout=5') && 'text';
    const context = await loadContext(
      rest({ fetched: [GetMapping('/fetched'), fetched], forbidden: [GetMapping('/forbidden'), forbidden] }),
      { logger: recorder() },
    );
    const app = Fastify({ http2: true });
    await mountFastify(context, app);
    const client = connect(await app.listen({ port: 0, host: '127.0.0.1' }));
    expect(await text(client.request({ ':path': '/fetched' }))).to.equal('fetched');
    await once(client.request({ ':path': '/forbidden' }).resume(), 'close');
    client.close();
    await Promise.all([context.close(), app.close()]);
  });
});
