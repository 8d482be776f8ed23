import {
  annotate,
  Autowired,
  BeanDefinitionBuilder,
  BeanDefinitionReaderUtils,
  ClassPathResource,
  ContextRefreshedEvent,
  defineAnnotation,
  EventListener,
  GenericApplicationContext,
  Inject,
  loadContext,
  ObjectFactory,
  ObjectProvider,
  Order,
  PostConstruct,
  Primary,
  PropertySourcesPlaceholderConfigurer,
  RootBeanDefinition,
  SimpleApplicationEventMulticaster,
  Scope,
  Value,
  XmlBeanDefinitionReader,
  Bean,
  ApplicationContext,
  provider,
} from 'beanwire';
import { expect } from 'chai';
import { component, configuration, consumer, start } from '../support/components.js';
import {
  bean,
  beans,
  contextWith,
  folderWith,
  Holder,
  load,
  probeWriting,
  problemsOf,
  recorder,
  refusalOf,
  tick,
} from '../support/fixtures.js';

describe('an InstantiationAwareBeanPostProcessor', () => {
  const withProcessor = (processor, log = []) =>
    load(
      `<bean id="it" class="Probe" c:label="it" p:peer="written" init-method="init" destroy-method="close"/>
       <bean id="other" class="Holder"/><bean class="Processor"/>`,
      { classes: { Probe: probeWriting(log), Processor: classWith(processor) } },
    );

  it('can put an object in the place of a bean, which then gets no callbacks', async () => {
    const log = [];
    const context = await withProcessor(
      {
        postProcessBeforeInstantiation: (type, name) => (name === 'it' ? { of: type.name } : null),
        postProcessAfterInitialization: (made, name) => (name === 'it' ? { ...made, isSeen: true } : made),
      },
      log,
    );
    expect(context.getBean('it')).to.deep.equal({ of: 'Probe', isSeen: true });
    await context.close();
    expect(log).to.deep.equal([]);
  });

  it('can have nothing injected', async () => {
    const log = [];
    const context = await withProcessor({ postProcessAfterInstantiation: () => false }, log);
    expect([context.getBean('it').peer, ...log]).to.deep.equal([null, 'new it', 'init it']);
  });

  it('can change the properties, in place or by another list, and leaves the definition as it is', async () => {
    const inPlace = await withProcessor({
      postProcessProperties([property]) {
        if (property) property.value.text += '!';
      },
    });
    expect(inPlace.getBean('it').peer).to.equal('written!');
    expect(inPlace.getBeanDefinition('it').propertyValues[0].value.text).to.equal('written');

    const value = { kind: 'reference', name: 'other', source: undefined };
    const replaced = await withProcessor({
      postProcessProperties: (_, __, name) => (name === 'it' ? [{ name: 'peer', value }] : null),
    });
    expect(replaced.getBean('it').peer).to.equal(replaced.getBean('other'));
  });

  it("is warned of where it has a hook of Spring's that is never called", async () => {
    const logger = recorder();
    await contextWith({ old: classWith({ postProcessPropertyValues() {} }) }, { logger }).refresh();
    expect(logger.warnings.join()).to.include("postProcessPropertyValues() of 'old' is never called");
  });

  it('has its properties checked', async () => {
    const postProcessProperties = () => [{ name: 'pear', value: 1 }];
    expect(await problemsOf(withProcessor({ postProcessProperties }))).to.deep.equal(['no-such-property@2']);
  });
});

function classWith(methods) {
  class Processor {}
  Object.assign(Processor.prototype, methods);
  return Processor;
}

