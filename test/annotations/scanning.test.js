import { ClassPathBeanDefinitionScanner, loadContext } from 'beanwire';
import { expect } from 'chai';
import { userNames } from '../support/components.js';
import { applicationWith, beans, recorder, refusalOf } from '../support/fixtures.js';
import { node, outputOf } from '../support/processes.js';
import { runWithTsx } from '../support/typescript.js';

/** A module that exports classes, each given as `Name` or `Name: annotations`. */
function exporting(...classes) {
  const lines = classes.map((given) => {
    const [head, annotations = 'bw.Component'] = given.split(': ');
    return `export class ${head} {} bw.annotate(${head.split(' ')[0]}, ${annotations});`;
  });
  return `import * as bw from 'beanwire';\n${lines.join('\n')}`;
}

const BOMB = 'throw new Error("This was imported.");';
const SHOP = {
  'com/shop/orders.js': exporting('OrderService: bw.Service', "OrderStore: bw.Repository('store')", 'Plain: '),
  'com/shop/web/pages.js': exporting('Pages: bw.Controller', 'Special extends Pages: '),
  'com/shop/index.js': "export * from './orders.js'; export { Pages as default } from './web/pages.js';",
  ...Object.fromEntries(
    ['a.test.js', 'a.spec.js', 'a.d.ts', '__tests__/a.js', 'node_modules/a/index.js'].map((name) => [
      `com/shop/${name}`,
      BOMB,
    ]),
  ),
  'extensions.js': `export class Prefixing { generateBeanName({ beanClass }) { return 'my' + beanClass.name; } }
    export class Prototypes { resolveScopeMetadata() { return { scopeName: 'prototype' }; } }
    export class InWeb { match({ file }) { return file.includes('web'); } }`,
};

function scan(attributes, children = '', files = SHOP, options = {}) {
  const at = applicationWith({
    ...files,
    'beans.xml': beans(
      `<context:component-scan ${attributes}>${children}</context:component-scan>${options.after ?? ''}`,
      options.attributes,
    ),
  });
  return loadContext(at('beans.xml'), { classpath: at(), logger: options.logger ?? recorder() });
}

