import { lstatSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { beans, folderWith } from './support/fixtures.js';
import { npm, tarball } from './support/packed.js';
import { node, outputOf } from './support/processes.js';

const beanwire = (at, ...args) => outputOf(node(['node_modules/beanwire/dist/cli.js', ...args], { cwd: at() }));

/** Each bean, its settings, and how the program reads back what the package has made of them. Nothing connects. */
const BEANS = {
  pg: [
    'class="pg#Pool"',
    'ssl=false max=10 password=01234',
    '[it.options.ssl, it.options.max, it.options.password]',
    [false, 10, '01234'],
  ],
  redis: [
    'class="ioredis#Redis" destroy-method="disconnect"',
    'lazy-connect=true enable-offline-queue=false max-retries-per-request=2',
    '[it.status, it.options.enableOfflineQueue, it.options.maxRetriesPerRequest]',
    ['wait', false, 2],
  ],
  cache: ['class="lru-cache#LRUCache"', 'max=5 allow-stale=false', '[it.max, it.allowStale]', [5, false]],
  pino: ['class="pino" factory-method="default"', 'enabled=false', 'it.level', 'silent'],
  knex: [
    'class="knex" factory-method="knex"',
    'client=pg debug=false pool.max=3',
    '[it.client.config.debug, it.client.config.pool.max]',
    [false, 3],
  ],
  undici: [
    'class="undici#Agent" destroy-method="close"',
    'connections=4',
    'Object.getOwnPropertySymbols(it).map((key) => it[key]?.connections).find(Boolean)',
    4,
  ],
  mailer: [
    'class="nodemailer" factory-method="createTransport"',
    'host=localhost secure=false connection-timeout=25',
    '[it.options.secure, it.options.connectionTimeout]',
    [false, 25],
  ],
  fastify: [
    'class="fastify" factory-method="default"',
    'body-limit=100 router-options.case-sensitive=false',
    '[it.initialConfig.bodyLimit, it.initialConfig.routerOptions.caseSensitive]',
    [100, false],
  ],
  queue: ['class="p-queue"', 'concurrency=2 auto-start=false', '[it.concurrency, it.isPaused]', [2, true]],
  http: [
    'class="node:http" factory-method="createServer" destroy-method=""',
    'request-timeout=70000 no-delay=false',
    '[it.requestTimeout, it.noDelay]',
    [70000, false],
  ],
};

const DEPENDENCIES = [
  'pg@8',
  'ioredis@6',
  'lru-cache@11',
  'pino@10',
  'knex@3',
  'undici@7',
  'nodemailer@10',
  'fastify@5',
  'p-queue@9',
  '@types/pg@8',
  '@types/nodemailer@8',
  '@types/node@20',
];

describe('real packages, wired by the packed package in a JavaScript project', () => {
  const each = (write) => Object.entries(BEANS).map(write).join('\n');
  const at = folderWith({
    'package.json': '{ "private": true, "type": "module" }',
    'app.properties': each(([id, [, settings]]) => settings.replace(/(\S+) ?/g, `app.${id}.$1\n`)),
    'beans.xml': beans(`<context:property-placeholder location="app.properties"/>
      ${each(([id, [attributes]]) => `<bean id="${id}" ${attributes}><o:bind prefix="app.${id}"/></bean>`)}`),
    'main.js': `import { loadContext } from 'beanwire';
      const context = await loadContext(new URL('beans.xml', import.meta.url), { strict: true });
      console.log(JSON.stringify({ ${each(([id, [, , read]]) => `${id}: ((it) => ${read})(context.getBean('${id}')),`)} }));
      await context.close();`,
  });
  let seen;

  before(async () => {
    await npm(['install', await tarball(), ...DEPENDENCIES], at());
    await beanwire(at, 'index');
    seen = JSON.parse(await outputOf(node([at('main.js')], { cwd: folderWith({})() })));
  });

  for (const [id, [, settings, , expected]] of Object.entries(BEANS))
    it(`gives ${id} the right types for ${settings}`, () => expect(seen[id]).to.deep.equal(expected));

  it('has nothing to warn of', async () => {
    expect(await beanwire(at, 'check', 'beans.xml', '--strict')).to.equal('10 beans: no problems.\n');
  });
});

describe('the packed package', () => {
  const at = folderWith({
    'package.json': '{ "private": true, "type": "module" }',
    'tsconfig.json': '{ "compilerOptions": { "module": "nodenext", "rootDir": "src", "outDir": "dist" } }',
    'src/server.ts': `const defaults = { port: 0, secure: true };
      export class Server { constructor(readonly options: Partial<typeof defaults>) {} }`,
    'beans.xml': beans('<bean id="server" class="./dist/server.js#Server" o:port="80" o:secure="false"/>'),
  });
  before(async () => npm(['install', '--omit=dev', await tarball()], at()));

  it('takes less than 18 MB on disk, with all that it depends on', () => {
    const folder = at('node_modules');
    const files = readdirSync(folder, { recursive: true }).map((name) => lstatSync(path.join(folder, name)));
    expect(files.reduce((sum, { blocks }) => sum + blocks * 512, 0)).to.be.within(5e6, 18e6);
  });

  for (const version of [5, 6, 7]) {
    it(`indexes a project on TypeScript ${version}`, async () => {
      await npm(['install', `typescript@${version}`], at());
      for (const folder of ['dist', 'META-INF']) rmSync(at(folder), { recursive: true, force: true });
      await npm(['exec', '--call', 'tsc'], at());
      await beanwire(at, 'index');
      writeFileSync(
        at('main.js'),
        "import { loadContext } from 'beanwire'; console.log((await loadContext('beans.xml')).getBean('server').options);",
      );
      expect(await outputOf(node(['main.js'], { cwd: at() }))).to.equal('{ port: 80, secure: false }\n');
    });
  }
});
