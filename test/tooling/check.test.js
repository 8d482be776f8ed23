import { existsSync, writeFileSync } from 'node:fs';
import { expect } from 'chai';
import { beanwire, COMMAND, launch } from '../support/command.js';
import { applicationWith, beans, folderWith } from '../support/fixtures.js';

const SHOP = `import { writeFileSync } from 'node:fs';
console.log('the module is loading');
setInterval(() => {}, 1000);
export class Pool { size = 1; constructor() { writeFileSync('built', ''); } }
export class Socket { destroy() {} }
export class Closing { destroy() {} close() {} }`;

const shop = (body, files) => applicationWith({ 'shop.js': SHOP, 'beans.xml': beans(body), ...files });

async function verdictOf(at, args = 'beans.xml') {
  const { code, stdout } = await beanwire(at, `check ${args} --format json`);
  const { problems, warnings } = JSON.parse(stdout);
  return {
    code,
    problems,
    warnings,
    codes: problems.map((problem) => `${problem.code}@${problem.line}`),
    said: warnings.map(({ message }) => message),
  };
}

describe('the command', () => {
  const at = folderWith({});

  for (const command of ['', 'check', 'run', 'list', 'explain', 'graph', 'types', 'index']) {
    it(`has help with examples for '${command}'`, async () => {
      const { code, stdout } = await beanwire(at, `${command} --help`.trim());
      expect(code).to.equal(0);
      expect(stdout).to.include(`Examples:\n  beanwire ${command}`);
    });
  }

  for (const args of [
    [],
    'chek a.xml',
    'check',
    'check a.xml --format yaml',
    'check a.xml --set key',
    'list a.xml --wat',
    'types a.xml',
    'types a.xml --out a.ts',
  ]) {
    it(`ends with 2 for the command line '${args}'`, async () => {
      expect(await beanwire(at, args)).to.include({ code: 2, stdout: '' });
    });
  }

  it('has colours only where they are wanted', async () => {
    const outputWith = async (variables) => (await beanwire(at, 'check missing.xml', variables)).stdout;
    expect(await outputWith({ FORCE_COLOR: '1' })).to.include('\x1b[31m[no-such-resource]');
    expect(await outputWith({ FORCE_COLOR: '1', NO_COLOR: '1' })).not.to.include('\x1b');
    expect(await outputWith({})).not.to.include('\x1b');
  });
});

