import type { PgTransactionManager } from 'beanwire/tx';
import type { Line, Order } from './order.js';

const COLUMNS = 'id, customer, lines, cents, state';

/** Its queries run in the transaction of their caller. */
export class OrderStore {
  constructor(private readonly db: PgTransactionManager) {}

  /** False if there is not enough. */
  async reserve({ sku, quantity }: Line): Promise<boolean> {
    const sql = 'UPDATE stock SET available = available - $2 WHERE sku = $1 AND available >= $2';
    return (await this.db.query(sql, [sku, quantity])).rowCount === 1;
  }

  async release({ sku, quantity }: Line): Promise<void> {
    await this.db.query('UPDATE stock SET available = available + $2 WHERE sku = $1', [sku, quantity]);
  }

  async add(customer: string, lines: readonly Line[], cents: number): Promise<Order> {
    const sql = `INSERT INTO orders (customer, lines, cents) VALUES ($1, $2, $3) RETURNING ${COLUMNS}`;
    return (await this.db.query<Order>(sql, [customer, JSON.stringify(lines), cents])).rows[0];
  }

  async find(customer: string, id: number): Promise<Order | undefined> {
    const sql = `SELECT ${COLUMNS} FROM orders WHERE customer = $1 AND id = $2::numeric`;
    return (await this.db.query<Order>(sql, [customer, id])).rows.at(0);
  }

  /** Nothing, unless it was open. */
  async markPaid(id: number): Promise<Order | undefined> {
    const sql = `UPDATE orders SET state = 'paid' WHERE id = $1 AND state = 'open' RETURNING ${COLUMNS}`;
    return (await this.db.query<Order>(sql, [id])).rows.at(0);
  }

  async cancelOlderThan(minutes: number): Promise<Order[]> {
    const sql = `UPDATE orders SET state = 'cancelled'
      WHERE state = 'open' AND placed_at <= now() - $1 * interval '1 minute' RETURNING ${COLUMNS}`;
    return (await this.db.query<Order>(sql, [minutes])).rows;
  }
}
