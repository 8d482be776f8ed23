import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';

import { loadContext } from 'beanwire';
import { expect } from 'chai';
import { beanwire } from './support/command.js';
import { folderWith } from './support/fixtures.js';
import { node, outputOf, run } from './support/processes.js';
import { installed, sample } from './support/samples.js';
import { TSX } from './support/typescript.js';

const CHECKS = {
  'custom-namespace': ['beans.xml'],
  'http-clients': ['application.ts --import tsx --set forecasts.url=http://localhost'],
  'link-shortener': ['beans.xml'],
  migration: ['beans.xml --import tsx'],
  'order-service': [
    'beans.xml --boot --import tsx',
    'beans.xml --boot --import tsx --profile postgres --set database.url=x',
  ],
  profiles: ['beans.xml', 'beans.xml --profile live'],
  'properties-wiring': ['beans.properties'],
  starter: ['beans.xml --boot', 'beans.xml --boot --profile own'],
};

const WITH_INDEX = ['link-shortener', 'order-service'];

describe('beanwire check', () => {
  for (const name of readdirSync(sample('')).filter((entry) => entry !== 'README.md')) {
    it(`finds no problem in the sample ${name}, and nothing to warn of`, async () => {
      const at = existsSync(sample(`${name}/package.json`)) ? installed(name) : () => sample(name);
      if (WITH_INDEX.includes(name)) await outputOf(beanwire(at, 'index'));
      for (const args of CHECKS[name])
        expect(await outputOf(beanwire(at, `check ${args}`))).to.match(/^\d+ beans: no problems\.\n$/);
    });
  }
});

describe('the samples', () => {
  it('link-shortener shortens a link, follows it and exits', async () => {
    expect(await outputOf(run('npm', ['start'], { cwd: installed('link-shortener')() }))).to.match(
      /^\/[\w-]{7} redirects to https:\/\/nodejs\.org\/api\/$/m,
    );
  });

  it('link-shortener refuses what is no web address, and stops listening when it is closed', async () => {
    const at = installed('link-shortener');
    await outputOf(beanwire(at, 'index'));
    const context = await loadContext(at('beans.xml'));
    context.getBean('log').level = 'silent';
    const { url } = context.getBean('endpoint');
    const server = context.getBean('server');
    const statuses = [
      (await fetch(`${url}/?target=javascript:1`, { method: 'POST' })).status,
      (await fetch(`${url}/unknown`)).status,
    ];
    await context.close();
    expect(statuses).to.deep.equal([400, 404]);
    expect(server.listening).to.equal(false);
  });

  it('properties-wiring quotes by the rates in its file', async () => {
    expect(await outputOf(node([sample('properties-wiring/main.js')]))).to.equal(
      '40 EUR to DE: 4.90 EUR\n120 EUR to DE: 0.00 EUR\n120 EUR to FR: 12.50 EUR\n',
    );
  });

  it('profiles runs one application in two ways, by its variables alone', async () => {
    const spool = folderWith({})('spool.jsonl');
    const runWith = (variables) =>
      outputOf(node([sample('profiles/main.js')], { env: { ...process.env, ...variables } }));
    expect(await runWith({})).to.equal(
      'Invoice A-17 over €40.00 is one day overdue.\nInvoice A-12 over €1,250.50 is 30 days overdue.\n',
    );
    await runWith({ SPRING_PROFILES_ACTIVE: 'live', OUTBOX_FILE: spool });
    expect(JSON.parse(readFileSync(spool, 'utf8'))).to.deep.equal({
      from: 'billing@shop.example',
      text: 'Die Rechnung A-12 über 1.250,50\u00a0€ ist seit 30 Tagen fällig.',
    });
  });

  it('migration wires XML beans and components into each other', async () => {
    expect(await outputOf(node([...TSX, sample('migration/main.ts')]))).to.equal(
      'Ada asks for Emma: due in 21 days\nAda asks for Persuasion: limit reached\nBo asks for Emma: not on the shelf\n',
    );
  });

  it('http-clients calls a local server through a client that its registrar made', async () => {
    expect(await outputOf(node([...TSX, sample('http-clients/main.ts')]))).to.equal('São Paulo: 24 °C\n');
  });

  it('starter configures itself by being installed, and backs off where the application has its own bean', async () => {
    const at = installed('starter');
    const runWith = (...args) => outputOf(node(['main.js', ...args], { cwd: at() }));
    expect(await runWith('Ada')).to.equal('Good morning, Ada.\n');
    expect(await runWith('--greeting.salutation=Hello', 'Ada')).to.equal('Hello, Ada.\n');
    expect(await runWith('--spring.profiles.active=own', 'Ada')).to.equal('HEY, ADA!\n');
    expect(await outputOf(beanwire(at, 'explain greeter beans.xml --boot --profile own'))).to.match(
      /Left out\n.* by @ConditionalOnMissingBean\(\) on GreetingAutoConfiguration\.greeter\(\) .*: there is 'shouter'/,
    );
  });

  it('order-service passes its own tests', async function () {
    this.timeout(300_000);
    expect(await outputOf(run('npm', ['test'], { cwd: installed('order-service')() }))).to.match(/ pass [1-9]/);
  });

  it('custom-namespace finds its handler in the installed package', async () => {
    const at = installed('custom-namespace');
    expect(await outputOf(node(['main.js'], { cwd: at() }))).to.equal('Call 1\nCall 2\nCall 3\n{ USD: 1.08 }\n');

    rmSync(at('node_modules/retry-namespace'));
    expect((await node(['main.js'], { cwd: at() })).stderr).to.include('[unknown-namespace]');
  });
});