describe('beanwire check', () => {
  it('passes sound beans without building one, and ends although their module has a timer', async () => {
    const at = shop('<bean id="pool" class="./shop.js#Pool" p:size="2"/>');
    expect(await beanwire(at, 'check beans.xml')).to.include({ code: 0, stdout: '1 bean: no problems.\n' });
    expect(existsSync(at('built'))).to.equal(false);
  });

  it('reports every problem, however many there are', async () => {
    const at = shop(
      Array.from({ length: 60 }, (_, n) => `<bean id="b${n}" class="./shop.js#Pool" p:size="x"/>`).join('\n'),
    );
    const { code, stdout } = await beanwire(at, 'check beans.xml');
    expect(code).to.equal(1);
    expect(stdout.match(/^beans\.xml:\d+:\d+ \[bad-value\]/gm)).to.have.length(60);
    expect(stdout).to.match(/60 beans: 60 problems\.\n$/);
  });

  it('takes profiles, properties and classpath roots', async () => {
    const at = shop(
      '<context:property-placeholder/><beans profile="a &amp; b"><bean class="com.acme.Pool" p:size="${size}"/></beans>',
      {
        'lib/com/acme/pool.js': 'export default class { size = 1; }',
      },
    );
    expect((await verdictOf(at)).code).to.equal(0);
    expect((await verdictOf(at, 'beans.xml --profile a --profile b --set size=1')).codes).to.deep.equal([
      'no-such-class@2',
    ]);
    expect(
      (await verdictOf(at, 'beans.xml --profile a,b --classpath lib --set size=x=y')).problems[0].message,
    ).to.include("'x=y'");
    expect((await verdictOf(at, 'beans.xml --profile a,b --classpath lib --set size=3')).code).to.equal(0);
  });

  it('takes the options that a program gives in code', async () => {
    const at = shop('<bean class="Job" scope="job"/>', {
      'options.js': 'export default { classes: { Job: class {} }, scopes: { job: { get() {} } } };',
    });
    expect((await verdictOf(at)).codes).to.have.members(['no-such-scope@2', 'no-such-class@2']);
    expect((await verdictOf(at, 'beans.xml --options options.js')).code).to.equal(0);
  });

  it('takes a module of configuration classes, but not the program that starts them', async () => {
    const at = applicationWith({
      'app.js': `import { annotate, Configuration, Inject } from 'beanwire';
        export class App { constructor(pool) {} }
        annotate(App, Configuration, Inject('pol'));`,
      'main.js': "import { loadContext } from 'beanwire';\nawait loadContext('beans.xml');",
    });
    for (const source of ['app.js', './app.js#App'])
      expect((await verdictOf(at, source)).codes).to.deep.equal(['no-such-bean@3']);
    expect((await verdictOf(at, 'app.js#Ap')).problems[0].hint).to.equal("Did you mean 'App'?");
    expect((await verdictOf(at, 'main.js')).problems[0].message).to.equal(
      'Importing main.js would start the application.',
    );
  });

  it('warns of overriding, of placeholders that stay text, and passes all the same', async () => {
    const at = shop(
      '<import resource="base.xml"/>\n<bean id="a" class="Object" p:url="${url}"/>\n<context:component-scan base-package="./parts"/>\n<bean id="part" class="Object"/>',
      {
        'base.xml': beans('<bean id="a" class="Object"/>'),
        'parts/part.js':
          "import { annotate, Component } from 'beanwire';\nexport class Part {}\nannotate(Part, Component);",
      },
    );
    const { code, said } = await verdictOf(at);
    expect(code).to.equal(0);
    expect(said).to.have.members([
      "'a' overrides its definition at base.xml:2.",
      "'part' overrides its definition at parts/part.js:3.",
      "'${url}' in 'a' stays text: there is no placeholder configurer. Add <context:property-placeholder/>.",
    ]);
  });

  it('warns of a destroy() that will not be called, and of no other', async () => {
    const at = shop(`<bean id="forgotten" class="./shop.js#Socket"/>
      <bean id="owner" class="Object"><property name="inner"><list><bean class="./shop.js#Socket"/></list></property></bean>
      <bean id="each" class="./shop.js#Socket" scope="prototype" destroy-method="destroy"/>
      <bean id="named" class="./shop.js#Socket" destroy-method="destroy"/>
      <bean id="waived" class="./shop.js#Socket" destroy-method=""/>
      <bean id="otherwise" class="./shop.js#Closing" destroy-method="close"/>
      <bean id="template" class="./shop.js#Socket" abstract="true"/>`);
    expect((await verdictOf(at)).said).to.deep.equal([
      "'forgotten' has a destroy() that will not be called.",
      "An inner bean of 'owner' has a destroy() that will not be called.",
      "'each' is a prototype, so its destroy() will not be called.",
    ]);
  });

  it('warns of an annotation whose feature is not turned on', async () => {
    const at = shop('<bean class="./job.js#Job"/>', {
      'job.js': `import { annotate } from 'beanwire';
        import { Scheduled } from 'beanwire/task';
        export class Job { run() {} }
        annotate(Job, 'run', Scheduled({ fixedRate: 1000 }));`,
      'on.xml': beans('<task:annotation-driven/>'),
    });
    expect((await verdictOf(at)).said).to.deep.equal(['@Scheduled has no effect.']);
    expect(await verdictOf(at, 'beans.xml on.xml')).to.deep.include({ code: 0, said: [] });
  });

  it('writes annotations for GitHub, in which a name cannot start a command', async () => {
    const at = folderWith({
      'a,b.xml': beans(
        '<bean id="a" class="Object" depends-on="b"><property name="x" ref="50%&#10;::error::no"/></bean>',
      ),
    });
    const { code, stdout } = await beanwire(at, 'check a,b.xml --format github');
    const lines = stdout.trimEnd().split('\n');
    expect(code).to.equal(1);
    expect(lines).to.have.length(3);
    expect(lines[1]).to.match(
      /^::error file=a%2Cb\.xml,line=2,col=\d+,title=no-such-bean::'a' refers to a bean '50%25%0A::error::no'/,
    );
  });

  it('checks again when a bean file or a class changes', async () => {
    const at = folderWith({
      'beans.xml': beans('<bean class="./a.mjs#A" p:size="1"/>'),
      'a.mjs': 'export class A { size = 0; }',
    });
    const watching = launch(at, [COMMAND, 'check', 'beans.xml', '--watch']);
    try {
      await watching.shows('no problems');
      writeFileSync(at('a.mjs'), 'export class A { length = 0; }');
      await watching.shows('[no-such-property]');
      writeFileSync(at('beans.xml'), beans('<bean class="./a.mjs#A" p:length="1"/>'));
      await watching.shows('no problems');
    } finally {
      watching.child.kill('SIGINT');
    }
    expect(await watching.ended).to.equal(0);
  });
});

