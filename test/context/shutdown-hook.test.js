import { cpSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { launch } from '../support/command.js';
import { applicationWith, contextWith, link, REPOSITORY } from '../support/fixtures.js';

/** Its contexts close when a line comes on the standard input, so a test decides what happens meanwhile. */
const CONTEXTS = `import { once } from 'node:events';
  import { BeanDefinitionBuilder, GenericApplicationContext } from 'beanwire';
  export function hooked(name, { init = () => {}, ...options } = {}) {
    const context = new GenericApplicationContext(options);
    const db = () => ({
      init,
      async [Symbol.asyncDispose]() {
        console.log('closing', name);
        await once(process.stdin, 'data');
        console.log('closed', name);
      },
    });
    const builder = BeanDefinitionBuilder.genericBeanDefinition(db).setInitMethodName('init');
    context.registerBeanDefinition('db', builder.getBeanDefinition());
    context.registerShutdownHook();
    return context.refresh();
  }`;

describe('registerShutdownHook()', () => {
  let running;
  afterEach(() => running?.child.kill('SIGKILL'));

  async function start(main, prepare) {
    const at = applicationWith({
      'contexts.js': CONTEXTS,
      'library/contexts.js': CONTEXTS,
      'main.js': `import { hooked } from './contexts.js'; process.stdin.resume(); ${main}; console.log('ready');`,
    });
    link(path.join(REPOSITORY, 'node_modules/signal-exit'), at('node_modules/signal-exit'));
    prepare?.(at);
    running = launch(at, ['main.js']);
    await running.shows('ready');
  }

  async function letClose(...names) {
    for (const name of names) {
      await running.shows(`closing ${name}`);
      running.child.stdin.write('\n');
    }
  }

  const outcome = async () => [await running.ended, ...running.output.trim().split('\n').slice(1)];

  for (const [signal, code] of [
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ]) {
    it(`closes on ${signal}, and exits with ${code}`, async () => {
      await start("await hooked('a')");
      running.child.kill(signal);
      await letClose('a');
      expect(await outcome()).to.deep.equal([code, 'closing a', 'closed a']);
    });

    it(`takes a ${signal} that is repeated at once for the same request`, async () => {
      await start(`const context = await hooked('a');
        context.addApplicationListener({ onApplicationEvent: () => process.kill(process.pid, '${signal}') })`);
      running.child.kill(signal);
      await letClose('a');
      expect(await outcome()).to.deep.equal([code, 'closing a', 'closed a']);
    });
  }

  it('exits at once on a later signal', async () => {
    await start("await hooked('a', { limits: { closeTimeout: Infinity } })");
    const impatience = setInterval(() => running.child.kill('SIGINT'), 100);
    expect(await outcome().finally(() => clearInterval(impatience))).to.deep.equal([130, 'closing a']);
  });

  it('leaves the exit to a program that listens too, even once and with the signal repeated', async () => {
    await start(`const context = await hooked('a');
      process.once('SIGTERM', () => {
        process.kill(process.pid, 'SIGTERM');
        context.close().then(() => setImmediate(() => process.exit(7)));
      })`);
    running.child.kill('SIGTERM');
    await letClose('a');
    expect(await outcome()).to.deep.equal([7, 'closing a', 'closed a']);
  });

  const SIGNAL_EXIT = "(await import('signal-exit')).onExit((code) => console.log('exit', code))";
  for (const [when, main] of [
    ['before', `${SIGNAL_EXIT}; await hooked('a')`],
    ['after', `await hooked('a'); ${SIGNAL_EXIT}`],
  ]) {
    it(`closes, and then has signal-exit run its callbacks, if that was loaded ${when}`, async () => {
      await start(main);
      running.child.kill('SIGTERM');
      await letClose('a');
      expect(await outcome()).to.deep.equal([143, 'closing a', 'closed a', 'exit 143']);
    });
  }

  it('closes the contexts of two installed copies in turn, the last first', async () => {
    await start("await hooked('a'); await (await import('./library/contexts.js')).hooked('b')", (at) => {
      for (const name of ['package.json', 'dist'])
        cpSync(path.join(REPOSITORY, name), at(`library/node_modules/beanwire/${name}`), { recursive: true });
      link(path.join(REPOSITORY, 'node_modules'), at('library/node_modules/beanwire/node_modules'));
    });
    running.child.kill('SIGTERM');
    await letClose('b', 'a');
    expect(await outcome()).to.deep.equal([143, 'closing b', 'closed b', 'closing a', 'closed a']);
  });

  it('closes the other contexts too when it interrupts a start', async () => {
    await start(`await hooked('a');
      await hooked('b', { init: () => new Promise((resolve) => {
        process.stdin.once('data', resolve);
        process.emit('SIGTERM', 'SIGTERM');
        console.log('ready');
      }) })`);
    running.child.stdin.write('\n');
    await letClose('b', 'a');
    expect(await outcome()).to.deep.equal([143, 'closing b', 'closed b', 'closing a', 'closed a']);
  });

  it('exits with 1 once a deadline has passed, and says what was running', async () => {
    await start("await hooked('a', { limits: { shutdownTimeout: 300 } })");
    running.child.kill('SIGTERM');
    expect(await running.ended).to.equal(1);
    expect(running.output).to.match(/Still running:\s+Destroying 'db'/);
  });

  it('leaves no listener behind', async () => {
    const before = process.listenerCount('SIGTERM');
    const context = await contextWith({}).refresh();
    context.registerShutdownHook();
    context.registerShutdownHook();
    expect(process.listenerCount('SIGTERM')).to.equal(before + 1);
    await context.close();
    expect(process.listenerCount('SIGTERM')).to.equal(before);
  });
});
