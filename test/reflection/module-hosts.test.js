import { expect } from 'chai';
import { applicationWith, beans } from '../support/fixtures.js';
import { node, outputOf } from '../support/processes.js';

const kind = (name) => `class Clock { kind = '${name}'; }`;

function clockPackage(exports) {
  return {
    'node_modules/clock/package.json': JSON.stringify({ exports }),
    'node_modules/clock/import.mjs': `export ${kind('import')}`,
    'node_modules/clock/special.mjs': `export ${kind('special')}`,
    'node_modules/clock/require.cjs': `exports.Clock = ${kind('require')};`,
  };
}

const BOTH_FORMATS = clockPackage({ import: './import.mjs', require: './require.cjs' });
const PRINT = "loadContext('beans.xml').then((context) => console.log(context.getBean('clock').kind));";
const IMPORTING = `import { loadContext } from 'beanwire'; ${PRINT}`;
const REQUIRING = `const { loadContext } = require('beanwire'); ${PRINT}`;

async function kindOfClock(files, args, className = 'clock#Clock') {
  const at = applicationWith({ 'beans.xml': beans(`<bean id="clock" class="${className}"/>`), ...files });
  return (await outputOf(node(args, { cwd: at() }))).trim();
}

describe('a class of a package with a build for each format', () => {
  for (const type of ['module', 'commonjs', undefined]) {
    it(`follows the program, and not the type ${type} of its package.json`, async () => {
      const files = {
        ...BOTH_FORMATS,
        'package.json': JSON.stringify({ type }),
        'main.mjs': IMPORTING,
        'main.cjs': REQUIRING,
      };
      expect(await kindOfClock(files, ['main.mjs'])).to.equal('import');
      expect(await kindOfClock(files, ['main.cjs'])).to.equal('require');
    });
  }

  it('is the imported one in an ES program, whatever its CommonJS modules require', async () => {
    const files = {
      ...BOTH_FORMATS,
      'old.cjs': "require('clock'); require('beanwire');",
      'main.mjs': `import './old.cjs'; ${IMPORTING}`,
    };
    expect(await kindOfClock(files, ['main.mjs'])).to.equal('import');
  });

  it('follows the module that uses beanwire, where a launcher or a tool of the other format starts that', async () => {
    const files = {
      ...BOTH_FORMATS,
      'main.mjs': IMPORTING,
      'main.cjs': REQUIRING,
      'launcher.cjs': "import('./main.mjs');",
      'node_modules/tool/cli.cjs': "require('clock'); import('../../main.mjs');",
      'node_modules/tool/cli.mjs': "import '../../main.cjs';",
    };
    expect(await kindOfClock(files, ['launcher.cjs'])).to.equal('import');
    expect(await kindOfClock(files, ['node_modules/tool/cli.cjs'])).to.equal('import');
    expect(await kindOfClock(files, ['node_modules/tool/cli.mjs'])).to.equal('require');
  });

  it("follows the application in a library's bean file", async () => {
    const files = {
      ...BOTH_FORMATS,
      'node_modules/library/package.json': '{}',
      'node_modules/library/beans.xml': beans('<bean id="clock" class="clock#Clock"/>'),
      'beans.xml': beans('<import resource="node_modules/library/beans.xml"/>'),
      'main.cjs': REQUIRING,
    };
    expect(await kindOfClock(files, ['main.cjs'])).to.equal('require');
  });
});

describe('the name of a module', () => {
  const MAINS = { 'main.mjs': IMPORTING, 'main.cjs': REQUIRING };

  for (const main of Object.keys(MAINS)) {
    it(`follows --conditions and module-sync, from ${main}`, async () => {
      const under = (condition) => ({
        ...MAINS,
        ...clockPackage({ [condition]: './special.mjs', default: './require.cjs' }),
      });
      expect(await kindOfClock(under('staging'), ['--conditions=staging', main])).to.equal('special');
      expect(await kindOfClock(under('module-sync'), [main])).to.equal('special');
    });
  }

  it('finds a package that has only the other format', async () => {
    expect(await kindOfClock({ ...MAINS, ...clockPackage({ import: './import.mjs' }) }, ['main.cjs'])).to.equal(
      'import',
    );
    expect(await kindOfClock({ ...MAINS, ...clockPackage({ require: './require.cjs' }) }, ['main.mjs'])).to.equal(
      'require',
    );
  });

  it("is resolved by the process's loaders", async () => {
    const files = {
      ...MAINS,
      'own.mjs': `export ${kind('own')}`,
      'hooks.mjs':
        "export const resolve = (name, context, next) => next(name === '~clock' ? './own.mjs' : name, context);",
      'register.mjs': "import { register } from 'node:module'; register('./hooks.mjs', import.meta.url);",
    };
    expect(await kindOfClock(files, ['--import', './register.mjs', 'main.mjs'], '~clock#Clock')).to.equal('own');
  });

  it('is resolved where Node cannot require an ES module', async () => {
    const files = { ...MAINS, ...BOTH_FORMATS };
    expect(await kindOfClock(files, ['--no-experimental-require-module', 'main.mjs'])).to.equal('import');
    expect(await kindOfClock(files, ['--no-experimental-require-module', 'main.cjs'])).to.equal('require');
  });
});

describe('a CommonJS program', () => {
  it('has its classes compiled by the hooks of require', async () => {
    const files = {
      'package.json': '{}',
      'clock.js': `exports.Clock = ${kind('as written')};`,
      'hook.cjs': `const plain = require.extensions['.js'];
        require.extensions['.js'] = (module, file) => file.endsWith('clock.js')
          ? module._compile(require('fs').readFileSync(file, 'utf8').replace('as written', 'compiled'), file)
          : plain(module, file);`,
      'main.cjs': REQUIRING,
    };
    expect(await kindOfClock(files, ['-r', './hook.cjs', 'main.cjs'], './clock.js#Clock')).to.equal('compiled');
  });

  it('gets a class from a module with a top-level await', async () => {
    const files = { 'package.json': '{}', 'clock.js': `await 0; export ${kind('awaited')}`, 'main.cjs': REQUIRING };
    expect(await kindOfClock(files, ['main.cjs'], './clock.js#Clock')).to.equal('awaited');
  });

  it('gets the same beanwire from require as from import', async () => {
    const at = applicationWith({
      'main.cjs': `const { exports: all } = require('beanwire/package.json');
        for (const name of Object.keys(all).filter((key) => all[key].require).map((key) => 'beanwire' + key.slice(1)))
          import(name).then((module) => console.log(Object.keys(module).every((key) => module[key] === require(name)[key])));`,
    });
    expect(await outputOf(node(['main.cjs'], { cwd: at() }))).to.match(/^(true\n){7,}$/);
  });
});