describe('beanwire check --no-load', () => {
  const JAVA = `<context:property-placeholder location="classpath:app.properties"/>
    <bean id="source" class="org.apache.commons.dbcp.BasicDataSource" destroy-method="close" p:url="\${url}" p:maxActive="5"/>
    <bean id="orders" class="com.acme.OrderDao" init-method="warmUp">
      <constructor-arg name="source" ref="source"/>
      <constructor-arg type="int" value="3"/>
      <property name="mode"><value type="com.acme.Mode">FAST</value></property>
      <property name="level"><util:constant static-field="java.sql.Connection.TRANSACTION_NONE"/></property>
      <property name="zone" value="#{T(java.time.ZoneId).of('UTC')}"/>
    </bean>
    <bean id="clock" class="com.acme.Clocks" factory-method="system"/>
    <bean id="report" factory-bean="orders" factory-method="report"/>`;
  const project = (body, attributes) =>
    folderWith({ 'beans.xml': beans(body, attributes), 'app.properties': 'url=jdbc:h2:mem' });

  it("passes a Java project's file, and says what a port has to supply", async () => {
    const { code, warnings } = await verdictOf(project(JAVA), 'beans.xml --no-load');
    expect(code).to.equal(0);
    expect(warnings.map(({ hint }) => hint.split('\n'))).to.deep.equal([
      [
        'A port has to supply an export BasicDataSource in org/apache/commons/dbcp/basic-data-source.js, with:',
        "- the properties 'maxActive' and 'url'",
        '- a method close()',
      ],
      [
        'A port has to supply an export OrderDao in com/acme/order-dao.js, with:',
        "- a constructor that takes 2 arguments (source: the bean 'source', int)",
        "- the properties 'mode', 'level' and 'zone'",
        '- a method warmUp()',
        '- a method report()',
      ],
      ['A port has to supply an export Clocks in com/acme/clocks.js, with:', '- a static method system()'],
    ]);
  });

  it('says the same in the problem of a missing class, where classes are loaded', async () => {
    const { problems } = await verdictOf(project('<bean class="com.acme.Mailer" p:host="x"/>'));
    expect(problems[0].hint).to.include("an export Mailer in com/acme/mailer.js, with:\n- the property 'host'");
  });

  it('still finds faults of structure, references, placeholders and cycles', async () => {
    const at = project(`<context:property-placeholder/><bean id="a" class="com.acme.A" c:b-ref="b"/>
      <bean id="b" class="com.acme.B" c:a-ref="a"/>
      <bean id="c" class="com.acme.C" p:other-ref="nobody"/>
      <bean id="d" class="com.acme.D" p:size="\${size}"/>
      <bean id="e" class="com.acme.E" lazy-int="true"/>
      <bean id="f" class="com.acme.F"><lookup-method name="next" bean="nobody"/></bean>`);
    expect((await verdictOf(at, 'beans.xml --no-load')).codes).to.deep.equal([
      'constructor-cycle@2',
      'no-such-bean@4',
      'unresolved-placeholder@5',
      'unknown-attribute@6',
      'no-such-bean@7',
    ]);
  });

  it('takes for notes what a scan, a foreign namespace or a scope of the host may supply', async () => {
    const at = project(
      `<context:component-scan base-package="com.acme"/>
      <jee:jndi-lookup id="source" jndi-name="jdbc/shop"/>
      <bean id="cart" class="Object" scope="conversation" p:source-ref="source" p:prices-ref="prices"/>`,
      'xmlns:jee="http://www.springframework.org/schema/jee"',
    );
    const { code, said } = await verdictOf(at, 'beans.xml --no-load');
    expect(code).to.equal(0);
    expect(said).to.have.length(4);
    expect(said.join())
      .to.include('<context:component-scan>')
      .and.include('<jee:jndi-lookup>')
      .and.include("'prices'")
      .and.include("'conversation'");
  });

  it("says what to do in place of one of Spring's elements inside another", async () => {
    const at = folderWith({
      'beans.xml': beans('<aop:config><aop:aspect><aop:declare-parents/></aop:aspect></aop:config>'),
    });
    expect((await beanwire(at, 'check beans.xml')).stdout).to.include('Use a subclass or a mixin.');
  });

  it("passes Spring's elements that have no counterpart, and what the project's own configurer would resolve", async () => {
    const at = project(`<context:mbean-export/><tx:advice id="advice"><tx:attributes/></tx:advice>
      <aop:config><aop:advisor advice-ref="advice" pointcut="execution(* com.acme.*Service.*(..))"/></aop:config>
      <bean class="com.acme.VaultConfigurer"/><bean class="Object" p:size="#{\${size} * 2}"/>`);
    expect((await verdictOf(at, 'beans.xml --no-load')).codes).to.deep.equal([]);
    expect((await verdictOf(at)).problems[0].message).to.equal(
      "Spring's <context:mbean-export> has no counterpart here.",
    );
  });

  it('imports no module, and has no note for one that exists', async () => {
    const at = folderWith({
      'beans.xml': beans('<bean class="./a.mjs#A"/>\n<bean class="./b.mjs#B"/>'),
      'a.mjs': 'process.exit(9)',
    });
    expect(await verdictOf(at, 'beans.xml --no-load')).to.deep.include({
      code: 0,
      said: ["There is no JavaScript for the class './b.mjs#B'."],
    });
  });
});
