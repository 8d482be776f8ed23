import { AsyncLocalStorage } from 'node:async_hooks';
import { annotate, EventListener, loadContext } from 'beanwire';
import { Async, EnableAsync } from 'beanwire/task';
import { expect } from 'chai';
import { applicationWith, beans, gate, load, problemsOf, recorder, tick } from '../support/fixtures.js';
import { node, outputOf } from '../support/processes.js';

let log;
beforeEach(() => (log = []));

class Mailer {
  async send(label, work) {
    log.push(`start ${label}`);
    await work;
    log.push(`end ${label}`);
    return label;
  }
  close() {
    log.push('closed');
  }
}
annotate(Mailer, 'send', Async);

class Handler {
  handleUncaughtException({ message }, { beanName, methodName, args }) {
    log.push(`${beanName}.${methodName}(${args[0]}): ${message}`);
  }
}

function loadWith(executor, options) {
  const body = `<task:annotation-driven executor="pool" exception-handler="handler"/><task:executor id="pool" ${executor}/>
    <bean id="handler" class="Handler"/><bean id="mailer" class="Mailer" destroy-method="close"/>`;
  return load(body, { classes: { Mailer, Handler }, ...options });
}

describe('@Async', () => {
  it('lets the caller go on first, and gives the result in a promise', async () => {
    const sending = (await loadWith('')).getBean('mailer').send('a');
    expect(log).to.deep.equal([]);
    expect(await sending).to.equal('a');
  });

  for (const [executor, started, outcomes] of [
    ['pool-size="2"', 'a b', 'a b c d'],
    ['pool-size="1" queue-capacity="1"', 'a', 'a b task-rejected task-rejected'],
    ['pool-size="1-2" queue-capacity="1"', 'a c', 'a b c task-rejected'],
    ['queue-capacity="1" rejection-policy="DISCARD"', 'a', 'a b - -'],
    ['queue-capacity="1" rejection-policy="DISCARD_OLDEST"', 'a', 'a - - d'],
    ['queue-capacity="1" rejection-policy="CALLER_RUNS"', 'a c d', 'a b c d'],
  ]) {
    it(`starts ${started} of four calls under ${executor}`, async () => {
      const mailer = (await loadWith(executor)).getBean('mailer');
      const work = gate();
      const calls = ['a', 'b', 'c', 'd'].map((label) =>
        mailer.send(label, work.promise).catch(({ problems }) => problems[0].code),
      );
      await tick();
      expect(log.join(' ').replaceAll('start ', '')).to.equal(started);
      work.open();
      expect((await Promise.all(calls)).map((outcome) => outcome ?? '-').join(' ')).to.equal(outcomes);
    });
  }

  it('has a place free again for whoever has awaited a call', async () => {
    const context = await loadWith('queue-capacity="0"');
    await context.getBean('mailer').send('a');
    await context.getBean('pool').submit(() => log.push('task'));
    expect(await context.getBean('mailer').send('b')).to.equal('b');
  });

  it('gives the handler only the failures that nobody waits for', async () => {
    const mailer = (await loadWith('pool-size="2"')).getBean('mailer');
    const work = gate();
    mailer.send('forgotten', work.promise);
    const awaited = (async () => await mailer.send('awaited', work.promise))().catch(({ message }) => message);
    await tick();
    work.fail(new Error('no route'));
    expect(await awaited).to.equal('no route');
    await tick();
    expect(log.slice(2)).to.deep.equal(['mailer.send(forgotten): no route']);
  });

  it('is waited for by close(), with its queue, and refused after that', async () => {
    const context = await loadWith('');
    const mailer = context.getBean('mailer');
    const work = gate();
    for (const label of ['a', 'b']) mailer.send(label, work.promise);
    const closing = context.close();
    await tick();
    work.open();
    await closing;
    expect(log).to.deep.equal(['start a', 'end a', 'start b', 'end b', 'closed']);
    expect(await problemsOf(mailer.send('c'))).to.deep.equal(['task-rejected']);
  });

  it('is waited for by close() also where it goes on to another executor', async () => {
    const work = gate();
    class Orders {
      mailer = null;
      async place() {
        await work.promise;
        await this.mailer.send('receipt');
      }
    }
    annotate(Orders, 'place', Async('other'));
    const context = await load(
      `<task:executor id="pool"/><task:executor id="other"/><task:annotation-driven executor="pool"/>
      <bean id="mailer" class="Mailer" destroy-method="close"/><bean id="orders" class="Orders" p:mailer-ref="mailer"/>`,
      { classes: { Mailer, Orders } },
    );
    context.getBean('orders').place();
    await Promise.all([context.close(), tick().then(work.open)]);
    expect(log).to.deep.equal(['start receipt', 'end receipt', 'closed']);
  });

  it("is waited for by close() on a parent's executor, and so is the handler of its failure", async () => {
    class Slow {
      async handleUncaughtException({ message }) {
        await tick();
        log.push(message);
      }
    }
    const context = await load(
      '<task:annotation-driven/><bean id="asyncExceptionHandler" class="Slow"/><bean id="mailer" class="Mailer" destroy-method="close"/>',
      { classes: { Mailer, Slow }, parent: await load('<task:executor id="taskExecutor"/>') },
    );
    const work = gate();
    context.getBean('mailer').send('a', work.promise);
    await Promise.all([context.close(), tick().then(() => work.fail(new Error('no route')))]);
    expect(log).to.deep.equal(['start a', 'no route', 'closed']);
  });

  for (const attribute of ['executor', 'exception-handler', 'scheduler']) {
    it(`refuses a bean of another kind as the ${attribute}`, async () => {
      const body = `<task:annotation-driven ${attribute}="other"/><bean class="Mailer"/>\n<bean id="other" class="Holder"/>`;
      expect(await problemsOf(load(body, { classes: { Mailer } }))).to.deep.equal(['wrong-type@3']);
    });
  }

  it("runs outside of the caller's context, and on a class covers only the async methods", async () => {
    const storage = new AsyncLocalStorage();
    class Reports {
      async build() {
        return await storage.getStore();
      }
      title() {
        return storage.getStore();
      }
    }
    const reports = (await loadContext(annotate(Reports, EnableAsync, Async))).getBean(Reports);
    const [built, title] = storage.run('request', () => [reports.build(), reports.title()]);
    expect([await built, title]).to.deep.equal([undefined, 'request']);
  });

  it('runs outside of the context in which its code was first loaded', async () => {
    const at = applicationWith({
      'beans.xml': beans('<task:executor id="pool"/>'),
      'main.js': `import { AsyncLocalStorage } from 'node:async_hooks';
        import { loadContext } from 'beanwire';
        const storage = new AsyncLocalStorage();
        const context = await storage.run('request', () => loadContext('beans.xml'));
        console.log(await context.getBean('pool').submit(() => storage.getStore()));`,
    });
    expect(await outputOf(node(['main.js'], { cwd: at() }))).to.equal('undefined\n');
  });

  it('keeps a listener from holding up the publisher, and logs its failure where there is no handler', async () => {
    const work = gate();
    class Receipts {
      async hear() {
        await work.promise;
      }
    }
    annotate(annotate(Receipts, EnableAsync), 'hear', EventListener(Date), Async);
    const logger = recorder();
    const context = await loadContext(Receipts, { logger });
    await context.publishEvent(new Date());
    work.fail(new Error('no paper'));
    await context.close();
    await tick();
    expect(logger.warnings.join()).to.match(/^The @Async method hear\(\) of 'receipts' failed: Error: no paper/);
  });

  it('refuses an executor that does not exist, or makes no sense', async () => {
    class Lost {
      async run() {}
    }
    annotate(annotate(Lost, EnableAsync), 'run', Async('nowhere'));
    expect(await problemsOf(loadContext(Lost))).to.match(/^no-such-bean@\d+$/);
    expect(await problemsOf(loadWith('pool-size="5-2"'))).to.deep.equal(['bad-value@2']);
  });
});
