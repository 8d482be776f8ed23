import { annotate, Bean, Component, ImportResource, Order } from 'beanwire';
import {
  ApplicationReadyEvent,
  ApplicationRunner,
  CommandLineRunner,
  createApplication,
  runApplication,
  SpringFactoriesLoader,
} from 'beanwire/boot';
import { loadTestContext } from 'beanwire/testing';
import { expect } from 'chai';
import { beanwire, launch } from '../support/command.js';
import {
  applicationWith,
  beans,
  link,
  load,
  problemsOf,
  recorder,
  refusalOf,
  withVariables,
} from '../support/fixtures.js';
import { node, outputOf } from '../support/processes.js';

const optionsFor = (at, options) => ({
  classpath: at(),
  args: [],
  registerShutdownHook: false,
  logger: recorder(),
  ...options,
});
const start = (at, options, sources = at('beans.xml')) => runApplication(sources, optionsFor(at, options));

/** An application that depends on each of the packages, whose files are given by name. */
function withPackages(packages, files = {}) {
  const dependencies = Object.fromEntries(Object.keys(packages).map((name) => [name, '*']));
  const installed = Object.entries(packages).flatMap(([name, own]) =>
    Object.entries({ 'package.json': '{ "type": "module" }', ...own }).map(([file, text]) => [
      `node_modules/${name}/${file}`,
      text,
    ]),
  );
  return applicationWith({
    'package.json': JSON.stringify({ type: 'module', dependencies }),
    'beans.xml': beans(''),
    ...Object.fromEntries(installed),
    ...files,
  });
}

const IMPORTS = "import { annotate, Bean, Order } from 'beanwire';\nimport * as boot from 'beanwire/boot';\n";

/** A starter whose class makes one bean. */
const starter = (name, bean, onClass = '', onMethod = '') => ({
  'META-INF/spring.factories': `EnableAutoConfiguration=./index.js#${name}`,
  'index.js': `${IMPORTS}export class ${name} { ${bean}() { return new Map([['from', '${name}']]); } }
    annotate(${name}, ${onClass});
    annotate(${name}, '${bean}', Bean({ type: Map }), ${onMethod});`,
});

describe("an application's properties", () => {
  it('come from arguments, then variables, then profile files, then base files, with no configurer', async () => {
    const keys = ['a', 'b', 'c', 'd', 'e', 'f', 'g'];
    const file = (value, count) =>
      keys
        .slice(0, count)
        .map((key) => `boot.${key}=${value}`)
        .join('\n');
    const at = applicationWith({
      'beans.xml': beans(
        `<bean id="all" class="Object" ${keys.map((key) => `p:${key}="\${boot.${key}}"`).join(' ')} p:h="\${h}"/>`,
      ),
      'application.yml':
        'spring.profiles.active: one,two\nboot.g: yml\n---\nspring.config.activate.on-profile: two\nh: part',
      'application.properties': file('base', 6),
      'config/application.properties': file('config', 5),
      'application-one.properties': file('one', 4),
      'application-two.properties': file('two', 3),
      'application-other.properties': file('other', 7),
    });
    await withVariables({ BOOT_A: 'variable', BOOT_B: 'variable' }, async () => {
      const context = await start(at, { args: ['--boot.a=x=y'] });
      expect(Object.values(context.getBean('all'))).to.deep.equal([
        'x=y',
        'variable',
        'two',
        'one',
        'config',
        'base',
        'yml',
        'part',
      ]);
    });
  });

  it('beat the files of a parent context, whose other keys and arguments stay', async () => {
    const application = (text) => applicationWith({ 'beans.xml': beans(''), 'application.properties': text });
    const parent = await start(application('a=parent\nb=parent'), { args: ['--c=parent', '--d=parent'] });
    const environment = (await start(application('a=child'), { parent, args: ['--d=child'] })).getEnvironment();
    expect(['a', 'b', 'c', 'd'].map((key) => environment.getProperty(key)).join()).to.equal(
      'child,parent,parent,child',
    );
  });

  it("are refused where a profile's file sets the profiles, or the arguments are no list", async () => {
    const at = applicationWith({
      'beans.xml': beans(''),
      'application-default.yml': 'a: 1\nspring.profiles.active: x',
    });
    expect(await problemsOf(start(at))).to.deep.equal(['bad-profile@2']);
    expect(await problemsOf(start(at, { args: '--a=1' }))).to.deep.equal(['bad-option']);
  });

  it("leave the application's own configurer the last word", async () => {
    const at = applicationWith({
      'beans.xml': beans(
        '<context:property-placeholder location="own.properties"/><bean id="all" class="Object" p:a="${a}" p:b="${b:default}"/>',
      ),
      'application-default.json': '{ "a": 1 }',
      'own.properties': 'b=own',
    });
    expect((await start(at)).getBean('all')).to.deep.equal({ a: '1', b: 'own' });
  });
});

