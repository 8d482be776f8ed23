import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { applicationWith, link, refusalOf } from '../support/fixtures.js';
import { indexedProject, LAYOUT } from '../support/indexed-project.js';
import { node, outputOf } from '../support/processes.js';
import { compile, TSX } from '../support/typescript.js';

const SOURCES = {
  'src/contracts.ts': `import { token } from 'beanwire';
    export interface Store<T> { get(): T }
    export interface Handler<In, Out> { handle(input: In): Out }
    export interface Validator { validate(): boolean }
    export interface StrictValidator extends Validator {}
    export interface Marker {}
    export interface Channel { send(): void }
    export const Channel = token<Channel>('Channel');
    export type Name = string;
    export enum Level { Quiet, Loud }
    export enum Region { Europe = 'eu' }
    export interface Retry { times?: number; delays?: number[] }
    export interface Options extends Retry { port?: number; zip?: string; nested?: Options; secure?: boolean }`,
  'src/settings.ts': `import type { Level, Options, Region } from './contracts.js';
    export class Money { static readonly NONE = new Money(); amount = 0; }
    export class Server {
      port?: number; zip?: string; big?: bigint; since?: Date; ports?: readonly number[]; limits?: Map<number, boolean>;
      weights?: Record<string, number>; level?: Level; region?: Region; mode?: 'fast' | 'safe'; size?: number | 'auto';
      either?: string | number; price?: Money; partial?: Partial<Options>;
      #timeout: number | null = null;
      constructor(readonly options?: Options, readonly backlog?: number) {}
      setTimeout(timeout: number) { this.#timeout = timeout; }
      getTimeout() { return this.#timeout; }
      static on(port: number) { return Object.assign(new Server(), { port }); }
    }
    export class Tls extends Server {}
    export function listen(port: number) { return { port }; }`,
  'src/parts.ts': `import { EventEmitter } from 'node:events';
    import type { Channel, Handler, Marker, Name, Store, StrictValidator, Validator } from './contracts.js';
    export class Names implements Store<Name> { get() { return ''; } }
    export abstract class Base<T> implements Store<T> { abstract get(): T; }
    export class Numbers extends Base<number> { get() { return 1; } }
    export class Anything<T> implements Store<T> { value!: T; get() { return this.value; } }
    export class Parser implements Handler<string, number> { handle() { return 1; } }
    export class Stock implements Validator { validate() { return true; } }
    export class Price implements StrictValidator, Marker { validate() { return true; } }
    export class Duck { validate() { return true; } }
    export class Clock { now() { return 0; } }
    export class Mail implements Channel { send() {} }
    export class Bus extends EventEmitter {}`,
  'src/users.ts': `import type { EventEmitter } from 'node:events';
    import type { ApplicationContext, Provider } from 'beanwire';
    import type { Handler, Marker, Store, Validator } from './contracts.js';
    import type { Clock } from './parts.js';
    export class ByConstructor {
      constructor(readonly names: Store<string>, readonly numbers: Store<number>, readonly validators: Validator[], readonly clock?: Clock, readonly port?: number) {}
    }
    export class ByType {
      names?: Store<string>; validators: Validator[] = []; byName?: Map<string, Validator>; clock?: Clock; port?: number;
      events?: EventEmitter; context?: ApplicationContext; later?: Provider<Store<number>>; handler?: Handler<string, unknown>;
      private hidden?: Store<string>;
      taken?: unknown;
      setNumbers(numbers: Store<number>) { this.taken = numbers; }
    }
    export class Needs<T> { constructor(readonly store: Store<T>) {} }
    export class NeedsDates extends Needs<Date> {}
    export class Typed { marker?: Marker; size?: number; events?: EventEmitter; all?: Validator[]; constructor(readonly validator?: Validator, readonly names?: Store<string>) {} }`,
  'src/app/components.ts': `import { Autowired, Bean, Component, Configuration, EventListener, Implements, Lazy, Value } from 'beanwire';
    import { Channel, type Store, type Validator } from '../contracts.js';
    import { Clock, Names, Stock } from '../parts.js';
    export class Placed { id = 1; }
    @Component() @Implements(Channel) export class Sms { send() {} }
    @Configuration() export class Config {
      @Bean() @Lazy() names(): Store<string> { return new Names(); }
      @Bean() @Lazy() async stock(): Promise<Validator> { return new Stock(); }
      @Bean() @Lazy() time() { return new Clock(); }
    }
    @Component() export class Desk {
      @Autowired() accessor checks: Validator[] = [];
      @Autowired() #channel!: Channel;
      @Value('8') size?: number;
      heard = 0;
      constructor(readonly store: Store<string>) {}
      get channel() { return this.#channel; }
      @EventListener() onPlaced(event: Placed) { this.heard += event.id; }
    }`,
  'src/app/script.ts': '(globalThis as Record<string, unknown>).scriptWasImported = true; export class Plain {}',
  'src/app/index.ts': "export * from './script.js'; export * from './components.js';",
  'src/one/twin.ts': 'export class Twin { value?: number; }',
  'src/two/twin.ts': 'export class Twin { value?: boolean; }',
};

