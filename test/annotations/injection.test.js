import * as beanwire from 'beanwire';
import { expect } from 'chai';
import { component, configuration, consumer, start } from '../support/components.js';
import { load, problemsOf, recorder, refusalOf } from '../support/fixtures.js';

const {
  all,
  annotate,
  Autowired,
  Component,
  defineAnnotation,
  Implements,
  Inject,
  lazy,
  Lazy,
  mapOf,
  Named,
  optional,
  Order,
} = beanwire;
const { Primary, Priority, provider, qualified, Qualifier, Required, Resource, Scope, setOf, token, Value, value } =
  beanwire;

const Store = token('Store');
const store = (name, ...annotations) => component(name, Implements(Store), ...annotations);
const nameOf = (bean) => bean?.constructor.name;
const codesOf = async (attempt) => (await refusalOf(attempt)).problems.map(({ code }) => code);

async function chosen(classes, annotations = Autowired(Store), field = 'it') {
  return nameOf((await start([...classes, consumer({ [field]: annotations })])).getBean('consumer')[field]);
}

describe('of several beans of a type', () => {
  it('a qualifier comes first, then primary, then priority, then the name', async () => {
    const [Disk, Cloud, Fast, Main] = [
      store('Disk'),
      store('Cloud', Qualifier('remote')),
      store('Fast', Priority(1)),
      store('Main', Primary),
    ];
    expect(await chosen([Disk, Cloud, Fast, Main], [Autowired(Store), Qualifier('remote')], 'disk')).to.equal('Cloud');
    expect(await chosen([Disk, Cloud, Fast, Main], Autowired(Store), 'disk')).to.equal('Main');
    expect(await chosen([Disk, Cloud, Fast, store('Slow', Priority(2))], Autowired(Store), 'disk')).to.equal('Fast');
    expect(await chosen([Disk, Cloud], Autowired(Store), 'disk')).to.equal('Disk');
    expect(await chosen([Disk, Cloud], [Inject(Store), Named('cloud')], 'disk')).to.equal('Cloud');
  });

  it('a tie is refused, with each rival and the line of the decorator', async () => {
    const { problems } = await refusalOf(chosen([store('Disk'), store('Cloud')]));
    expect(problems[0].message).to.match(
      /^'consumer' needs a bean of the type Store for the field 'it', and there are several:\n'disk' \(.*\n'cloud' \(/,
    );
    expect(problems[0].file).to.match(/injection\.test\.js$/);
  });

  it('a custom qualifier has to match in each attribute, or be absent', async () => {
    const Tier = defineAnnotation('Tier', { meta: [Qualifier], attributes: { level: 1, zone: 'eu' } });
    const stores = [store('A', Tier({ level: 2 })), store('B', Tier({ level: 2, zone: 'us' })), store('C')];
    expect(await chosen(stores, Autowired(qualified(Store, Tier({ level: 2 }))))).to.equal('A');
    expect(await codesOf(chosen(stores, [Autowired(Store), Tier]))).to.deep.equal(['no-such-bean']);
  });

  it("XML's qualifiers, meta and candidate settings count, and CustomAutowireConfigurer adds a qualifier", async () => {
    const Genre = defineAnnotation('Genre', { attributes: { value: '', year: 0 } });
    const Consumer = consumer({
      action: [Autowired(Map), Genre({ value: 'action', year: 1999 })],
      drama: [Autowired(Map), Genre('drama')],
      rest: Autowired(mapOf(Map)),
    });
    const context = await load(
      `<context:annotation-config/><bean id="consumer" class="Consumer"/>
       <bean class="org.springframework.beans.factory.annotation.CustomAutowireConfigurer" p:customQualifierTypes="example.Genre"/>
       <bean id="aMap" class="Map"><qualifier type="example.Genre" value="action"><attribute key="year" value="1999"/></qualifier></bean>
       <bean id="bMap" class="Map"><meta key="value" value="drama"/><meta key="year" value="0"/></bean>
       <bean id="cMap" class="Map" autowire-candidate="false"/><bean id="other" class="Map"/>`,
      { classes: { Consumer }, attributes: 'default-autowire-candidates="*Map"' },
    );
    const { action, drama, rest } = context.getBean('consumer');
    expect([action === context.getBean('aMap'), drama === context.getBean('bMap'), ...rest.keys()]).to.deep.equal([
      true,
      true,
      'aMap',
      'bMap',
    ]);
  });

  it('a bean gets itself last, and is not among all of its type', async () => {
    const Self = () => consumer({ one: Autowired(Store), every: Autowired(all(Store)) }, store('Self'));
    const alone = (await start([Self()])).getBean('self');
    expect([alone.one === alone, alone.every]).to.deep.equal([true, []]);
    expect(nameOf((await start([Self(), store('Other')])).getBean('self').one)).to.equal('Other');
  });

  it("a parent context's count too", async () => {
    const parent = await start([store('Upper')]);
    const context = await start([store('Lower'), consumer({ every: Autowired(all(Store)) })], { parent });
    expect(context.getBean('consumer').every.map(nameOf)).to.deep.equal(['Lower', 'Upper']);
  });
});

describe('injection', () => {
  it('gives ordered arrays, sets and maps', async () => {
    class Ordered {
      getOrder() {
        return 2;
      }
    }
    const classes = [
      store('Last'),
      annotate(Ordered, Implements(Store)),
      store('First', Order(1)),
      store('Third', Priority(3)),
    ];
    const context = await start([
      ...classes,
      consumer({ list: Autowired(all(Store)), set: Autowired(setOf(Store)), map: Autowired(mapOf(Store)) }),
    ]);
    const { list, set, map } = context.getBean('consumer');
    expect(list.map(nameOf)).to.deep.equal(['First', 'Ordered', 'Third', 'Last']);
    expect([set instanceof Set && [...set], [...map.keys()]]).to.deep.equal([
      list,
      ['first', 'ordered', 'third', 'last'],
    ]);
  });

  it('leaves a field, a setter and a default alone where an optional bean is missing', async () => {
    class It {
      field = 'kept';
      constructor(given = 'default') {
        this.given = given;
      }
      setOther() {
        throw new Error('It was called.');
      }
    }
    consumer(
      { field: Autowired({ value: Store, required: false }), setOther: Autowired(optional(Store)) },
      annotate(It, Inject(optional(Store))),
    );
    expect({ ...(await start(It)).getBean(It) }).to.deep.equal({ field: 'kept', given: 'default' });
  });

  it('goes by name where no type is known, and refuses a parameter that nothing supplies', async () => {
    class It {
      constructor(disk, size = 3) {
        Object.assign(this, { disk, size });
      }
    }
    expect((await start([It, store('Disk')])).getBean(It))
      .to.deep.include({ size: 3 })
      .and.have.property('disk');
    expect((await refusalOf(start(It))).message).to.include("Nothing supplies the parameter 'disk' of 'it'");
  });

  it('passes a constructor that is inherited what the parent class says', async () => {
    class Base {
      constructor(size = 0) {
        this.size = size;
      }
    }
    class Heir extends annotate(Base, Inject(value('7'))) {}
    expect((await start(Heir)).getBean(Heir).size).to.equal(7);
  });

  it('by @Resource takes the name, and then the type', async () => {
    const classes = [store('Disk'), store('Main', Primary)];
    expect(await chosen(classes, Resource({ type: Store }), 'disk')).to.equal('Disk');
    expect(await chosen(classes, Resource({ type: Store }))).to.equal('Main');
    expect(await chosen(classes, Resource('disk'))).to.equal('Disk');
    expect(await codesOf(chosen(classes, Resource({ name: 'disk', type: Map })))).to.deep.equal(['wrong-type']);
  });

  it('by @Value resolves placeholders and expressions, keeps data as data, and refuses a missing key', async () => {
    const fields = { a: Value('${a}'), sum: Value('#{${n} + 1}') };
    expect({
      ...(await start(consumer(fields), { properties: { a: '#{1}', n: 2 } })).getBean('consumer'),
    }).to.deep.equal({ a: '#{1}', sum: 3 });
    expect(await codesOf(start(consumer(fields)))).to.deep.equal(['unresolved-placeholder', 'unresolved-placeholder']);
  });

  it("by @Value uses the files of XML's configurer", async () => {
    const body =
      '<context:annotation-config/><context:property-placeholder location="a.properties"/><bean id="it" class="It"/>';
    const context = await load(body, {
      classes: { It: consumer({ a: Value('${a}') }) },
      files: { 'a.properties': 'a=from the file' },
    });
    expect(context.getBean('it').a).to.equal('from the file');
  });

  it('gives the context and its parts', async () => {
    const types = [
      'ApplicationContext',
      'GenericApplicationContext',
      'BeanFactory',
      'ResourceLoader',
      'ApplicationEventPublisher',
      'MessageSource',
      'Environment',
    ];
    const context = await start(consumer(Object.fromEntries(types.map((name) => [name, Autowired(beanwire[name])]))));
    const { Environment, ...others } = context.getBean('consumer');
    expect([
      Environment === context.getEnvironment(),
      ...Object.values(others).map((given) => given === context),
    ]).to.deep.equal(types.map(() => true));
  });

  it('tells a prototype where it is going', async () => {
    class Loggers {
      logger(point) {
        return {
          for: `${point.declaringClass.name}.${point.name}`,
          label: point.annotations.get(Named).attributes.value,
        };
      }
    }
    const Config = configuration(Loggers, { logger: [Scope('prototype'), Inject(beanwire.InjectionPoint)] });
    const context = await start([Config, consumer({ log: [Autowired('logger'), Named('audit')] })]);
    expect(context.getBean('consumer').log).to.deep.equal({ for: 'Consumer.log', label: 'audit' });
  });

  it('explains an undefined class, and refuses a static member', async () => {
    expect((await refusalOf(start(consumer({ it: Autowired(undefined) })))).message).to.include('() => TheClass');
    class It {
      static use() {}
    }
    expect(await codesOf(start(annotate(It, 'use', Autowired(Store))))).to.deep.equal(['bad-annotation']);
  });
});

describe('a lazy dependency', () => {
  class Costly {
    static built = 0;
    #secret = ++Costly.built;
    get number() {
      return this.#secret;
    }
    next() {
      return ++this.#secret;
    }
  }
  annotate(Costly, Component, Scope('prototype'));
  beforeEach(() => (Costly.built = 0));

  it('is a proxy that builds its bean at the first use, and reaches #private members', async () => {
    const { it: proxy } = (await start([Costly, consumer({ it: [Autowired(Costly), Lazy] })])).getBean('consumer');
    expect([proxy instanceof Costly, (await Promise.resolve(proxy)) === proxy, Costly.built]).to.deep.equal([
      true,
      true,
      0,
    ]);
    expect([proxy.next(), proxy.number, Costly.built]).to.deep.equal([2, 2, 1]);
  });

  it('through a provider is fetched each time', async () => {
    const context = await start([
      Costly,
      consumer({ costly: Autowired(provider(Costly)), absent: Autowired(provider(optional(Store))) }),
    ]);
    const { costly, absent } = context.getBean('consumer');
    expect([costly.get().number, (await costly.getAsync()).number, absent.getIfAvailable()]).to.deep.equal([
      1,
      2,
      undefined,
    ]);
  });

  it('breaks a cycle of constructors, which is otherwise refused when linking', async () => {
    const cycle = (wrap) => {
      class A {
        constructor(b) {
          this.b = b;
        }
      }
      class B {
        constructor(a) {
          this.a = a;
        }
      }
      return start([annotate(A, Inject(wrap(B))), annotate(B, Inject(A))]);
    };
    const a = (await cycle(lazy)).getBean('a');
    expect(a.b.a).to.equal(a);
    expect(await codesOf(cycle((type) => type))).to.deep.equal(['constructor-cycle']);
  });

  it('is still checked at the start', async () => {
    expect(await codesOf(start(consumer({ a: Autowired(lazy(Store)), b: Autowired(provider(Store)) })))).to.deep.equal([
      'no-such-bean',
      'no-such-bean',
    ]);
  });
});

describe('a bean of a shorter scope', () => {
  let held;
  const job = {
    get(name, create) {
      if (!held) throw new Error('No job is running.');
      return (held[name] ??= create());
    },
  };
  const counter = (scope) =>
    annotate(
      class Counter {
        #count = 0;
        next() {
          return ++this.#count;
        }
      },
      Scope(scope),
    );
  beforeEach(() => (held = undefined));

  it('is refused straight in a singleton, by decorator or in XML, with the remedy', async () => {
    const Counter = counter('job');
    expect((await refusalOf(start([Counter, consumer({ it: Autowired(Counter) })], { scopes: { job } }))).message)
      .to.include('[scope-mismatch]')
      .and.include('proxyMode');
    const body =
      '<bean id="a" class="Map" scope="job"/>\n<bean class="Holder" c:value-ref="a"/>\n<bean class="Holder" c:value-ref="a" scope="prototype"/>';
    expect(await problemsOf(load(body, { scopes: { job } }))).to.deep.equal(['scope-mismatch@3']);
  });

  it('goes in through a scoped proxy, which needs no scope until it is used', async () => {
    const Counter = counter({ value: 'job', proxyMode: 'targetClass' });
    const context = await start([Counter, consumer({ it: Autowired(Counter) })], { scopes: { job } });
    const { it: proxy } = context.getBean('consumer');
    const counts = [{}, {}].flatMap((scope) => ((held = scope), [proxy.next(), proxy.next()]));
    expect([...counts, proxy === context.getBean(Counter), proxy instanceof Counter]).to.deep.equal([
      1,
      2,
      1,
      2,
      true,
      true,
    ]);
  });
});

describe('a decorated class in XML', () => {
  class Sender {
    port = 0;
    constructor(host, retries = 0) {
      Object.assign(this, { host, retries });
    }
    setStore(given) {
      this.calls = [...(this.calls ?? []), nameOf(given)];
    }
  }
  annotate(Sender, Inject(value('decorated'), value('2')));
  consumer({ port: Value('${absent}'), setStore: Autowired(Store), token: Required }, Sender);
  const sender = (children) =>
    `<bean id="map" class="Map"/>\n<bean id="it" class="Sender" c:host="xml" p:port="25" p:store-ref="map">${children}</bean>`;

  it('has its decorators overridden by what the file says', async () => {
    Sender.prototype.token = null;
    const context = await load(`<context:annotation-config/>${sender('<property name="token" value="t"/>')}`, {
      classes: { Sender },
    });
    expect({ ...context.getBean('it') }).to.deep.equal({
      host: 'xml',
      retries: 2,
      port: 25,
      calls: ['Map'],
      token: 't',
    });
  });

  it('has to be given what is @Required', async () => {
    expect(
      (await refusalOf(load(`<context:annotation-config/>${sender('')}`, { classes: { Sender } }))).message,
    ).to.include("'it' does not set 'token'");
  });

  it('gets a warning where annotations are not turned on', async () => {
    const logger = recorder();
    await load(sender(''), { classes: { Sender }, logger });
    expect(logger.warnings.join()).to.include('<context:annotation-config/>');
  });

  it('is told so where autowiring by type has no types', async () => {
    const body =
      '<bean class="Holder" autowire="byType"/>\n<bean class="Pair" autowire="constructor"/>\n<bean class="Plain" autowire="byType"/>\n<bean class="Empty" autowire="byType"/>';
    class Pair {
      constructor(first) {
        this.first = first;
      }
    }
    class Plain {
      store = null;
    }
    expect(await problemsOf(load(body, { classes: { Pair, Plain, Empty: class {} } }))).to.deep.equal([
      'unknown-types@3',
      'unknown-types@4',
    ]);
  });
});

describe('callbacks and listeners', () => {
  it('run from the superclass down at the start, and the other way at the end, each once', async () => {
    const log = [];
    const saying = (Parent, ...names) => {
      class Speaker extends Parent {}
      for (const name of names) Speaker.prototype[name] = () => void log.push(name);
      return Speaker;
    };
    const Base = consumer(
      { baseUp: beanwire.PostConstruct, baseDown: beanwire.PreDestroy },
      saying(Object, 'baseUp', 'baseDown'),
    );
    const It = consumer(
      { up: beanwire.PostConstruct, down: beanwire.PreDestroy },
      saying(Base, 'up', 'down', 'afterPropertiesSet', 'destroy'),
    );
    await (
      await load('<context:annotation-config/><bean class="It" init-method="up" destroy-method="down"/>', {
        classes: { It },
      })
    ).close();
    expect(log).to.deep.equal(['baseUp', 'up', 'afterPropertiesSet', 'down', 'baseDown', 'destroy']);
  });

  it('hear their class of events in order, under their condition, and publish what they return', async () => {
    const log = [];
    class Placed {
      constructor(total) {
        this.total = total;
      }
    }
    class Billed {}
    class Listeners {
      late(order) {
        return log.push(`late ${order.total}`);
      }
      async large(order) {
        await Promise.resolve();
        log.push(`large ${order.total}`);
        return new Billed();
      }
      billed() {
        log.push('billed');
      }
    }
    const { EventListener } = beanwire;
    const methods = {
      late: EventListener(Placed),
      large: [EventListener({ classes: Placed, condition: '#order.total > 5' }), Order(1)],
      billed: EventListener(() => Billed),
    };
    const context = await start(consumer(methods, annotate(Listeners, Lazy)));
    for (const total of [1, 9]) await context.publishEvent(new (class extends Placed {})(total));
    expect(log).to.deep.equal(['late 1', 'large 9', 'billed', 'late 9']);
  });

  it('are refused at the start without a class of events, or with a faulty condition', async () => {
    class It {
      a() {}
      b() {}
    }
    const { EventListener } = beanwire;
    expect(
      await codesOf(
        start(consumer({ a: EventListener, b: EventListener({ value: Object, condition: '#evnt.x' }) }, It)),
      ),
    ).to.have.members(['bad-annotation', 'bad-expression']);
  });
});
