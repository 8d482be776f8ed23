import { ApplicationEventPublisher, Autowired } from 'beanwire';
import { Transactional } from 'beanwire/tx';
import type { Catalogue } from '../catalogue/catalogue.js';
import type { OrderStore } from './order-store.js';
import { NoSuchOrder, OrderPaid, OrderRefused, type Line, type Order } from './order.js';

export class OrderService {
  minutesToPay = 0;
  @Autowired(ApplicationEventPublisher) private readonly events!: ApplicationEventPublisher;

  constructor(
    private readonly store: OrderStore,
    private readonly catalogue: Catalogue,
  ) {}

  /** Reserves all of the lines, or none. */
  @Transactional({ timeout: 5 })
  async place(customer: string, lines: readonly Line[]): Promise<Order> {
    let cents = 0;
    for (const line of inLockOrder(lines)) {
      const product = this.catalogue.find(line.sku);
      if (!product || !(await this.store.reserve(line)))
        throw new OrderRefused(`There is not enough of '${line.sku}'.`);
      cents += product.cents * line.quantity;
    }
    return this.store.add(customer, lines, cents);
  }

  async find(customer: string, id: number): Promise<Order> {
    const order = await this.store.find(customer, id);
    if (!order) throw new NoSuchOrder(id);
    return order;
  }

  @Transactional({ timeout: 5 })
  async pay(customer: string, id: number): Promise<Order> {
    const order = await this.store.markPaid((await this.find(customer, id)).id);
    if (!order) throw new OrderRefused(`Order ${id} is no longer open.`);
    await this.events.publishEvent(new OrderPaid(order));
    return order;
  }

  /** beans.xml schedules this. */
  @Transactional
  async cancelUnpaid(): Promise<void> {
    const cancelled = await this.store.cancelOlderThan(this.minutesToPay);
    for (const line of inLockOrder(cancelled.flatMap(({ lines }) => lines))) await this.store.release(line);
  }
}

/** Transactions that lock their rows in one order cannot deadlock. */
function inLockOrder(lines: readonly Line[]): Line[] {
  return lines.toSorted((a, b) => a.sku.localeCompare(b.sku));
}
