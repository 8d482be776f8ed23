import { annotate, loadContext } from 'beanwire';
import { Async, EnableAsync, TaskExecutor } from 'beanwire/task';
import { expect } from 'chai';
import { gate, tick } from '../support/fixtures.js';

const executorOf = (corePoolSize) => Object.assign(new TaskExecutor(), { corePoolSize });
const times = (length, make) => Array.from({ length }, (_, index) => make(index));

describe('background work that waits for background work', () => {
  for (const [way, wait] of Object.entries({
    await: async (call) => await call(),
    return: (call) => call(),
    catch: async (call) => await call().catch(() => -1),
    then: (call) => new Promise((resolve) => void call().then(resolve)),
    'Promise.all': async (call) => Math.min(...(await Promise.all([call(), call()]))),
    'a late await': async (call) => {
      const result = call();
      await tick();
      return await result;
    },
  })) {
    it(`ends on a full executor, by ${way}`, async () => {
      class Worker {
        async descend(depth) {
          return depth === 0 ? 0 : 1 + (await wait(() => worker.descend(depth - 1)));
        }
      }
      const worker = (await loadContext(annotate(Worker, EnableAsync, Async))).getBean(Worker);
      expect(await Promise.all(times(20, () => worker.descend(3)))).to.deep.equal(times(20, () => 3));
    });
  }

  it('ends where two full executors wait for each other', async () => {
    const [a, b] = [executorOf(1), executorOf(1)];
    const calls = [a.submit(() => b.submit(() => 'b')), b.submit(() => a.submit(() => 'a'))];
    expect(await Promise.all(calls)).to.deep.equal(['b', 'a']);
  });

  it('ends where it waits for work that someone else has queued', async () => {
    const pool = executorOf(1);
    const first = pool.submit(async () => `after ${await second}`);
    const second = pool.submit(() => 'second');
    expect(await first).to.equal('after second');
  });

  it('lends its place to one job at a time, and only to one that it waits for', async () => {
    const [pool, log] = [executorOf(1), []];
    const logged = (name, work = tick) =>
      pool.submit(async () => {
        log.push(`+${name}`);
        await work();
        log.push(`-${name}`);
      });
    const parent = logged('parent', () => {
      logged('forgotten').catch(() => {});
      return Promise.all([logged('a'), logged('b')]);
    });
    await Promise.all([parent, logged('other'), pool.stop()]);
    expect(log.join(' ')).to.equal('+parent +a -a +b -b -parent +other -other +forgotten -forgotten');
  });

  it('keeps its place while it waits for an executor that does not need it', async () => {
    const [callers, serial, other, work, log] = [executorOf(1), executorOf(1), executorOf(1), gate(), []];
    const calls = [
      serial.submit(() => other.submit(() => work.promise).then(() => log.push('first'))),
      callers.submit(() => serial.submit(() => log.push('second'))),
    ];
    await tick();
    work.open();
    await Promise.all(calls);
    expect(log).to.deep.equal(['first', 'second']);
  });

  it('ends for random trees of calls, with no executor doing more at once than its size', async () => {
    let state = Number(process.env.BEANWIRE_TEST_SEED ?? 1);
    const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
    for (let run = 0; run < Number(process.env.BEANWIRE_TEST_RUNS ?? 100); run++) {
      const pools = times(1 + below(4), () => ({ executor: executorOf(1 + below(3)), active: 0 }));
      let [submitted, done] = [0, 0];
      const submit = (depth) => {
        const pool = pools[below(pools.length)];
        submitted++;
        return pool.executor.submit(async () => {
          expect(++pool.active).to.be.at.most(pool.executor.corePoolSize);
          if (below(2)) await tick();
          pool.active--;
          const count = depth === 0 ? 0 : below(3);
          if (below(2)) await Promise.all(times(count, () => submit(depth - 1)));
          else for (let index = 0; index < count; index++) await submit(depth - 1);
          done++;
        });
      };
      await Promise.all(times(10, () => submit(4)));
      expect(done).to.equal(submitted);
    }
  });
});
