// The packed package in empty folders, used in each way that docs/setup.md describes.
import { cpSync } from 'node:fs';
import { expect } from 'chai';
import { block, read } from './docs/pages.js';
import { launch } from './support/command.js';
import { beans, folderWith } from './support/fixtures.js';
import { npm, tarball } from './support/packed.js';
import { node, outputOf, run } from './support/processes.js';
import { copyOf } from './support/samples.js';

const GREETER = { 'greeter.mjs': block('README js 0'), 'beans.xml': block('README xml 0') };

/** It uses each subpath, with the real types of the hosts and of pg, and exports what needs declarations. */
const APPLICATION = {
  'src/shop.ts': `import { aliasFor, Autowired, defineAnnotation, Inject, Service, value } from 'beanwire';
    import { Around, Aspect, type JoinPoint } from 'beanwire/aop';
    import { Async } from 'beanwire/task';
    import { PgTransactionManager } from 'beanwire/tx';
    import { currentRequest, GetMapping, RequestScope, ResponseBody, RestController, type WebRequest } from 'beanwire/web';
    import type { Pool } from 'pg';

    export const Part = defineAnnotation('Part', { meta: [Service], attributes: { value: aliasFor(Service, 'value') } });
    export const managerOf = (pool: Pool) => new PgTransactionManager(pool);

    @Part @RequestScope export class Visitor { name = String(currentRequest()?.query.name); }
    @Part @Aspect export class Loud {
      @Around('execution(* Greetings.greet(..))') shout(call: JoinPoint) { return String(call.proceed()).toUpperCase(); }
    }
    @RestController @Inject(value('\${greeting}')) export class Greetings {
      @Autowired(Visitor) visitor!: Visitor;
      constructor(private readonly greeting: string) {}
      @GetMapping('/') @ResponseBody greet(_: WebRequest) { return \`\${this.greeting}, \${this.visitor.name}\`; }
      @Async async later() { return 'later'; }
    }`,
  'src/main.ts': `import { runApplication } from 'beanwire/boot';
    import { mountExpress, mountFastify } from 'beanwire/web';
    import express from 'express';
    import Fastify from 'fastify';
    import { Greetings } from './shop.js';

    async function main() {
      const context = await runApplication('beans.xml');
      await mountExpress(context, express());
      await mountExpress(context, express.Router());
      const app = Fastify();
      await mountFastify(context, app);
      console.log((await app.inject('/?name=Ada')).body, await context.getBean(Greetings).later());
      await context.close();
    }
    void main();`,
  'application.yml': 'greeting: Hello',
  'beans.xml': beans(
    '<context:component-scan base-package="./${folder:dist}"/><aop:aspectj-autoproxy/><task:annotation-driven/>',
  ),
};
const GREETED = '"HELLO, ADA" later\n';

const SET_UPS = {
  'ES modules': ['module', { module: 'nodenext' }],
  CommonJS: ['commonjs', { module: 'nodenext' }],
  'legacy decorators': ['module', { module: 'nodenext', experimentalDecorators: true }],
};

/** A project inside the folder where the packages are installed. */
function projectIn(at, title) {
  const [type, options] = SET_UPS[title];
  const compilerOptions = {
    target: 'es2022',
    strict: true,
    declaration: true,
    rootDir: 'src',
    outDir: 'dist',
    types: ['node'],
    ...options,
  };
  const own = { 'package.json': JSON.stringify({ type }), 'tsconfig.json': JSON.stringify({ compilerOptions }) };
  const cwd = at(title);
  cpSync(folderWith({ ...APPLICATION, ...own })(), cwd, { recursive: true });
  return cwd;
}

async function installing(...packages) {
  const at = folderWith({ 'package.json': '{ "private": true }' });
  await npm(['install', await tarball(), ...packages], at());
  return at;
}

