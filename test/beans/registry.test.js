import { BeanDefinitionBuilder, GenericApplicationContext, token, XmlBeanDefinitionReader } from 'beanwire';
import { expect } from 'chai';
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
} from '../support/fixtures.js';

describe('definitions in code', () => {
  it('take text, references, ready objects and inner beans', async () => {
    const ready = { kind: 'text' };
    const context = await contextWith({
      other: Holder,
      it: bean(Object)
        .addPropertyValue('ready', ready)
        .addPropertyReference('other', 'other')
        .addPropertyValue('inner', [bean(Holder).addConstructorArgValue('x')]),
    }).refresh();
    const it = context.getBean('it');
    expect(it.ready).to.equal(ready);
    expect(it.other).to.equal(context.getBean('other'));
    expect(it.inner).to.deep.equal([new Holder('x')]);
  });

  it('may have a supplier in place of the constructor', async () => {
    const context = await contextWith({
      it: BeanDefinitionBuilder.genericBeanDefinition(Holder, () => new Holder('supplied')).setLazyInit(true),
    }).refresh();
    expect(context.getBean(Holder).value).to.equal('supplied');
  });

  it('are reported at the line that registered them', async () => {
    const context = new GenericApplicationContext();
    context.registerBeanDefinition('it', bean(Holder).addConstructorArgReference('absent').getBeanDefinition());
    const error = await refusalOf(context.refresh());
    expect(error.problems[0].file).to.match(/registry\.test\.js$/);
    expect(error.message).to.include("context.registerBeanDefinition('it'");
  });

  it('see registered singletons, which get no callbacks', async () => {
    const calls = [];
    const clock = { afterPropertiesSet: () => calls.push('init'), destroy: () => calls.push('destroy') };
    const context = contextWith({ it: bean(Holder).addConstructorArgReference('clock') });
    context.registerSingleton('clock', clock);
    expect((await context.refresh()).getBean('it').value).to.equal(clock);
    expect(await problemsOf(() => context.registerSingleton('clock', {}))).to.deep.equal(['duplicate-name']);
    await context.close();
    expect(calls).to.deep.equal([]);
  });
});

describe('registering after refresh', () => {
  it('builds the new bean at its first look-up, and destroys it on close', async () => {
    const log = [];
    const context = await contextWith({ old: Holder }).refresh();
    context.registerBeanDefinition(
      'it',
      bean(probeWriting(log))
        .addConstructorArgValue('it')
        .addPropertyReference('peer', 'old')
        .setDestroyMethodName('close')
        .getBeanDefinition(),
    );
    expect(context.getBean('it').peer).to.equal(context.getBean('old'));
    await context.close();
    expect(log).to.deep.equal(['new it', 'close it']);
  });

  it('destroys a replaced bean with its dependants, and builds both anew', async () => {
    const log = [];
    const probe = (label) => bean(probeWriting(log)).addConstructorArgValue(label).setDestroyMethodName('close');
    const context = await contextWith({
      db: probe('old db'),
      app: probe('app').addPropertyReference('peer', 'db'),
    }).refresh();
    context.getBean('app');
    context.registerBeanDefinition('db', probe('new db').getBeanDefinition());
    expect(context.getBean('app').peer.label).to.equal('new db');
    expect(log).to.deep.equal(['new old db', 'new app', 'close app', 'close old db', 'new app', 'new new db']);
  });

  it('forgets a removed bean', async () => {
    const context = await contextWith({ it: Holder }).refresh();
    context.getBean('it');
    context.removeBeanDefinition('it');
    expect(await problemsOf(() => context.getBean('it'))).to.deep.equal(['no-such-bean']);
    expect(context.getBeansOfType(Holder).size).to.equal(0);
  });

  it('links a file that is read late, so that its beans come synchronously', async () => {
    const at = folderWith({
      'late.xml': beans('<bean id="late" class="./late.mjs"/>'),
      'late.mjs': 'export default class Late {}',
      'bad.xml': beans('<bean class="Map" c:_0-ref="absent"/>'),
    });
    const context = await contextWith({}).refresh();
    const reader = new XmlBeanDefinitionReader(context);
    expect(await reader.loadBeanDefinitions(at('late.xml'))).to.equal(1);
    expect(context.getBean('late').constructor.name).to.equal('Late');
    expect(await problemsOf(reader.loadBeanDefinitions(at('bad.xml')))).to.deep.equal(['no-such-bean@2']);
  });

  it('refuses cycles among late beans', async () => {
    const context = await contextWith({}).refresh();
    context.registerBeanDefinition('a', bean(Holder).addDependsOn('b').getBeanDefinition());
    context.registerBeanDefinition('b', bean(Holder).addDependsOn('a').getBeanDefinition());
    expect((await refusalOf(() => context.getBean('a'))).message).to.match(/a \(.*\) -> b \(.*\) -> a/);
  });
});