describe('a MergedBeanDefinitionPostProcessor', () => {
  it('sees each definition once with what it inherits, may change it, and is told of its removal', async () => {
    const log = [];
    const Processor = classWith({
      postProcessMergedBeanDefinition(definition, type, name) {
        log.push(`${name} ${type.name} ${definition.constructorArgumentValues.length}`);
        new BeanDefinitionBuilder(definition).addPropertyValue('peer', 'added').setInitMethodName('init');
      },
      resetBeanDefinition: (name) => log.push(`reset ${name}`),
    });
    const context = await load(
      `<bean class="Processor"/><bean id="base" class="Probe" c:label="x" abstract="true"/><bean id="it" parent="base" scope="prototype"/>`,
      { classes: { Processor, Probe: probeWriting(log) } },
    );
    expect([context.getBean('it').peer, context.getBean('it').peer]).to.deep.equal(['added', 'added']);
    context.removeBeanDefinition('it');
    expect(log).to.deep.equal(['new x', 'it Probe 1', 'init x', 'new x', 'init x', 'reset it']);
  });
});

describe('requiresDestruction', () => {
  it('spares a bean postProcessBeforeDestruction', async () => {
    const log = [];
    const context = contextWith({ kept: Holder, spared: Set });
    const seen = new Map();
    context.addBeanPostProcessor({
      postProcessAfterInitialization: (made) => void seen.set(made, made instanceof Holder || undefined),
      requiresDestruction: (made) => seen.get(made),
      postProcessBeforeDestruction: (_, name) => log.push(name),
    });
    await (await context.refresh()).close();
    expect(log).to.deep.equal(['kept']);
  });
});

describe('the bean applicationEventMulticaster', () => {
  const listening = (log) =>
    annotate(
      class Listener {
        hear(event) {
          log.push(event);
          if (event === 'bad') throw new Error('broken');
        }
      },
      'hear',
      EventListener(String),
    );
  const SIMPLE = 'org.springframework.context.event.SimpleApplicationEventMulticaster';

  it('is given each event with the listeners that hear it', async () => {
    const log = [];
    const multicaster = () => ({
      multicastEvent: (event, listeners) => log.push([event.constructor, listeners.length]),
    });
    const context = await load(
      '<context:annotation-config/><bean class="Listener"/><bean id="applicationEventMulticaster" class="multicaster"/>',
      {
        classes: { Listener: listening(log), multicaster },
      },
    );
    await context.publishEvent('news');
    expect(log).to.deep.equal([
      [ContextRefreshedEvent, 0],
      [String, 1],
    ]);
  });

  it('may keep its own list of listeners, as in Spring', async () => {
    const [log, list] = [[], []];
    const multicaster = () => ({
      addApplicationListener: (listener) => list.push(listener),
      multicastEvent: (event) => list.forEach((listener) => listener.onApplicationEvent(event)),
    });
    const context = await load(
      '<context:annotation-config/><bean class="Listener"/><bean id="applicationEventMulticaster" class="multicaster"/>',
      {
        classes: { Listener: listening(log), multicaster },
      },
    );
    for (const event of ['news', 7, 'more']) await context.publishEvent(event);
    expect(log).to.deep.equal(['news', 'more']);
  });

  it("may be Spring's simple one, with an executor and an error handler", async () => {
    const log = [];
    const context = await load(
      `<context:annotation-config/><bean class="Listener"/><task:executor id="pool"/><bean id="errors" class="errors"/>
       <bean id="applicationEventMulticaster" class="${SIMPLE}" p:taskExecutor-ref="pool" p:errorHandler-ref="errors"/>`,
      { classes: { Listener: listening(log), errors: () => ({ handleError: ({ message }) => log.push(message) }) } },
    );
    const published = context.publishEvent('bad');
    expect(log).to.deep.equal([]);
    await published.then(tick);
    expect(log).to.deep.equal(['bad', 'broken']);
  });

  it('may be a subclass of that, and may be called by the program', async () => {
    const log = [];
    class Counting extends SimpleApplicationEventMulticaster {
      multicastEvent(event) {
        log.push(typeof event);
        return super.multicastEvent(event);
      }
    }
    const context = await load(
      '<context:annotation-config/><bean class="Listener"/><bean id="applicationEventMulticaster" class="Counting"/>',
      {
        classes: { Listener: listening(log), Counting },
      },
    );
    await context.getBean(Counting).multicastEvent('news');
    expect(log).to.deep.equal(['object', 'string', 'news']);
  });

  it('is refused without multicastEvent', async () => {
    expect(await problemsOf(load('<bean id="applicationEventMulticaster" class="Holder"/>'))).to.deep.equal([
      'wrong-type@2',
    ]);
  });
});

