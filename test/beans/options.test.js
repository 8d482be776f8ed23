import { writeFileSync } from 'node:fs';
import { loadContext } from 'beanwire';
import { expect } from 'chai';
import { Holder, load, problemsOf, recorder, refusalOf, withVariables } from '../support/fixtures.js';
import { DRIVER_BEANS, indexedProject, PACKAGES } from '../support/indexed-project.js';

describe('options', () => {
  let project;
  before(async () => (project = await indexedProject({ ...PACKAGES, 'beans.xml': DRIVER_BEANS })));

  const client = (attributes, inner = '') => `<bean id="a" class="driver#Client" ${attributes}>${inner}</bean>`;
  const argumentsOf = async (body, more) =>
    (await project.load(body, { classes: { Holder }, ...more })).getBean('a').args;
  const optionsOf = async (body, more) => (await argumentsOf(body, more)).at(-1);
  const warnings = () => project.logger.warnings;

  describe('in the o: namespace', () => {
    for (const [attributes, expected] of [
      ['o:port="80" o:password="01234" o:ssl="false"', { port: 80, password: '01234', ssl: false }],
      ['o:max-size="5"', { maxSize: 5 }],
      ['o:ssl.rejectUnauthorized="false" o:ssl.ca="1"', { ssl: { rejectUnauthorized: false, ca: '1' } }],
      ['o:proxy="true"', { proxy: true }],
      ['o:proxy="on"', { proxy: 'on' }],
      ['o:timeout="10"', { timeout: '10' }],
      ['o:keepAlive="1"', { keepAlive: 1 }],
      ['o:keepAlive="false"', { keepAlive: false }],
      ['o:ports="1, 2" o:range="7, 7"', { ports: [1, 2], range: ['7', 7] }],
      ['o:weights.first-class="2" o:retry.times="3"', { weights: { 'first-class': 2 }, retry: { times: 3 } }],
      ['o:idle=""', { idle: null }],
      ['o:anything="12"', { anything: '12' }],
      ['o:port="#{40 * 2}"', { port: 80 }],
    ]) {
      it(`gives ${attributes} the declared types`, async () => {
        expect(await optionsOf(client(attributes))).to.deep.equal(expected);
        expect(warnings()).to.deep.equal([]);
      });
    }

    it('follow the other arguments, in the overload that those fit', async () => {
      const socket = (args) => argumentsOf(`<bean id="a" class="driver#Socket" ${args} o:port="1"/>`);
      expect(await socket('c:_0="80" c:_1="80"')).to.deep.equal([80, '80', { port: 1 }]);
      expect(await socket('c:_0="80"')).to.deep.equal(['80', { port: 1 }]);
    });

    it('get the types of a rest parameter that is one of several tuples', async () => {
      expect(await optionsOf('<bean id="a" class="driver#Cloud" o:ssl="false"/>')).to.deep.equal({ ssl: false });
    });

    it('are refused where they would land on a parameter that takes no object', async () => {
      const classes = { open: (path, mode = 0, options = {}) => ({ path, mode, options }) };
      const { message } = await refusalOf(load('<bean class="open" c:_0="x" o:flag="r"/>', { classes }));
      expect(message).to.include("gives its options as the argument 'mode', which takes a number");
    });

    it('are checked where an expression is a literal, also in a bean that is not built', async () => {
      await project.load(client('lazy-init="true" o:port="#{true}"'));
      expect(warnings().join()).to.include("gives a boolean to the option 'port'");
    });

    it("name a bean's class as the bean file does, where it does not fit", async () => {
      await project.load(`<bean id="other" class="driver#Socket" c:_0="x"/>${client('o:log-ref="other"')}`);
      expect(warnings().join()).to.include("But Socket has no 'info'");
    });

    it('go to a factory function', async () => {
      const body = '<bean id="a" class="driver" factory-method="connect" c:_0="1" o:port="1"/>';
      expect(await argumentsOf(body)).to.deep.equal(['1', { port: 1 }]);
    });

    it('refer to a bean, which arrives as itself', async () => {
      const logger = { info() {} };
      const context = await project.load(`<bean id="log" class="make"/>${client('o:log-ref="log"')}`, {
        classes: { make: () => logger },
      });
      expect(context.getBean('a').args[0].log).to.equal(logger);
    });

    it("merge with a parent's, key by key", async () => {
      const parent = '<bean id="base" abstract="true" class="driver#Client" o:port="1" o:max-size="1" o:ssl.ca="x"/>';
      const options = await optionsOf(
        `${parent}<bean id="a" parent="base" o:maxSize="2" o:ssl.rejectUnauthorized="no"/>`,
      );
      expect(options).to.deep.equal({ port: 1, maxSize: 2, ssl: { ca: 'x', rejectUnauthorized: false } });
    });

    it('are a new object for each prototype', async () => {
      const context = await project.load(client('scope="prototype" o:retry.times="1"'));
      expect(context.getBean('a').args[0].retry).to.not.equal(context.getBean('a').args[0].retry);
    });

    it('are passed on with a warning where they do not fit what a package declares', async () => {
      expect(await optionsOf(client('o:prot="80" o:mode="slow" o:port="many"'))).to.deep.equal({
        prot: '80',
        mode: 'slow',
        port: 'many',
      });
      expect(warnings()).to.have.length(3);
      expect(warnings().join('\n')).to.include("Did you mean 'port'?").and.include("'slow'").and.include("'many'");
    });

    it('keep a secret out of a warning', async () => {
      await optionsOf(`<context:property-placeholder/>${client('o:port="${db.password}"')}`, {
        properties: { 'db.password': 'hunter2' },
      });
      expect(warnings()).to.have.length(1);
      expect(warnings()[0]).to.not.include('hunter2');
    });

    it('are refused where two set the same, or a bean is missing', async () => {
      const body = `${client('o:ssl="true" o:ssl.ca="x"')}\n<bean class="driver#Client" o:log-ref="nobody"/>`;
      expect(await problemsOf(project.load(body))).to.deep.equal(['bad-property@2', 'no-such-bean@3']);
    });

    it("take their types from a parameter's defaults without an index", async () => {
      class Server {
        constructor({ port = 0, secure = true, name } = {}) {
          Object.assign(this, { port, secure, name });
        }
      }
      const body = '<bean id="a" class="Server" o:port="80" o:secure="false" o:name="007"/>';
      const server = (await load(body, { classes: { Server } })).getBean('a');
      expect({ ...server }).to.deep.equal({ port: 80, secure: false, name: '007' });
    });

    it('pass validation against the schemas', async () => {
      const body = client('o:port="80"', '<o:bind prefix="db"/>');
      expect(await optionsOf(body, { validation: 'xsd' })).to.deep.equal({ port: 80 });
    });
  });

  describe('bound to a prefix', () => {
    const bound = (properties, attributes = '') =>
      optionsOf(client(attributes, '<o:bind prefix="db"/>'), { properties });

    for (const key of ['max-size', 'max_size', 'maxSize']) {
      it(`take db.${key} for maxSize`, async () => {
        expect(await bound({ [`db.${key}`]: '5', 'dbx.port': '1' })).to.deep.equal({ maxSize: 5 });
      });
    }

    it('take a variable, and pass over one that is for no option', () =>
      withVariables({ DB_MAX_SIZE: '5', DB_SSL_CA: '1', DB_PORT_5432_TCP: 'tcp://x', DB_STRAY: '1' }, async () => {
        expect(await bound({})).to.deep.equal({ maxSize: 5, ssl: { ca: '1' } });
        expect(warnings()).to.deep.equal([]);
      }));

    it('warn where two variables contradict each other', () =>
      withVariables({ DB_SSL: 'false', DB_SSL_CA: 'x' }, async () => {
        await bound({});
        expect(warnings().join()).to.include("'DB_SSL' has no effect beside 'DB_SSL_CA'");
      }));

    it('fill nested objects, lists and maps', async () => {
      const options = await bound({
        'db.ssl.reject-unauthorized': 'false',
        'db.nodes[0].port': '1',
        'db.nodes[1].host': '2',
        'db.ports': '1,2',
        'db.weights.first-class': '3',
      });
      expect(options).to.deep.equal({
        ssl: { rejectUnauthorized: false },
        nodes: [{ port: 1 }, { host: '2' }],
        ports: [1, 2],
        weights: { 'first-class': 3 },
      });
    });

    it('lose to an attribute', async () => {
      expect(await bound({ 'db.port': '1', 'db.host': 'h' }, 'o:port="2"')).to.deep.equal({ port: 2, host: 'h' });
    });

    it("come from a configurer's file, with a warning at a key that the type lacks", async () => {
      writeFileSync(project('db.properties'), 'db.port=${base:1}0\ndb.hots=h\n');
      const body = `<context:property-placeholder location="db.properties"/>${client('', '<o:bind prefix="db"/>')}`;
      expect(await optionsOf(body)).to.deep.equal({ port: 10, hots: 'h' });
      expect(warnings()).to.have.length(1);
      expect(warnings()[0]).to.include('db.properties:2').and.include("Did you mean 'host'?");
    });

    it('never run a value as an expression', async () => {
      expect(await bound({ 'db.host': '#{1 + 1}' })).to.deep.equal({ host: '#{1 + 1}' });
    });

    it('never reach a prototype', async () => {
      const options = await bound({ 'db[__proto__].polluted': 'x', 'db.constructor.name': 'x', 'db.port': '1' });
      expect([options, options.polluted]).to.deep.equal([{ port: 1 }, undefined]);
      expect(warnings()).to.have.length(2);
    });

    it('are refused where a list has a gap', async () => {
      const { message } = await refusalOf(bound({ 'db.ports[0]': '1', 'db.ports[2]': '3' }));
      expect(message).to.include("'db.ports[2]': its list has no item 1");
    });
  });

  it('are written as (options) in a properties bean file', async () => {
    const lines = ['log.(class)=Object', 'log.info=x', 'a.(class)=driver#Client', 'a.(options).port=80'];
    lines.push('a.(options).ssl.ca=1', 'a.(options).anything(ref)=log', 'a.(options).(bind)=db');
    writeFileSync(project('wiring.properties'), lines.join('\n'));
    const settings = { classpath: project(), logger: recorder(), properties: { 'db.max-size': '2' } };
    const context = await loadContext(project('wiring.properties'), settings);
    expect(context.getBean('a').args).to.deep.equal([
      { port: 80, ssl: { ca: '1' }, anything: { info: 'x' }, maxSize: 2 },
    ]);
  });

  describe('in the older spellings', () => {
    for (const [spelling, value] of Object.entries({
      'an inner Object': '<bean class="Object" p:port="80" p:ssl="false" p:hots="h"/>',
      'a map': '<map><entry key="port" value="80"/><entry key="ssl" value="false"/><entry key="hots" value="h"/></map>',
      props: '<props><prop key="port">80</prop><prop key="ssl">false</prop><prop key="hots">h</prop></props>',
      'an inline map': "<value>#{{port: '80', ssl: 'false', hots: 'h'}}</value>",
    })) {
      it(`get the same types and warnings from ${spelling}`, async () => {
        const options = await optionsOf(client('', `<constructor-arg>${value}</constructor-arg>`));
        expect(options).to.deep.equal({ port: 80, ssl: false, hots: 'h' });
        expect(warnings()).to.have.length(1);
        expect(warnings()[0]).to.include("Did you mean 'host'?");
      });
    }
  });

  it("follow a package's types along a property's path", async () => {
    const context = await project.load(
      `<bean id="limits" class="Object"/>${client('p:limits-ref="limits" p:limits.daily="5"')}`,
    );
    expect(context.getBean('a').limits).to.deep.equal({ daily: 5 });
  });
});
