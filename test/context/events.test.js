import { ApplicationEvent, ContextRefreshedEvent } from 'beanwire';
import { expect } from 'chai';
import { bean, contextWith, refusalOf, tick } from '../support/fixtures.js';

class OrderPlaced extends ApplicationEvent {}

describe('events', () => {
  let log;
  beforeEach(() => (log = []));

  function listener(label, order, wait) {
    return class {
      getOrder() {
        return order;
      }
      supportsEventType(type) {
        return type === OrderPlaced;
      }
      onApplicationEvent() {
        return wait ? wait().then(() => log.push(label)) : log.push(label);
      }
    };
  }

  it('reach the listeners in order, each awaited, lazy ones too', async () => {
    const context = await contextWith({
      last: bean(listener('last', 2)).setLazyInit(true),
      slow: listener('slow', 1, tick),
      first: listener('first', 0),
    }).refresh();
    const published = context.publishEvent(new OrderPlaced(context));
    expect(log).to.deep.equal(['first']);
    await published;
    expect(log).to.deep.equal(['first', 'slow', 'last']);
  });

  it('wait for a listener that is still being built', async () => {
    class Slow extends listener('heard') {
      afterPropertiesSet() {
        return tick();
      }
    }
    class Publisher {
      setApplicationEventPublisher(publisher) {
        return publisher.publishEvent(new OrderPlaced(this));
      }
    }
    await contextWith({ slow: Slow, publisher: Publisher }, { parallelInit: true }).refresh();
    expect(log).to.deep.equal(['heard']);
  });

  it('may be any value, which arrives as it is', async () => {
    const context = await contextWith({}).refresh();
    context.addApplicationListener({ onApplicationEvent: (event) => log.push(event) });
    await context.publishEvent('text');
    expect(log).to.deep.equal(['text']);
  });

  it('go from a child to its parent, and not the other way', async () => {
    const parent = await contextWith({ it: listener('parent') }).refresh();
    const child = await contextWith({ it: listener('child') }, { parent }).refresh();
    await child.publishEvent(new OrderPlaced(child));
    await parent.publishEvent(new OrderPlaced(parent));
    expect(log).to.deep.equal(['child', 'parent', 'parent']);
  });

  it("give the publisher a listener's own error", async () => {
    const failure = new Error('out of stock');
    const context = await contextWith({
      a: listener('a', 0, () => Promise.reject(failure)),
      b: listener('b', 1),
    }).refresh();
    expect(await context.publishEvent(new OrderPlaced(context)).catch((error) => error)).to.equal(failure);
    expect(log).to.deep.equal([]);
  });

  it('from a post-processor wait until there are listeners', async () => {
    class Early {
      postProcessBeanFactory(context) {
        return context.publishEvent(new OrderPlaced(context));
      }
    }
    await contextWith({ early: Early, it: listener('heard') }).refresh();
    expect(log).to.deep.equal(['heard']);
  });

  it('fail the start where a listener fails on the refresh', async () => {
    const context = contextWith({
      it: () => ({
        onApplicationEvent: (event) =>
          event instanceof ContextRefreshedEvent ? Promise.reject(new Error('no')) : undefined,
      }),
    });
    expect((await refusalOf(context.refresh())).message).to.include(
      "'it' failed in hearing the ContextRefreshedEvent: no",
    );
    expect(context.isActive()).to.equal(false);
  });

  it('let a listener close the context once it is refreshed', async () => {
    const context = contextWith({
      job: () => ({
        onApplicationEvent: (event) =>
          event instanceof ContextRefreshedEvent ? event.source.close() : log.push('closed'),
      }),
    });
    await context.refresh();
    expect([log, context.isActive()]).to.deep.equal([['closed'], false]);
  });
});
