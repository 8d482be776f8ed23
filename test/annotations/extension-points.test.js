import { pathToFileURL } from 'node:url';
import {
  annotate,
  AnnotatedBeanDefinitionReader,
  AnnotationConfigApplicationContext,
  Autowired,
  Bean,
  ClassPathBeanDefinitionScanner,
  ComponentScan,
  defineAnnotation,
  GenericApplicationContext,
  Import,
  Lookup,
  MergedAnnotations,
  optional,
  Profile,
  RootBeanDefinition,
  Scope,
  Singleton,
} from 'beanwire';
import { expect } from 'chai';
import { component, configuration, consumer, start, userNames } from '../support/components.js';
import { applicationWith, Holder, recorder, refusalOf } from '../support/fixtures.js';
import { indexedProject } from '../support/indexed-project.js';

const service = (name) =>
  `import { annotate, Service } from 'beanwire'; export class ${name} {} annotate(${name}, Service);`;
const shop = () =>
  applicationWith({
    'shop/orders.js': service('Orders'),
    'shop/sales/all.js': service('Billing'),
    'shop/plain.js': 'export class Plain {}',
    'other/stock.js': service('Stock'),
  });

describe('a subclass of the scanner', () => {
  it('can leave candidates out, and change what is registered', async () => {
    class Scanner extends ClassPathBeanDefinitionScanner {
      isCandidateComponent(candidate) {
        return super.isCandidateComponent(candidate) && candidate.type.name !== 'Orders';
      }
      async doScan(...bases) {
        const holders = await super.doScan(...bases);
        for (const { definition } of holders) definition.scope = 'prototype';
        return holders;
      }
    }
    const context = new GenericApplicationContext();
    const scanner = new Scanner(context);
    scanner.addIncludeFilter({ match: ({ type }) => type.name === 'Plain' });
    expect(await scanner.scan(shop()('shop'))).to.equal(2);
    await context.refresh();
    expect(userNames(context).filter((name) => context.isPrototype(name))).to.deep.equal(['plain', 'billing']);
  });
});

describe('the definition of a scanned class', () => {
  it('has a name that loads the class, and another name replaces the class', async () => {
    const at = shop();
    const context = new GenericApplicationContext({ classpath: at() });
    const found = await new ClassPathBeanDefinitionScanner(context).findCandidateComponents(at('shop'));
    expect(found.map(({ beanClassName }) => beanClassName)).to.deep.equal(['shop.Orders', './all.js#Billing']);
    for (const { beanClassName, beanClass, source } of found)
      expect(await context.loadClass(beanClassName, source)).to.equal(beanClass);

    found[0].beanClassName = 'Set';
    context.registerBeanDefinition('it', found[0]);
    expect((await context.refresh()).getBean('it')).to.be.instanceOf(Set);
  });
});

describe('basePackageClasses', () => {
  it('scans the folder of each class, decorated or not', async () => {
    const { Plain } = await import(pathToFileURL(shop()('shop/plain.js')));
    const context = await start(component('App', ComponentScan({ basePackageClasses: [Plain] })));
    expect(userNames(context)).to.deep.equal(['app', 'orders', 'billing']);
  });

  it('refuses a class that has no module', async () => {
    const error = await refusalOf(start(component('App', ComponentScan({ basePackageClasses: [Map] }))));
    expect(error.message).to.include('The module of Map is not known');
  });
});

describe('@Lookup', () => {
  const shopWith = (annotation) =>
    annotate(
      class Shop {
        newCart() {}
      },
      'newCart',
      annotation,
    );
  const Cart = annotate(class Cart extends Holder {}, Scope('prototype'));

  it('implements a method by a class or a name, and passes its arguments on', async () => {
    for (const wanted of [Cart, 'cart']) {
      const made = (await start([shopWith(Lookup(wanted)), Cart])).getBean('shop');
      expect(made.newCart()).to.be.instanceOf(Cart).and.not.equal(made.newCart());
      expect(made.newCart(3).value).to.equal(3);
    }
  });

  it('is warned of on an object that a factory makes', async () => {
    const [Shop, logger] = [shopWith(Lookup(Cart)), recorder()];
    class App {
      shop() {
        return new Shop();
      }
    }
    await start([configuration(App), Cart], { logger });
    expect(logger.warnings.join()).to.include("@Lookup on newCart() has no effect on 'shop'");
  });

  it('stops the start where there is no such bean, or no type', async () => {
    expect((await refusalOf(start(shopWith(Lookup(Cart))))).problems[0].code).to.equal('no-such-bean');
    expect((await refusalOf(start([shopWith(Lookup), Cart]))).problems[0].code).to.equal('unknown-types');
  });
});

describe('@Singleton', () => {
  it("is the scope 'singleton'", async () => {
    expect((await start(component('It', Singleton))).getBeanDefinition('it').scope).to.equal('singleton');
  });
});

