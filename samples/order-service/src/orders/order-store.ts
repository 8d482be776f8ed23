import { and, eq, gte, lte, sql } from 'drizzle-orm';
import type { NodePgDatabase } from 'drizzle-orm/node-postgres';
import { orders, stock } from '../database/tables.js';
import type { Line, Order } from './order.js';

const ORDER = {
  id: orders.id,
  customer: orders.customer,
  lines: orders.lines,
  cents: orders.cents,
  state: orders.state,
};
const isOpen = eq(orders.state, 'open');

/** Its queries run in the transaction of their caller, since beans.xml gives Drizzle a TransactionAwarePool. */
export class OrderStore {
  constructor(private readonly db: NodePgDatabase) {}

  /** False if there is not enough. */
  async reserve({ sku, quantity }: Line): Promise<boolean> {
    const { rowCount } = await this.db
      .update(stock)
      .set({ available: sql`${stock.available} - ${quantity}` })
      .where(and(eq(stock.sku, sku), gte(stock.available, quantity)));
    return rowCount === 1;
  }

  async release({ sku, quantity }: Line): Promise<void> {
    await this.db
      .update(stock)
      .set({ available: sql`${stock.available} + ${quantity}` })
      .where(eq(stock.sku, sku));
  }

  async add(customer: string, lines: readonly Line[], cents: number): Promise<Order> {
    return (await this.db.insert(orders).values({ customer, lines, cents }).returning(ORDER))[0];
  }

  async find(customer: string, id: number): Promise<Order | undefined> {
    // PostgreSQL would refuse any other number as an integer.
    if (!Number.isInteger(id) || Math.abs(id) >= 2 ** 31) return undefined;
    const isIt = and(eq(orders.customer, customer), eq(orders.id, id));
    return (await this.db.select(ORDER).from(orders).where(isIt)).at(0);
  }

  /** Nothing, unless it was open. */
  async markPaid(id: number): Promise<Order | undefined> {
    const isIt = and(eq(orders.id, id), isOpen);
    return (await this.db.update(orders).set({ state: 'paid' }).where(isIt).returning(ORDER)).at(0);
  }

  async cancelOlderThan(minutes: number): Promise<Order[]> {
    const isOverdue = and(isOpen, lte(orders.placedAt, sql`now() - ${minutes} * interval '1 minute'`));
    return await this.db.update(orders).set({ state: 'cancelled' }).where(isOverdue).returning(ORDER);
  }
}
