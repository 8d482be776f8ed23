import { cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { applicationWith, beans, link, REPOSITORY } from '../support/fixtures.js';
import { node, outputOf } from '../support/processes.js';
import { compile, runWithTsx } from '../support/typescript.js';

const APPLICATION = path.join(REPOSITORY, 'test/annotations/application');
const LEGACY = { experimentalDecorators: true };
const WITH_METADATA = { ...LEGACY, emitDecoratorMetadata: true };
const REFLECT_METADATA = import.meta.resolve('reflect-metadata');

const EXPECTED = {
  names: [
    'beanwire.annotationProcessor',
    'appConfig',
    'mailer',
    'orderService',
    'addressValidator',
    'stockValidator',
    'euPool',
    'usPool',
    'report',
    'clock',
  ],
  injected: ['eu', 20, 'no audit', 3, ['stock', 'address']],
  shared: [true, true],
  transactional: { value: 'main', readOnly: true },
  log: ['base sees noon', 'orders ready', 'thanks for 150', 'orders drained', 'closed us', 'closed eu'],
};

const lineOf = (file, text) =>
  readFileSync(path.join(APPLICATION, 'typescript', file), 'utf8')
    .split('\n')
    .findIndex((line) => line.includes(text)) + 1;
const lines = [
  lineOf('services/orders.ts', '@TransactionalService'),
  lineOf('services/mailer.ts', '@Service'),
  lineOf('config.ts', '@Bean'),
];

function application(form) {
  const at = applicationWith({});
  for (const folder of [form, 'resources']) cpSync(path.join(APPLICATION, folder), at(), { recursive: true });
  return at;
}

async function resultOf(at, ...flags) {
  const { code, stdout, stderr } = await node(['--enable-source-maps', ...flags, 'main.js'], { cwd: at() });
  expect({ code, stderr }).to.deep.equal({ code: 0, stderr: '' });
  return JSON.parse(stdout);
}

/** A bare decorator has no call of its own, so its place is only somewhere in its class. */
function expectTheSame({ lines: seenLines, ...seen }) {
  expect(seen).to.deep.equal(EXPECTED);
  expect(seenLines[0]).to.equal(lines[0]);
  for (const index of [1, 2]) expect(seenLines[index]).to.be.within(lines[index] - 6, lines[index] + 30);
}

describe('one application runs unchanged', () => {
  for (const [dialect, options] of Object.entries({ standard: {}, legacy: LEGACY })) {
    it(`under tsc, with ${dialect} decorators`, async () => {
      const at = application('typescript');
      await compile(at, options);
      expectTheSame(await resultOf(at));
    });

    it(`under tsx, with ${dialect} decorators`, async () =>
      expectTheSame(await runWithTsx(application('typescript'), options)));
  }

  it('under tsc with emitted metadata: alone, and with reflect-metadata before or after it', async () => {
    const at = application('typescript');
    await compile(at, WITH_METADATA);
    for (const imports of [[], [REFLECT_METADATA], ['beanwire', REFLECT_METADATA]]) {
      expectTheSame(await resultOf(at, ...imports.flatMap((module) => ['--import', module])));
    }
  });

  it('in plain JavaScript', async () => {
    expect(await resultOf(application('javascript'))).to.deep.equal(EXPECTED);
  });
});

describe('standard decorators', () => {
  it('reach #private members and accessors, which XML can still override', async () => {
    const at = applicationWith({
      'beans.xml': beans(
        '<context:annotation-config/><bean id="secret" class="Set"/><bean id="it" class="./vault.js#Vault" p:limit="9"/>',
      ),
      'vault.ts': `import { Autowired, PostConstruct, Value } from 'beanwire';
        export class Vault {
          @Autowired() #secret?: Set<string>;
          @Value('5') #size = 0;
          @Value('5') #limit = 0;
          @Value('true') accessor open = false;
          seen: unknown[] = [];
          @Value('text') set label(text: string) { this.seen.push(text); }
          @PostConstruct #start() { this.seen.push(this.#secret instanceof Set, this.#size, this.#limit, this.open); }
        }`,
      'main.ts': `import { loadContext } from 'beanwire';
        console.log(JSON.stringify(((await loadContext('beans.xml')).getBean('it') as { seen: unknown }).seen));`,
    });
    expect(await runWithTsx(at)).to.deep.equal(['text', true, 5, 9, true]);
  });
});

describe('emitted metadata', () => {
  it("supplies types to decorated parameters, bare decorators, conversion and XML's autowiring", async () => {
    const at = applicationWith({
      'beans.xml': beans(`<context:component-scan base-package="./parts.js"/>
        <bean id="byType" class="./parts.js#ByType" autowire="byType" p:port="80"/>
        <bean id="byConstructor" class="./parts.js#ByConstructor" autowire="constructor"><constructor-arg value="7"/></bean>`),
      'parts.ts': `import { Autowired, Bean, Component, defineAnnotation, EventListener, Inject, Qualifier, Value } from 'beanwire';
        const Marked = defineAnnotation('Marked');
        @Component export class Clock {}
        export class Zone { constructor(public name: string) {} }
        @Component export class Zones { @Bean utc(): Zone { return new Zone('utc'); } @Bean cet(_: Clock): Zone { return new Zone('cet'); } }
        @Component export class Report {
          @Autowired() any!: Clock;
          heard = 0;
          constructor(public a: Clock, @Qualifier('cet') public zone: Zone, @Value('3') public count: number, @Inject('utc') public other: unknown) {}
          @EventListener count_(_: Zone) { this.heard++; }
        }
        export class ByType { @Marked time?: Clock; @Marked port?: number; }
        @Marked export class ByConstructor { constructor(public time: Clock, public size: number) {} }`,
      'main.ts': `import { loadContext } from 'beanwire';
        import { Zone } from './parts.js';
        const context = await loadContext('beans.xml');
        await context.publishEvent(new Zone(''));
        console.log(JSON.stringify(['report', 'byType', 'byConstructor'].map((name) => context.getBean(name))));`,
    });
    await compile(at, { ...WITH_METADATA, useDefineForClassFields: false });
    expect(await resultOf(at)).to.deep.equal([
      { a: {}, zone: { name: 'cet' }, count: 3, other: { name: 'utc' }, heard: 1, any: {} },
      { time: {}, port: 80 },
      { time: {}, size: 7 },
    ]);
  });
});

describe('two installed copies of beanwire', () => {
  it("understand each other's decorators", async () => {
    const at = applicationWith({
      'library/parts.js': `import { annotate, Inject, Service, value } from 'beanwire';
        export const Part = annotate(class Part { constructor(size = 0) { this.size = size; } }, Service, Inject(value('4')));`,
      'main.js': `import { loadContext } from 'beanwire'; import { Part } from './library/parts.js';
        console.log((await loadContext(Part)).getBean('part').size);`,
    });
    for (const name of ['package.json', 'dist'])
      cpSync(path.join(REPOSITORY, name), at(`library/node_modules/beanwire/${name}`), { recursive: true });
    link(path.join(REPOSITORY, 'node_modules'), at('library/node_modules/beanwire/node_modules'));
    expect(await outputOf(node(['main.js'], { cwd: at() }))).to.equal('4\n');
  });
});
