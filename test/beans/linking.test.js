import { Autowired } from 'beanwire';
import { expect } from 'chai';
import { bean, contextWith, folderWith, Holder, JobScope, load, problemsOf, refusalOf } from '../support/fixtures.js';
import { consumer, start } from '../support/components.js';

describe("a reference to a parent's bean", () => {
  const cases = {
    'scope-mismatch': ['<ref bean="step"/>', '<ref parent="step"/>', '<ref bean="stage"/>'],
    'abstract-bean': ['<ref bean="template"/>', '<ref parent="template"/>'],
    'wrong-type': ['<ref bean="&amp;plain"/>'],
  };
  for (const [code, references] of Object.entries(cases)) {
    it(`is checked for ${code}, also in a lazy bean`, async () => {
      const root = await load(
        `<bean id="step" name="stage" class="Holder" scope="job"/><bean id="template" abstract="true"/><bean id="plain" class="Holder"/>`,
        { scopes: { job: new JobScope() } },
      );
      const parent = await load('', { parent: root });
      for (const reference of references) {
        const body = `<bean class="Holder" lazy-init="true"><property name="value">${reference}</property></bean>`;
        expect(await problemsOf(load(body, { parent })), reference).to.deep.equal([`${code}@2`]);
      }
    });
  }
});

describe('a util: definition', () => {
  const files = {
    'limits.mjs': 'export class Limits { static MAX = 4; static State = { OPEN: 1 }; }',
    'a.properties': 'key=text',
  };
  const values = {
    '<util:constant static-field="./limits.mjs#Limits.\n MAX"/>': 4,
    '<util:list list-class="java.util.LinkedList"><value>a</value></util:list>': ['a'],
    '<util:set set-class="java.util.TreeSet"><value>a</value></util:set>': new Set(['a']),
    '<util:map map-class="java.util.TreeMap"><entry key="a" value="b"/></util:map>': new Map([['a', 'b']]),
    '<util:properties location="a.properties"/>': { key: 'text' },
    '<util:property-path path="other.value"/>': 'text',
  };
  for (const [element, expected] of Object.entries(values)) {
    it(`${/util:[\w-]+/.exec(element)[0]} needs no await in a prototype`, async () => {
      const context = await load(
        `<bean id="other" class="Holder" p:value="text"/>
         <bean id="it" class="Holder" scope="prototype"><property name="value">${element}</property></bean>`,
        { files },
      );
      expect(context.getBean('it').value).to.deep.equal(expected);
    });
  }

  it('has its classes checked in a lazy bean', async () => {
    const lazily = (element) =>
      load(`<bean class="Holder" lazy-init="true"><property name="value">${element}</property></bean>`, { files });
    expect(await problemsOf(lazily('<util:constant static-field="./none.mjs#A.B"/>'))).to.deep.equal([
      'no-such-class@2',
    ]);
    expect(await problemsOf(lazily('<util:constant static-field="./limits.mjs#Limits.MIN"/>'))).to.deep.equal([
      'no-such-property@2',
    ]);
    expect(await problemsOf(lazily('<util:list list-class="./none.mjs#A"/>'))).to.deep.equal(['no-such-class@2']);
  });

  class Station {
    list = [];
    set = new Set();
    map = new Map();
  }
  const collections = {
    list: '<util:list id="all"><ref bean="depot"/></util:list>',
    set: '<util:set id="all" set-class="java.util.LinkedHashSet"><ref bean="depot"/></util:set>',
    map: '<util:map id="all"><entry key="a" value-ref="depot"/></util:map>',
  };
  for (const [kind, element] of Object.entries(collections)) {
    it(`a ${kind} may be in a cycle, whichever bean comes first`, async () => {
      const depot = `<bean id="depot" class="Station" p:${kind}-ref="all"/>`;
      for (const body of [element + depot, depot + element]) {
        const context = await load(body, { classes: { Station } });
        expect([...context.getBean('depot')[kind].values()]).to.have.ordered.members([context.getBean('depot')]);
        expect([...context.getBean('all').values()]).to.have.ordered.members([context.getBean('depot')]);
      }
    });
  }

  it('is refused in a cycle where it would have to be converted while it is still empty', async () => {
    const body = `${collections.list}<bean id="depot" class="Station" p:set-ref="all"/>`;
    expect(await problemsOf(load(body, { classes: { Station } }))).to.deep.equal(['dependency-cycle@2']);
  });
});

describe('a FactoryBean whose type depends on its arguments', () => {
  class Plain {}
  class Secure {}
  class Factory {
    constructor(secure = false) {
      this.secure = secure;
    }
    getObjectType() {
      return this.secure ? Secure : Plain;
    }
    getObject() {
      return new (this.getObjectType())();
    }
  }

  it('is found from a child context', async () => {
    const parent = await load('<bean class="Factory" c:secure="true" lazy-init="true"/>', { classes: { Factory } });
    const context = await start(consumer({ secure: Autowired(Secure) }), { parent });
    expect(context.getBean('consumer').secure).to.be.instanceOf(Secure);
  });

  it('is found by what it really makes, and by nothing else', async () => {
    const Shop = consumer({ secure: Autowired(Secure), plain: Autowired(Plain) });
    const context = await load(
      '<context:annotation-config/><bean id="shop" class="Shop"/><bean class="Plain"/><bean class="Factory" c:secure="true" lazy-init="true"/>',
      { classes: { Shop, Plain, Factory } },
    );
    expect(Object.values(context.getBean('shop')).map(({ constructor }) => constructor)).to.deep.equal([Secure, Plain]);
  });
});

describe('a post-processor that replaces a bean of a cycle', () => {
  it('is refused with the names of those that have the original', async () => {
    const context = contextWith({
      hub: bean(Object).addPropertyReference('a', 'left').addPropertyReference('b', 'right'),
      left: bean(Holder).addPropertyReference('value', 'hub'),
      right: bean(Holder).addPropertyReference('value', 'hub'),
    });
    context.addBeanPostProcessor({
      postProcessAfterInitialization: (made, name) => (name === 'hub' ? { made } : made),
    });
    expect((await refusalOf(context.refresh())).message).to.include(
      "after 'left' and 'right' had been given the original",
    );
  });
});

describe('a nested class', () => {
  it('may be named with a dot, on the classpath and in the classes option', async () => {
    const body = '<bean id="it" class="Holder" p:value="#{T(shop.Order.State).OPEN}"/>';
    class Order {
      static State = { OPEN: 1 };
    }
    expect((await load(body, { classes: { 'shop.Order': Order } })).getBean('it').value).to.equal(1);
    const classpath = folderWith({ 'shop/order.mjs': `export ${Order}` })();
    expect((await load(body, { classpath })).getBean('it').value).to.equal(1);
  });
});