describe('spring.factories', () => {
  it('supplies loaders, post-processors of the environment, initializers and listeners, under full and simple names', async () => {
    const at = withPackages(
      {
        extras: {
          'META-INF/spring.factories': `org.springframework.boot.env.PropertySourceLoader=com.acme.Pairs
            EnvironmentPostProcessor=../index.js#Second,\\\n ../index.js#First
            ApplicationContextInitializer=./index.js#initializer
            org.springframework.context.ApplicationListener=./index.js#Listener`,
          'com/acme/pairs.js':
            "export default class { getFileExtensions() { return ['pairs']; } load(name, file) { return Object.fromEntries([file.text().split(' ')]); } }",
          'index.js': `${IMPORTS}const log = [];
            export class First { getOrder() { return 1; } postProcessEnvironment(environment) { log.push(environment.getProperty('key')); } }
            export class Second { async postProcessEnvironment() { log.push('second'); } }
            export const initializer = { initialize: (context) => context.registerSingleton('log', log) };
            export class Listener { onApplicationEvent(event) { log.push(event.constructor.name); } }`,
        },
      },
      { 'application.pairs': 'key value' },
    );
    expect((await start(at)).getBean('log')).to.deep.equal([
      'value',
      'second',
      'ContextRefreshedEvent',
      ApplicationReadyEvent.name,
    ]);
  });

  it("is found in pnpm's and a workspace's layouts, and through a package that brings another, for a key of the user's own", async () => {
    const plugin = (name, manifest = {}) => ({
      'package.json': JSON.stringify({ type: 'module', ...manifest }),
      'META-INF/spring.factories': 'com.acme.Plugin=./plugin.js',
      'plugin.js': `export default class { constructor(greeting) { this.label = greeting + '${name}'; } }`,
    });
    const under = (folder, files) =>
      Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));
    const at = applicationWith({
      'app/package.json': '{ "dependencies": { "outer": "*", "@acme/sibling": "*" } }',
      ...under('store/outer@1/node_modules/outer', plugin('outer', { dependencies: { inner: '*' } })),
      ...under('store/outer@1/node_modules/inner', plugin('inner')),
      ...under('packages/sibling', plugin('sibling')),
      ...under('node_modules/not-a-dependency', plugin('stray')),
    });
    link(at('store/outer@1/node_modules/outer'), at('app/node_modules/outer'));
    link(at('packages/sibling'), at('node_modules/@acme/sibling'));
    const loader = new SpringFactoriesLoader(await createApplication([], { classpath: at('app'), args: [] }));
    expect((await loader.loadFactories('Plugin', '+')).map(({ label }) => label)).to.deep.equal([
      '+outer',
      '+sibling',
      '+inner',
    ]);
    expect(await loader.loadFactoryNames('org.other.Plugin')).to.deep.equal([]);
  });

  for (const [line, code] of [
    ['EnableAutoConfiguration=./index.js#empty', 'wrong-type'],
    ['ApplicationListener=./index.js#empty', 'no-such-method'],
    ['ApplicationContextInitializer=./index.js#empty', 'no-such-method'],
    ['EnvironmentPostProcessor=./index.js#failing', 'handler-failed'],
  ]) {
    it(`is refused at its line for ${line}`, async () => {
      const exported = 'export const empty = {}, failing = { postProcessEnvironment() { throw new Error(); } };';
      const at = withPackages({ broken: { 'META-INF/spring.factories': `\n${line}`, 'index.js': exported } });
      expect(await problemsOf(start(at))).to.deep.equal([`${code}@2`]);
    });
  }

  it('is refused at its line for each class that does not load', async () => {
    const at = withPackages({
      broken: {
        'META-INF/spring.factories': '# A comment\nEnableAutoConfiguration=./gone.js,./index.js#Missing',
        'index.js': '',
      },
    });
    const { problems } = await refusalOf(start(at));
    expect(problems.map(({ code, line }) => `${code}@${line}`)).to.deep.equal(['no-such-class@2', 'no-such-class@2']);
  });
});

