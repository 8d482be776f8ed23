import { expect } from 'chai';
import pg from 'pg';
import { failureOf, loadBank } from './bank.js';

describe('PgTransactionManager, on PostgreSQL', () => {
  let context, db, pool, service;
  const valueOf = async (text, values) => Object.values((await db.query(text, values)).rows[0])[0];
  const change = (id, amount) => db.query('UPDATE accounts SET balance = balance + $2 WHERE id = $1', [id, amount]);

  beforeEach(async () => {
    const services = {
      plain: {},
      fresh: { propagation: 'REQUIRES_NEW' },
      outside: { propagation: 'NOT_SUPPORTED' },
      serial: { isolation: 'SERIALIZABLE' },
    };
    context = await loadBank(() => new pg.Pool({ max: 8, options: '-c deadlock_timeout=20ms' }), services);
    [db, pool, service] = [context.getBean('db'), context.getBean('pool'), (name) => context.getBean(name)];
    await db.query(`DROP TABLE IF EXISTS accounts;
      CREATE TABLE accounts (id int PRIMARY KEY, balance int CHECK (balance >= 0));
      INSERT INTO accounts SELECT id, 1000 FROM generate_series(0, 9) AS id`);
  });

  afterEach(async () => {
    expect({ waiting: pool.waitingCount, out: pool.totalCount - pool.idleCount }).to.deep.equal({ waiting: 0, out: 0 });
    expect(
      await valueOf("SELECT count(*)::int FROM pg_stat_activity WHERE state LIKE 'idle in transaction%'"),
    ).to.equal(0);
    await context.close();
  });

  it('keeps the total through 200 concurrent transfers, whatever fails in the middle of them', async () => {
    const MISHAPS = [
      () => Promise.reject(new Error('injected')),
      () => db.query('SELECT 1 / 0'),
      () => failureOf(db.query('SELECT 1 / 0')),
      () => db.query('SELECT pg_terminate_backend(pg_backend_pid())'),
    ];
    const expected = Array(10).fill(1000);
    const transfer = async (_, number) => {
      const [from, to, amount] = [number % 10, (number * 7 + 3) % 10, 1 + (number % 13)];
      const mishap = MISHAPS[number % 11];
      const outcome = await failureOf(
        service('plain').run(() =>
          change(from, -amount)
            .then(mishap)
            .then(() => change(to, amount)),
        ),
      );
      if (outcome === 'it succeeded') [expected[from], expected[to]] = [expected[from] - amount, expected[to] + amount];
      return { outcome, isDoomed: mishap !== undefined };
    };
    const results = await Promise.all(Array.from({ length: 200 }, transfer));
    const succeeded = results.filter(({ outcome }) => outcome === 'it succeeded');
    expect(succeeded.filter(({ isDoomed }) => isDoomed)).to.deep.equal([]);
    expect(succeeded).to.have.length.above(20);
    expect(await valueOf('SELECT array_agg(balance ORDER BY id) FROM accounts')).to.deep.equal(expected);
    expect(await valueOf('SELECT sum(balance)::int FROM accounts')).to.equal(10_000);
  });

  it('keeps what a new transaction has committed when the outer one fails, and hides that one from work outside', async () => {
    let seen;
    await failureOf(
      service('plain').run(async () => {
        await change(0, 1);
        await service('fresh').run(() => change(1, 1));
        seen = await service('outside').run(() => valueOf('SELECT balance FROM accounts WHERE id = 0'));
        throw new Error('late');
      }),
    );
    expect([seen, await valueOf('SELECT array_agg(balance ORDER BY id) FROM accounts WHERE id < 2')]).to.deep.equal([
      1000,
      [1000, 1001],
    ]);
  });

  it('passes on a conflict between serializable transactions', async () => {
    const outcome = service('serial').run(async () => {
      await valueOf('SELECT balance FROM accounts WHERE id = 0');
      await service('fresh').run(() => change(0, 1));
      await change(0, 1);
    });
    expect(await failureOf(outcome)).to.include('could not serialize');
  });

  it('survives a connection that dies while the work is doing something else', async () => {
    const outcome = service('plain').run(async () => {
      const pid = await valueOf('SELECT pg_backend_pid()');
      await service('outside').run(() => db.query('SELECT pg_terminate_backend($1, 5000), pg_sleep(0.05)', [pid]));
    });
    expect(await failureOf(outcome)).to.match(/connection error|terminat/i);
  });
});
