import { PGlite } from '@electric-sql/pglite';
import { PGLiteSocketServer } from '@electric-sql/pglite-socket';
import { expect } from 'chai';
import pg from 'pg';
import { failureOf, loadBank } from './bank.js';

describe('PgTransactionManager, on PGlite', () => {
  let database, server, context, db, service;
  const add = (name) => db.query('INSERT INTO names VALUES ($1)', [name]);
  const names = async () => (await db.query('SELECT name FROM names ORDER BY name')).rows.map(({ name }) => name);

  before(async () => {
    database = await PGlite.create();
    await (server = new PGLiteSocketServer({ db: database, host: '127.0.0.1', port: 0, maxConnections: 5 })).start();
    const pool = () =>
      new pg.Pool({ connectionString: `postgres://postgres@${server.getServerConn()}/postgres`, max: 1 });
    context = await loadBank(pool, {
      plain: {},
      nested: { propagation: 'NESTED' },
      strict: { readOnly: true, isolation: 'REPEATABLE_READ' },
    });
    db = context.getBean('db');
    service = (name) => context.getBean(name);
    await db.query('CREATE TABLE names (name text PRIMARY KEY)');
  });
  afterEach(() => db.query('DELETE FROM names'));
  after(async () => {
    await context.close();
    await server.stop();
    await database.close();
  });

  it('commits, also queries that overlap', async () => {
    await service('plain').run(() => Promise.all(['a', 'b', 'c'].map(add)));
    expect(await names()).to.deep.equal(['a', 'b', 'c']);
  });

  it('rolls back on any error', async () => {
    expect(
      await failureOf(service('plain').run(() => add('a').then(() => Promise.reject(new Error('late'))))),
    ).to.equal('late');
    expect(await names()).to.deep.equal([]);
  });

  it('goes on after a nested part whose statement has failed', async () => {
    await service('plain').run(async () => {
      await add('a');
      expect(await failureOf(service('nested').run(() => add('b').then(() => add('a'))))).to.include('duplicate key');
      await service('nested').run(() => add('c'));
    });
    expect(await names()).to.deep.equal(['a', 'c']);
  });

  it('goes on after a nested part that has caught the failure of its own statement', async () => {
    await service('plain').run(async () => {
      await add('a');
      expect(await failureOf(service('nested').run(() => failureOf(add('a'))))).to.equal('rolled-back');
      await add('b');
    });
    expect(await names()).to.deep.equal(['a', 'b']);
  });

  it("takes pg's query objects", async () => {
    const query = { text: 'SELECT $1::int', values: [1], rowMode: 'array' };
    expect((await service('plain').run(() => db.query(query))).rows).to.deep.equal([[1]]);
  });

  it('does not report a commit that PostgreSQL has turned into a rollback', async () => {
    expect(await failureOf(service('plain').run(() => add('a').then(() => failureOf(add('a')))))).to.equal(
      'rolled-back',
    );
    expect(await names()).to.deep.equal([]);
  });

  it('sets the isolation and read-only', async () => {
    const { rows } = await service('strict').run(() => db.query('SHOW transaction_isolation'));
    expect(rows).to.deep.equal([{ transaction_isolation: 'repeatable read' }]);
    expect(await failureOf(service('strict').run(() => add('a')))).to.include('read-only transaction');
  });
});