describe('an import', () => {
  it('gives a registrar a name generator', async () => {
    class Registrar {
      registerBeanDefinitions(_, registry, names) {
        for (const definition of [new RootBeanDefinition(Holder), new RootBeanDefinition(Holder)])
          registry.registerBeanDefinition(names.generateBeanName(definition, registry), definition);
      }
    }
    expect(userNames(await start(component('App', Import(Registrar))))).to.deep.equal(['app', 'holder', 'Holder#0']);
  });

  it("leaves out what a selector's exclusion filter names, at any depth and without loading it", async () => {
    class Selector {
      selectImports() {
        return [component('Mail', Import(component('DeepFax'))), component('Fax'), './missing.js#Fax'];
      }
      getExclusionFilter() {
        return (name) => name.endsWith('Fax');
      }
    }
    expect(userNames(await start(component('App', Import(Selector))))).to.deep.equal(['app', 'mail']);
  });
});

describe('an AnnotatedBeanDefinitionReader', () => {
  const plugin = () =>
    configuration(
      class Plugin {
        tool() {
          return new Holder();
        }
      },
    );

  it('registers classes, which a refresh waits for', async () => {
    const context = new GenericApplicationContext();
    const reader = new AnnotatedBeanDefinitionReader(context);
    await reader.registerBean(Holder, 'named');
    expect(userNames(context)).to.deep.equal(['named']);
    void reader.register(plugin(), component('Off', Profile('off')));
    expect(userNames(await context.refresh())).to.deep.equal(['named', 'plugin', 'tool']);
  });

  it('processes and checks them at once in a running context', async () => {
    const context = await new GenericApplicationContext().refresh();
    const reader = new AnnotatedBeanDefinitionReader(context);
    await reader.register(plugin());
    expect(context.getBean('tool')).to.be.instanceOf(Holder);
    expect((await refusalOf(reader.register(consumer({ missing: Autowired(Set) })))).problems[0].code).to.equal(
      'no-such-bean',
    );
  });

  it('is what register of a running AnnotationConfigApplicationContext does', async () => {
    const context = await new AnnotationConfigApplicationContext(component('Clock')).refresh();
    const clock = context.getBean('clock');
    await Promise.resolve(context.register(plugin()).scan(shop()('other')));
    expect(userNames(context)).to.deep.equal(['clock', 'plugin', 'tool', 'stock']);
    expect(context.getBean('clock')).to.equal(clock);
  });
});

describe('a method with @Autowired({ required: false })', () => {
  const callsWith = async (metrics) => {
    const calls = [];
    const Clock = component('Clock');
    class Monitor {
      connect(clock, other) {
        calls.push([clock instanceof Clock, other]);
      }
    }
    await start([Clock, annotate(Monitor, 'connect', Autowired({ value: [Clock, metrics], required: false }))]);
    return calls;
  };

  it('is skipped if one bean is missing, unless that one is optional itself', async () => {
    expect(await callsWith(Holder)).to.deep.equal([]);
    expect(await callsWith(optional(Holder))).to.deep.equal([[true, undefined]]);
  });
});

describe('a call of a @Bean method that returns a FactoryBean', () => {
  it("gives a factory whose product is the container's", async () => {
    class Factory {
      #size = 5;
      getObject() {
        return new Holder();
      }
      getObjectType() {
        return Holder;
      }
      size() {
        return this.#size;
      }
    }
    class App {
      pool() {
        return new Factory();
      }
      user() {
        return [this.pool().getObject(), this.pool().size(), this.pool() instanceof Factory];
      }
    }
    const context = await start(configuration(App, { pool: Bean({ type: Factory }) }));
    expect(context.getBean('user')).to.have.ordered.members([context.getBean('pool'), 5, true]);
  });
});

describe('what a class says through a composed annotation', () => {
  it('wins over what it inherits', () => {
    const Store = defineAnnotation('Store', { attributes: { value: '' }, inherited: true });
    class Old extends component('Records', Store('shop')) {}
    annotate(Old, defineAnnotation('Archived', { meta: [Store('archive')] }));
    expect(MergedAnnotations.from(Old).get(Store).attributes.value).to.equal('archive');
  });
});

describe('with the type index', () => {
  it('ObjectProvider, ObjectFactory and a bare @Lookup go by the declared types', async () => {
    const at = await indexedProject({
      'src/shop.ts': `import { Component, Lookup, Scope, type ObjectFactory, type ObjectProvider } from 'beanwire';
        export class Missing { isMissing = true; }
        @Component() @Scope('prototype') export class Cart { items = 0; }
        @Component() export class Shop {
          constructor(readonly missing: ObjectProvider<Missing>, readonly carts: ObjectFactory<Cart>) {}
          @Lookup() newCart(): Cart { throw new Error('the container implements it'); }
        }`,
    });
    const made = (await at.load('<context:component-scan base-package="./dist"/>')).getBean('shop');
    expect([made.missing.getIfAvailable(), made.carts.getObject().items, made.newCart().items]).to.deep.equal([
      undefined,
      0,
      0,
    ]);
  });
});