describe('auto-configuration', () => {
  const sourcesOf = (context) =>
    [...context.getBeansOfType(Map)].map(([name, map]) => `${name} ${map.get('from') ?? 'own'}`);

  it('backs off for a bean of the same type, however late the application defines it', async () => {
    const at = withPackages(
      { cache: starter('Caching', 'cache', '', 'boot.ConditionalOnMissingBean') },
      { 'late.xml': beans('<bean class="Late"/>') },
    );
    class Late {
      own() {
        return new Map();
      }
    }
    annotate(Late, 'own', Bean({ type: Map }));
    expect(sourcesOf(await start(at))).to.deep.equal(['cache Caching']);
    const App = annotate(class App {}, ImportResource(at('late.xml')));
    expect(sourcesOf(await start(at, { classes: { Late } }, App))).to.deep.equal(['own own']);
  });

  it('backs off for a bean of a parent context', async () => {
    const at = withPackages({ cache: starter('Caching', 'cache', '', 'boot.ConditionalOnMissingBean') });
    expect(sourcesOf(await start(at, { parent: await load('<bean class="Map"/>') }))).to.deep.equal([]);
  });

  it('is excluded alone, by its module or its dotted name, and by the name that a bean file would give it', async () => {
    const named = (name, file, bean) => ({
      'META-INF/spring.factories': `EnableAutoConfiguration=${name}`,
      [file]: starter('Setup', bean)['index.js'].replace('export', 'export default'),
    });
    const at = withPackages({
      a: named('./a.js', 'a.js', 'one'),
      b: named('./b.js', 'b.js', 'two'),
      c: named('com.c.Setup', 'com/c/Setup.js', 'three'),
      d: named('com.d.Setup', 'com/d/Setup.js', 'four'),
      e: starter('E', 'five'),
    });
    expect(sourcesOf(await start(at, { exclude: ['./a.js'] }))).to.have.length(4);
    expect(sourcesOf(await start(at, { exclude: ['com.c.Setup'] })))
      .to.include('four Setup')
      .and.not.include('three Setup');
    const { stdout } = await beanwire(at, 'explain e beans.xml --boot --set spring.autoconfigure.exclude=e/index.js#E');
    expect(stdout).to.include('it is excluded');
  });

  it('comes in the order that it asks for, and refuses a loop', async () => {
    const packages = {
      a: starter('A', 'one', "boot.AutoConfigureAfter('C', 'NotInstalled'), boot.ConditionalOnBean('three')"),
      b: starter('B', 'two', 'boot.AutoConfigureOrder(1)'),
      c: starter('C', 'three'),
      d: starter('D', 'four', "boot.AutoConfigureBefore('C')"),
    };
    expect(sourcesOf(await start(withPackages(packages)))).to.deep.equal(['four D', 'three C', 'one A', 'two B']);
    const looping = withPackages({ ...packages, c: starter('C', 'three', "boot.AutoConfigureAfter('A')") });
    expect((await refusalOf(start(looping))).message).to.include('A -> C -> A');
  });

  it("may have the name of another's class, that of one of the application's beans, or none", async () => {
    const unnamed = {
      'META-INF/spring.factories': 'EnableAutoConfiguration=./index.js',
      'index.js': `${IMPORTS}export default annotate(class { three() { return new Map(); } }, 'three', Bean({ type: Map }));`,
    };
    const at = withPackages(
      { a: starter('Setup', 'one'), b: starter('Setup', 'two'), unnamed },
      { 'beans.xml': beans('<bean id="setup" class="Set"/>') },
    );
    const context = await start(at);
    expect(sourcesOf(context)).to.have.members(['one Setup', 'two Setup', 'three own']);
    expect(context.getBean('setup')).to.be.instanceOf(Set);
  });

  it('is excluded by an option or a property, without being imported, and warns of a name that excludes nothing', async () => {
    const at = withPackages({
      a: starter('A', 'one'),
      b: { ...starter('B', 'two'), 'index.js': 'throw new Error()' },
      c: starter('C', 'three'),
    });
    const logger = recorder();
    expect(
      sourcesOf(await start(at, { exclude: ['com.acme.A', 'X'], args: ['--spring.autoconfigure.exclude=B'], logger })),
    ).to.deep.equal(['three C']);
    expect(logger.warnings).to.deep.equal(["'X' is excluded, but is no auto-configuration."]);
    const { stdout } = await beanwire(at, 'explain b beans.xml --boot --set spring.autoconfigure.exclude=B');
    expect(stdout).to.include('it is excluded');
  });

  for (const [condition, args, applies, reason] of [
    ["ConditionalOnProperty('on')", ['--on'], true],
    ["ConditionalOnProperty('on')", ['--on=FALSE'], false],
    ["ConditionalOnProperty('on')", [], false, "'on' is not set"],
    ["ConditionalOnProperty({ prefix: 'db', name: 'kind', havingValue: 'pg' })", ['--db.kind=PG'], true],
    ["ConditionalOnProperty({ name: 'kind', havingValue: 'pg', matchIfMissing: true })", ['--kind=my'], false],
    ["ConditionalOnClass('optional', 'node:http#Server')", [], true, "'optional', 'node:http#Server' resolves"],
    ["ConditionalOnClass('not-installed')", [], false, "'not-installed' does not resolve"],
    ["ConditionalOnClass('node:http#Missing')", [], false],
    ['ConditionalOnBean(Set)', [], false, 'there is no bean of the type Set'],
    ["ConditionalOnMissingBean({ name: 'applicationArguments' })", [], false],
  ]) {
    it(`${applies ? 'applies' : 'backs off'} under ${condition} with '${args}'`, async () => {
      const optional = { 'package.json': '{ "main": "index.js" }', 'index.js': 'process.exit(9)' };
      const at = withPackages({ some: starter('Some', 'cache', `boot.${condition}`), optional });
      expect((await start(at, { args })).containsBean('cache')).to.equal(applies);
      if (reason)
        expect(await outputOf(beanwire(at, 'explain cache beans.xml --boot')))
          .to.include(applies ? 'Left in by' : 'Left out')
          .and.include(`: ${reason}\n`);
    });
  }

  it('is there in a test context', async () => {
    const at = withPackages({ cache: starter('Caching', 'cache') }, { 'application.properties': 'a=1' });
    const context = await loadTestContext(at('beans.xml'), {
      boot: true,
      classpath: at(),
      replaceBeans: { cache: 'fake' },
      replaceProperties: { a: 2 },
    });
    expect([context.getBean('cache'), context.getEnvironment().getProperty('a')]).to.deep.equal(['fake', '2']);
  });
});

