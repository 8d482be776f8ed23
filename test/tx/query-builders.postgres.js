import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { annotate } from 'beanwire';
import { currentTransaction, Transactional, TransactionalEventListener } from 'beanwire/tx';
import { expect } from 'chai';
import Cursor from 'pg-cursor';
import { gate, load } from '../support/fixtures.js';
import { failureOf } from './bank.js';
import { buildersOn } from './builders.js';
import { codesOf, useDatabase } from './database.js';

const fail = () => Promise.reject(new Error('failed'));

for (const name of ['drizzle', 'kysely', 'knex']) {
  describe(`${name} on a TransactionAwarePool`, () => {
    const database = useDatabase({ max: 4 });
    const { within, ids } = database;
    let insert, transaction, nest;
    beforeEach(() => ({ insert, transaction, nest } = buildersOn(database.aware)[name]));
    const failingTransaction = (id, pause) => transaction((handle) => insert(id, handle).then(pause).then(fail));

    it('is committed and rolled back with the transaction', async () => {
      await within(() => insert(1));
      expect(await failureOf(within(() => insert(2).then(fail)))).to.equal('failed');
      expect(await ids()).to.deep.equal([1]);
    });

    it('has the pool, and transactions of its own, outside of one', async () => {
      await insert(1);
      await transaction((handle) => insert(2, handle));
      expect(await failureOf(failingTransaction(3))).to.equal('failed');
      expect(await ids()).to.deep.equal([1, 2]);
      expect(database.warnings).to.deep.equal([]);
    });

    it('does not commit the outer transaction with its own', async () => {
      expect(await failureOf(within(() => transaction((handle) => insert(1, handle)).then(fail)))).to.equal('failed');
      expect(await ids()).to.deep.equal([]);
    });

    it('undoes only its own transaction when that fails, even in a statement', async () => {
      await within(async () => {
        await insert(1);
        expect(await failureOf(failingTransaction(2))).to.equal('failed');
        expect(await codesOf(transaction((handle) => insert(3, handle).then(() => insert(1, handle))))).to.include(
          '23505',
        );
        if (nest) await transaction((handle) => failureOf(nest(handle, (inner) => insert(5, inner).then(fail))));
        await transaction((handle) => insert(4, handle));
      });
      expect(await ids()).to.deep.equal([1, 4]);
    });

    it('keeps 100 concurrent callers apart, on four connections', async () => {
      const numbers = Array.from({ length: 100 }, (_, number) => number);
      await Promise.allSettled(
        numbers.map((number) =>
          within(async () => {
            await insert(number);
            await failureOf(
              number % 2 ? failingTransaction(100 + number) : transaction((handle) => insert(100 + number, handle)),
            );
            if (number % 3 === 0) await fail();
          }),
        ),
      );
      const kept = numbers.filter((number) => number % 3 !== 0);
      expect(await ids()).to.deep.equal([
        ...kept,
        ...kept.filter((number) => number % 2 === 0).map((number) => 100 + number),
      ]);
    });

    it('has concurrent transactions of its own take turns within ours', async () => {
      await within(() =>
        Promise.allSettled([
          failingTransaction(1, () => sleep(20)),
          transaction((handle) => insert(2, handle)),
          failingTransaction(3),
          transaction((handle) => sleep(5).then(() => insert(4, handle))),
        ]),
      );
      expect(await ids()).to.deep.equal([2, 4]);
    });

    it("does not deadlock on a callback that uses the builder's own handle", async () => {
      await within(() => transaction(() => insert(1).then(() => transaction((handle) => insert(2, handle)))));
      expect(await ids()).to.deep.equal([1, 2]);
      expect(database.warnings).to.have.length(1);
      expect(database.warnings[0]).to.include('has waited a second');
    });

    it('fails the whole where its rollback has undone a query that was not its own', async () => {
      const [begun, written] = [gate(), gate()];
      const outcome = within(() =>
        Promise.allSettled([
          failingTransaction(1, () => begun.open() ?? written.promise),
          begun.promise.then(() => insert(2)).then(written.open),
        ]),
      );
      expect(await failureOf(outcome)).to.equal('rolled-back');
      expect(await ids()).to.deep.equal([]);
    });

    it('keeps its own transaction read-only, and warns of an isolation that it cannot get', async () => {
      await within(async () => {
        expect(await codesOf(transaction((handle) => insert(1, handle), { readOnly: true }))).to.include('25006');
        await transaction(() => Promise.resolve(), { readOnly: true });
        await transaction((handle) => insert(2, handle), { isolation: 'read committed' });
        expect(database.warnings).to.deep.equal([]);
        await transaction((handle) => insert(3, handle), { isolation: 'serializable' });
      });
      expect(await ids()).to.deep.equal([2, 3]);
      expect(database.warnings.join()).to.match(/asks for the isolation SERIALIZABLE.*has READ_COMMITTED/);
    });

    it('runs a query that a method returns in the transaction of that method', async () => {
      class Items {
        readOnly() {
          return insert(1);
        }
        outside() {
          return insert(2);
        }
        apart() {
          return insert(3);
        }
      }
      annotate(Items, 'readOnly', Transactional({ readOnly: true }));
      annotate(Items, 'outside', Transactional({ propagation: 'NOT_SUPPORTED' }));
      annotate(Items, 'apart', Transactional({ propagation: 'REQUIRES_NEW' }));
      const classes = { Items, manager: () => database.manager };
      const body = '<tx:annotation-driven/><bean id="transactionManager" class="manager"/><bean class="Items"/>';
      const items = (await load(body, { classes })).getBean(Items);
      expect(await codesOf(items.readOnly())).to.include('25006');
      await failureOf(within(() => Promise.all([items.outside(), items.apart()]).then(fail)));
      expect(await ids()).to.deep.equal([2, 3]);
    });

    it('takes queries that are started and not awaited into the transaction', async () => {
      const outcome = within(() => [1, 2, 1].forEach((id) => void failureOf(Promise.resolve(insert(id)))));
      expect([await failureOf(outcome), await ids()]).to.deep.equal(['rolled-back', []]);
    });

    it('outlives the loss of a connection that it holds outside of a transaction', async () => {
      const outcome = transaction(async (handle) => {
        await insert(1, handle);
        await database.pool.query(
          "SELECT pg_terminate_backend(pid, 5000), pg_sleep(0.05) FROM pg_stat_activity WHERE state = 'idle in transaction'",
        );
        await insert(2, handle);
      });
      expect(await failureOf(outcome)).not.to.equal('it succeeded');
      expect(await ids()).to.deep.equal([]);
    });
  });
}