describe('a scan', () => {
  for (const base of [
    './com/shop',
    'com.shop',
    'com.*',
    './com/**/*.js',
    'com.shop.web, com.shop',
    'classpath:com/shop',
  ]) {
    it(`of ${base} takes each component once, and no test, declaration or dependency`, async () => {
      expect(userNames(await scan(`base-package="${base}"`))).to.have.members(['orderService', 'store', 'pages']);
    });
  }

  it('of an npm package takes the build beside its entry point', async () => {
    const files = {
      'node_modules/@acme/mail/package.json': '{ "type": "module", "exports": { "import": "./esm/index.js" } }',
      'node_modules/@acme/mail/esm/index.js': '',
      'node_modules/@acme/mail/esm/smtp/mailer.js': exporting('Mailer'),
      'node_modules/@acme/mail/cjs/mailer.cjs': BOMB,
    };
    expect(userNames(await scan('base-package="@acme/mail"', '', files))).to.deep.equal(['mailer']);
  });

  const filter = (kind, type, expression) => `<context:${kind}-filter type="${type}" expression="${expression}"/>`;
  const filtered = [
    [filter('exclude', 'annotation', 'org.springframework.stereotype.Repository'), ['orderService', 'pages']],
    [filter('exclude', 'custom', './extensions.js#InWeb'), ['orderService', 'store']],
    [
      filter('include', 'assignable', './com/shop/web/pages.js#Pages') + filter('exclude', 'regex', '.*\\.Order.*'),
      ['pages', 'special'],
    ],
    [
      filter('include', 'aspectj', 'com..Pages+ &amp;&amp; !@Controller *') +
        filter('exclude', 'aspectj', 'com.shop.*'),
      ['pages', 'special'],
    ],
  ];
  for (const [children, expected] of filtered) {
    it(`follows ${children}`, async () => {
      expect(userNames(await scan('base-package="com.shop"', children))).to.deep.equal(expected);
    });
  }

  it('can do without the default filters, and narrow the files', async () => {
    expect(
      userNames(await scan('base-package="com.shop" use-default-filters="false"', filter('include', 'regex', 'Plain'))),
    ).to.deep.equal(['plain']);
    expect(userNames(await scan('base-package="com.shop" resource-pattern="web/*.class"'))).to.deep.equal(['pages']);
  });

  it("uses a name generator, a scope resolver and the file's default-lazy-init", async () => {
    const attributes =
      'base-package="com.shop.web" name-generator="./extensions.js#Prefixing" scope-resolver="./extensions.js#Prototypes"';
    const context = await scan(attributes, '', SHOP, { attributes: 'default-lazy-init="true"' });
    expect(context.getBeanDefinition('myPages')).to.include({ scope: 'prototype', lazyInit: true });
  });

  it('gives scoped components a proxy on request', async () => {
    const files = { 'a/a.js': exporting("Ticket: bw.Component, bw.Scope('prototype')", 'Desk') };
    expect(userNames(await scan('base-package="a" scoped-proxy="targetClass"', '', files))).to.deep.equal([
      'desk',
      'scopedTarget.ticket',
      'ticket',
    ]);
  });

  it('is overridden by the bean file', async () => {
    expect(
      (await scan('base-package="com.shop"', '', SHOP, { after: '<bean id="store" class="Set"/>' })).getBean('store'),
    ).to.deep.equal(new Set());
  });

  it('refuses two components with one name, and shows both', async () => {
    const { message } = await refusalOf(
      scan('base-package="a"', '', { 'a/one.js': exporting('Mailer'), 'a/two.js': exporting('Mailer') }),
    );
    expect(message).to.match(
      /Two components have the name 'mailer':\n {2}Mailer \(.*one\.js:2\)\n {2}Mailer \(.*two\.js:2\)/,
    );
  });

  it('reports a missing folder, and each module that fails, at the element', async () => {
    expect((await refusalOf(scan('base-package="./com/shpo"'))).message).to.match(
      /beans\.xml:2:1 .*\n[^]*Did you mean 'shop'\?/,
    );
    const { problems } = await refusalOf(
      scan('base-package="a"', '', { 'a/one.js': BOMB, 'a/two.js': 'export nonsense' }),
    );
    expect(problems.map(({ code, line }) => [code, line])).to.deep.equal([
      ['class-load-failed', 2],
      ['class-load-failed', 2],
    ]);
  });

  it('works on its own, in a stable order', async () => {
    const found = await new ClassPathBeanDefinitionScanner().findCandidateComponents(applicationWith(SHOP)('com'));
    expect(found.map(({ beanClass }) => beanClass.name)).to.deep.equal(['OrderService', 'OrderStore', 'Pages']);
  });
});

describe('a scan of the folder that starts the application', () => {
  const report = 'console.log(JSON.stringify(context.getBeanDefinitionNames().slice(1)));';

  it('passes over the entry module, and over the one that awaits the context', async () => {
    const at = applicationWith({
      'main.js': "import './start.js';",
      'start.js': `import { AnnotationConfigApplicationContext } from 'beanwire';\nconst context = await new AnnotationConfigApplicationContext().scan('.').refresh();\n${report}`,
      'part.js': exporting('Part'),
    });
    expect(await outputOf(node([at('main.js')]))).to.equal('["part"]\n');
  });

  it('takes one of x.ts and x.js: the one that the application itself imports', async () => {
    const main = `import { annotate, ComponentScan, loadContext } from 'beanwire';\nconst context = await loadContext(annotate(class App {}, ComponentScan));\n${report}`;
    const at = applicationWith({
      'main.js': main,
      'main.ts': main,
      'part.js': exporting('Compiled'),
      'part.ts': exporting('Written'),
    });
    expect([await runWithTsx(at), JSON.parse(await outputOf(node(['main.js'], { cwd: at() })))]).to.deep.equal([
      ['app', 'written'],
      ['app', 'compiled'],
    ]);
  });
});
