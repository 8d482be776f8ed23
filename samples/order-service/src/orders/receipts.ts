import { Async } from 'beanwire/task';
import { TransactionalEventListener } from 'beanwire/tx';
import type { Mailer } from './mailer.js';
import { OrderPaid } from './order.js';

export class Receipts {
  constructor(private readonly mailer: Mailer) {}

  /** Only once the payment is committed, and in the background, so that a slow mail server holds up no payment. */
  @Async
  @TransactionalEventListener(OrderPaid)
  async send({ order }: OrderPaid): Promise<void> {
    await this.mailer.send(order.customer, `You have paid ${(order.cents / 100).toFixed(2)} for order ${order.id}.`);
  }
}