describe('TransactionAwarePool', () => {
  const database = useDatabase({ max: 2 });
  const { within, ids, add } = database;

  it("has the pool's own members, and never leads to the pool itself", async () => {
    const { aware, pool } = database;
    const acquired = [];
    expect(aware.on('acquire', (client) => acquired.push(client))).to.equal(aware);
    await aware.query('SELECT 1');
    expect([acquired.length, aware.totalCount, aware.options]).to.deep.equal([1, pool.totalCount, pool.options]);
  });

  it('takes callbacks, and calls them in the transaction', async () => {
    const { aware } = database;
    const insert = (target, id, done) => target.query({ text: 'INSERT INTO items VALUES ($1)' }, [id], done);
    const work = (done) =>
      insert(aware, 1, () =>
        aware.connect((_, client, release) =>
          insert(client, 2, () => {
            release();
            aware.query('SELECT count(*)::int FROM items', done);
          }),
        ),
      );
    let seen;
    await failureOf(within(async () => fail((seen = (await promisify(work)()).rows))));
    expect([seen, await ids()]).to.deep.equal([[{ count: 2 }], []]);
  });

  it("runs a client's statements in order, although nobody awaits them", async () => {
    await within(async () => {
      const client = await database.aware.connect();
      for (const text of ['BEGIN', 'INSERT INTO items VALUES (1)', 'ROLLBACK', 'INSERT INTO items VALUES (2)'])
        client.query(text);
      client.release();
    });
    expect(await ids()).to.deep.equal([2]);
  });

  it('lets a client go on after the commit, and not after a rollback', async () => {
    const client = await within(() => database.aware.connect());
    for (const text of ['BEGIN', 'INSERT INTO items VALUES (1)', 'ROLLBACK', 'INSERT INTO items VALUES (2)'])
      await client.query(text);
    const cursor = client.query(new Cursor('SELECT id FROM items'));
    expect(await cursor.read(5)).to.deep.equal([{ id: 2 }]);
    await client.query('SELECT 1');

    let stale;
    await failureOf(within(async () => fail((stale = await database.aware.connect()))));
    expect(await failureOf(stale.query('INSERT INTO items VALUES (3)'))).to.equal('wrong-transaction');
    expect(await failureOf(stale.query(new Cursor('SELECT 1')).read(1))).to.equal('wrong-transaction');
    expect(await ids()).to.deep.equal([2]);
  });

  it('does not commit a transaction in which a client was released before its COMMIT', async () => {
    const outcome = within(async () => {
      const client = await database.aware.connect();
      await client.query('BEGIN');
      await client.query('INSERT INTO items VALUES (1)');
      client.release();
    });
    expect([await failureOf(outcome), await ids()]).to.deep.equal(['rolled-back', []]);
  });

  it('streams what the transaction has written, and gives up an open cursor at a rollback', async () => {
    const { handle } = buildersOn(database.aware).kysely;
    const rows = () => handle.selectFrom('items').select('id').orderBy('id').stream(1);
    const seen = [];
    await within(async () => {
      await Promise.all([1, 2].map(add));
      for await (const { id } of rows()) seen.push(id);
      await add(3);
    });
    await failureOf(
      within(() =>
        add(4)
          .then(() => rows().next())
          .then(fail),
      ),
    );
    expect([seen, await ids()]).to.deep.equal([
      [1, 2],
      [1, 2, 3],
    ]);
  });

  it('fails the reader of a stream whose transaction, or part, is rolled back', async () => {
    const { handle } = buildersOn(database.aware).kysely;
    const rowsAfter = async (end) => {
      const rows = handle.selectFrom('items').select('id').stream(1);
      await rows.next();
      await end(rows);
    };
    await Promise.all([1, 2, 3].map(add));
    let stream;
    await within(async () => {
      await failureOf(within(() => rowsAfter((rows) => fail((stream = rows))), { propagation: 'NESTED' }));
      await add(4);
    });
    expect(await failureOf(stream.next())).to.equal('wrong-transaction');
    const readOn = async (rows) => {
      while (database.pool.totalCount > database.pool.idleCount) await sleep(5);
      await rows.next();
    };
    expect(await failureOf(within(() => rowsAfter(readOn), { timeout: 1 }))).to.equal('transaction-timeout');
    expect(await ids()).to.deep.equal([1, 2, 3, 4]);
  });

  it('does not open a cursor that was closed, or rolled back, before its turn', async () => {
    const cursorOf = async () => (await database.aware.connect()).query(new Cursor('SELECT 1'));
    await within(async () => add(1, await (await cursorOf()).close()));
    await failureOf(
      within(() => Promise.all([database.manager.query('SELECT pg_sleep(0.05)'), cursorOf().then(fail)])),
    );
    expect(await ids()).to.deep.equal([1]);
  });

  it('lets two open transactions of a builder end in the order in which they began', async () => {
    const { handle, insert } = buildersOn(database.aware).knex;
    const run = (id, ending) =>
      within(async () => {
        const open = [await handle.transaction(), await handle.transaction()];
        await Promise.all(open.map((each, at) => insert(id + at, each)));
        await open[0][ending]();
        await open[1].commit();
      });
    expect([await failureOf(run(1, 'commit')), await failureOf(run(3, 'rollback'))]).to.deep.equal([
      'it succeeded',
      'rolled-back',
    ]);
    expect(await ids()).to.deep.equal([1, 2]);
  });

  it('is not ended by a builder that the context disposes of', async () => {
    const { handle } = buildersOn(database.aware).kysely;
    await handle.selectFrom('items').select('id').execute();
    await handle.destroy();
    await add(1);
    expect(await ids()).to.deep.equal([1]);
  });

  it('frees the client that a lazy singleton has asked for, and escapes as pg does', async () => {
    class Keeper {
      async open() {
        this.client = await database.aware.connect();
      }
    }
    const context = await load('<bean class="Keeper" lazy-init="true" init-method="open"/>', { classes: { Keeper } });
    await failureOf(within(() => context.getBeanAsync(Keeper).then(fail)));
    const { client } = context.getBean(Keeper);
    await client.query(`INSERT INTO ${client.escapeIdentifier('items')} VALUES (${client.escapeLiteral('1')})`);
    expect(await ids()).to.deep.equal([1]);
  });

  it("counts an event as rolled back once the application's own savepoint has undone its time", async () => {
    const heard = [];
    class Listener {
      hear(id) {
        heard.push(id);
      }
    }
    annotate(Listener, 'hear', TransactionalEventListener(Number));
    const context = await load('<context:annotation-config/><bean class="Listener"/>', { classes: { Listener } });
    const { transaction, nest } = buildersOn(database.aware).knex;
    await within(async () => {
      await context.publishEvent(1);
      await database.aware.query('SAVEPOINT "Mine"');
      await context.publishEvent(2);
      await database.aware.query('ROLLBACK TO SAVEPOINT "Mine"');
      await transaction((handle) => context.publishEvent(3).then(() => failureOf(nest(handle, fail))));
    });
    expect(heard).to.deep.equal([1, 3]);
  });

  it('has a BEGIN that its shared query() is given join the transaction', async () => {
    const send = async (...texts) => {
      for (const text of texts) await database.aware.query(text);
    };
    await failureOf(within(() => send('BEGIN', 'INSERT INTO items VALUES (1)', 'COMMIT').then(fail)));
    await within(() => send('BEGIN', 'INSERT INTO items VALUES (2)', 'END'));
    expect(await failureOf(within(() => send('BEGIN', 'INSERT INTO items VALUES (3)', 'ROLLBACK')))).to.equal(
      'rolled-back',
    );
    expect(await ids()).to.deep.equal([2]);
    await send('BEGIN', 'COMMIT');
    expect(database.warnings.join()).to.include('BEGIN outside of a transaction');
  });

  for (const text of [
    'INSERT INTO items VALUES (1); COMMIT',
    "/* a /* nested */ comment */ SELECT E'\\\\'; -- ;\n end work",
    'COMMIT AND CHAIN',
    "PREPARE TRANSACTION 'later'",
  ]) {
    it(`refuses ${JSON.stringify(text)}, which would end the transaction`, async () => {
      expect(await failureOf(within(() => add(2).then(() => database.aware.query(text))))).to.equal(
        'wrong-transaction',
      );
      expect(await ids()).to.deep.equal([]);
    });
  }

  it("refuses a COMMIT on the transaction's own connection", async () => {
    const commit = async () => (await currentTransaction(database.manager).getConnection()).query('COMMIT');
    expect([await failureOf(within(() => add(1).then(commit))), await ids()]).to.deep.equal(['wrong-transaction', []]);
  });

  it('sends statements that only look like those', async () => {
    const texts = [
      `SELECT 'a; COMMIT', 'it''s; END', E'\\'; ROLLBACK', 1 AS "b; END", CASE WHEN true THEN 1 END -- ; COMMIT`,
      'DO $body$ BEGIN PERFORM $$; COMMIT$$; END $body$; SELECT 1 AS a$b$',
      'CREATE FUNCTION pg_temp.one() RETURNS int BEGIN ATOMIC SELECT CASE WHEN true THEN 1 END; END',
      'SAVEPOINT mine; INSERT INTO items VALUES (1); ROLLBACK TO mine; INSERT INTO items VALUES (2)',
    ];
    await within(() => Promise.all(texts.map((text) => database.aware.query(text))));
    expect(await ids()).to.deep.equal([2]);
  });
});
