import { EventListener } from 'beanwire';
import { Async } from 'beanwire/task';
import type { Mailer } from './mailer.js';
import { OrderPaid } from './order.js';

export class Receipts {
  constructor(private readonly mailer: Mailer) {}

  /** In the background, so that a slow mail server holds up no payment. */
  @Async
  @EventListener(OrderPaid)
  async send({ order }: OrderPaid): Promise<void> {
    await this.mailer.send(order.customer, `You have paid ${(order.cents / 100).toFixed(2)} for order ${order.id}.`);
  }
}