describe('setParent', () => {
  it('gives a context the beans, properties, profiles and listeners of another, until it is taken back', async () => {
    const heard = [];
    const parent = await contextWith(
      { pool: Holder },
      { properties: { a: 'parent', b: 'parent' }, profiles: 'live' },
    ).refresh();
    const child = contextWith(
      { user: bean(Holder).addPropertyReference('value', 'pool') },
      { properties: { a: 'child' } },
    );
    child.setParent(parent);
    await child.refresh();
    parent.addApplicationListener({ onApplicationEvent: (event) => heard.push(event) });
    const state = () => ({
      parent: child.getParent(),
      hasPool: child.containsBean('pool'),
      properties: child.getEnvironment().resolvePlaceholders('${a} ${b}'),
      profiles: child.getEnvironment().getActiveProfiles(),
    });
    await child.publishEvent('first');
    expect(child.getBean('user').value).to.equal(parent.getBean('pool'));
    expect(state()).to.deep.equal({ parent, hasPool: true, properties: 'child parent', profiles: ['live'] });

    child.setParent(null);
    await child.publishEvent('second');
    expect(state()).to.deep.equal({ parent: undefined, hasPool: false, properties: 'child ${b}', profiles: [] });
    expect(heard).to.deep.equal(['first']);
  });

  it('refuses a loop, and what is no context', async () => {
    const parent = new GenericApplicationContext();
    const child = new GenericApplicationContext({ parent });
    for (const given of [child, parent, {}])
      expect(await problemsOf(() => parent.setParent(given))).to.deep.equal(['bad-argument']);
  });
});

describe('setAllowCircularReferences and setAllowBeanDefinitionOverriding', () => {
  it('do what the options do', async () => {
    const context = contextWith({ it: bean(Holder).addPropertyReference('value', 'it') });
    context.setAllowBeanDefinitionOverriding(false);
    context.addBeanFactoryPostProcessor({
      postProcessBeanFactory: (factory) => factory.setAllowCircularReferences(false),
    });
    expect((await problemsOf(() => context.registerBeanDefinition('it', new RootBeanDefinition(Set))))[0]).to.match(
      /^duplicate-name/,
    );
    expect((await problemsOf(context.refresh()))[0]).to.match(/^dependency-cycle/);
  });
});

describe('an object that is no bean', () => {
  const Clock = component('Clock');
  class Job {
    size = 0;
    constructor(clock) {
      this.given = clock;
    }
    open() {
      this.isOpen = true;
    }
  }
  consumer({ clock: Autowired(Clock), size: Value('${size}'), open: PostConstruct }, Job);

  it('is built by createBean, with all its callbacks', async () => {
    const context = await start(Clock, { properties: { size: '3' } });
    const clock = context.getBean(Clock);
    for (const job of [context.createBean(Job), await context.getAutowireCapableBeanFactory().createBeanAsync(Job)])
      expect(Object.fromEntries(Object.entries(job))).to.deep.equal({ size: 3, given: clock, clock, isOpen: true });
    expect(context.getBeanNamesForType(Job)).to.deep.equal([]);
  });

  it('is injected by autowireBean, with none', async () => {
    const context = await start(Clock, { properties: { size: '3' } });
    for (const job of [context.autowireBean(new Job('own')), await context.autowireBeanAsync(new Job('own'))])
      expect(Object.fromEntries(Object.entries(job))).to.deep.equal({
        size: 3,
        given: 'own',
        clock: context.getBean(Clock),
      });
  });

  it('may ask to be injected while createBean builds it', async () => {
    const context = await start(Clock);
    class Eager {
      constructor() {
        this.early = context.autowireBean(this).clock;
      }
    }
    expect(context.createBean(consumer({ clock: Autowired(Clock) }, Eager)).early).to.equal(context.getBean(Clock));
  });

  it('is refused where a bean is missing, and warned of where annotations are off', async () => {
    const context = await start(component('Other'), { properties: { size: '3' } });
    expect((await refusalOf(() => context.autowireBean(new Job()))).message).to.include(
      "An instance of Job needs a bean of the type Clock for the field 'clock'",
    );
    const logger = recorder();
    (await load('', { logger })).autowireBean(new Job());
    expect(logger.warnings.join()).to.include('The decorators of Job have no effect');
  });
});

