import { expect } from 'chai';
import { bean, contextWith, gate, Holder, probeWriting, refusalOf, tick } from '../support/fixtures.js';

const parallel = (definitions, options) => contextWith(definitions, { parallelInit: true, ...options });

/** Beans that log their steps, and whose init method waits until the test opens the gate of that label. */
function gatedBeans() {
  const log = [];
  const gates = {};
  class Gated extends probeWriting(log) {
    async gatedInit() {
      await gates[this.label].promise;
      this.init();
    }
  }
  const gated = (label) => {
    gates[label] = gate();
    return bean(Gated).addConstructorArgValue(label).setInitMethodName('gatedInit').setDestroyMethodName('close');
  };
  /** What has happened since the last look. */
  const news = () => tick().then(() => log.splice(0));
  return { gated, gates, news };
}

describe('a parallel start', () => {
  for (const [parallelInit, expected] of [
    [true, 100],
    [false, 1],
  ]) {
    it(`has ${expected} of 100 independent beans in flight at once, with parallelInit ${parallelInit}`, async () => {
      const { gated, gates, news } = gatedBeans();
      const labels = Array.from({ length: 100 }, (_, index) => `b${index}`);
      const definitions = Object.fromEntries(labels.map((label) => [label, gated(label)]));
      const starting = contextWith(definitions, { parallelInit }).refresh();
      expect(await news()).to.deep.equal(labels.slice(0, expected).map((label) => `new ${label}`));
      for (const label of labels) gates[label].open();
      expect((await starting).isActive()).to.equal(true);
    });
  }

  it('builds each bean as soon as its own dependencies and depends-on are ready, and no sooner', async () => {
    const { gated, gates, news } = gatedBeans();
    const starting = parallel({
      orders: gated('orders').addConstructorArgReference('db'),
      report: gated('report').addDependsOn('schema'),
      db: gated('db'),
      schema: gated('schema'),
    }).refresh();
    expect(await news()).to.deep.equal(['new db', 'new schema']);
    gates.schema.open();
    gates.report.open();
    expect(await news()).to.deep.equal(['init schema', 'new report', 'init report']);
    gates.orders.open();
    gates.db.open();
    await starting;
    expect(await news()).to.deep.equal(['init db', 'new orders', 'init orders']);
  });

  it('finishes a ring of beans that are all begun at once', async () => {
    const names = ['a', 'b', 'c'];
    const next = (index) => names[(index + 1) % names.length];
    const make = () => tick().then(() => new Holder());
    const ring = names.map((name, index) => [name, bean(make).addPropertyReference('value', next(index))]);
    const context = await parallel(Object.fromEntries(ring)).refresh();
    for (const [index, name] of names.entries()) {
      expect(context.getBean(name).value).to.equal(context.getBean(next(index)));
    }
  });

  it('finishes a cycle that leads through a scoped bean', async () => {
    const held = new Map();
    const job = { get: (name, create) => (held.has(name) ? held : held.set(name, create())).get(name) };
    const context = parallel(
      {
        a: bean(Object).addPropertyReference('slow', 'slow').addPropertyReference('b', 'b'),
        b: bean(Holder).addDependsOn('scoped'),
        scoped: bean(Holder).setScope('job').addPropertyReference('value', 'a'),
        slow: () => tick().then(() => 'ready'),
      },
      { scopes: { job } },
    );
    void context.refresh();
    await tick().then(tick);
    expect(context.isActive()).to.equal(true);
    expect(context.getBean('scoped').value).to.equal(context.getBean('a'));
  });

  it('enters a cycle with a constructor in it where a start in order would', async () => {
    const context = await parallel({
      first: bean(Holder).addDependsOn('slow').addConstructorArgReference('bySetter'),
      byConstructor: bean(Holder).addConstructorArgReference('bySetter'),
      bySetter: bean(Holder).addPropertyReference('value', 'byConstructor'),
      slow: () => tick().then(() => 'ready'),
    }).refresh();
    expect(context.getBean('bySetter').value.value).to.equal(context.getBean('bySetter'));
  });

  it('keeps a cycle from a bean outside of it until all of it is finished', async () => {
    const { gated, gates, news } = gatedBeans();
    const starting = parallel({
      a: gated('a').addConstructorArgReference('slow').addPropertyReference('peer', 'b'),
      outsider: gated('outsider').addConstructorArgReference('b'),
      b: gated('b').addConstructorArgReference('a'),
      slow: () => tick().then(() => 'ready'),
    }).refresh();
    gates.b.open();
    gates.outsider.open();
    await tick();
    expect(await news()).to.deep.equal(['new a', 'new b', 'init b']);
    gates.a.open();
    await starting;
    expect(await news()).to.deep.equal(['init a', 'new outsider', 'init outsider']);
  });

  it('waits for the beans in flight when one fails, destroys them, and begins no more', async () => {
    const { gated, gates, news } = gatedBeans();
    const failure = new Error('refused');
    const starting = parallel({
      done: gated('done'),
      broken: gated('broken'),
      slow: gated('slow').addDependsOn('done'),
      later: gated('later').addConstructorArgReference('slow'),
    }).refresh();
    const refused = refusalOf(starting);
    gates.done.open();
    expect(await news()).to.deep.equal(['new done', 'new broken', 'init done', 'new slow']);
    gates.broken.fail(failure);
    expect(await Promise.race([refused, news()])).to.deep.equal([]);
    gates.slow.open();
    expect((await refused).cause).to.equal(failure);
    expect(await news()).to.deep.equal(['init slow', 'close slow', 'close done']);
  });

  it('does not build a bean that has failed again for another that needs it', async () => {
    const log = [];
    const starting = parallel({
      broken: bean(probeWriting(log)).addConstructorArgValue('broken').addDependsOn('slow').setInitMethodName('fail'),
      user: bean(Holder).addConstructorArgReference('broken'),
      slow: () => tick().then(() => 'ready'),
    }).refresh();
    expect((await refusalOf(starting)).cause.message).to.equal('broken is broken');
    expect(log).to.deep.equal(['new broken']);
  });
});
