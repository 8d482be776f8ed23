import { integer, jsonb, pgTable, text, timestamp } from 'drizzle-orm/pg-core';
import type { Line, Order } from '../orders/order.js';

// The tables of schema.sql, as Drizzle sees them.

export const stock = pgTable('stock', {
  sku: text().primaryKey(),
  available: integer().notNull(),
});

export const orders = pgTable('orders', {
  id: integer().primaryKey().generatedAlwaysAsIdentity(),
  customer: text().notNull(),
  lines: jsonb().$type<readonly Line[]>().notNull(),
  cents: integer().notNull(),
  state: text().$type<Order['state']>().notNull().default('open'),
  placedAt: timestamp('placed_at', { withTimezone: true }).notNull().defaultNow(),
});
