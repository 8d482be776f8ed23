import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Server } from '../src/web/server.js';
import { loadApplication } from './application.js';

await test('the API', async (t) => {
  await using context = await loadApplication({ replaceProperties: { 'server.port': 0, 'server.logging': false } });
  const ask = async (customer: string, method: string, path: string, json?: object): Promise<[number, unknown]> => {
    const response = await fetch(new URL(path, context.getBean(Server).url), {
      method,
      headers: { 'x-customer': customer, ...(json && { 'content-type': 'application/json' }) },
      body: JSON.stringify(json),
    });
    return [response.status, await response.json()];
  };
  const lines = [{ sku: 'tea', quantity: 2 }];
  const order = { id: 1, customer: 'ada', lines, cents: 900 };

  await t.test('takes an order and its payment', async () => {
    assert.deepEqual(await ask('ada', 'POST', '/orders', { lines }), [201, { ...order, state: 'open' }]);
    assert.deepEqual(await ask('ada', 'POST', '/orders/1/payment'), [200, { ...order, state: 'paid' }]);
  });

  await t.test('shows an order only to its customer', async () => {
    const answers = await Promise.all(['ada', 'bo', ''].map((customer) => ask(customer, 'GET', '/orders/1')));
    assert.deepEqual(
      answers.map(([status]) => status),
      [200, 404, 401],
    );
  });

  await t.test('refuses what is malformed, and what is sold out', async () => {
    const statusFor = async (line: object | null) => (await ask('ada', 'POST', '/orders', { lines: [line] }))[0];
    assert.equal((await ask('ada', 'GET', '/orders/first'))[0], 400);
    assert.equal(await statusFor({ sku: 'tea', quantity: -1 }), 400);
    assert.equal(await statusFor(null), 400);
    assert.equal(await statusFor({ sku: 'teapot', quantity: 4 }), 409);
  });
});
