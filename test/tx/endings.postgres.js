import { setTimeout as sleep } from 'node:timers/promises';
import { currentTransaction } from 'beanwire/tx';
import { expect } from 'chai';
import pg from 'pg';
import { gate } from '../support/fixtures.js';
import { failureOf } from './bank.js';
import { codesOf, useDatabase } from './database.js';

describe('the end of a transaction, on PostgreSQL', () => {
  const database = useDatabase({ max: 2 });
  const { within, ids, add } = database;
  const query = (text, values) => database.manager.query(text, values);
  const ownPid = async () => (await query('SELECT pg_backend_pid() AS pid')).rows[0].pid;
  let admin;

  before(() => (admin = new pg.Client()).connect());
  after(() => admin.end());

  const terminate = (pid) => admin.query('SELECT pg_terminate_backend($1, 5000), pg_sleep(0.05)', [pid]);

  async function untilRunning(text) {
    const running = "SELECT pid FROM pg_stat_activity WHERE query = $1 AND wait_event_type IN ('Lock', 'Timeout')";
    for (;;) {
      const [row] = (await admin.query(running, [text])).rows;
      if (row) return row.pid;
      await sleep(5);
    }
  }

  /** A COMMIT then waits until the function that this gives is called, and fails if the row 13 is among its own. */
  async function holdCommits() {
    await admin.query(`SELECT pg_advisory_lock(1);
      CREATE OR REPLACE FUNCTION at_commit() RETURNS trigger LANGUAGE plpgsql AS
        'BEGIN PERFORM pg_advisory_xact_lock(1); ASSERT NEW.id <> 13; RETURN NULL; END';
      CREATE CONSTRAINT TRIGGER held AFTER INSERT ON items INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION at_commit()`);
    return () => admin.query('SELECT pg_advisory_unlock(1)');
  }

  const LATE_WORK = {
    'a query': () => query('UPDATE items SET id = id + 100'),
    'a transactional method': () => within(() => query('UPDATE items SET id = id + 100')),
    'a connection': async () =>
      (await currentTransaction(database.manager).getConnection()).query('UPDATE items SET id = id + 100'),
  };
  for (const [name, work] of Object.entries(LATE_WORK)) {
    for (const [id, outcomes, left] of [
      [1, ['it succeeded', 'it succeeded'], [101]],
      [13, ['P0004', 'wrong-transaction'], []],
    ]) {
      it(`has ${name} that comes during a COMMIT wait for it, and ${left.length > 0 ? 'run after it' : 'fail with it'}`, async () => {
        const letCommit = await holdCommits();
        const asked = gate();
        const late = {};
        const owner = codesOf(
          within(async () => {
            await add(id);
            late.outcome = codesOf(untilRunning('COMMIT').then(() => asked.open() ?? work()));
          }),
        );
        await asked.promise.then(letCommit);
        expect([(await owner)[0], (await late.outcome)[0]]).to.deep.equal(outcomes);
        expect(await ids()).to.deep.equal(left);
      });
    }
  }

  it('keeps the connection of a COMMIT that the server has refused', async () => {
    await (
      await holdCommits()
    )();
    const pid = await ownPid();
    expect(await codesOf(within(() => add(13)))).to.deep.equal(['P0004']);
    expect(await ownPid()).to.equal(pid);
  });

  it('names the statement that has made the server roll back', async () => {
    expect(await codesOf(within(() => Promise.allSettled([query('SELECT 1 / 0'), add(1)])))).to.deep.equal([
      'rolled-back',
      '22012',
    ]);
  });

  it("keeps the server's code for a connection that is lost between statements, during one, or before the COMMIT", async () => {
    const lose = () => ownPid().then(terminate);
    const loseDuring = () => failureOf(query('SELECT pg_terminate_backend(pg_backend_pid())'));
    for (const work of [lose, loseDuring, () => lose().then(() => add(1)), () => loseDuring().then(() => add(1))])
      expect(await codesOf(within(work))).to.deep.equal(['57P01']);
  });

  it('says that the outcome is unknown where the connection is lost during the COMMIT', async () => {
    const letCommit = await holdCommits();
    const outcome = codesOf(within(() => add(1)));
    await untilRunning('COMMIT').then(terminate).then(letCommit);
    expect(await outcome).to.deep.equal(['commit-unknown', '57P01']);
  });

  it('warns of the loss of an idle connection, unless the application listens itself', async () => {
    await ownPid().then(terminate);
    const heard = [];
    database.pool.on('error', ({ code }) => heard.push(code));
    await ownPid().then(terminate);
    await add(1);
    expect([database.warnings.length, heard]).to.deep.equal([1, ['57P01']]);
    expect(database.warnings[0]).to.include('lost an idle connection');
  });

  describe('with a timeout', () => {
    const timeout = 1;
    // Each would outlast the test's own limit.
    const hang = () => query('SELECT pg_sleep(600)');
    afterEach(async () => {
      expect(await ids()).to.deep.equal([]);
      expect((await admin.query("SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep'")).rowCount).to.equal(0);
    });

    it('ends a running statement, also while the pool has no connection to spare', async () => {
      const outcomes = [1, 2].map((id) => codesOf(within(() => add(id).then(hang), { timeout })));
      expect(await Promise.all(outcomes)).to.deep.equal(Array(2).fill(['transaction-timeout', '57014']));
    });

    it('ends one that nobody awaits, or that runs in a nested part', async () => {
      for (const work of [() => void failureOf(hang()), () => failureOf(within(hang, { propagation: 'NESTED' }))])
        expect(await failureOf(within(() => add(1).then(work), { timeout }))).to.equal('transaction-timeout');
    });

    it('ends a COMMIT that waits', async () => {
      const letCommit = await holdCommits();
      expect(await codesOf(within(() => add(1), { timeout }))).to.deep.equal(['transaction-timeout', '57014']);
      await letCommit();
    });

    it('frees its locks while the method is busy with something else, and refuses its next query', async () => {
      let refusal;
      const work = async () => {
        await add(1);
        await admin.query('INSERT INTO items VALUES (1); DELETE FROM items');
        refusal = await failureOf(add(2));
      };
      expect([await failureOf(within(work, { timeout })), refusal]).to.deep.equal(Array(2).fill('transaction-timeout'));
    });

    it('counts the wait for a connection, and gives back one that comes too late', async () => {
      const clients = [await database.pool.connect(), await database.pool.connect()];
      expect(await failureOf(within(() => add(1), { timeout }))).to.equal('transaction-timeout');
      for (const client of clients) client.release();
      while (database.pool.idleCount < 2) await sleep(5);
    });
  });
});