const defined = (...names) =>
  names.map((name) => `<bean id="${name.toLowerCase()}" class="./dist/parts.js#${name}"/>`).join('');

describe('a context with a type index', () => {
  let project;
  before(async () => (project = await indexedProject(SOURCES, { useDefineForClassFields: false })));
  const messagesOf = async (body) => (await refusalOf(project.load(body))).problems.map(({ message }) => message);

  it('converts text for fields, setters and parameters that compilation has left without a type', async () => {
    const context =
      await project.load(`<bean id="s" class="./dist/settings.js#Tls" c:backlog="5" p:port="80" p:zip="01234" p:big="9" p:since="2026-01-02"
        p:ports="80,443" p:level="Loud" p:region="eu" p:mode="safe" p:size="7" p:either="7" p:price="NONE" p:timeout="30">
        <property name="limits"><map><entry key="1" value="on"/></map></property>
        <property name="weights"><props><prop key="a">0.5</prop></props></property>
      </bean>
      <bean id="byStatic" class="./dist/settings.js#Server" factory-method="on" c:_0="81" p:size="auto"/>
      <bean id="byFunction" class="./dist/settings.js#listen" c:_0="82"/>`);
    const server = context.getBean('s');
    expect(server).to.deep.include({
      backlog: 5,
      port: 80,
      zip: '01234',
      big: 9n,
      since: new Date('2026-01-02'),
      ports: [80, 443],
      level: 1,
      region: 'eu',
      mode: 'safe',
      size: 7,
      either: '7',
      limits: new Map([[1, true]]),
      weights: { a: 0.5 },
    });
    expect([server.getTimeout(), server.price.amount]).to.deep.equal([30, 0]);
    expect([context.getBean('byStatic'), context.getBean('byFunction')]).to.containSubset([
      { port: 81, size: 'auto' },
      { port: 82 },
    ]);
    expect(project.logger.warnings).to.deep.equal([]);
  });

  it("converts an options object's fields, at any depth, and warns of one that the type lacks", async () => {
    const context = await project.load(`<bean id="s" class="./dist/settings.js#Server">
        <constructor-arg><bean class="Object" p:port="80" p:zip="007" p:times="3" p:delays="1,2" p:secur="no">
          <property name="nested"><map><entry key="secure" value="yes"/></map></property>
        </bean></constructor-arg>
        <property name="partial"><bean class="Object" p:port="1"/></property>
      </bean>`);
    expect(context.getBean('s').options).to.deep.equal({
      port: 80,
      zip: '007',
      times: 3,
      delays: [1, 2],
      secur: 'no',
      nested: { secure: true },
    });
    expect(context.getBean('s').partial).to.deep.equal({ port: 1 });
    expect(project.logger.warnings.join()).to.match(
      /^\S+ 's' gives 'secur' to the argument 'options', whose type has no such field\. Did you mean 'secure'\?$/,
    );
  });

  it('refuses text that does not fit, before anything is built', async () => {
    const messages =
      await messagesOf(`<bean id="s" class="./dist/settings.js#Server" lazy-init="true" p:mode="fsat" p:port="x" p:prot="1" p:size="big">
      <constructor-arg><bean class="Object" p:port="y"/></constructor-arg></bean>`);
    expect(messages).to.have.members([
      "'s' gives 'fsat' to the property 'mode', which needs one of 'fast' or 'safe'.",
      "'s' gives 'x' to the property 'port', which needs a number.",
      "'s' cannot set 'prot': Server has no property 'prot'.",
      "'s' gives 'big' to the property 'size', which needs a number, or 'auto'.",
      "'s' gives 'y' to 'port' of the argument 'options', which needs a number.",
    ]);
  });

  it('autowires a constructor by interface and by type arguments', async () => {
    const context = await project.load(`${defined('Numbers', 'Anything', 'Names', 'Stock', 'Duck', 'Price')}
      <bean id="user" class="./dist/users.js#ByConstructor" autowire="constructor"/>
      <bean id="dates" class="./dist/users.js#NeedsDates" autowire="constructor"/>`);
    const { names, numbers, validators, clock } = context.getBean('user');
    const expected = ['names', 'numbers', 'stock', 'price', 'anything'].map((name) => context.getBean(name));
    expect([names, numbers, ...validators, context.getBean('dates').store]).to.have.ordered.members(expected);
    expect(clock).to.equal(undefined);
  });

  it('autowires public properties by type', async () => {
    const context = await project.load(
      `${defined('Numbers', 'Names', 'Stock', 'Bus', 'Parser')}<bean id="user" class="./dist/users.js#ByType" autowire="byType"/>`,
    );
    const user = context.getBean('user');
    const expected = ['names', 'numbers', 'stock', 'stock', 'bus', 'numbers', 'parser'].map((name) =>
      context.getBean(name),
    );
    expect([
      user.names,
      user.taken,
      user.validators[0],
      user.byName.get('stock'),
      user.events,
      user.later.get(),
      user.handler,
    ]).to.have.ordered.members(expected);
    expect(user.context).to.equal(context);
    expect(user).not.to.have.any.keys('hidden', 'clock', 'port');
  });

  it('says which type is missing or ambiguous', async () => {
    const user = '<bean id="user" class="./dist/users.js#ByConstructor" autowire="constructor"/>';
    expect(
      (await messagesOf('<bean class="./dist/parts.js#Names"/>'.repeat(2) + user)).map(
        (message) => message.split('\n')[0],
      ),
    ).to.have.members([
      "'user' needs a bean of the type Store<string> for the parameter 'names', and there are several:",
      "'user' needs a bean of the type Store<number> for the parameter 'numbers', and there is none.",
    ]);
  });

  it('refuses a reference of the wrong type', async () => {
    const messages = await messagesOf(`${defined('Clock', 'Numbers', 'Stock')}
      <bean id="t" class="./dist/users.js#Typed" c:validator-ref="clock" c:names-ref="numbers" p:marker-ref="stock" p:size-ref="clock" p:events-ref="clock">
        <property name="all"><list><ref bean="stock"/><bean class="./dist/parts.js#Mail"/></list></property>
      </bean>`);
    expect(
      messages.map((message) => message.replace("'t' gives ", '').replace(/'setMaxListeners'.* more/, 'methods of it')),
    ).to.have.members([
      "'clock' to the argument 'validator', which takes Validator. But Clock has no 'validate'.",
      "'numbers' to the argument 'names', which takes Store<string>. But Numbers is a Store<number>.",
      "'stock' to the property 'marker', which takes Marker. But Stock does not declare that.",
      "'clock' to the property 'size', which takes number. But Clock is an object.",
      "'clock' to the property 'events', which takes EventEmitter. But Clock has no methods of it.",
      "an inner bean to the property 'all', which takes Validator. But Mail has no 'validate'.",
    ]);
  });

  it('passes what TypeScript would, and what it cannot judge', async () => {
    const context =
      await project.load(`${defined('Duck', 'Anything', 'Price', 'Bus')}<bean id="port" class="java.lang.Integer" c:_0="1"/><bean id="loose" class="Object"/>
      <bean id="t" class="./dist/users.js#Typed" c:validator-ref="duck" c:names-ref="anything" p:marker-ref="price" p:size-ref="port" p:events-ref="bus"/>
      <bean class="./dist/users.js#Typed" c:validator-ref="loose"/>`);
    expect(context.getBean('t').validator).to.equal(context.getBean('duck'));
  });

  it('needs no token in decorators, knows what @Bean methods return, and scans only where components are', async () => {
    const context = await project.load(`<context:component-scan base-package="./dist/app"/>`);
    const { Placed } = await import(pathToFileURL(project('dist/app/components.js')));
    const { Clock } = await import(pathToFileURL(project('dist/parts.js')));
    const desk = context.getBean('desk');
    expect([desk.store, ...desk.checks, desk.channel]).to.have.ordered.members(
      ['names', 'stock', 'sms'].map((name) => context.getBean(name)),
    );
    expect(context.getBeanNamesForType(Clock)).to.deep.equal(['time']);
    await context.publishEvent(new Placed());
    expect(desk).to.include({ size: 8, heard: 1 });
    expect(globalThis.scriptWasImported).to.equal(undefined);
  });

  it('finds by a token the classes that only implement its interface', async () => {
    const { Channel } = await import(pathToFileURL(project('dist/contracts.js')));
    expect((await project.load(defined('Mail'))).getBeanNamesForType(Channel)).to.deep.equal(['mail']);
  });

  it('tells classes of one name apart by their modules', async () => {
    const context = await project.load(
      '<bean id="a" class="./dist/one/twin.js#Twin" p:value="1"/><bean id="b" class="./dist/two/twin.js#Twin" p:value="1"/>',
    );
    expect([context.getBean('a').value, context.getBean('b').value]).to.deep.equal([1, true]);
  });

  it('works under a TypeScript loader, for classes that the program imports itself', async () => {
    writeFileSync(
      project('main.ts'),
      `import { loadContext } from 'beanwire';
      import { ByConstructor } from './src/users.js';
      import { Names, Numbers } from './src/parts.js';
      const context = await loadContext([ByConstructor, Names, Numbers]);
      console.log(context.getBean(ByConstructor).numbers instanceof Numbers);`,
    );
    expect(await outputOf(node([...TSX, 'main.ts'], { cwd: project() }))).to.equal('true\n');
  });
});

