import { FileSystemResource } from 'beanwire';
import type { NodePgDatabase } from 'drizzle-orm/node-postgres';
import type { Catalogue } from '../catalogue/catalogue.js';
import { stock } from './tables.js';

/** Adds the tables, and the stock of products that are new. */
export class Schema {
  script = new FileSystemResource('schema.sql');

  constructor(
    private readonly db: NodePgDatabase,
    private readonly catalogue: Catalogue,
  ) {}

  async install(): Promise<void> {
    await this.db.execute(this.script.text());
    const rows = this.catalogue.products.map(({ sku, initialStock }) => ({ sku, available: initialStock }));
    await this.db.insert(stock).values(rows).onConflictDoNothing();
  }
}