describe('overriding', () => {
  const body = '<import resource="base.xml"/>\n<bean id="it" class="Holder" c:value="mine"/>';
  const files = { 'base.xml': beans('<bean id="it" class="Holder"/>') };

  it('works across files, and warns with both places', async () => {
    const logger = recorder();
    expect((await load(body, { files, logger })).getBean('it').value).to.equal('mine');
    expect(logger.warnings).to.have.length(1);
    expect(logger.warnings[0]).to.match(/beans\.xml:3:1 'it' overrides its definition at .*base\.xml:2/);
  });

  it('can be forbidden', async () => {
    expect(await problemsOf(load(body, { files, allowBeanDefinitionOverriding: false }))).to.deep.equal([
      'duplicate-name@3',
    ]);
  });

  it('is not what a file does that is imported twice', async () => {
    const logger = recorder();
    await load('<import resource="base.xml"/><import resource="base.xml"/>', {
      files,
      logger,
      allowBeanDefinitionOverriding: false,
    });
    expect(logger.warnings).to.deep.equal([]);
  });
});

describe('look-ups by type', () => {
  const Shape = token('Shape');
  class Circle {
    static interfaces = [Shape];
  }
  class Disc extends Circle {}
  class DiscFactory {
    made = Disc;
    getObject() {
      return new Disc();
    }
    getObjectType() {
      return this.made;
    }
  }

  it('find subclasses, declared tokens and products, in the order of definition', async () => {
    const context = await contextWith({
      lazy: bean(Disc).setLazyInit(true),
      other: Holder,
      product: bean(DiscFactory).setLazyInit(true),
      made: () => new Circle(),
      template: bean(Circle).setAbstract(true),
    }).refresh();
    expect([...context.getBeansOfType(Shape).keys()]).to.deep.equal(['lazy', 'product', 'made']);
    expect(context.getBeanNamesForType(Disc)).to.deep.equal(['lazy', 'product']);
    expect(context.getBeanNamesForType(DiscFactory)).to.deep.equal(['&product']);
    expect(context.getBeanNamesForType(token('Shape'))).to.deep.equal([]);
  });

  it('choose the primary bean, and otherwise list the rivals', async () => {
    const context = await contextWith({ a: Circle, b: bean(Disc).setPrimary(true), x: Holder, y: Holder }).refresh();
    expect(context.getBean(Shape)).to.equal(context.getBean('b'));
    expect((await refusalOf(() => context.getBean(Holder))).message).to.match(/'x' \(.*\n.*'y' \(/);
  });

  it('check the type of a named bean', async () => {
    const context = await contextWith({ a: Circle }).refresh();
    expect(context.getBean('a', Shape)).to.be.instanceOf(Circle);
    expect((await refusalOf(() => context.getBean('a', Disc))).problems[0].code).to.equal('wrong-type');
  });

  it('tell scope and type without building', async () => {
    const log = [];
    const Probe = probeWriting(log);
    const context = await contextWith({ p: bean(Probe).setScope('prototype'), f: DiscFactory }).refresh();
    expect([
      context.isPrototype('p'),
      context.isSingleton('f'),
      context.getType('p'),
      context.getType('f'),
    ]).to.deep.equal([true, true, Probe, Disc]);
    expect([context.containsBean('&f'), context.containsBean('&p')]).to.deep.equal([true, false]);
    expect(log).to.deep.equal([]);
  });
});

describe('a parent context', () => {
  it('supplies beans and parent definitions, which the child may hide', async () => {
    const parent = await load(
      '<bean id="shared" class="Set"/><bean id="it" class="Holder" c:value="up"/><bean id="template" class="Holder" c:value="t" abstract="true"/>',
    );
    const child = await load(
      `<bean id="it" class="Holder"><constructor-arg><ref parent="it"/></constructor-arg></bean>
       <bean id="user" class="Holder" c:value-ref="shared"/><bean id="template" parent="template"/>`,
      { parent },
    );
    expect(child.getBean('it').value).to.equal(parent.getBean('it'));
    expect(child.getBean('user').value).to.equal(child.getBean(Set));
    expect(child.getBean('template').value).to.equal('t');
    expect([
      child.containsBean('shared'),
      child.containsLocalBean('shared'),
      parent.containsBean('user'),
    ]).to.deep.equal([true, false, false]);
  });

  it('is named, with the reference, where it is closed', async () => {
    const parent = await load('<bean id="db" class="Map"/>');
    await parent.close();
    const [problem] = (await refusalOf(load('<bean class="Holder" c:value-ref="db"/>', { parent }))).problems;
    expect([problem.line, problem.message.includes('The parent context is closed')]).to.deep.equal([2, true]);
  });

  it('keeps its beans when the child closes', async () => {
    const log = [];
    const parent = await load('<bean id="db" class="Probe" c:label="db" destroy-method="close"/>', {
      classes: { Probe: probeWriting(log) },
    });
    await (await load('<bean class="Holder" c:value-ref="db"/>', { parent })).close();
    expect(log).to.deep.equal(['new db']);
  });
});
