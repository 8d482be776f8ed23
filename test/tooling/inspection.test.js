import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { beanwire } from '../support/command.js';
import { applicationWith, beans, folderWith } from '../support/fixtures.js';
import { outputOf } from '../support/processes.js';

const shop = applicationWith({
  'app.properties': 'db.url=postgres://ada:hunter2@db/shop\ndb.password=hunter2\npage.size=50',
  'shop.js': `export class Pool { constructor(url, password) {} }
    export class Orders { pool = null; pageSize = 0; tags = []; region = ''; retries = 0; }
    export class Wired { orders = null; }`,
  'base.xml': beans('<bean id="pool" class="Object"/>'),
  'beans.xml': beans(`<import resource="base.xml"/>
<context:property-placeholder location="app.properties"/>
<bean id="pool" name="db" class="./shop.js#Pool" c:url="\${db.url}" c:password="\${db.password}"/>
<bean id="service" abstract="true" p:region="eu" p:pageSize="10">
  <property name="tags"><list><value>base</value></list></property>
</bean>
<bean id="wired" class="./shop.js#Wired" autowire="byName" lazy-init="true"/>
<beans profile="!live">
  <bean id="orders" class="./shop.js#Orders" parent="service" p:pool-ref="db" p:pageSize="\${page.size}" p:retries="\${retries:3}">
    <property name="tags"><list merge="true"><value>own</value></list></property>
  </bean>
</beans>
<beans profile="live">
  <bean id="audit" class="Object"/>
  <import resource="more.xml"/>
</beans>`),
  'app.js': `import { annotate, Bean, Conditional, Configuration, Inject, Profile, value } from 'beanwire';
    export class App {
      cache() { return new Map(); }
      mailer(host, apiKey, cache) { return {}; }
      metrics() { return {}; }
    }
    annotate(App, Configuration, Profile('!off'));
    annotate(App, 'cache', Bean({ type: Map }));
    annotate(App, 'mailer', Bean, Inject(value('\${host:localhost}'), value('hunter2'), Map));
    annotate(App, 'metrics', Bean, Conditional(() => ({ match: false, message: 'no collector is set' })));`,
});

describe('beanwire list', () => {
  it('prints a table', async () => {
    expect(
      (await outputOf(beanwire(shop, 'list beans.xml')))
        .split('\n')
        .map((line) => line.split(/ {2,}/))
        .filter(([name]) => /^(Name|pool|service|wired|orders)/.test(name)),
    ).to.deep.equal([
      ['Name', 'Made by', 'Scope', 'Defined at'],
      ['pool (db)', './shop.js#Pool', 'singleton', 'beans.xml:4'],
      ['service', 'abstract', 'beans.xml:5'],
      ['wired', './shop.js#Wired', 'singleton, lazy', 'beans.xml:8'],
      ['orders', './shop.js#Orders', 'singleton', 'beans.xml:10'],
    ]);
  });

  it("prints JSON, without the container's own beans", async () => {
    const { version, beans: listed } = JSON.parse(await outputOf(beanwire(shop, 'list app.js --format json')));
    expect(version).to.equal(1);
    expect(listed.map(({ name, madeBy }) => [name, madeBy])).to.deep.equal([
      ['app', 'App'],
      ['cache', 'app.cache()'],
      ['mailer', 'app.mailer()'],
    ]);
  });

  it('shows what it can of beans that have problems, and ends with 1', async () => {
    const at = folderWith({
      'beans.xml': beans('<bean id="a" class="./gone.js#A" p:x="1"/><bean id="b" parent="nobody"/>'),
    });
    const { code, stdout, stderr } = await beanwire(at, 'list beans.xml --format json');
    expect(code).to.equal(1);
    expect(JSON.parse(stdout).beans.map(({ values }) => values)).to.deep.equal([
      [{ target: 'property x', value: '"1"' }],
      [],
    ]);
    expect(stderr).to.include('2 problems');
  });
});

describe('beanwire explain', () => {
  it('tells what a bean inherits, where each value comes from, and who needs it', async () => {
    expect(await outputOf(beanwire(shop, 'explain orders beans.xml'))).to.equal(`'orders' (beans.xml:10)

  Made by   ./shop.js#Orders
  Scope     singleton

Inherits from
  'service' (beans.xml:5)

Left in by
  profile="!live" (beans.xml:9)

Values
  property tags = ["base", "own"]
      at beans.xml:11
      merged with that of 'service' (beans.xml:5)
  property pageSize = "50"
      at beans.xml:10
      in place of the value of 'service' (beans.xml:5)
      from the property 'page.size' (app.properties:3)
  property region = "eu"
      at beans.xml:5, inherited from 'service'
  property pool = the bean 'db'
      at beans.xml:10
  property retries = "3"
      at beans.xml:10
      from the default for 'retries', which no source has

Needs
  'pool' (beans.xml:4), through property pool

Needed by
  'wired' (beans.xml:8), through property orders
`);
  });

  it('goes by an alias, and tells what the bean overrides', async () => {
    expect(await outputOf(beanwire(shop, 'explain db beans.xml'))).to.include(
      'Overrides\n  the definition at base.xml:2\n',
    );
  });

  it('tells which profile or condition has left a bean out, or in', async () => {
    const explained = (args) => outputOf(beanwire(shop, `explain ${args}`));
    expect(await explained('audit beans.xml')).to.include('beans.xml:15, by profile="live" (beans.xml:14)');
    expect(await explained('metrics app.js')).to.match(
      /app\.js:10, by @Conditional\(.*\) on App\.metrics\(\) \(app\.js:10\): no collector is set/,
    );
    expect(await explained('cache app.js --profile off')).to.include("app.js:8, by @Profile('!off') on App (app.js:7)");
    expect(await explained('mailer app.js'))
      .to.include("Left in by\n  @Profile('!off') on App (app.js:7)")
      .and.include("argument cache = the bean 'cache', by the type Map");
  });

  it('ends with 1 for a name that nothing has, and says where it may be', async () => {
    const { code, stderr } = await beanwire(shop, 'explain order beans.xml');
    expect(code).to.equal(1);
    expect(stderr).to.include("Did you mean 'orders'").and.include('It may be behind <import> (beans.xml:16)');
  });
});

