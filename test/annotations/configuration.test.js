import { readFileSync } from 'node:fs';
import * as beanwire from 'beanwire';
import { expect } from 'chai';
import { component, configuration, consumer, start, userNames } from '../support/components.js';
import { bean, beans, folderWith, Holder, load, recorder, refusalOf, tick } from '../support/fixtures.js';

const {
  all,
  annotate,
  AnnotationConfigApplicationContext,
  Autowired,
  Bean,
  Conditional,
  Configuration,
  DeferredImportSelector,
} = beanwire;
const {
  defineAnnotation,
  DependsOn,
  Import,
  ImportResource,
  Inject,
  Lazy,
  Order,
  Primary,
  Profile,
  PropertySource,
  Scope,
  Value,
} = beanwire;

class Pool {
  constructor(name) {
    this.name = name;
  }
}

const withBean = (name, ...onClass) =>
  configuration(
    {
      [name]: class {
        [`${name.toLowerCase()}Bean`]() {
          return name;
        }
      },
    }[name],
    {},
    ...onClass,
  );

describe('a configuration class', () => {
  const calling = () =>
    class Config {
      #made = 0;
      first() {
        return [this.pool(), this.ticket('given')];
      }
      pool() {
        return { number: ++this.#made, afterPropertiesSet: tick };
      }
      ticket(text = '') {
        return { text };
      }
    };

  it("gives the container's bean for this.other(), even one that has to wait", async () => {
    const context = await start(configuration(calling(), { ticket: [Scope('prototype')] }));
    const [pool, ticket] = context.getBean('first');
    expect([
      pool === context.getBean('pool'),
      pool === context.getBean('config').pool(),
      pool.number,
      ticket.text,
    ]).to.deep.equal([true, true, 1, 'given']);
  });

  it('in lite mode calls its methods plainly', async () => {
    const Config = consumer(
      { first: Bean, pool: Bean },
      annotate(calling(), Configuration({ proxyBeanMethods: false })),
    );
    const context = await start(Config);
    expect(context.getBean('first')[0]).not.to.equal(context.getBean('pool'));
  });

  it('has static, inherited, overridden and async methods, with names, aliases and callbacks', async () => {
    const log = [];
    const resource = (name) =>
      Object.fromEntries(['open', 'close', 'end'].map((step) => [step, () => void log.push(`${step} ${name}`)]));
    class Base {
      inherited() {
        return 'base';
      }
      async later() {
        await tick();
        return resource('later');
      }
    }
    class Config extends consumer({ inherited: Bean, later: Bean({ initMethod: 'open' }) }, Base) {
      inherited() {
        return 'overridden';
      }
      named() {
        return resource('named');
      }
      static fixed() {
        return resource('fixed');
      }
    }
    consumer(
      { named: Bean({ name: ['main', 'alias'], destroyMethod: 'end' }), fixed: Bean({ destroyMethod: '' }) },
      annotate(Config, Configuration),
    );
    const context = await start(Config);
    expect([userNames(context), context.getAliases('main'), context.getBean('inherited')]).to.deep.equal([
      ['config', 'fixed', 'main', 'inherited', 'later'],
      ['alias'],
      'overridden',
    ]);
    await context.close();
    expect(log).to.deep.equal(['open later', 'close later', 'end named']);
  });

  it('passes @Lazy on, and honours @DependsOn', async () => {
    const log = [];
    class Config {
      app() {
        return log.push('app');
      }
      schema() {
        return log.push('schema');
      }
      idle() {
        return log.push('idle');
      }
    }
    await start(configuration(Config, { app: [Lazy(false), DependsOn('schema')] }, Lazy));
    expect(log).to.deep.equal(['schema', 'app']);
  });

  it('refuses a @Bean parameter that nothing supplies', async () => {
    const Config = configuration(
      class Config {
        pool(url) {
          return new Pool(url);
        }
      },
    );
    expect((await refusalOf(start(Config))).message).to.include("Nothing supplies the parameter 'url' of 'pool'");
  });

  it('has what a @Bean method makes injected too, and may make a post-processor', async () => {
    const Made = consumer({ size: Value('#{3}') }, class Made {});
    class Wrapping {
      postProcessAfterInitialization(made) {
        return made instanceof Made ? [made.size] : made;
      }
    }
    const Config = configuration(
      class Config {
        made() {
          return new Made();
        }
        wrapping() {
          return new Wrapping();
        }
      },
      { wrapping: Bean({ type: Wrapping }) },
    );
    expect((await start(Config)).getBean('made')).to.deep.equal([3]);
  });
});

describe('a look-up by type, where @Bean methods state none,', () => {
  const taking = (wanted) => annotate(class Taker extends Holder {}, Inject(wanted));

  it('has them built first, whichever is defined first, and finds the primary one', async () => {
    class Config {
      report(pools) {
        return pools.map(({ name }) => name);
      }
      a() {
        return new Pool('a');
      }
      async b() {
        await tick();
        return new Pool('b');
      }
    }
    for (const parallelInit of [false, true]) {
      const logger = recorder();
      const Own = configuration(
        class Own extends Config {
          report(pools) {
            return super.report(pools);
          }
          a() {
            return super.a();
          }
          b() {
            return super.b();
          }
        },
        { report: [Inject(all(Pool))], b: [Primary] },
      );
      const context = await start([taking(Pool), Own], { logger, parallelInit });
      expect([context.getBean('taker').value.name, context.getBean('report'), logger.warnings]).to.deep.equal([
        'b',
        ['a', 'b'],
        [],
      ]);
    }
  });

  it('passes over one that needs the bean which is asking', async () => {
    let constructed = 0;
    class Orders {
      constructor() {
        constructed++;
      }
    }
    class Config {
      server(orders) {
        return `serving ${orders.pool.name}`;
      }
      pool() {
        return new Pool('main');
      }
    }
    const context = await start([
      consumer({ pool: Autowired(Pool) }, Orders),
      configuration(Config, { server: [Inject(Orders)] }),
    ]);
    expect([context.getBean('server'), constructed]).to.deep.equal(['serving main', 1]);
  });

  it('follows a chain of them in the worst order, and calls each method once', async () => {
    const links = Array.from({ length: 30 }, () => class extends Holder {});
    const calls = [];
    class Config {}
    links.forEach((Link, index) => {
      Config.prototype[`m${index}`] = (next = null) => (calls.push(index), new Link(next));
      annotate(Config, `m${index}`, Bean, ...(links[index + 1] ? [Inject(links[index + 1])] : []));
    });
    await start(Config);
    expect(calls).to.deep.equal(links.map((_, index) => 29 - index));
  });

  it('still reports a tie, and a bean that none of them makes', async () => {
    const Config = () =>
      configuration(
        class Config {
          a() {
            return new Pool();
          }
          b() {
            return new Pool();
          }
        },
      );
    expect((await refusalOf(start([taking(Pool), Config()]))).problems[0].code).to.equal('ambiguous-bean');
    expect((await refusalOf(start([taking(Map), Config()]))).message).to.include(
      "'taker' needs a bean of the type Map",
    );
  });
});

describe('@Import', () => {
  it('takes plain classes, configurations, selectors and registrars, in the order of Spring', async () => {
    const told = [];
    class Person {
      setImportMetadata({ type }) {
        told.push(type.name);
      }
    }
    const deferred = (name, order) =>
      annotate(
        class {
          static interfaces = [DeferredImportSelector];
          selectImports() {
            return [withBean(name)];
          }
        },
        Order(order),
      );
    class Selector {
      setEnvironment(environment) {
        this.choice = environment.getProperty('choice');
      }
      selectImports() {
        return [this.choice];
      }
    }
    class Registrar {
      registerBeanDefinitions({ annotations }, registry) {
        registry.registerBeanDefinition(
          annotations.get(EnableThing).attributes.value,
          bean(Holder).getBeanDefinition(),
        );
      }
    }
    const EnableThing = defineAnnotation('EnableThing', { attributes: { value: '' }, meta: [Import(Registrar)] });
    const Main = withBean(
      'Main',
      Import(deferred('Late', 2), deferred('Early', 1), Person, withBean('Other'), Selector),
      EnableThing('thing'),
    );
    const context = await start(Main, { properties: { choice: 'Chosen' }, classes: { Chosen: withBean('Chosen') } });
    expect(userNames(context)).to.deep.equal([
      'main',
      'person',
      'other',
      'otherBean',
      'chosen',
      'chosenBean',
      'mainBean',
      'thing',
      'early',
      'earlyBean',
      'late',
      'lateBean',
    ]);
    expect(told).to.deep.equal(['Main']);
  });

  it('takes a class once, however often it is imported', async () => {
    const Shared = withBean('Shared');
    const logger = recorder();
    const context = await start([withBean('A', Import(Shared)), withBean('B', Import(Shared)), Shared], { logger });
    expect([userNames(context).filter((name) => name.startsWith('shared')), logger.warnings]).to.deep.equal([
      ['shared', 'sharedBean'],
      [],
    ]);
  });

  it('reports a cycle', async () => {
    const A = withBean(
      'A',
      Import(() => B),
    );
    const B = withBean('B', Import(A));
    expect((await refusalOf(start(A))).message)
      .to.include('[import-cycle]')
      .and.include('A -> B -> A');
  });

  it("reports a selector's own error at the import", async () => {
    class Selector {
      selectImports() {
        throw new Error('no choice');
      }
    }
    const { problems, cause } = await refusalOf(start(withBean('A', Import(Selector))));
    expect([problems[0].file.endsWith('configuration.test.js'), cause.message]).to.deep.equal([true, 'no choice']);
  });
});

describe('conditions', () => {
  it('leave out classes, methods, and what only a left-out class imports', async () => {
    class Config {
      always() {
        return 1;
      }
      live() {
        return 2;
      }
      never() {
        return 3;
      }
    }
    const classes = [
      withBean('Dev', Profile('!live'), Import(withBean('Tools'))),
      configuration(Config, { live: [Profile('live & eu')], never: [Conditional(() => Promise.resolve(false))] }),
    ];
    expect(userNames(await start(classes, { profiles: ['live', 'eu'] }))).to.deep.equal(['config', 'always', 'live']);
  });

  it('of the second phase see the beans of earlier classes', async () => {
    class OnMissing {
      getConfigurationPhase() {
        return 'REGISTER_BEAN';
      }
      matches(context) {
        return !context.containsBeanDefinition('userBean');
      }
    }
    const Fallback = () => withBean('Fallback', Conditional(OnMissing), Import(withBean('Extra')));
    expect(userNames(await start([withBean('User'), Fallback()]))).to.deep.equal(['user', 'userBean']);
    expect(userNames(await start(Fallback()))).to.deep.equal(['fallback', 'extra', 'extraBean', 'fallbackBean']);
  });
});

describe('files of a configuration class', () => {
  it('give properties, the later winning, in their encoding, in time for conditions', async () => {
    const at = folderWith({ 'a.properties': Buffer.from('a=\x80\nb=first', 'latin1'), 'b.yml': 'b: second' });
    const sources = [
      PropertySource({ value: at('a.properties'), encoding: 'windows-1252' }),
      PropertySource(at('b.yml')),
      PropertySource({ value: at('absent.yml'), ignoreResourceNotFound: true }),
    ];
    const Guarded = withBean(
      'Guarded',
      Conditional((context) => context.getEnvironment().containsProperty('a')),
    );
    const context = await start(withBean('Main', ...sources, Import(Guarded)));
    expect([context.getEnvironment().resolvePlaceholders('${a} ${b}'), context.containsBean('guarded')]).to.deep.equal([
      '€ second',
      true,
    ]);
  });

  it("give beans from XML, properties and a custom reader, and XML overrides a method's", async () => {
    class ListReader {
      constructor(registry) {
        this.registry = registry;
      }
      loadBeanDefinitions(file) {
        this.registry.registerBeanDefinition(readFileSync(file, 'utf8'), bean(Holder).getBeanDefinition());
      }
    }
    const at = folderWith({
      'a.xml': beans('<bean id="mainBean" class="Set"/><bean class="Nested"/>'),
      'b.properties': 'b.(class)=Map',
      'c.txt': 'listed',
    });
    const Main = withBean(
      'Main',
      ImportResource(at('a.xml'), at('b.properties')),
      ImportResource({ value: at('c.txt'), reader: ListReader }),
    );
    const context = await start(Main, { classes: { Nested: withBean('Nested') } });
    expect([
      context.getBean('mainBean'),
      ...['b', 'listed', 'nestedBean'].map((name) => context.containsBean(name)),
    ]).to.deep.equal([new Set(), true, true, true]);
  });

  it('are reported at the decorator where they are missing', async () => {
    const { problems } = await refusalOf(
      start(withBean('Main', PropertySource('./absent.properties'), ImportResource('./absent.xml'))),
    );
    expect(problems.map(({ code, file }) => [code, file.endsWith('configuration.test.js')])).to.deep.equal([
      ['no-such-resource', true],
      ['no-such-resource', true],
    ]);
  });

  it('and a configuration that XML defines yields to the beans of that file', async () => {
    const context = await load('<context:annotation-config/><bean class="Main"/><bean id="mainBean" class="Set"/>', {
      classes: { Main: withBean('Main') },
    });
    expect(context.getBean('mainBean')).to.deep.equal(new Set());
  });
});

describe('AnnotationConfigApplicationContext', () => {
  it('takes classes in its constructor and by register, until it is closed', async () => {
    const context = new AnnotationConfigApplicationContext(component('A'), { profiles: 'on' });
    await context.register(component('B', Profile('on')), component('C', Profile('off'))).refresh();
    expect(userNames(context)).to.deep.equal(['a', 'b']);
    await context.close();
    expect((await refusalOf(() => context.register(Holder))).problems[0].code).to.equal('wrong-state');
  });
});
