import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import {
  ClassPathXmlApplicationContext,
  GenericApplicationContext,
  loadContext,
  PropertiesBeanDefinitionReader,
  XmlBeanDefinitionReader,
} from 'beanwire';
import { expect } from 'chai';
import { bean, beans, folderWith, Holder, load, problemsOf, recorder, refusalOf } from '../support/fixtures.js';

const one = (id) => beans(`<bean id="${id}" class="Map"/>`);

describe('loadContext', () => {
  it('takes paths, URLs, globs and classes, in their order', async () => {
    const at = folderWith({
      'a.xml': one('a'),
      'b.XML': one('b'),
      'more (new)/d.xml': one('d'),
      'more (new)/deep/c.properties': 'c.(class)=Map',
    });
    const context = await loadContext([
      at('a.xml'),
      pathToFileURL(at('b.XML')),
      at('more (new)/**/*.{xml,properties}'),
      Holder,
    ]);
    expect(context.getBeanDefinitionNames()).to.deep.equal([
      'beanwire.annotationProcessor',
      'a',
      'b',
      'd',
      'c',
      'holder',
    ]);
  });

  it('lets XML and properties files refer to each other', async () => {
    const files = { 'more.properties': 'b.(class)=Holder\nb.value(ref)=a' };
    const context = await load('<bean id="a" class="Holder" p:value-ref="b"/><import resource="more.properties"/>', {
      files,
    });
    expect(context.getBean('a').value.value).to.equal(context.getBean('a'));
  });

  it('searches the first classpath root that has the file, or with classpath* all', async () => {
    const at = folderWith({ 'one/m.xml': one('one'), 'two/m.xml': one('two') });
    const namesFrom = async (location) =>
      (await load(`<import resource="${location}"/>`, { classpath: [at('one'), at('two')] })).getBeanDefinitionNames();
    expect(await namesFrom('classpath:m.xml')).to.deep.equal(['one']);
    expect(await namesFrom('classpath*:/m.xml')).to.deep.equal(['one', 'two']);
    expect(await namesFrom(pathToFileURL(at('two/m.xml')))).to.deep.equal(['two']);
  });

  it('passes a file of another extension to its reader', async () => {
    class ListReader {
      constructor(registry) {
        this.registry = registry;
      }
      loadBeanDefinitions(file) {
        for (const name of readFileSync(file, 'utf8').split(' '))
          this.registry.registerBeanDefinition(name, bean(Holder).getBeanDefinition());
      }
    }
    const file = folderWith({ 'beans.list': 'x y' })('beans.list');
    expect((await loadContext(file, { readers: { list: ListReader } })).getBeanDefinitionNames()).to.deep.equal([
      'x',
      'y',
    ]);
    expect(await problemsOf(loadContext(file))).to.deep.equal(['unknown-format']);
  });

  it('refuses sources that match nothing, and never fetches', async () => {
    const at = folderWith({ 'beans.xml': one('a') });
    expect((await refusalOf(loadContext(at('bean.xml')))).message).to.include("Did you mean 'beans.xml'?");
    expect((await refusalOf(loadContext(at('*.properties')))).message).to.include('No file matches');
    expect((await refusalOf(loadContext('https://beans.example/beans.xml'))).message).to.include(
      'nothing is ever fetched',
    );
  });

  it('refuses a misspelt or mistyped option', async () => {
    const { message } = await refusalOf(loadContext([], { profile: 'dev', validation: true, limits: { xmlDept: 1 } }));
    expect(message)
      .to.include("Did you mean 'profiles'?")
      .and.include("'validation' is a boolean")
      .and.include("Did you mean 'xmlDepth'?");
  });
});

describe('ClassPathXmlApplicationContext', () => {
  it('reads from the classpath when it is refreshed', async () => {
    const context = new ClassPathXmlApplicationContext('a.xml', 'b.xml', {
      classpath: folderWith({ 'a.xml': one('a'), 'b.xml': one('b') })(),
    });
    expect(await problemsOf(() => context.getBean('a'))).to.deep.equal(['wrong-state']);
    expect(await context.refresh()).to.equal(context);
    expect(context.getBeanDefinitionNames()).to.deep.equal(['a', 'b']);
  });
});

describe('the readers', () => {
  it('keep the place of each definition and value, and load no class', async () => {
    const at = folderWith({
      'a.xml': beans(
        '<bean id="a" class="./bomb.mjs" primary="true">\n  <meta key="k" value="v"/><qualifier value="q"/><property name="x" value="1"/></bean>',
      ),
      'b.properties': '\nb.(class)=./bomb.mjs\nb.x = 1',
      'bomb.mjs': 'globalThis.bombLoaded = true;',
    });
    const context = new GenericApplicationContext();
    await new XmlBeanDefinitionReader(context).loadBeanDefinitions(at('a.xml'));
    await new PropertiesBeanDefinitionReader(context).loadBeanDefinitions(at('b.properties'));
    const [a, b] = ['a', 'b'].map((name) => context.getBeanDefinition(name));
    const places = [a.source, a.propertyValues[0].value.source, b.propertyValues[0].value.source].map(
      ({ file, line, column }) => [file, line, column],
    );
    expect(places).to.deep.equal([
      [at('a.xml'), 2, 1],
      [at('a.xml'), 3, 76],
      [at('b.properties'), 3, 7],
    ]);
    expect([a.primary, a.attributes.get('k'), a.qualifiers]).to.deep.equal([
      true,
      'v',
      [{ type: 'Qualifier', attributes: { value: 'q' } }],
    ]);
    expect(globalThis.bombLoaded).to.equal(undefined);
  });

  it('warn of what has no effect in a properties file', async () => {
    const logger = recorder();
    await loadContext(
      folderWith({ 'a.properties': 'a.(class)=Set\na.(class)=Map\nstray=1\na.(lazy-init)=yes' })('a.properties'),
      { logger },
    );
    expect(logger.warnings.join('\n')).to.match(
      /:2:1 .* replaces its value from line 1.*\n.*:3:1 'stray' has no effect.*\n.*:4:15 'yes' counts as false/,
    );
  });
});

describe('profiles', () => {
  const holds = async (profile, profiles) =>
    (await load(`<beans profile="${profile}"><bean id="it" class="Map"/></beans>`, { profiles })).containsBean('it');

  for (const [profile, expected] of Object.entries({
    'a &amp; b': true,
    'a &amp; !b': false,
    'x | b': true,
    '!(a | x)': false,
    'x, a &amp; (x | b)': true,
    '! x': true,
  })) {
    it(`${profile} is ${expected} under a and b`, async () => {
      expect(await holds(profile, ['a', 'b'])).to.equal(expected);
    });
  }

  for (const profile of ['a &amp; b | c', '(a', 'a &amp;', 'a) b']) {
    it(`${profile} is refused`, async () => {
      expect(await problemsOf(holds(profile, 'a'))).to.deep.equal(['bad-profile@2']);
    });
  }
});