for (const version of [5, 6, 7]) {
  describe(`a new project on TypeScript ${version}`, () => {
    let at;
    before(async () => {
      at = await installing(
        `typescript@${version}`,
        '@types/node@20',
        'express@5',
        '@types/express@5',
        'fastify@5',
        '@types/pg',
      );
    });

    for (const title of Object.keys(SET_UPS)) {
      it(`compiles and runs, with ${title}`, async () => {
        const cwd = projectIn(at, title);
        await outputOf(run(at('node_modules/.bin/tsc'), ['--skipLibCheck'], { cwd }));
        expect(await node(['dist/main.js'], { cwd })).to.deep.equal({ code: 0, stdout: GREETED, stderr: '' });
      });
    }

    it("finds no fault in beanwire's own declarations", async () => {
      const imports = ['', '/aop', '/task', '/tx', '/web', '/boot', '/testing'].map(
        (subpath) => `import 'beanwire${subpath}';`,
      );
      cpSync(folderWith({ 'all.mts': imports.join('\n') })(), at(), { recursive: true });
      const args = '--noEmit --strict --module nodenext --target es2022 --types node all.mts'.split(' ');
      expect(await outputOf(run(at('node_modules/.bin/tsc'), args, { cwd: at() }))).to.equal('');
    });
  });
}

describe('a new project without a compiler', () => {
  let at;
  before(async () => (at = await installing('tsx', 'esbuild', 'express@5', 'fastify@5')));

  for (const title of Object.keys(SET_UPS)) {
    it(`runs under tsx, with ${title}`, async () => {
      const result = await node(['--import', 'tsx', 'src/main.ts', '--folder=src'], { cwd: projectIn(at, title) });
      expect(result).to.deep.equal({ code: 0, stdout: GREETED, stderr: '' });
    });
  }

  it("runs and checks the README's example", async () => {
    cpSync(folderWith({ ...GREETER, 'main.mjs': block('README js 1') })(), at('readme'), { recursive: true });
    expect(await outputOf(node(['main.mjs'], { cwd: at('readme') }))).to.equal('Hello, Ada! Hello, Ada!\n');
    expect(await outputOf(run('npx', ['--no', 'beanwire', 'check', 'beans.xml'], { cwd: at('readme') }))).to.equal(
      '1 bean: no problems.\n',
    );
  });

  it("runs as one bundle, made by the manual's commands, far from any package", async () => {
    const files = {
      ...GREETER,
      'beans.xml': GREETER['beans.xml'].replace('"2"', '"#{1 + 1}"'),
      'main.mjs': `${block('setup js 0').replace('classes:', 'validation: process.argv[2], classes:')} console.log(context.getBean(Greeter).greet('Ada'));`,
    };
    cpSync(folderWith(files)(), at('bundle'), { recursive: true });
    await outputOf(
      run('bash', ['-ec', /```sh\n(npx esbuild.*?)```/s.exec(read('docs/setup.md'))[1]], { cwd: at('bundle') }),
    );
    const elsewhere = folderWith({});
    cpSync(at('bundle/out'), elsewhere(), { recursive: true });
    expect(await outputOf(node(['main.mjs'], { cwd: elsewhere() }))).to.equal('Hello, Ada! Hello, Ada!\n');
    expect((await node(['main.mjs', 'xsd'], { cwd: elsewhere() })).stderr).to.include('install it beside the bundle');
    expect(await outputOf(node(['out/main.mjs', 'xsd'], { cwd: at('bundle') }))).to.include('Hello, Ada!');
  });
});

describe('a copy of the order service', () => {
  it('passes its check, takes an order and shuts down on a signal', async () => {
    const at = copyOf('order-service');
    await npm(['install', await tarball()], at());
    expect(await outputOf(run('npm', ['run', 'check'], { cwd: at() }))).to.include('no problems');
    const running = launch(at, ['--import', 'tsx', 'src/main.ts', '--server.port=0']);
    try {
      await running.shows('Server listening at');
      const response = await fetch(`${/http:\/\/127\.0\.0\.1:\d+/.exec(running.output)[0]}/orders`, {
        method: 'POST',
        headers: { 'x-customer': 'ada', 'content-type': 'application/json' },
        body: JSON.stringify({ lines: [{ sku: 'tea', quantity: 2 }] }),
      });
      expect(await response.json()).to.include({ id: 1, cents: 900 });
    } finally {
      running.child.kill('SIGTERM');
    }
    expect(await running.ended).to.equal(143);
    expect(running.output).not.to.include('beanwire:');
  });
});