describe('getBeansWithAnnotation', () => {
  it('goes by classes, superclasses, meta-annotations and @Bean methods', async () => {
    const Plugin = defineAnnotation('Plugin', { attributes: { value: '' } });
    const Direct = component('Direct', Plugin('own'));
    class Heir extends Direct {}
    class App {
      made() {
        return {};
      }
      other() {
        return {};
      }
    }
    const Composed = component(
      'Composed',
      defineAnnotation('Special', { meta: [Plugin] }),
      Scope({ value: 'request', proxyMode: 'targetClass' }),
    );
    const context = await start([Direct, Heir, Composed, configuration(App, { made: [Plugin('method')] })]);
    const names = ['direct', 'heir', 'composed', 'made'];
    expect(context.getBeanNamesForAnnotation(Plugin)).to.deep.equal(names);
    expect([...(await context.getBeansWithAnnotationAsync(Plugin)).keys()]).to.deep.equal(names);
    expect(context.getBeansWithAnnotation(Plugin).get('heir')).to.be.instanceOf(Heir);
    expect(context.findAnnotationOnBean('made', Plugin).attributes.value).to.equal('method');
  });
});

describe('an ObjectProvider', () => {
  class Codec {}
  const codec = (name, ...annotations) => annotate({ [name]: class extends Codec {} }[name], ...annotations);
  const providerAmong = async (...codecs) =>
    (await start([...codecs, consumer({ codecs: Inject(ObjectProvider(Codec)) })])).getBean('consumer').codecs;
  const nameOf = (made) => made?.constructor.name;

  it('copes with no bean', async () => {
    const codecs = await providerAmong();
    expect([codecs.getIfAvailable(), codecs.getIfUnique(() => 'fallback'), [...codecs]]).to.deep.equal([
      undefined,
      'fallback',
      [],
    ]);
    codecs.ifAvailable(() => expect.fail('there is none'));
    expect((await refusalOf(codecs.getObject)).problems[0].code).to.equal('no-such-bean');
  });

  it('copes with several', async () => {
    const codecs = await providerAmong(codec('Zip', Order(2)), codec('Raw', Order(1)));
    expect([codecs.getIfUnique(), codecs.stream().map(nameOf), codecs.orderedStream().map(nameOf)]).to.deep.equal([
      undefined,
      ['Zip', 'Raw'],
      ['Raw', 'Zip'],
    ]);
    expect((await refusalOf(codecs.getIfAvailable)).problems[0].code).to.equal('ambiguous-bean');
    expect(nameOf((await providerAmong(codec('Zip', Order(2)), codec('Raw', Primary))).getIfUnique())).to.equal('Raw');
  });

  it('comes from getBeanProvider too, and passes arguments to a prototype', async () => {
    const context = await contextWith({ it: bean(Holder).setScope('prototype') }).refresh();
    const holders = context.getBeanProvider(Holder);
    expect([holders.getObject(1).value, (await holders.getObjectAsync(2)).value]).to.deep.equal([1, 2]);
  });

  it('can provide the context itself', async () => {
    const context = await start(consumer({ contexts: Inject(provider(ApplicationContext)) }));
    expect(context.getBean('consumer').contexts.get()).to.equal(context);
  });
});