describe('a type index that no longer holds', () => {
  const sources = {
    'src/a.ts': 'export class A { value?: number; }',
    'src/b.ts': 'export class B { value?: number; constructor() {} }',
  };
  const body = '<bean id="a" class="./dist/a.js#A" p:value="1"/><bean id="b" class="./dist/b.js#B" p:value="1"/>';
  const valuesOf = async (at) => {
    const context = await at.load(body);
    return [context.getBean('a').value, context.getBean('b').value];
  };

  it('is reported and not trusted for a source that has changed, whatever its line ends', async () => {
    const at = await indexedProject({ ...sources, 'src/b.ts': `${sources['src/b.ts']}\n` });
    writeFileSync(at('src/a.ts'), 'export class A { value?: string; }');
    writeFileSync(at('src/b.ts'), `${sources['src/b.ts']}\r\n`);
    expect(await valuesOf(at)).to.deep.equal(['1', 1]);
    expect(at.logger.warnings).to.have.length(1);
    expect(at.logger.warnings[0]).to.match(
      /out of date for '.*src\/a\.ts', and is not used there\. Run 'beanwire index' again/,
    );
  });

  it('is reported for a module that was added since', async () => {
    const at = await indexedProject(sources);
    for (const file of ['src/c.ts', 'dist/c.js', 'plain.js']) writeFileSync(at(file), 'export class C {}');
    await at.load('<bean class="./dist/c.js#C"/><bean class="./plain.js#C"/>');
    expect(at.logger.warnings).to.have.length(1);
    expect(at.logger.warnings[0]).to.match(/src\/c\.ts:1:1 The type index does not have this module/);
  });

  it('is not trusted for names that came through a module which has changed', async () => {
    const at = await indexedProject({
      ...sources,
      'src/a.ts': "import type { Port } from './all.js'; export class A { value?: Port; }",
      'src/all.ts': "export * from './port.js';",
      'src/port.ts': 'export type Port = number;',
    });
    writeFileSync(at('src/all.ts'), 'export type Port = string;');
    expect(await valuesOf(at)).to.deep.equal(['1', 1]);
  });

  it('goes by the compiled files where the sources are not deployed', async () => {
    const at = await indexedProject(sources);
    rmSync(at('src'), { recursive: true });
    writeFileSync(at('dist/b.js'), 'export class B { value; other; }');
    expect(await valuesOf(at)).to.deep.equal([1, '1']);
  });

  it('is not trusted for a class that was compiled from an older source', async () => {
    const at = await indexedProject(sources);
    writeFileSync(at('dist/b.js'), 'export class B { value; constructor(old) {} }');
    expect(await valuesOf(at)).to.deep.equal([1, '1']);
    expect(at.logger.warnings.join()).to.include('B differs from its source');
  });

  it('is refused where it is damaged, or of a later format', async () => {
    const at = await indexedProject(sources);
    const file = at('META-INF/beanwire.index.json');
    const written = readFileSync(file, 'utf8');
    for (const text of [written.slice(0, 40), '[]', written.replace(/"version": \d+/, '"version": 99')]) {
      writeFileSync(file, text);
      expect((await refusalOf(at.load(body))).problems[0].code).to.equal('bad-index');
    }
  });
});

