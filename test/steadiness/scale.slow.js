import { annotate, Component, Inject, loadContext } from 'beanwire';
import { expect } from 'chai';
import { bean, contextWith, Holder, load, refusalOf, tick } from '../support/fixtures.js';

const times = (length, make) => Array.from({ length }, (_, index) => make(index));

/** A base class that counts the instances which are open. */
function counting() {
  return class Counted extends Holder {
    static open = 0;
    afterPropertiesSet() {
      Counted.open++;
    }
    destroy() {
      Counted.open--;
    }
  };
}

function lengthOfChain(first) {
  let length = 0;
  for (let link = first; link; link = link.value) length++;
  return length;
}

describe('50,000 beans', () => {
  const COUNT = 50_000;
  const parentOf = (index) => (index - 1) >> 1;

  it('start and close from a bean file', async () => {
    const Counted = counting();
    const reference = (index) => (index > 0 ? `p:value-ref="b${parentOf(index)}"` : '');
    const body = times(COUNT, (index) => `<bean id="b${index}" class="Counted" ${reference(index)}/>`).join('\n');
    const context = await load(body, { classes: { Counted } });
    expect(Counted.open).to.equal(COUNT);
    expect(context.getBean('b49999').value).to.equal(context.getBean('b24999'));
    await context.close();
    expect(Counted.open).to.equal(0);
  });

  it('start and close when each has a class of its own and is wired by type', async () => {
    const Counted = counting();
    const classes = times(COUNT, () => class extends Counted {});
    for (const [index, type] of classes.entries()) {
      annotate(type, Component(`b${index}`), ...(index > 0 ? [Inject(classes[parentOf(index)])] : []));
    }
    const context = await loadContext(classes);
    expect(Counted.open).to.equal(COUNT);
    expect(context.getBean(classes[49_999]).value).to.equal(context.getBean('b24999'));
    await context.close();
    expect(Counted.open).to.equal(0);
  });
});

describe('a chain of 10,000 beans, each defined before the one that it needs,', () => {
  const LENGTH = 10_000;
  const links = {
    constructors: (builder, next) => builder.addConstructorArgReference(next),
    properties: (builder, next) => builder.addPropertyReference('value', next),
  };
  const chainOf = (define, connect, last = define()) =>
    Object.fromEntries(
      times(LENGTH, (index) => [`b${index}`, index < LENGTH - 1 ? connect(define(), `b${index + 1}`) : last]),
    );

  for (const [kind, connect] of Object.entries(links)) {
    it(`is built from prototypes, by ${kind}`, async () => {
      const context = await contextWith(chainOf(() => bean(Holder).setScope('prototype'), connect)).refresh();
      expect(lengthOfChain(context.getBean('b0'))).to.equal(LENGTH);
      await context.close();
    });

    it(`starts in parallel and closes, by ${kind}, when its last bean has to wait`, async () => {
      const Counted = counting();
      const slow = bean(() => tick().then(() => new Counted()));
      const chain = chainOf(() => bean(Counted), connect, slow);
      const context = await contextWith(chain, { parallelInit: true }).refresh();
      expect([lengthOfChain(context.getBean('b0')), Counted.open]).to.deep.equal([LENGTH, LENGTH]);
      await context.close();
      expect(Counted.open).to.equal(0);
    });

    it(`starts and closes, by ${kind}, when each bean refers back to its top`, async () => {
      const Counted = counting();
      class Link extends Counted {
        top = null;
      }
      const chain = chainOf(() => bean(Link).addPropertyReference('top', 'top'), connect);
      const context = await contextWith({ top: links.properties(bean(Counted), 'b0'), ...chain }).refresh();
      const tops = new Set(times(LENGTH, (index) => context.getBean(`b${index}`).top));
      expect([...tops]).to.have.ordered.members([context.getBean('top')]);
      expect([lengthOfChain(context.getBean('top')), Counted.open]).to.deep.equal([LENGTH + 1, LENGTH + 1]);
      await context.close();
      expect(Counted.open).to.equal(0);
    });
  }

  it('starts in parallel by depends-on', async () => {
    const Counted = counting();
    const slow = bean(() => tick().then(() => new Counted()));
    const chain = chainOf(
      () => bean(Counted),
      (builder, next) => builder.addDependsOn(next),
      slow,
    );
    await contextWith(chain, { parallelInit: true }).refresh();
    expect(Counted.open).to.equal(LENGTH);
  });

  it('reports the failure of its last bean in a short message', async () => {
    const failure = new Error('refused');
    const broken = bean(() => Promise.reject(failure));
    const error = await refusalOf(contextWith(chainOf(() => bean(Holder), links.constructors, broken)).refresh());
    expect(error.cause).to.equal(failure);
    expect(error.message).to.include("'b9999'").and.have.length.below(2_000);
  });
});

describe('5,000 misspelt references', () => {
  it('are all in error.problems, while the message prints the first 50', async () => {
    const body = times(5_000, (index) => `<bean id="service${index}" class="Holder" p:value-ref="servce${index}"/>`);
    const { problems, message } = await refusalOf(load(body.join('\n')));
    expect(problems.map(({ code, line }) => `${code}@${line}`)).to.deep.equal(
      times(5_000, (index) => `no-such-bean@${index + 2}`),
    );
    expect(message.match(/\[no-such-bean]/g)).to.have.length(50);
    expect(message).to.include("Did you mean 'service0'").and.include('4,950 more problems');
  });
});