describe('what the commands show of values', () => {
  const at = folderWith({
    'app.properties': 'db.password=hunter2\ndsn=user=ada password=${db.password}\nplain=shown',
    'beans.xml': beans(`<context:property-placeholder location="app.properties" ignore-unresolvable="true"/>
      <bean id="apiToken" class="java.lang.String" c:_0="hunter2"/>
      <util:list id="secrets"><value>hunter2</value></util:list>
      <bean id="all" class="Object" p:a="\${db.password}" p:b="\${dsn}" p:c="\${other.secret:hunter2}" p:d="#{'\${db.password}'.length()}"
          p:e="Server=db;Password=hunter2;" p:f="host=db password=hunter2" p:g='{"secret": "hunter2"}' p:h="redis://:hunter2@cache" p:accessKey="hunter2" p:i="\${plain}">
        <property name="j"><map><entry key="password" value="hunter2"/><entry key="Authorization" value="Bearer hunter2"/></map></property>
        <property name="k"><props><prop key="mail.smtp.password">hunter2</prop></props></property>
        <property name="credentials"><bean class="Object" p:word="hunter2"/></property>
      </bean>`),
  });

  for (const command of ['list --format json', 'explain all', 'graph --format json', 'graph --format html']) {
    it(`has no secret in ${command}`, async () => {
      expect(await outputOf(beanwire(at, `${command} beans.xml`)))
        .to.include('shown')
        .and.not.include('hunter2');
    });
  }

  it('has none that decorators or a URL give', async () => {
    expect(await outputOf(beanwire(shop, 'graph app.js beans.xml --format json')))
      .to.include('postgres://****@db/shop')
      .and.not.include('hunter2');
  });

  it('has no control character', async () => {
    const steering = folderWith({ 'beans.properties': 'a.(class)=Object\na.x=\\u001b[2J' });
    expect(await outputOf(beanwire(steering, 'explain a beans.properties'))).to.include('"\uFFFD[2J"');
  });
});

describe('beanwire graph', () => {
  it('has an edge for each way in which one bean names another', async () => {
    const at = folderWith({
      'a.mjs': 'export class A { constructor(first) {} x; y; z; name; make() { return {}; } }',
      'beans.xml': beans(`${['b', 'c', 'd', 'e', 'f', 'g'].map((id) => `<bean id="${id}" class="Object"/>`).join('')}
        <bean id="base" abstract="true"/>
        <bean id="a" class="./a.mjs#A" parent="base" depends-on="b" c:first-ref="c" p:x="#{d}" p:z-ref="c">
          <property name="y"><map><entry key="k"><bean class="Object" p:deep-ref="e"/></entry></map></property>
          <property name="name"><idref bean="f"/></property>
          <lookup-method name="next" bean="g"/>
        </bean>
        <bean id="made" factory-bean="a" factory-method="make"/>`),
    });
    const { edges } = JSON.parse(await outputOf(beanwire(at, 'graph beans.xml --format json')));
    expect(edges.map(({ from, to, kind, via }) => `${from} ${to} ${kind}: ${via}`)).to.have.members([
      'a b needs: depends-on',
      'a c needs: argument first,property z',
      'a d needs: property x',
      'a e needs: property y',
      'a f deferred: idref',
      'a g deferred: method next',
      'a base parent: parent',
      'made a needs: factory',
    ]);
  });

  const odd = folderWith({
    'beans.xml': beans(
      '<bean id="end" class="Object"/><bean id="a&quot;]; x\\N &lt;b>&amp;lt;`*" class="Object" p:x-ref="end"/>',
    ),
  });

  it('keeps names as text in DOT', async () => {
    expect((await outputOf(beanwire(odd, 'graph beans.xml'))).split('\n').slice(3)).to.deep.equal([
      '  n0 [label="end\\nObject"];',
      '  n1 [label="a\\"]; x\\\\N <b>&amp;lt;`*\\nObject"];',
      '  n1 -> n0;',
      '}',
      '',
    ]);
  });

  it('keeps names as text in Mermaid', async () => {
    await outputOf(beanwire(odd, 'graph beans.xml --format mermaid --out out/graph.mmd'));
    expect(readFileSync(odd('out/graph.mmd'), 'utf8')).to.equal(
      'flowchart LR\n  n0["end<br>Object"]\n  n1["a#34;#93;#59; x#92;N #60;b#62;#38;lt#59;#96;#42;<br>Object"]\n  n1 --> n0\n',
    );
  });

  it('draws a cycle that the check refuses', async () => {
    const at = folderWith({
      'beans.xml': beans('<bean id="a" class="Set" c:_0-ref="b"/><bean id="b" class="Set" c:_0-ref="a"/>'),
    });
    const { code, stdout } = await beanwire(at, 'graph beans.xml');
    expect(code).to.equal(1);
    expect(stdout).to.include('n0 -> n1;\n  n1 -> n0;');
  });
});
