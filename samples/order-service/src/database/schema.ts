import { FileSystemResource } from 'beanwire';
import type { PgTransactionManager } from 'beanwire/tx';
import type { Catalogue } from '../catalogue/catalogue.js';

/** Adds the tables, and the stock of products that are new. */
export class Schema {
  script = new FileSystemResource('schema.sql');

  constructor(
    private readonly db: PgTransactionManager,
    private readonly catalogue: Catalogue,
  ) {}

  async install(): Promise<void> {
    await this.db.query(this.script.text());
    for (const { sku, initialStock } of this.catalogue.products)
      await this.db.query('INSERT INTO stock VALUES ($1, $2) ON CONFLICT DO NOTHING', [sku, initialStock]);
  }
}
