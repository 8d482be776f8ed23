import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import pg from 'pg';
import { launch } from './support/command.js';
import { REPOSITORY } from './support/fixtures.js';
import { outputOf, run } from './support/processes.js';
import { installed } from './support/samples.js';

/** pg takes what the URL leaves out from PGHOST and the like. */
const DATABASE_URL = 'postgres:///postgres';

const control = (...args) => outputOf(run(path.join(REPOSITORY, 'scripts/with-postgres'), ['--control', ...args]));

async function rowsOf(text) {
  const pool = new pg.Pool();
  return (await pool.query(text).finally(() => pool.end())).rows;
}

describe('the sample order-service, on PostgreSQL', function () {
  this.timeout(300_000);

  it('passes its own tests', async () => {
    const env = { ...process.env, TEST_DATABASE_URL: DATABASE_URL };
    expect(await outputOf(run('npm', ['test'], { cwd: installed('order-service')(), env }))).to.match(/ pass [1-9]/);
    expect((await rowsOf('SELECT count(*)::int FROM orders'))[0].count).to.be.above(0);
  });

  it('stores exactly the orders that it acknowledges, through restarts of the database and a SIGTERM to npm', async () => {
    const STOCK = 1_000_000;
    await rowsOf('DROP TABLE IF EXISTS orders, stock');
    const settings = ['spring.profiles.active=postgres', `database.url=${DATABASE_URL}`, 'server.port=0'];
    const service = launch(installed('order-service'), ['start', '--', ...settings.map((each) => `--${each}`)], 'npm');
    const answers = [];
    let isLoading = true;
    try {
      await service.shows('Server listening at');
      const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(service.output);
      const health = async () => (await fetch(`${url}/health`)).status;
      await rowsOf(`UPDATE stock SET available = ${STOCK}`);

      // Each order has a customer of its own, by whom an order with no answer can be found too.
      let customers = 0;
      async function order() {
        const customer = `customer-${++customers}`;
        const post = (at, body) =>
          fetch(url + at, {
            method: 'POST',
            headers: { 'x-customer': customer, 'content-type': 'application/json' },
            body: JSON.stringify(body),
          }).then(
            async (response) => ({ status: response.status, body: await response.json() }),
            () => ({ status: 'no connection', body: {} }),
          );
        const placed = await post('/orders', { lines: ['tea', 'scone'].map((sku) => ({ sku, quantity: 1 })) });
        const paid = placed.status === 201 ? await post(`/orders/${placed.body.id}/payment`, {}) : await sleep(10);
        answers.push({ customer, placed, paid });
      }
      const clients = Array.from({ length: 16 }, async () => {
        while (isLoading) await order();
      });
      const accepted = () => answers.filter(({ placed }) => placed.status === 201).length;
      const untilMoreAreAccepted = async () => {
        for (const goal = accepted() + 100; accepted() < goal && service.child.exitCode === null;) await sleep(10);
      };

      for (const mode of ['fast', 'immediate', 'fast', 'immediate']) {
        await untilMoreAreAccepted();
        expect(await health()).to.equal(200);
        await control('--mode', mode, 'stop');
        const whileDown = await health().finally(() => control('start'));
        expect(whileDown).to.equal(503);
      }
      await untilMoreAreAccepted();
      service.child.kill('SIGTERM');
      // npm passes on the code of its script. The pipes close only when the server has ended too.
      expect(await service.ended).to.equal(143);
      isLoading = false;
      await Promise.all(clients);
    } finally {
      isLoading = false;
      service.child.kill('SIGTERM');
    }

    const stored = await rowsOf('SELECT customer, state FROM orders');
    const paid = stored.filter(({ state }) => state === 'paid');
    const customersOf = (list) => list.map(({ customer }) => customer).sort();
    for (const [step, status, rows] of [
      ['placed', 201, stored],
      ['paid', 200, paid],
    ]) {
      const unknown = customersOf(answers.filter((answer) => answer[step]?.body.outcome === 'unknown'));
      const acknowledged = customersOf(answers.filter((answer) => answer[step]?.status === status));
      expect(customersOf(rows).filter((customer) => !unknown.includes(customer))).to.deep.equal(acknowledged);
    }
    expect(await rowsOf("SELECT DISTINCT available FROM stock WHERE sku <> 'teapot'")).to.deep.equal([
      { available: STOCK - stored.length },
    ]);

    const receipts = Array.from(service.output.matchAll(/^\{"to":"([\w-]+)"/gm), ([, customer]) => customer).sort();
    expect(receipts).to.deep.equal(customersOf(answers.filter((answer) => answer.paid?.status === 200)));

    const failures = answers.flatMap(({ placed, paid }) => [placed, paid]).filter((answer) => answer?.status === 500);
    expect(new Set(failures.map(({ body }) => body.message))).to.deep.equal(new Set(['Internal Server Error']));
  });
});
