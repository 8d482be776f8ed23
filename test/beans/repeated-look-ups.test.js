import { BeanDefinitionBuilder, Inject, Scope } from 'beanwire';
import { expect } from 'chai';
import { component, consumer, start } from '../support/components.js';
import { bean, contextWith, Holder, load, refusalOf, tick } from '../support/fixtures.js';

/** The first look-up goes through the pipeline, and the later ones take what shortcut there is. */
function thrice(context, what) {
  return [1, 2, 3].map(() => context.getBean(what));
}

class Part {
  size = 0;
  #owner;
  constructor(name, count = 1, ...rest) {
    Object.assign(this, { name, count, rest });
  }
  setOwner(owner) {
    this.#owner = owner;
  }
  get owner() {
    return this.#owner;
  }
}

describe('a look-up that is repeated', () => {
  it('builds each tree of prototypes anew, as the first', async () => {
    const context = await load(
      `<bean id="shared" class="Holder"/>
      <bean id="leaf" class="Holder" scope="prototype"/>
      <bean id="part" class="Part" scope="prototype" p:size="12" p:owner-ref="shared">
        <constructor-arg value="007"/><constructor-arg value="3"/>
        <constructor-arg ref="leaf"/><constructor-arg><bean class="Holder"/></constructor-arg>
        <constructor-arg><value type="java.util.Date">2026-01-02T00:00:00Z</value></constructor-arg>
      </bean>`,
      { classes: { Part } },
    );
    const [first, second, third] = thrice(context, 'part');
    expect(third).to.deep.equal(first).and.include({ name: '007', count: 3, size: 12 });
    expect(third.owner).to.equal(context.getBean('shared'));
    expect(new Set([first, second, third].flatMap((part) => [part, ...part.rest])).size).to.equal(12);
  });

  it('injects decorated fields, by class too', async () => {
    const Leaf = component('Leaf', Scope('prototype'));
    const Root = consumer({ leaf: Inject(Leaf) }, component('Root', Scope('prototype')));
    const roots = thrice(await start([Root, Leaf]), Root);
    expect(new Set(roots.map(({ leaf }) => leaf)).size).to.equal(3);
    expect(roots[2].leaf).to.be.instanceOf(Leaf);
  });

  it('runs callbacks each time', async () => {
    class Named {
      setBeanName(name) {
        this.name = name;
      }
    }
    const context = await contextWith({
      named: bean(Named).setScope('prototype'),
      part: bean(Part).setScope('prototype').addConstructorArgReference('named'),
    }).refresh();
    expect(thrice(context, 'part').map((part) => part.name.name)).to.deep.equal(['named', 'named', 'named']);
  });

  it('explains a failure as the first look-up would', async () => {
    let calls = 0;
    class Fickle {
      constructor() {
        if (++calls % 4 === 1) throw new Error('not now');
      }
    }
    const context = await contextWith({
      fickle: bean(Fickle).setScope('prototype'),
      part: bean(Part).setScope('prototype').addConstructorArgReference('fickle'),
    }).refresh();
    const first = await refusalOf(() => context.getBean('part'));
    thrice(context, 'part');
    expect((await refusalOf(() => context.getBean('part'))).message)
      .to.equal(first.message)
      .and.include('not now');
  });

  it('meets a post-processor that was added since', async () => {
    const context = await contextWith({ part: bean(Part).setScope('prototype') }).refresh();
    thrice(context, 'part');
    context.addBeanPostProcessor({ postProcessAfterInitialization: (part) => ({ wrapped: part }) });
    for (const result of thrice(context, 'part')) expect(result.wrapped).to.be.instanceOf(Part);
  });

  it('gets the singleton that has replaced the one it had', async () => {
    const context = await contextWith({
      owner: Holder,
      part: bean(Part).setScope('prototype').addConstructorArgReference('owner'),
    }).refresh();
    thrice(context, 'part');
    context.registerBeanDefinition('owner', BeanDefinitionBuilder.genericBeanDefinition(Map).getBeanDefinition());
    for (const part of thrice(context, 'part')) expect(part.name).to.be.instanceOf(Map);
  });

  it('sees a second bean of a class once a lazy factory has made it', async () => {
    const context = await contextWith({ part: Part, late: bean(() => new Part()).setLazyInit(true) }).refresh();
    expect(new Set(thrice(context, Part)).size).to.equal(1);
    context.getBean('late');
    expect((await refusalOf(() => context.getBean(Part))).problems[0].code).to.equal('ambiguous-bean');
  });

  it('asks the scope each time, and still refuses a bean that has to wait', async () => {
    const held = new Map();
    const unit = { get: (name, create) => held.get(name) ?? held.set(name, create()).get(name) };
    let isSlow = false;
    class Session {
      afterPropertiesSet() {
        return isSlow ? tick() : undefined;
      }
    }
    const context = await contextWith({ session: bean(Session).setScope('unit') }, { scopes: { unit } }).refresh();
    const [first, ...again] = thrice(context, 'session');
    expect(again).to.have.members([first, first]);
    held.clear();
    isSlow = true;
    expect((await refusalOf(() => context.getBean('session'))).problems[0].code).to.equal('async-bean');
    const next = await context.getBeanAsync('session');
    expect(context.getBean('session')).to.equal(next).and.not.equal(first);
  });

  it('builds a scoped bean anew once its scope is empty, with the scoped bean that it needs and its destroy callback', async () => {
    const [held, destroyers] = [new Map(), []];
    const unit = {
      get: (name, create) => held.get(name) ?? held.set(name, create()).get(name),
      registerDestructionCallback: (name) => destroyers.push(name),
    };
    const definitions = {
      plain: bean(Holder).setScope('unit'),
      outer: bean(Holder).setScope('unit').addConstructorArgReference('plain'),
      each: bean(Holder).setScope('prototype').addConstructorArgReference('plain'),
      closing: bean(Map).setScope('unit').setDestroyMethodName('clear'),
    };
    const context = await contextWith(definitions, { scopes: { unit } }).refresh();
    const rounds = [1, 2, 3].map(() => {
      held.clear();
      const [plain, outer, each] = Object.keys(definitions).map((name) => context.getBean(name));
      expect([outer.value === plain, each.value === plain]).to.deep.equal([true, true]);
      return plain;
    });
    expect([new Set(rounds).size, destroyers.length]).to.deep.equal([3, 3]);
  });

  it('is refused once the context is closed', async () => {
    const context = await contextWith({ holder: Holder, part: bean(Part).setScope('prototype') }).refresh();
    const keys = ['holder', Holder, 'part', Part];
    for (const what of keys) thrice(context, what);
    await context.close();
    for (const what of keys)
      expect((await refusalOf(() => context.getBean(what))).problems[0].code).to.equal('wrong-state');
  });
});
