import { annotate, BeansError, Order, SimpleApplicationEventMulticaster } from 'beanwire';
import { TaskExecutor } from 'beanwire/task';
import { TransactionalEventListener } from 'beanwire/tx';
import { expect } from 'chai';
import { gate, load, problemsOf, recorder, tick } from '../support/fixtures.js';
import { failureOf, transactional } from './bank.js';
import { useRecording } from './recording.js';

class Placed {
  constructor(id) {
    this.id = id;
  }
}

describe('@TransactionalEventListener', () => {
  const recording = useRecording();
  const { log, within, use, fail } = recording;
  const ALL_PHASES = {
    before: { phase: 'BEFORE_COMMIT' },
    committed: {},
    undone: { phase: 'AFTER_ROLLBACK' },
    completed: { phase: 'AFTER_COMPLETION' },
  };
  let context, logger;

  /** Has a listener for each entry, which logs its name and then does its `work`. Gives a function that publishes. */
  async function listening(methods, more = '', others = {}) {
    class Listener {}
    for (const [name, { work, order, ...attributes }] of Object.entries(methods)) {
      Listener.prototype[name] = async (event) => {
        await tick();
        log.push(`${name} ${event.id}`);
        await work?.(event);
      };
      annotate(
        Listener,
        name,
        TransactionalEventListener({ classes: Placed, ...attributes }),
        ...(order ? [Order(order)] : []),
      );
    }
    const classes = { Listener, TaskExecutor, Multicaster: SimpleApplicationEventMulticaster, ...others };
    context = await load(`<context:annotation-config/><bean class="Listener"/>${more}`, {
      classes,
      logger: (logger = recorder()),
    });
    return (id = 1) => context.publishEvent(new Placed(id));
  }

  it('is called in its phase, before the method returns', async () => {
    const publish = await listening(ALL_PHASES);
    await within('REQUIRED', () => publish(1).then(use));
    await failureOf(within('REQUIRED', () => publish(2).then(fail)));
    expect(log.join()).to.equal(
      'begin t1,use t1,before 1,commit t1,committed 1,completed 1,begin t2,rollback t2,undone 2,completed 2',
    );
  });

  it('hears of a rollback where the commit fails, and of neither where its outcome is unknown', async () => {
    const publish = await listening(ALL_PHASES);
    for (const [id, error] of [
      new Error('refused'),
      BeansError.of({ code: 'commit-unknown', message: 'lost' }),
    ].entries()) {
      recording.manager.atCommit = () => Promise.reject(error);
      await failureOf(within('REQUIRED', () => publish(id)));
    }
    expect(log.join()).to.equal('begin t1,before 0,undone 0,completed 0,begin t2,before 1,completed 1');
  });

  it('goes by the nested part, and by the new transaction, in which the event was published', async () => {
    const publish = await listening({ before: ALL_PHASES.before, committed: { work: use }, undone: ALL_PHASES.undone });
    await within('REQUIRED', async () => {
      await failureOf(within('NESTED', () => within('NESTED', () => publish(1)).then(fail)));
      await within('NESTED', () => publish(2));
      await within('REQUIRES_NEW', () => publish(3));
    });
    expect(log.slice(7).join()).to.equal(
      'begin t2,before 3,commit t2,committed 3,use none,before 2,commit t1,undone 1,committed 2,use none',
    );
  });

  it('works inside the transaction before the commit, and rolls it back if it fails', async () => {
    const work = ({ id }) => (id === 1 ? use().then(() => publish(2)) : fail());
    const publish = await listening({ before: { phase: 'BEFORE_COMMIT', work }, undone: ALL_PHASES.undone });
    expect(await failureOf(within('REQUIRED', () => publish(1)))).to.equal('failed');
    expect(log.join()).to.equal('begin t1,before 1,use t1,before 2,rollback t1,undone 1,undone 2');
  });

  it('has its failure after the commit logged, since the result stands', async () => {
    const publish = await listening({ first: { work: fail }, second: { work: () => within('REQUIRED', use) } });
    expect(await within('REQUIRED', () => publish().then(() => 'result'))).to.equal('result');
    expect(log.join()).to.equal('begin t1,commit t1,first 1,second 1,begin t2,use t2,commit t2');
    expect(logger.warnings.join()).to.match(/\(first\) failed in the phase AFTER_COMMIT: Error: failed/);
  });

  it('goes by its order across events, and by its condition', async () => {
    const publish = await listening({ last: { order: 2, condition: '#event.id > 1' }, first: { order: 1 } });
    await within('REQUIRED', () => Promise.all([2, 1, 3].map(publish)));
    expect(log.slice(2).join()).to.equal('first 2,first 1,first 3,last 2,last 3');
  });

  it('is called outside of a transaction only with fallbackExecution, and else warns once', async () => {
    const publish = await listening({ strict: {}, lenient: { fallbackExecution: true } });
    await publish(1);
    await within('REQUIRED', () => within('NOT_SUPPORTED', () => publish(2)));
    expect(log.join()).to.equal('lenient 1,begin t1,lenient 2,commit t1');
    expect(logger.warnings).to.have.length(1);
    expect(logger.warnings[0]).to.include('(strict) is not called');
  });

  it('does not fall back for work that a rollback has left behind', async () => {
    const publish = await listening({ committed: { fallbackExecution: true }, undone: ALL_PHASES.undone });
    const later = gate();
    const straggler = {};
    await failureOf(within('REQUIRED', () => fail((straggler.done = later.promise.then(publish)))));
    later.open(1);
    await straggler.done;
    expect(log.join()).to.equal('begin t1,rollback t1,undone 1');
  });

  it('knows its transaction although the multicaster has an executor', async () => {
    const publish = await listening(
      { committed: { fallbackExecution: true }, undone: ALL_PHASES.undone },
      '<bean id="applicationEventMulticaster" class="Multicaster"><property name="taskExecutor"><bean class="TaskExecutor"/></property></bean>',
    );
    await failureOf(within('REQUIRED', () => publish().then(tick).then(tick).then(fail)));
    expect(log.join()).to.equal('begin t1,rollback t1,undone 1');
  });

  it('knows its transaction although the publisher does not wait for a slow listener before it', async () => {
    class Slow {
      onApplicationEvent(event) {
        return event instanceof Placed ? gate().promise : undefined;
      }
    }
    const publish = await listening({ before: ALL_PHASES.before, committed: { order: 1 } }, '<bean class="Slow"/>', {
      Slow,
    });
    await within('REQUIRED', () => void publish());
    expect(log.join()).to.equal('begin t1,before 1,commit t1,committed 1');
  });

  it('is waited for, with its transaction, by a context that closes', async () => {
    const Service = transactional({});
    const more =
      '<tx:annotation-driven/><bean id="transactionManager" class="manager"/><bean id="service" class="Service"/>';
    const publish = await listening({ committed: {} }, more, { Service, manager: () => recording.manager });
    const placed = context.getBean('service').run(() => tick().then(tick).then(publish));
    await context.close();
    expect(log.join()).to.equal('begin t1,commit t1,committed 1');
    await placed;
  });

  it('is refused at the start for a misspelt phase', async () => {
    expect(await problemsOf(listening({ late: { phase: 'AFTER_COMIT' } }))).to.match(/^bad-annotation@\d+$/);
  });
});
