import { annotate, loadContext, Scope } from 'beanwire';
import { EnableScheduling, Scheduled, TaskScheduler } from 'beanwire/task';
import { loadTestContext } from 'beanwire/testing';
import FakeTimers from '@sinonjs/fake-timers';
import { expect } from 'chai';
import { gate, load, problemsOf, recorder, refusalOf } from '../support/fixtures.js';

const START = Date.parse('2026-01-01T00:00:00Z');
const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

describe('scheduled tasks', () => {
  let clock, log, contexts;

  beforeEach(() => {
    [log, contexts] = [[], []];
    clock = FakeTimers.install({ now: START, toFake: ['setTimeout', 'clearTimeout', 'Date'] });
  });
  afterEach(async () => {
    const closing = Promise.all(contexts.map((context) => context.close()));
    await clock.tickAsync(1000);
    await closing;
    expect(clock.countTimers(), 'the timers that are left').to.equal(0);
    clock.uninstall();
  });

  class Job {
    takes = 0;
    async run() {
      log.push(Date.now() - START);
      if (this.takes > 0) await sleep(this.takes);
    }
    fail() {
      log.push(Date.now() - START);
      throw new Error('no disk');
    }
  }

  async function scheduled(attributes, { takes = 0, method = 'run', ...options } = {}) {
    const body = `<bean id="job" class="Job" p:takes="${takes}"/>\n<task:scheduled-tasks><task:scheduled ref="job" method="${method}" ${attributes}/></task:scheduled-tasks>`;
    contexts.push(await load(body, { classes: { Job }, ...options }));
    return contexts.at(-1);
  }

  for (const [attributes, takes, expected] of [
    ['fixed-rate="100"', 30, [0, 100, 200, 300]],
    ['fixed-delay="100"', 30, [0, 130, 260]],
    ['fixed-rate="0.1s" initial-delay="PT0.15S"', 0, [150, 250]],
    ['initial-delay="50"', 0, [50]],
    ['cron="-"', 0, []],
  ]) {
    it(`run at ${expected.join(', ') || 'no time'} with ${attributes}`, async () => {
      await scheduled(attributes, { takes });
      await clock.tickAsync(320);
      expect(log).to.deep.equal(expected);
    });
  }

  it('never overlap themselves, and do not make up for missed runs', async () => {
    const context = await scheduled('fixed-rate="100"', { takes: 350 });
    await clock.tickAsync(340);
    context.getBean('job').takes = 0;
    await clock.tickAsync(230);
    expect(log.map((time) => Math.floor(time / 10) * 10)).to.deep.equal([0, 350, 450, 550]);
  });

  it('go on after a failure, which is logged', async () => {
    const logger = recorder();
    await scheduled('fixed-rate="100"', { method: 'fail', logger });
    await clock.tickAsync(150);
    expect(log).to.deep.equal([0, 100]);
    expect(logger.warnings[1]).to.match(/^The scheduled fail\(\) of 'job' failed: Error: no disk\n +at /);
  });

  for (const [attributes, expected] of [
    ['cron="0/20 * * * * ?" zone="UTC"', ['2026-01-01T00:00:20', '2026-01-01T00:00:40']],
    [
      'cron="0 30 9 * * MON-FRI" zone="Asia/Tokyo"',
      ['2026-01-01T00:30:00', '2026-01-02T00:30:00', '2026-01-05T00:30:00'],
    ],
    ['cron="0 0 0 1-7 * SAT" zone="UTC"', ['2026-01-03T00:00:00', '2026-02-07T00:00:00']],
    ['cron="0 0 0 * * */2" zone="UTC"', ['2026-01-02T00:00:00', '2026-01-04T00:00:00', '2026-01-05T00:00:00']],
    ['cron="0 0 0 * * 7-1" zone="UTC"', ['2026-01-04T00:00:00', '2026-01-05T00:00:00']],
    ['cron="0 0 0 L-3 * *" zone="Asia/Tokyo"', ['2026-01-27T15:00:00', '2026-02-24T15:00:00']],
    ['cron="0 0 0 L-3,5 * *" zone="UTC"', ['2026-01-05T00:00:00', '2026-01-28T00:00:00', '2026-02-05T00:00:00']],
    ['cron="0 0 0 * * tue/5" zone="UTC"', ['2026-01-04T00:00:00', '2026-01-06T00:00:00', '2026-01-11T00:00:00']],
    ['cron="0 0 0 * * SUN/2" zone="UTC"', ['2026-01-04T00:00:00', '2026-01-11T00:00:00']],
    ['cron="0 0 0 * * 0/3" zone="UTC"', ['2026-01-03T00:00:00', '2026-01-04T00:00:00', '2026-01-07T00:00:00']],
    ['cron="0 0 0 * * SUN-FRI/4" zone="UTC"', ['2026-01-04T00:00:00', '2026-01-08T00:00:00']],
    ['cron="0 0 0 * * 7-1#2" zone="UTC"', ['2026-01-11T00:00:00', '2026-01-12T00:00:00', '2026-02-08T00:00:00']],
    ['cron="5/61 10-20/90 */25 5/40 JAN/13 */8" zone="UTC"', ['2026-01-05T00:10:05']],
    ['cron="0 0 0 L-1 * *" zone="GMT+8"', ['2026-01-29T16:00:00', '2026-02-26T16:00:00']],
    ...[
      ['GMT+8', '04:00:00'],
      ['GMT-3:30', '15:30:00'],
      ['GMT+530', '06:30:00'],
      ['UTC+0545', '06:15:00'],
      ['UT-01', '13:00:00'],
      ['+05:30:15', '06:29:45'],
      ['Z', '12:00:00'],
      ['Etc/GMT+8', '20:00:00'],
    ].map(([zone, time]) => [`cron="0 0 12 * * *" zone="${zone}"`, [`2026-01-01T${time}`]]),
    ['cron="@daily" zone="UTC"', ['2026-01-02T00:00:00']],
    ['fixed-delay="30d" initial-delay="30d"', ['2026-01-31T00:00:00']],
  ]) {
    it(`follow the calendar with ${attributes}`, async () => {
      await scheduled(attributes);
      const last = Date.parse(`${expected.at(-1)}Z`) - START;
      // A day at a time keeps the number of steps small.
      while (Date.now() - START <= last) await clock.tickAsync(Math.min(86_400_000, last + 1 - (Date.now() - START)));
      expect(log.map((time) => new Date(START + time).toISOString().slice(0, 19))).to.deep.equal(expected);
    });
  }

  for (const [change, from, expected] of [
    ['skips', '2026-03-29T00:00:00Z', '2026-03-29T01:00:00Z'],
    ['repeats', '2026-10-25T00:00:00Z', '2026-10-25T00:30:00Z'],
  ]) {
    it(`run once at a daily time that a clock change ${change}`, async () => {
      clock.setSystemTime(Date.parse(from));
      await scheduled('cron="0 30 2 * * *" zone="Europe/Zurich"');
      await clock.tickAsync('03:00:00');
      expect(log).to.deep.equal([Date.parse(expected) - START]);
    });
  }

  for (const attributes of [
    '',
    'cron="* * * * *"',
    'cron="0 0 25 * * *"',
    'cron="0 0 0 30 2 *"',
    'cron="0 0 0 L-30 2 *"',
    'cron="0 0 0 L-31 * *"',
    'cron="0 0 0 * * *" zone="Mars/Base"',
    'cron="0 0 0 * * *" zone="GMT+24"',
    'cron="0 0 0 * * *" zone="GMT+5:60"',
    'cron="0/0 * * * * *"',
    'cron="0 0 0 * * SAT-MON"',
    'cron="@daily" fixed-rate="1"',
    'cron="@daily" initial-delay="1"',
    'fixed-rate="soon"',
    'fixed-rate="-1"',
    'fixed-delay="0"',
  ]) {
    it(`are refused at their place with '${attributes}'`, async () => {
      expect(await problemsOf(scheduled(attributes))).to.deep.equal(['bad-schedule@3']);
    });
  }

  it('are refused for a method or a bean that does not exist', async () => {
    expect(await problemsOf(scheduled('fixed-rate="1"', { method: 'walk' }))).to.deep.equal(['no-such-method@3']);
    expect(
      await problemsOf(
        load('<task:scheduled-tasks><task:scheduled ref="x" method="y" fixed-rate="1"/></task:scheduled-tasks>'),
      ),
    ).to.deep.equal(['no-such-bean@2']);
  });

  it('are waited for before what they use is destroyed', async () => {
    const work = gate();
    class Pool {
      close() {
        log.push('closed');
      }
    }
    class Slow {
      async run() {
        await work.promise;
        log.push('done');
      }
    }
    annotate(Slow, 'run', Scheduled({ fixedRate: 10 }));
    const context = await load(
      '<task:annotation-driven/><bean class="Slow"/><bean class="Pool" destroy-method="close"/>',
      { classes: { Pool, Slow } },
    );
    await clock.tickAsync(5);
    const closing = context.close();
    await clock.tickAsync(100);
    work.open();
    await closing;
    expect(log).to.deep.equal(['done', 'closed']);
  });

  it("are refused for a method that a factory's product lacks, and on a scheduler of no size", async () => {
    const classes = { Job: () => ({ takes: 0 }) };
    expect(await problemsOf(scheduled('fixed-rate="1"', { classes }))).to.deep.equal(['no-such-method@3']);
    expect(await problemsOf(load('<task:scheduler id="none" pool-size="0"/>'))).to.deep.equal(['bad-value@2']);
  });

  it('go on after a failure that has no text', async () => {
    class Odd extends Job {
      fail() {
        log.push('failed');
        throw Object.create(null);
      }
    }
    await scheduled('fixed-rate="100"', { method: 'fail', classes: { Job: Odd } });
    await clock.tickAsync(150);
    expect(log).to.have.length(2);
  });

  for (const body of [
    '<task:annotation-driven/><bean class="Broker"/>',
    '<bean class="Broker"/><task:annotation-driven/>',
  ]) {
    it(`run only while the other beans do, in ${body}`, async () => {
      const begun = gate();
      class Broker {
        #isRunning = false;
        async start() {
          begun.open();
          await sleep(50);
          this.#isRunning = true;
        }
        stop() {
          this.#isRunning = false;
        }
        isRunning() {
          return this.#isRunning;
        }
        isAutoStartup() {
          return true;
        }
        async poll() {
          log.push(this.#isRunning);
          await sleep(30);
          log.push(this.#isRunning);
        }
      }
      annotate(Broker, 'poll', Scheduled({ fixedDelay: 100 }));
      const starting = load(body, { classes: { Broker } });
      await begun.promise;
      await clock.tickAsync(50);
      const context = await starting;
      await clock.tickAsync(10);
      await Promise.all([context.close(), clock.tickAsync(100)]);
      expect(log).to.deep.equal([true, true]);
    });
  }

  it("end with their context, which waits for them, on a parent's scheduler", async () => {
    const parent = await load('<task:scheduler id="shared"/>');
    contexts.push(parent);
    const child = await load(
      `<bean id="job" class="Job" p:takes="30"/>
      <task:scheduled-tasks scheduler="shared"><task:scheduled ref="job" method="run" fixed-rate="100"/></task:scheduled-tasks>`,
      { classes: { Job }, parent },
    );
    await clock.tickAsync(10);
    const closing = child.close().then(() => log.push(`closed at ${Date.now() - START}`));
    await Promise.all([closing, clock.tickAsync(300)]);
    expect([log, clock.countTimers()]).to.deep.equal([[0, 'closed at 30'], 0]);
  });

  it('run on the wrapper that a post-processor has put in place of their bean', async () => {
    class Real extends Job {}
    class Wrapping {
      postProcessAfterInitialization(bean) {
        return bean instanceof Real ? { run: () => log.push('wrapper') } : bean;
      }
    }
    annotate(annotate(Real, EnableScheduling), 'run', Scheduled({ initialDelay: 10 }));
    contexts.push(await loadContext([Wrapping, Real]));
    await clock.tickAsync(30);
    expect(log).to.deep.equal(['wrapper']);
  });

  it('pause while the context is stopped', async () => {
    const context = await scheduled('fixed-rate="100" initial-delay="10"');
    await context.stop();
    await clock.tickAsync(200);
    await context.start();
    await clock.tickAsync(50);
    expect(log).to.deep.equal([210]);
  });

  it('take turns on a scheduler of one, which also takes tasks from code', async () => {
    const tasks = '<task:scheduled ref="job" method="run" initial-delay="0"/>'.repeat(2);
    const context = await load(
      `<bean id="job" class="Job" p:takes="40"/><task:scheduler id="one"/><task:scheduled-tasks scheduler="one">${tasks}</task:scheduled-tasks>`,
      { classes: { Job } },
    );
    contexts.push(context);
    await clock.tickAsync(100);
    const cancel = context.getBean(TaskScheduler).schedule(() => log.push('own'), { fixedDelay: 10 });
    await clock.tickAsync(5);
    cancel();
    await clock.tickAsync(50);
    expect(log).to.deep.equal([0, 40, 'own']);
  });

  it('come from @Scheduled, repeated and with placeholders, and get a new prototype each time', async () => {
    class Fresh {
      runs = 0;
      run() {
        log.push([Date.now() - START, ++this.runs]);
      }
    }
    annotate(Fresh, EnableScheduling, Scope('prototype'));
    annotate(Fresh, 'run', Scheduled({ initialDelay: '${wait}' }), Scheduled({ initialDelay: 20 }));
    contexts.push(await loadContext(Fresh, { properties: { wait: 10 } }));
    await clock.tickAsync(30);
    expect(log).to.deep.equal([
      [10, 1],
      [20, 1],
    ]);
    expect((await refusalOf(loadContext(Fresh))).message).to.include(
      "run() of 'fresh' cannot be scheduled. There is no property 'wait'.",
    );
  });

  it('do not run on the stand-in of a test', async () => {
    class Real extends Job {}
    annotate(Real, 'run', Scheduled({ fixedRate: 10 }));
    contexts.push(
      await loadTestContext([annotate(class Config {}, EnableScheduling), Real], { replaceBeans: { real: new Job() } }),
    );
    await clock.tickAsync(30);
    expect(log).to.deep.equal([]);
  });
});
