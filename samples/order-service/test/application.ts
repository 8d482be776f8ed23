import type { GenericApplicationContext } from 'beanwire';
import { loadTestContext, type TestContextOptions } from 'beanwire/testing';
import { PgTransactionManager } from 'beanwire/tx';
import { Schema } from '../src/database/schema.js';

/** Its tables are emptied, so it is never the database that the application's own settings name. */
const url = process.env.TEST_DATABASE_URL;

/** The real wiring, on PGlite unless there is a database for tests. */
export async function loadApplication(options: TestContextOptions): Promise<GenericApplicationContext> {
  const context = await loadTestContext('classpath:beans.xml', {
    classpath: new URL('..', import.meta.url),
    boot: true,
    profiles: url ? 'postgres' : 'embedded',
    properties: url ? { 'database.url': url } : {},
    ...options,
  });
  await context.getBean(PgTransactionManager).query('TRUNCATE orders, stock RESTART IDENTITY');
  await context.getBean(Schema).install();
  return context;
}
