import { expect } from 'chai';
import { beanwire, COMMAND, launch } from '../support/command.js';
import { beans, folderWith } from '../support/fixtures.js';

const PARTS = `import { setTimeout } from 'node:timers/promises';
export class Part {
  #timer;
  constructor(name, needs) { this.name = name; }
  serve() { this.#timer = setInterval(() => {}, 1000); }
  linger() { return setTimeout(300); }
  dawdle() { return setTimeout(100); }
  hang() { return new Promise(() => {}); }
  awaitInput() { return new Promise((resolve) => process.stdin.once('data', () => resolve(process.stdin.pause()))); }
  fail() { throw new Error('no connection'); }
  close() { clearInterval(this.#timer); console.log('closed', this.name); }
}`;

const part = (name, init = '', needs) =>
  `<bean id="${name}" class="./parts.mjs#Part" c:name="${name}" ${needs ? `c:needs-ref="${needs}"` : ''} init-method="${init}" destroy-method="close"/>`;
const application = (...parts) => folderWith({ 'parts.mjs': PARTS, 'beans.xml': beans(parts.join('\n')) });

describe('beanwire run', () => {
  for (const signal of ['SIGINT', 'SIGTERM']) {
    it(`shuts down in order on ${signal}`, async () => {
      const running = launch(application(part('server', 'serve', 'pool'), part('pool')), [COMMAND, 'run', 'beans.xml']);
      await running.shows('Started 2 beans');
      running.child.kill(signal);
      expect(await running.ended).to.equal(0);
      expect(running.output).to.include('closed server\nclosed pool\n');
    });
  }

  it('closes the beans once they have nothing left to do', async () => {
    expect(await beanwire(application(part('job')), 'run beans.xml')).to.include({ code: 0, stdout: 'closed job\n' });
  });

  it('destroys what it built when a bean fails, and ends with 1', async () => {
    const { code, stdout, stderr } = await beanwire(
      application(part('server', 'serve'), part('pool', 'fail')),
      'run beans.xml',
    );
    expect([code, stdout]).to.deep.equal([1, 'closed server\n']);
    expect(stderr).to.include("[creation-failed] 'pool' failed in its init method 'fail': no connection");
  });

  it('names the bean that a slow start is waiting for', async () => {
    const running = launch(application(part('quick'), part('pool', 'awaitInput')), [COMMAND, 'run', 'beans.xml']);
    await running.shows("1 of 2 beans built, waiting for 'pool' (its init method 'awaitInput')\n");
    running.child.stdin.end('go');
    expect(await running.ended).to.equal(0);
    expect(running.output).not.to.include('\x1b');
  });

  it('keeps its progress on one line of a terminal, and clears that', async () => {
    const at = application(part('pool', 'awaitInput'));
    const terminal = 'data:text/javascript,process.stderr.isTTY = true';
    const running = launch(at, ['--import', terminal, COMMAND, 'run', 'beans.xml']);
    await running.shows("waiting for 'pool'");
    await running.shows('\r\x1b[KStarting');
    running.child.stdin.end('go');
    await running.shows('\r\x1b[KStarted 1 bean');
    expect(await running.ended).to.equal(0);
  });

  it('names the bean whose promise nothing can settle', async () => {
    const at = folderWith({
      'parts.mjs': PARTS,
      'beans.xml': beans(part('first') + part('pool', 'hang')),
      'options.mjs': 'export default { limits: { closeTimeout: 10 } }',
    });
    const { code, stdout, stderr } = await beanwire(at, 'run beans.xml --options options.mjs');
    expect([code, stdout]).to.deep.equal([1, 'closed first\n']);
    expect(stderr).to.include("could end the wait for 'pool' (its init method 'hang')");
  });

  it('lists the slowest beans, and the chain that no parallel start can beat', async () => {
    const at = application(
      part('aside'),
      part('api', 'dawdle', 'between'),
      '<bean id="between" class="Object" scope="prototype" p:pool-ref="pool"/>',
      part('pool', 'linger'),
    );
    const { stdout } = await beanwire(at, 'run beans.xml --timings --parallel');
    expect(stdout).to.match(
      /^Slowest beans +Own time +With what it needs\n((pool|api|aside) +[\d.]+ ms +[\d.]+ ms\n){3}\n/,
    );
    expect(stdout).to.match(/Critical path, [\d.]+ ms: api \([\d.]+ ms\) -> pool \([\d.]+ ms\)\n/);
  });
});
