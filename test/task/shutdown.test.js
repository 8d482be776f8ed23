import FakeTimers from '@sinonjs/fake-timers';
import { annotate, ContextClosedEvent } from 'beanwire';
import { Async, TaskExecutor } from 'beanwire/task';
import { expect } from 'chai';
import { load, problemsOf, recorder } from '../support/fixtures.js';

const never = () => new Promise(() => {});
const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

describe('background work during a shutdown', () => {
  let clock, log, logger;

  beforeEach(() => {
    [log, logger] = [[], recorder()];
    clock = FakeTimers.install({ toFake: ['setTimeout', 'clearTimeout'] });
  });
  afterEach(() => clock.uninstall());

  class Mailer {
    async send(label, work = () => sleep(100)) {
      await work();
      log.push(label);
    }
    start() {}
    stop() {
      log.push('stopped');
    }
    isRunning() {
      return true;
    }
    close() {
      log.push('closed');
    }
  }
  annotate(Mailer, 'send', Async);

  /** Stopped and destroyed before the mailer. */
  class Client {
    on = {};
    onApplicationEvent(event) {
      return event instanceof ContextClosedEvent ? this.on.event?.() : undefined;
    }
    start() {}
    stop() {
      return this.on.stop?.();
    }
    isRunning() {
      return true;
    }
    close() {
      return this.on.destroy?.();
    }
  }

  class Handler {
    async handleUncaughtException({ problems }, { args }) {
      await sleep(10);
      log.push(`${args[0]}: ${problems[0].code}`);
    }
  }

  const POOL = '<task:executor id="taskExecutor"/>';

  /** The executor comes last, and so is destroyed first. */
  async function start(more = POOL, options = {}) {
    const context = await load(
      `<task:annotation-driven/><bean id="mailer" class="Mailer" destroy-method="close"/>
      <bean id="client" class="Client" depends-on="mailer" destroy-method="close"/>${more}`,
      { classes: { Mailer, Client, Handler, TaskExecutor }, logger, ...options },
    );
    const [mailer, { on }, pool] = ['mailer', 'client', 'taskExecutor'].map((name) => context.getBean(name));
    return { context, mailer, on, pool };
  }

  async function timeOf(ending) {
    const ended = ending.then(() => clock.now);
    await clock.runAllAsync();
    return ended;
  }

  for (const [callback, expected] of Object.entries({
    event: ['mail', 'stopped', 'closed'],
    stop: ['mail', 'stopped', 'closed'],
    destroy: ['stopped', 'mail', 'closed'],
  })) {
    for (const [way, handIn] of Object.entries({
      'an awaited call': ({ mailer }) => mailer.send('mail'),
      'a call': ({ mailer }) => void mailer.send('mail'),
      'a task': ({ pool }) => void pool.submit(() => sleep(100).then(() => log.push('mail'))),
      'a task that makes a call': ({ pool, mailer }) => void pool.submit(() => void mailer.send('mail')),
    })) {
      it(`does ${way} from the ${callback} callback before it goes on to the next bean`, async () => {
        const parts = await start();
        parts.on[callback] = () => handIn(parts);
        await timeOf(parts.context.close());
        expect([log, logger.warnings]).to.deep.equal([expected, []]);
      });
    }
  }

  it('does what context.stop() brings about, refuses work after that, and takes it again for the close', async () => {
    const { context, mailer, on } = await start();
    on.stop = () => void mailer.send('last');
    await timeOf(context.stop());
    expect(await problemsOf(mailer.send('refused'))).to.deep.equal(['task-rejected']);
    Object.assign(on, { stop: undefined, event: () => void mailer.send('farewell') });
    await timeOf(context.close());
    expect(log).to.deep.equal(['last', 'stopped', 'farewell', 'stopped', 'closed']);
  });

  it('drops nothing when context.stop() gives up waiting', async () => {
    const { context, mailer } = await start();
    mailer.send('slow', () => sleep(60_000));
    mailer.send('queued');
    await timeOf(context.stop());
    expect(log).to.deep.equal(['stopped', 'slow', 'queued']);
  });

  for (const limits of [{ closeTimeout: 1000 }, { shutdownTimeout: 1000 }]) {
    it(`rejects what is queued, and names what runs, past ${Object.keys(limits)}`, async () => {
      const { context, mailer, pool } = await start(POOL, { limits });
      mailer.send('slow', () => sleep(60_000));
      const dropped = [mailer.send('queued'), pool.submit(() => log.push('task'))].map(problemsOf);
      pool.submit(() => log.push('forgotten'));
      await timeOf(context.close());
      expect(await Promise.all(dropped)).to.deep.equal([['task-rejected'], ['task-rejected']]);
      expect(log).to.deep.equal(limits.closeTimeout ? ['stopped', 'closed', 'slow'] : ['slow']);
      expect(logger.warnings.join()).to.include("(unfinished: send() of 'mailer', 2 times)");
      expect(logger.warnings.filter((text) => text.includes('The work is dropped'))).to.have.length(1);
    });
  }

  it("drops its calls from a parent's executor, and has the handler told before any bean is destroyed", async () => {
    const parent = await load(POOL);
    const { context, mailer, pool } = await start('<bean id="asyncExceptionHandler" class="Handler"/>', { parent });
    pool.submit(() => sleep(60_000));
    mailer.send('queued');
    await timeOf(context.close());
    expect(log).to.deep.equal(['stopped', 'queued: task-rejected', 'closed']);
    expect(await pool.submit(() => 'still open')).to.equal('still open');
  });

  it('waits only once for endless work that a callback has handed in', async () => {
    const { context, mailer, pool, on } = await start();
    const again = () => void pool.submit(() => sleep(300).then(again)).catch(() => log.push('refused'));
    on.stop = again;
    on.destroy = () => problemsOf(pool.submit(() => mailer.send('late'))).then((codes) => log.push(...codes));
    expect(await timeOf(context.close())).to.equal(10_000);
    expect(log).to.deep.equal(['stopped', 'task-rejected', 'closed', 'refused']);
    expect(logger.warnings).to.have.length(1);
    expect(logger.warnings[0]).to.match(/^The background work \(unfinished: a task of 'taskExecutor'\) is not done/);
  });

  it('rejects the queue of an executor that is an inner bean', async () => {
    const inner = '<bean class="TaskExecutor" p:corePoolSize="1"/>';
    const { context } = await start(`${POOL}<util:list id="inner">${inner}</util:list>`);
    const [pool] = context.getBean('inner');
    pool.submit(never);
    const dropped = problemsOf(pool.submit(() => log.push('task')));
    await timeOf(context.close());
    expect(await dropped).to.deep.equal(['task-rejected']);
  });

  it('ends the schedules even if the deadline passes before their turn', async () => {
    const tasks =
      '<task:scheduled-tasks><task:scheduled ref="mailer" method="stop" fixed-delay="700"/></task:scheduled-tasks>';
    const { context, on } = await start(POOL + tasks, { limits: { shutdownTimeout: 1000 } });
    on.event = never;
    await timeOf(context.close());
    expect([log.length, clock.countTimers()]).to.deep.equal([2, 0]);
  });
});
