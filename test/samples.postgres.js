import { expect } from 'chai';
import pg from 'pg';
import { outputOf, run } from './support/processes.js';
import { installed } from './support/samples.js';

describe('the sample order-service, on PostgreSQL', () => {
  it('passes its own tests', async () => {
    // pg takes what the URL leaves out from PGHOST and the like.
    const env = { ...process.env, TEST_DATABASE_URL: 'postgres:///postgres' };
    expect(await outputOf(run('npm', ['test'], { cwd: installed('order-service')(), env }))).to.match(/ pass [1-9]/);
    const pool = new pg.Pool();
    const { rows } = await pool.query('SELECT count(*)::int FROM orders').finally(() => pool.end());
    expect(rows[0].count).to.be.above(0);
  });
});