describe('a type index beside what it cannot see into', () => {
  let project;
  const bean = (id, name, rest = '') => `<bean id="${id}" class="./dist/a.js#${name}" ${rest}/>`;

  before(async () => {
    project = await indexedProject({
      'src/a.ts': `import { EventEmitter } from 'node:events';
        import type { AddressInfo } from 'node:net';
        import { Autowired, Bean, Configuration } from 'beanwire';
        type Id = string & { readonly brand: 'Id' };
        export class Branded { id?: Id; port?: number & { brand: 'port' }; level?: 'info' | (string & {}); sizes?: Iterable<number>; }
        export interface Mailer { send(): void }
        export class Smtp implements Mailer { send() {} }
        export class Duck { send() {} }
        export class Clock { now() {} }
        @Configuration() export class Config {
          @Bean() address(): AddressInfo { return { address: 'a', family: 'b', port: 1 }; }
          @Bean() user(given: AddressInfo) { return given.port; }
        }
        export class ByName { @Autowired() mailer!: Mailer; @Autowired() mailers!: Mailer[]; }
        interface Entity { id: string }
        interface User { id: string; name: string }
        interface Order { total: number }
        interface Reader<T> { get(): T }
        export class Users implements Reader<User> { get() { return { id: '', name: '' }; } }
        export class Readers { entities?: Reader<Entity>; orders?: Reader<Order>; mailers?: Mailer[]; }
        export class Owner { events = new EventEmitter(); mailer?: Mailer; }`,
    });
  });

  it('converts a branded type as its primitive', async () => {
    const context = await project.load(bean('a', 'Branded', 'p:id="t-1" p:port="80" p:level="trace" p:sizes="1,2"'));
    expect({ ...context.getBean('a') }).to.deep.equal({ id: 't-1', port: 80, level: 'trace', sizes: [1, 2] });
  });

  it("finds the bean of a method that returns a package's interface", async () => {
    expect((await project.load(`<context:annotation-config/>${bean('config', 'Config')}`)).getBean('user')).to.equal(1);
  });

  it('takes the bean of the same name for a collection, and where none declares the type and that one may fit', async () => {
    const user = `<context:annotation-config/><util:list id="mailers"><value>listed</value></util:list>${bean('user', 'ByName')}`;
    const context = await project.load(user + bean('mailer', 'Duck'));
    expect({ ...context.getBean('user') }).to.deep.equal({ mailer: context.getBean('mailer'), mailers: ['listed'] });
    expect((await refusalOf(project.load(user + bean('mailer', 'Clock')))).problems[0].code).to.equal('no-such-bean');
  });

  it('compares type arguments by their structure, and checks the one item of a collection', async () => {
    const readers = bean('readers', 'Readers', 'p:entities-ref="users" p:orders-ref="users" p:mailers-ref="users"');
    const { problems } = await refusalOf(project.load(bean('users', 'Users') + readers));
    expect(problems.map(({ message }) => /property '(\w+)'/.exec(message)[1])).to.deep.equal(['orders', 'mailers']);
  });

  it('does not autowire over an object that a class makes for itself', async () => {
    const context = await project.load(
      `<bean id="bus" class="node:events#EventEmitter"/>${bean('smtp', 'Smtp')}${bean('owner', 'Owner', 'autowire="byType"')}`,
    );
    expect(context.getBean('owner').mailer).to.equal(context.getBean('smtp'));
    expect(context.getBean('owner').events).not.to.equal(context.getBean('bus'));
  });

  it('matches interfaces across the packages of a workspace', async () => {
    const core = applicationWith({
      'package.json': '{ "name": "@acme/core", "type": "module", "exports": "./dist/index.js" }',
      'src/index.ts': `export interface Store<T> { get(): T }
        export class Names implements Store<string> { get() { return ''; } }
        export class Report { constructor(readonly numbers: Store<number>) {} }`,
    });
    await compile(core, { ...LAYOUT, declaration: true });
    const at = await indexedProject(
      {
        'src/a.ts': `import type { Store } from '@acme/core';
          export class Numbers implements Store<number> { get() { return 1; } }
          export class Desk { constructor(readonly store: Store<string>) {} }`,
      },
      {},
      (app) => link(core(), app('node_modules/@acme/core')),
    );
    const context =
      await at.load(`<bean id="a" class="@acme/core#Names"/><bean id="report" class="@acme/core#Report" autowire="constructor"/>
      ${bean('b', 'Numbers')}${bean('desk', 'Desk', 'autowire="constructor"')}`);
    expect([context.getBean('desk').store, context.getBean('report').numbers]).to.have.ordered.members([
      context.getBean('a'),
      context.getBean('b'),
    ]);
  });
});