describe('runApplication', () => {
  it('runs both kinds of runner in one order, and no other run()', async () => {
    const log = [];
    class Last {
      static interfaces = [CommandLineRunner];
      run(...args) {
        log.push(args);
      }
    }
    class First {
      static interfaces = [ApplicationRunner];
      async run({ options, nonOptionArgs }) {
        log.push([[...(await options)], nonOptionArgs]);
      }
    }
    class Other {
      run() {
        log.push('other');
      }
    }
    annotate(First, Component, Order(1));
    const args = ['--a=1', 'file', '--a=2', '--b', '--', '--c'];
    await start(applicationWith({}), { args }, [Last, Other, First]);
    expect(log).to.deep.equal([
      [
        [
          ['a', ['1', '2']],
          ['b', []],
        ],
        ['file', '--c'],
      ],
      args,
    ]);
  });

  const SERVER = `import { CommandLineRunner } from 'beanwire/boot';
    export class Server {
      static interfaces = [CommandLineRunner];
      timer = setInterval(() => {}, 1000);
      run(word) { if (word) throw new Error(word); console.log('running'); }
      close() { clearInterval(this.timer); console.log('closed'); }
    }`;
  const served = (more = '') =>
    applicationWith({
      'server.js': SERVER,
      'beans.xml': beans(`<bean id="server" class="./server.js#Server" destroy-method="close"/>${more}`),
      'main.js': "import { runApplication } from 'beanwire/boot';\nawait runApplication('beans.xml');",
    });

  it('closes on a signal', async () => {
    const running = launch(served(), ['main.js']);
    await running.shows('running');
    running.child.kill('SIGTERM');
    expect([await running.ended, running.output]).to.deep.equal([143, 'running\nclosed\n']);
  });

  it('prints the problems of a failed start once, and leaves nothing running', async () => {
    const failed = await node(['main.js', 'no luck'], { cwd: served()() });
    expect(failed).to.include({ code: 1, stdout: 'closed\n' });
    expect(failed.stderr).to.include("[creation-failed] 'server' failed in run: no luck");
    const refused = await node(['main.js'], { cwd: served('<bean class="Set" c:_0-ref="nobody"/>')() });
    expect(refused.stderr.match(/\[no-such-bean\]/g)).to.have.length(1);
  });
});
