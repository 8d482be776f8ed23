import { readFileSync, rmSync } from 'node:fs';
import { expect } from 'chai';
import { beanwire } from '../support/command.js';
import { beans, link, REPOSITORY } from '../support/fixtures.js';
import { node, outputOf } from '../support/processes.js';
import { compile as compileTypeScript } from '../support/typescript.js';
import { bundle, compile, printedBy, projectWith } from './project.js';

describe('compiled wiring in a minified bundle', function () {
  this.timeout(300_000);

  describe('of a few beans with placeholders and profiles', () => {
    let at, esm;
    before(async () => {
      at = projectWith({
        'beans.xml': beans(`<context:property-placeholder location="config/app.properties"/>
          <import resource="stage-\${stage:dev}.xml"/>
          <bean id="it" class="./src/mailer.js#Mailer" c:host="\${mail.host}" c:transport-ref="transport" p:port="\${mail.port}" p:stage-ref="stage"/>
          <beans profile="!live"><bean id="transport" class="./src/mailer.js#Outbox"/></beans>
          <beans profile="live"><bean id="transport" class="./src/smtp.js"/></beans>`),
        'stage-dev.xml': beans('<bean id="stage" class="java.lang.String" c:_0="dev"/>'),
        'stage-test.xml': beans('<bean id="stage" class="java.lang.String" c:_0="test"/>'),
        'config/app.properties': 'mail.host=mail.example\nmail.port=25',
        'src/mailer.js': `export class Outbox { kind = 'outbox'; }
          export class Mailer {
            /** @type {number | undefined} */ port;
            stage = '';
            constructor(transport, host) { Object.assign(this, { transport, host }); }
          }`,
        'src/smtp.js': `if (process.env.NO_SMTP) throw new Error('evaluated');
          export default class Smtp { kind = 'smtp'; }`,
      });
      await outputOf(compile(at));
      esm = await bundle(at, { files: { 'config/app.properties': 'mail.host=edited\nmail.port=26' } });
    });
    const EDITED = { port: 26, stage: 'dev', transport: { kind: 'outbox' }, host: 'edited' };

    it('runs alone with its property file, and evaluates no class of an inactive profile', async () => {
      expect(await printedBy(esm.file, {}, { NO_SMTP: '1' })).to.deep.equal(EDITED);
      expect(esm.warnings).to.deep.equal([]);
    });

    it('decides profiles, imports and placeholders at the start', async () => {
      expect(await printedBy(esm.file, { profiles: 'live' }, { STAGE: 'test', MAIL_PORT: '27' })).to.deep.equal({
        ...EDITED,
        port: 27,
        stage: 'test',
        transport: { kind: 'smtp' },
      });
    });

    it("names the bean file's line in an error", async () => {
      expect(await printedBy(esm.file, {}, { MAIL_PORT: 'many' })).to.deep.equal(['bad-value beans.xml:4']);
    });

    it('has no parser of XML or YAML, and says so where one is needed', async () => {
      for (const text of ['XMLParser', 'parseAllDocuments', 'expandDirectories:!0', 'CronPattern'])
        expect(esm.text).not.to.include(text);
      const { file, folder } = await bundle(at, { files: { 'more.yml': 'a: 1', 'config/app.properties': '' } });
      expect((await printedBy(file, { propertySources: `${folder}/more.yml` }))[0]).to.match(/^not-compiled/);
    });

    it('warns where none of its property files is deployed', async () => {
      const { file, folder } = await bundle(at);
      expect((await node([file], { cwd: folder })).stderr).to.match(/None of the files.*'config\/app.properties'/);
    });

    it('runs as CommonJS too', async () => {
      const { file, warnings } = await bundle(at, {
        format: 'cjs',
        files: { 'app.properties': '', 'config/app.properties': 'mail.host=edited\nmail.port=26' },
      });
      expect([await printedBy(file), warnings]).to.deep.equal([EDITED, []]);
    });

    it('runs without a bundler, and without the bean files', async () => {
      for (const name of ['beans.xml', 'stage-dev.xml']) rmSync(at(name));
      expect(await printedBy(at('main.js'))).to.deep.equal({ ...EDITED, host: 'mail.example', port: 25 });
    });
  });

  it('has scans, configuration classes, aspects, packages and their types, by their original names', async () => {
    const at = projectWith(
      {
        'tsconfig.json': JSON.stringify({
          compilerOptions: { target: 'es2022', module: 'nodenext', strict: true, skipLibCheck: true },
        }),
        'src/app.ts': `import { Bean, ComponentScan, Configuration, Import, ImportResource, PropertySource } from 'beanwire';
          import { Ledger } from './ledger.js';
          @Configuration class Hidden { @Bean greeting() { return 'hello'; } }
          @Configuration @ComponentScan('./shop') @Import(() => Hidden) @ImportResource('./more/beans.xml') @PropertySource('./shop.yml')
          export class AppConfig { @Bean ledger(greeting: string) { return new Ledger(greeting); } }`,
        'src/ledger.ts': `export class Ledger { constructor(readonly text: string) {} read() { return this.text; } }`,
        'src/shop/clock.ts': `import { Component, Profile } from 'beanwire';
          export interface Clock { now(): number }
          @Component @Profile('!live') export class FixedClock implements Clock { now() { return 1; } }
          @Component @Profile('live') export class LiveClock implements Clock { now() { return 2; } }`,
        'src/shop/till.ts': `import { Service, Value } from 'beanwire';
          import type { Clock } from './clock.js';
          @Service export class Till { @Value('#{\${shop.float} * 2}') float!: number; constructor(readonly clock: Clock) {} }`,
        'src/shop.yml': 'shop:\n  float: 21',
        'src/more/beans.xml':
          beans(`<context:property-placeholder/><bean id="pool" class="pg#Pool" o:max="\${max:3}" o:ssl="false" destroy-method="end"/>
          <bean id="shout" class="./shout.js#Shout"/>
          <aop:config><aop:advisor advice-ref="shout" pointcut="execution(* Ledger.read(..))"/></aop:config>`),
        'src/more/shout.ts':
          'export class Shout { invoke(call: { proceed(): string }) { return call.proceed().toUpperCase(); } }',
      },
      `[context.getBeanDefinitionNames().filter((name) => !name.startsWith('beanwire.')).sort(), context.getBean('ledger').read(),
        context.getBean('till').clock.now(), context.getBean('till').float, context.getBean('pool').options.max, context.getBean('pool').options.ssl]`,
    );
    for (const name of ['pg', 'tsx', '@types/pg', '@types/node'])
      link(`${REPOSITORY}/node_modules/${name}`, at(`node_modules/${name}`));
    const { stderr } = await compile(at, '--import tsx --embed', 'src/app.ts');
    expect(stderr).to.equal('');
    const { file } = await bundle(at);
    const names = ['appConfig', 'greeting', 'hidden', 'ledger', 'liveClock', 'pool', 'shout', 'till'];
    expect(await printedBy(file, { profiles: 'live' })).to.deep.equal([names, 'HELLO', 2, 42, 3, false]);
    expect(readFileSync(at('src/wiring.js'), 'utf8'))
      .to.include('import("pg")')
      .and.not.to.include(at());
  });

  it('has all that only one of several same-named classes, an alias, a list or an expression leads to', async () => {
    const config = (stage) => `import { annotate, Configuration, Profile, PropertySource } from 'beanwire';
      export class Config {}
      annotate(Config, Configuration, Profile('${stage}'), PropertySource('./own.properties'));`;
    const at = projectWith(
      {
        'package.json': '{ "type": "module", "imports": { "#own/*": "./src/*" } }',
        'beans.xml':
          beans(`<context:component-scan base-package="./src/stages"/><import resource="env/\${region:eu}/beans.xml"/>
          <util:list id="files"><value>listed.properties</value></util:list>
          <bean class="org.springframework.context.support.PropertySourcesPlaceholderConfigurer" p:locations-ref="files"/>
          <bean id="made" class="./src/make.js"/>
          <bean id="it" class="Object" p:stage="\${stage}" p:limit="#{T(src.Limits).MOST + \${more}}" p:region-ref="region"/>`),
        'env/eu/west/beans.xml': beans('<bean id="region" class="java.lang.String" c:_0="west"/>'),
        'listed.properties': 'more=1',
        'src/Limits.js': 'export class Limits { static MOST = 5; }',
        'src/make.js': "import { Payments } from '#own/payments.js';\nexport default () => new Payments();",
        'src/payments.js': 'export class Payments {}',
        ...Object.fromEntries(
          ['dev', 'live'].flatMap((stage) => [
            [`src/stages/${stage}/config.js`, config(stage)],
            [`src/stages/${stage}/own.properties`, `stage=${stage}`],
          ]),
        ),
      },
      "[context.getBean('it'), context.getBean('made').constructor.name]",
    );
    await outputOf(compile(at, '--embed'));
    const { file } = await bundle(at);
    for (const stage of ['dev', 'live'])
      expect(await printedBy(file, { profiles: stage, properties: { region: 'eu/west' } })).to.deep.equal([
        { stage, limit: 6, region: 'west' },
        'Payments',
      ]);
  });

  it('keeps apart the wirings of two packages whose files have the same paths', async () => {
    const files = ['a', 'b'].flatMap((name) => [
      [`${name}/package.json`, '{ "type": "module" }'],
      [
        `${name}/beans.xml`,
        beans(
          '<context:property-placeholder location="app.properties"/><bean id="it" class="./it.js" p:set="${name}"/>',
        ),
      ],
      [`${name}/app.properties`, `name=${name}`],
      [`${name}/it.js`, `export default class { own = '${name}'; set = ''; }`],
    ]);
    const at = projectWith({
      ...Object.fromEntries(files),
      'main.js': `import * as a from './a/src/wiring.js'; import * as b from './b/src/wiring.js';
        console.log(JSON.stringify((await Promise.all([a.load(), b.load()])).map((context) => context.getBean('it'))));`,
    });
    for (const name of ['a', 'b']) await outputOf(compile(() => at(name), '--embed'));
    expect(await printedBy((await bundle(at)).file)).to.deep.equal(
      ['a', 'b'].map((name) => ({ own: name, set: name })),
    );
  });

  it('runs where tsc has written it, and types getBean', async () => {
    const at = projectWith({
      'src/config.ts': `import { Configuration, ImportResource } from 'beanwire';
        @Configuration @ImportResource('./beans.xml') export class Config {}
        export class Till { float = 0; }
        export class Safe { float = 0; code = ''; }`,
      'src/beans.xml': beans(`<context:property-placeholder location="app.properties"/>
        <bean id="till" class="./config.js#Till" p:float="\${float}"/><beans profile="live"><bean id="till" class="./config.js#Safe"/></beans>`),
      'src/app.properties': 'float=5',
      'src/main.ts': `import { load } from './wiring.js';
        const till = (await load()).getBean('till');
        // @ts-expect-error -- only that of one profile has it
        till.code;
        console.log(till.float satisfies number);`,
    });
    for (const name of ['tsx', '@types/node']) link(`${REPOSITORY}/node_modules/${name}`, at(`node_modules/${name}`));
    await outputOf(beanwire(at, 'compile src/config.ts --import tsx --out src/wiring.ts'));
    await compileTypeScript(at, { rootDir: 'src', outDir: 'dist' });
    rmSync(at('src/beans.xml'));
    expect(await printedBy(at('dist/main.js'))).to.equal(5);
  });

  it("has a package's namespace with the defaults of its XSD, and its starter", async () => {
    const at = projectWith(
      {
        'package.json': '{ "type": "module", "dependencies": { "greeter": "1" } }',
        'beans.xml': beans('<g:greeter id="it" name="${who}"/>', 'xmlns:g="urn:greeter"'),
        'application.yml': 'who: Ada\n---\nspring.config.activate.on-profile: live\nloud: true',
        'application-live.properties': 'who=Bo',
        'node_modules/greeter/package.json': '{ "name": "greeter", "type": "module", "exports": "./index.js" }',
        'node_modules/greeter/META-INF/spring.handlers': 'urn\\:greeter=./index.js#Handler',
        'node_modules/greeter/META-INF/spring.schemas': 'urn\\:greeter.xsd=greeter.xsd',
        'node_modules/greeter/META-INF/spring.factories':
          'org.springframework.boot.autoconfigure.EnableAutoConfiguration=../index.js#Starter',
        'node_modules/greeter/greeter.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:greeter">
          <element name="greeter"><complexType><attribute name="id"/><attribute name="name"/><attribute name="word" default="Hello"/></complexType></element></schema>`,
        'node_modules/greeter/index.js': `import { AbstractSingleBeanDefinitionParser, annotate, Bean, Configuration, NamespaceHandlerSupport } from 'beanwire';
          import { ConditionalOnProperty } from 'beanwire/boot';
          class Greeter { constructor(word, name) { this.text = word + ' ' + name; } }
          class Parser extends AbstractSingleBeanDefinitionParser {
            getBeanClass() { return Greeter; }
            doParse(element, context, builder) {
              for (const name of ['word', 'name']) builder.addConstructorArgValue(context.attributeValue(element.getAttributeNode(name)));
            }
          }
          export class Handler extends NamespaceHandlerSupport { init() { this.registerBeanDefinitionParser('greeter', new Parser()); } }
          export class Starter { volume(it) { return it.text.toUpperCase(); } }
          annotate(Starter, Configuration, ConditionalOnProperty('loud'));
          annotate(Starter, 'volume', Bean);`,
      },
      "[context.getBean('it').text, context.containsBean('volume') && context.getBean('volume')]",
    );
    expect((await compile(at, '--boot --embed')).stderr).to.equal('');
    const { file } = await bundle(at, { format: 'cjs' });
    expect([await printedBy(file), await printedBy(file, { profiles: 'live' })]).to.deep.equal([
      ['Hello Ada', false],
      ['Hello Bo', 'HELLO BO'],
    ]);
  });
});
