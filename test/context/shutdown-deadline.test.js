import FakeTimers from '@sinonjs/fake-timers';
import { GenericApplicationContext } from 'beanwire';
import { expect } from 'chai';
import { bean, contextWith, problemsOf, recorder, tick } from '../support/fixtures.js';

const never = () => new Promise(() => {});
const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
const closing = (close) => bean(() => ({ close })).setDestroyMethodName('close');
const onClosed = (hear) => ({
  onApplicationEvent: (event) => (event.constructor.name === 'ContextClosedEvent' ? hear() : undefined),
});

describe('limits.shutdownTimeout', () => {
  let clock, logger, log;

  beforeEach(() => {
    [logger, log] = [recorder(), []];
    clock = FakeTimers.install({ toFake: ['setTimeout', 'clearTimeout'] });
  });
  afterEach(() => clock.uninstall());

  const contextOf = (definitions, limits) =>
    contextWith(
      { db: closing(() => log.push('db')), ...definitions },
      { logger, limits: { shutdownTimeout: 5000, ...limits } },
    );

  /** When the close ended, and the lines of the report below its first. */
  async function close(context) {
    const closed = context.close().then(() => clock.now);
    await clock.runAllAsync();
    return [await closed, ...(logger.warnings.at(-1)?.split(/\n */).slice(1) ?? [])];
  }

  const DB = ['Never reached:', "Destroying 'db' with close()"];

  it('is one deadline for steps that are each in time', async () => {
    const context = await contextOf({ a: closing(() => sleep(3000)), b: closing(() => sleep(3000)) }).refresh();
    expect(await close(context)).to.deep.equal([5000, 'Still running:', "Destroying 'a' with close()", ...DB]);
    expect(logger.warnings).to.have.length(1);
    expect(logger.warnings[0]).to.match(/^The shutdown is not done after 5000 ms \(limits.shutdownTimeout\)/);
    expect(log).to.deep.equal([]);
    expect(await problemsOf(context.getBeanAsync('db'))).to.deep.equal(['wrong-state']);
  });

  for (const [step, stuck] of [
    ["Telling 'stuck' of the ContextClosedEvent", () => onClosed(never)],
    ["Stopping 'stuck'", () => ({ start() {}, stop: never, isRunning: () => true })],
    ["Destroying 'stuck' with close()", closing(never)],
  ]) {
    it(`ends the wait for: ${step}`, async () => {
      expect(await close(await contextOf({ stuck }).refresh())).to.deep.equal([5000, 'Still running:', step, ...DB]);
    });
  }

  it('names the bean that a start under way is waiting for', async () => {
    const context = contextOf({ pool: bean(() => ({ connect: never })).setInitMethodName('connect') });
    void context.refresh();
    await tick();
    const [time, , first, ...rest] = await close(context);
    expect([time, first, ...rest.slice(-2)]).to.deep.equal([
      5000,
      "The refresh that close() has interrupted (waiting for 'pool' in its init method 'connect')",
      ...DB,
    ]);
  });

  it('ends the wait for a listener that is built for the event', async () => {
    class Late {
      static built = 0;
      onApplicationEvent() {}
      init() {
        return Late.built++ === 0 ? undefined : never();
      }
    }
    const context = await contextOf({ late: bean(Late).setScope('prototype').setInitMethodName('init') }).refresh();
    const [time, ...lines] = await close(context);
    expect([time, lines.join()]).to.satisfy(([at, text]) => at === 5000 && text.includes("waiting for 'late'"));
  });

  it('names a step that closeTimeout has left behind, while that still runs', async () => {
    const definitions = { c: closing(never), b: closing(never), a: closing(() => sleep(2100)) };
    expect(await close(await contextOf(definitions, { closeTimeout: 2000 }).refresh())).to.deep.equal([
      5000,
      'Still running:',
      "Destroying 'b' with close()",
      "Destroying 'c' with close()",
      ...DB,
    ]);
  });

  it('is noticed after a callback that blocks the event loop', async () => {
    const block = () => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
    const context = await contextOf({ busy: closing(block) }, { shutdownTimeout: 250 }).refresh();
    expect(await close(context)).to.deep.equal([0, 'Still running:', "Destroying 'busy' with close()", ...DB]);
  });

  it('says nothing, and leaves no timer, when the shutdown is in time', async () => {
    await (await contextOf({}).refresh()).close();
    expect([log, logger.warnings, clock.countTimers()]).to.deep.equal([['db'], [], 0]);
  });

  it('is off by default', async () => {
    const slow = Object.fromEntries(Array.from('abcdefgh').map((name) => [name, closing(() => sleep(9000))]));
    expect(await close(await contextOf(slow, { shutdownTimeout: undefined }).refresh())).to.deep.equal([72_000]);
  });

  it('has to be a number that is not negative', () => {
    for (const shutdownTimeout of ['30s', -1, NaN, null])
      expect(() => new GenericApplicationContext({ limits: { shutdownTimeout } })).to.throw('limits.shutdownTimeout');
  });
});