describe('an ObjectFactory', () => {
  it('gives a new prototype each time, from a decorator and from a bean file', async () => {
    const context = await load(
      `<context:annotation-config/><bean id="it" class="Holder" scope="prototype"/><bean id="user" class="User"/>
       <bean id="factory" class="org.springframework.beans.factory.config.ObjectFactoryCreatingFactoryBean" p:targetBeanName="it"/>`,
      { classes: { User: consumer({ holders: Inject(ObjectFactory(Holder)) }) } },
    );
    for (const factory of [context.getBean('user').holders, context.getBean('factory')])
      expect(factory.getObject()).to.be.instanceOf(Holder).and.not.equal(factory.getObject());
  });
});

describe('RootBeanDefinition and BeanDefinitionReaderUtils', () => {
  it('make, copy, name and register definitions', async () => {
    const context = new GenericApplicationContext();
    const original = new RootBeanDefinition(Holder);
    new BeanDefinitionBuilder(original).addPropertyValue('value', new RootBeanDefinition('Set'));
    const copy = new RootBeanDefinition(original);
    copy.propertyValues.length = 0;
    const names = [original, copy].map((definition) =>
      BeanDefinitionReaderUtils.registerWithGeneratedName(definition, context),
    );
    const definition = BeanDefinitionReaderUtils.createBeanDefinition(names[0]);
    BeanDefinitionReaderUtils.registerBeanDefinition({ name: 'heir', aliases: ['alias'], definition }, context);
    await context.refresh();
    expect(names).to.deep.equal(['Holder#0', 'Holder#1']);
    expect([...names, 'alias'].map((name) => context.getBean(name).value)).to.deep.equal([new Set(), null, new Set()]);
  });
});

describe('a ClassPathResource', () => {
  const classpath = folderWith({
    'beans.xml': beans('<bean id="it" class="Object" p:city="${city}"/>'),
    'app.properties': 'city=Oslo',
  })();

  it("is found under the context's roots, by a reader, as a source and by a configurer", async () => {
    const configurer = new PropertySourcesPlaceholderConfigurer();
    configurer.setLocation(new ClassPathResource('app.properties'));
    const context = new GenericApplicationContext({ classpath });
    context.addBeanFactoryPostProcessor(configurer);
    await new XmlBeanDefinitionReader(context).loadBeanDefinitions(new ClassPathResource('/beans.xml'));
    expect((await context.refresh()).getBean('it').city).to.equal('Oslo');
    expect(
      (await loadContext(context.getResource('classpath:beans.xml'), { logger: recorder() })).containsBean('it'),
    ).to.equal(true);
  });

  it('can be read by itself', () => {
    expect(JSON.parse(new ClassPathResource('package.json').text()).name).to.equal('beanwire');
    expect(new ClassPathResource('none.txt').exists()).to.equal(false);
  });

  it('serves a PropertySourcesPlaceholderConfigurer that a static @Bean method makes', async () => {
    class App {
      static configurer() {
        const configurer = new PropertySourcesPlaceholderConfigurer();
        configurer.setLocations(new ClassPathResource('none.properties'), 'classpath:app.properties');
        configurer.setIgnoreResourceNotFound(true);
        return configurer;
      }
    }
    annotate(App, 'configurer', Bean({ type: PropertySourcesPlaceholderConfigurer }));
    const context = await start([App, consumer({ city: Value('${city}') })], { classpath });
    expect(context.getBean('consumer').city).to.equal('Oslo');
  });
});

describe('setEmbeddedValueResolver', () => {
  it('is given what resolves placeholders', async () => {
    const banner = () => ({
      setEmbeddedValueResolver(resolver) {
        this.text = resolver.resolveStringValue('in ${city}');
      },
    });
    expect((await contextWith({ banner }, { properties: { city: 'Oslo' } }).refresh()).getBean('banner').text).to.equal(
      'in Oslo',
    );
  });
});
