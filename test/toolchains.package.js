// The packed package under each toolchain of docs/toolchains.md.
import { cpSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { block } from './docs/pages.js';
import { beans, folderWith } from './support/fixtures.js';
import { npm, tarball } from './support/packed.js';
import { node, outputOf } from './support/processes.js';
import { copyOf } from './support/samples.js';
import { applicationFiles, CLOCK_PACKAGE, FACTS, SETTINGS, STARTER_PACKAGE } from './support/toolchain-project.js';

const TOOLS = [
  ...['jest@30', 'ts-jest@29', '@types/jest@30', 'vitest@4'],
  ...['typescript@5', '@types/node@20', 'ts-node@10', 'tsconfig-paths@4', 'tsx@4', '@yarnpkg/cli-dist@4'],
  ...['pino@10', 'lru-cache@11'],
  ...[
    'esbuild',
    'webpack@5',
    'rollup@4',
    '@rollup/plugin-node-resolve',
    '@rollup/plugin-commonjs',
    '@rollup/plugin-json',
  ],
];

async function packed(files) {
  const destination = folderWith({})();
  await npm(['pack', '--pack-destination', destination], folderWith(files)());
  return path.join(destination, readdirSync(destination)[0]);
}

describe('the package, under', () => {
  let at;
  let tarballs;
  let projects = 0;

  before(async () => {
    at = folderWith({ 'package.json': '{ "private": true }' });
    tarballs = {
      beanwire: await tarball(),
      clock: await packed(CLOCK_PACKAGE),
      starter: await packed(STARTER_PACKAGE),
    };
    await npm(['install', '--legacy-peer-deps', ...Object.values(tarballs), ...TOOLS], at());
  });

  /** A project inside the folder where the packages are installed. */
  function projectWith(files) {
    const cwd = at(`project-${++projects}`);
    cpSync(folderWith(files)(), cwd, { recursive: true });
    return cwd;
  }

  const tool = (name) => at(`node_modules/.bin/${name}`);

  async function expectFacts(running) {
    const { stdout, ...rest } = await running;
    expect(rest).to.deep.equal({ code: 0, stderr: '' }, stdout + rest.stderr);
    expect(JSON.parse(stdout)).to.deep.equal(FACTS);
  }

  async function expectToPass(count, running) {
    expect(JSON.parse(await outputOf(running))).to.include({ numPassedTests: count, numTotalTests: count });
  }

  const FACTS_TEST = `it('has the facts', async () => expect(await facts()).toEqual(${JSON.stringify(FACTS)}), 60000);`;
  const MOCK_TEST = `it('has the mock', async () => {
    const context = await loadTestContext('mailer.xml');
    expect(context.getBean(Mailer).send()).toBe('mocked');
  }, 60000);`;
  const MOCK = "() => ({ Mailer: class { send() { return 'mocked'; } } })";
  const MAILER = { 'mailer.xml': beans('<bean id="mailer" class="./src/mailer.js#Mailer"/>') };

  describe('Node', () => {
    for (const type of ['commonjs', 'module']) {
      it(`with the type ${type}`, () =>
        expectFacts(node(['src/main.js'], { cwd: projectWith(applicationFiles({ type, language: 'js' })) })));
    }
  });

  describe('Jest', () => {
    const jest = (cwd, flags = []) => node([...flags, tool('jest'), '--runInBand', '--no-watchman', '--json'], { cwd });

    it("with the manual's example", () => {
      const cwd = projectWith({
        'package.json': '{}',
        'mailer.js': 'exports.Mailer = class Mailer {};',
        'beans.xml': block('toolchains xml 0'),
        'mailer.test.js': block('toolchains js 0'),
      });
      return expectToPass(1, jest(cwd));
    });

    it('with its default settings, mocks and a reset of the modules', () => {
      const loading = "const { loadTestContext } = require('beanwire/testing');";
      const cwd = projectWith({
        ...applicationFiles({ type: 'commonjs', language: 'js' }),
        ...MAILER,
        'facts.test.js': `const { facts } = require('./src/facts.js'); ${FACTS_TEST}`,
        'mock.test.js': `${loading} jest.mock('./src/mailer.js', ${MOCK});
          const { Mailer } = require('./src/mailer.js'); ${MOCK_TEST}`,
        'reset.test.js': `${loading}
          it.each([1, 2])('has the class of round %i', async () => {
            jest.resetModules();
            const context = await loadTestContext('mailer.xml');
            expect(context.getBean('mailer')).toBeInstanceOf(require('./src/mailer.js').Mailer);
          }, 60000);`,
      });
      return expectToPass(4, jest(cwd));
    });

    it('with ts-jest, which checks the types, and moduleNameMapper', () => {
      const cwd = projectWith({
        ...applicationFiles({ type: 'commonjs', language: 'ts', alias: '@app', extension: '' }),
        'jest.config.json': JSON.stringify({
          preset: 'ts-jest',
          moduleNameMapper: { '^@app/(.*)$': '<rootDir>/src/$1' },
        }),
        'facts.test.ts': `import { facts } from './src/facts'; ${FACTS_TEST}`,
      });
      return expectToPass(1, jest(cwd));
    });

    it('with ES modules', () => {
      const cwd = projectWith({
        ...applicationFiles({ type: 'module', language: 'js' }),
        'facts.test.js': `import { facts } from './src/facts.js'; ${FACTS_TEST}`,
        'sign.test.js': `import { loadContext } from 'beanwire';
          it('loads parts of beanwire side by side', async () => {
            const context = await loadContext('sign.xml');
            expect(context.getBean('settings')).toEqual({ greeting: 'Hello' });
          }, 60000);`,
        'sign.xml': beans('<util:properties id="settings" location="application.yml"/>'),
      });
      return expectToPass(2, jest(cwd, ['--experimental-vm-modules']));
    });
  });

  describe('Vitest', () => {
    for (const [title, inline] of [
      ['with an alias and mocks', []],
      ['that inlines beanwire', ['beanwire']],
    ]) {
      it(title, () => {
        // The plugin is there because Vite does not compile standard decorators.
        const cwd = projectWith({
          ...applicationFiles({ type: 'module', language: 'ts', alias: '@app' }),
          ...MAILER,
          'vitest.config.js': `import { transform } from 'esbuild';
            const decorators = { name: 'decorators', enforce: 'pre',
              transform: (code, id) => (id.endsWith('.ts') ? transform(code, { loader: 'ts', target: 'es2022' }).then(({ code }) => code) : null) };
            export default {
              plugins: [decorators],
              resolve: { alias: { '@app': import.meta.dirname + '/src' } },
              test: { globals: true, server: { deps: { inline: ${JSON.stringify(inline)} } } },
            };`,
          'facts.test.ts': `import { facts } from './src/facts.js'; ${FACTS_TEST}`,
          'mock.test.ts': `import { loadTestContext } from 'beanwire/testing'; import { Mailer } from './src/mailer.js';
            vi.mock('./src/mailer.js', ${MOCK}); ${MOCK_TEST}`,
        });
        return expectToPass(
          2,
          node([tool('vitest'), 'run', '--no-cache', '--maxWorkers=1', '--reporter=json'], { cwd }),
        );
      });
    }
  });

  describe('a TypeScript loader with tsconfig paths:', () => {
    it('ts-node, which checks the types', () => {
      const cwd = projectWith(applicationFiles({ type: 'commonjs', language: 'ts', alias: '@app', extension: '' }));
      return expectFacts(node([tool('ts-node'), '-r', 'tsconfig-paths/register', 'src/main.ts'], { cwd }));
    });

    for (const type of ['commonjs', 'module']) {
      it(`tsx, with the type ${type}`, () => {
        const cwd = projectWith(applicationFiles({ type, language: 'ts', alias: '@app' }));
        return expectFacts(node(['--import', 'tsx', 'src/main.ts'], { cwd }));
      });
    }
  });

  describe("Yarn Plug'n'Play, with each package in an archive,", () => {
    for (const type of ['commonjs', 'module']) {
      it(`with the type ${type}`, async () => {
        const dependencies = Object.fromEntries(Object.entries(tarballs).map(([name, file]) => [name, `file:${file}`]));
        const registry = (await npm(['config', 'get', 'registry'], at())).trim();
        const settings = {
          npmRegistryServer: registry,
          unsafeHttpWhitelist: [new URL(registry).hostname],
          globalFolder: at('yarn'),
          enableTelemetry: false,
          enableImmutableInstalls: false,
        };
        const cwd = folderWith({
          ...applicationFiles({ type, language: 'js', dependencies }),
          'yarn.lock': '',
          '.yarnrc.yml': JSON.stringify(settings),
        })();
        await outputOf(node([tool('yarn'), 'install'], { cwd }));
        await expectFacts(node([tool('yarn'), 'node', '--no-warnings', 'src/main.js'], { cwd }));
      });
    }
  });

  describe('a bundler with no banner:', () => {
    const PROGRAM = {
      ...SETTINGS,
      'beans.xml': beans(
        '<import resource="more/*.xml"/><bean id="greeter" class="Greeter" c:greeting="${greeting}"/><task:scheduler id="timer"/>',
      ),
      'required.cjs': "exports.required = require('beanwire').loadContext;",
      'main.mjs': `import { loadContext } from 'beanwire';
        import { runApplication } from 'beanwire/boot';
        import { required } from './required.cjs';
        class Greeter { constructor(greeting = '') { this.greeting = greeting; } }
        runApplication('beans.xml', { classes: { Greeter } }).then((context) => {
          console.log(context.getBean(Greeter).greeting, context.getBean('sign').text, required === loadContext, 'require' in globalThis);
          return context.close();
        });`,
    };
    const BUNDLERS = {
      esbuild: (format, file, minify = false) => `import { build } from 'esbuild';
        await build({ entryPoints: ['main.mjs'], bundle: true, minify: ${minify}, platform: 'node', format: '${format}', outfile: '${file}' });`,
      Rollup: (format, file) => `import { rollup } from 'rollup';
        import commonjs from '@rollup/plugin-commonjs';
        import json from '@rollup/plugin-json';
        import resolve from '@rollup/plugin-node-resolve';
        const bundle = await rollup({ input: 'main.mjs', plugins: [resolve(), commonjs(), json()], onwarn() {} });
        await bundle.write({ format: '${format}', file: '${file}', inlineDynamicImports: true });`,
      webpack: (format, file, minify = false) => `import path from 'node:path';
        import webpack from 'webpack';
        const module = ${format === 'esm'};
        const output = { module, path: path.dirname('${file}'), filename: path.basename('${file}'), chunkFilename: '[id]' + path.extname('${file}') };
        const options = { mode: 'production', optimization: { minimize: ${minify} }, experiments: { outputModule: module } };
        webpack({ ...options, target: 'node20', entry: './main.mjs', output }, (error, stats) => {
          if (error || stats.hasErrors() || stats.hasWarnings()) throw error ?? new Error(stats.toString('errors-warnings'));
        });`,
    };

    for (const [name, script] of Object.entries(BUNDLERS)) {
      for (const [format, bundle] of Object.entries({ esm: 'bundle.mjs', cjs: 'bundle.cjs' })) {
        it(`${name}, to ${format}`, async () => {
          const elsewhere = folderWith({ ...SETTINGS, 'beans.xml': PROGRAM['beans.xml'] });
          const cwd = projectWith({ ...PROGRAM, 'build.mjs': script(format, elsewhere(bundle)) });
          await outputOf(node(['build.mjs'], { cwd }));
          const result = await node([bundle], { cwd: elsewhere() });
          expect(result).to.deep.equal({ code: 0, stdout: 'Hello Corner in Bath true false\n', stderr: '' });
        });

        it(`${name}, to ${format}, of the compiled sample link-shortener, which then runs alone`, async () => {
          const alone = folderWith({});
          const main = `import { load } from './wiring.js';
            load({ strict: true }).then(async (context) => {
              const { url } = context.getBean('endpoint');
              const code = await (await fetch(url + '/?target=https://nodejs.org/', { method: 'POST' })).text();
              console.log(code.length, (await fetch(url + '/' + code, { redirect: 'manual' })).headers.get('location'));
              await context.close();
            });`;
          const cwd = projectWith({ 'main.mjs': main, 'build.mjs': script(format, alone(bundle), true) });
          copyOf('link-shortener', () => cwd);
          await outputOf(node([tool('beanwire'), 'compile', 'beans.xml', '--out', 'wiring.js', '--strict'], { cwd }));
          await outputOf(node(['build.mjs'], { cwd }));
          const { stdout, ...rest } = await node([bundle], { cwd: alone() });
          expect(rest).to.deep.equal({ code: 0, stderr: '' });
          expect(stdout).to.match(/^7 https:\/\/nodejs\.org\/$/m);
        });
      }
    }
  });
});
