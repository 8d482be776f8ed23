import assert from 'node:assert/strict';
import { test } from 'node:test';
import { OrderService } from '../src/orders/order-service.js';
import { OrderRefused } from '../src/orders/order.js';
import { loadApplication } from './application.js';

const teapots = (quantity: number) => ({ sku: 'teapot', quantity });

await test('an order that cannot be met in full reserves nothing', async () => {
  await using context = await loadApplication({ only: OrderService });
  const orders = context.getBean(OrderService);
  await assert.rejects(orders.place('ada', [teapots(2), teapots(2)]), OrderRefused);
  assert.equal((await orders.place('ada', [teapots(3)])).cents, 8700);
});

await test('of many orders at once, no more are taken than there is stock', async () => {
  await using context = await loadApplication({ only: OrderService });
  const placing = Array.from({ length: 20 }, () => context.getBean(OrderService).place('ada', [teapots(1)]));
  assert.equal((await Promise.allSettled(placing)).filter(({ status }) => status === 'fulfilled').length, 3);
});

await test('an unpaid order is cancelled and gives its stock back, and a paid one gets a receipt', async () => {
  const mails: string[] = [];
  await using context = await loadApplication({
    only: [OrderService, 'receipts'],
    replaceBeans: { mailer: { send: (to: string, text: string) => mails.push(`${to}: ${text}`) } },
    replaceProperties: { 'orders.minutes-to-pay': 0, 'orders.expiry-cron': '-' },
  });
  const orders = context.getBean(OrderService);
  const [paid, unpaid] = [await orders.place('ada', [teapots(1)]), await orders.place('bo', [teapots(2)])];
  await orders.pay('ada', paid.id);
  await orders.cancelUnpaid();
  await assert.rejects(orders.pay('bo', unpaid.id), /no longer open/);
  await orders.place('cy', [teapots(2)]);
  await context.close();
  assert.deepEqual(mails, ['ada: You have paid 29.00 for order 1.']);
});
