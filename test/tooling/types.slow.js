import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { beanwire } from '../support/command.js';
import { applicationWith, beans, link, REPOSITORY } from '../support/fixtures.js';
import { outputOf } from '../support/processes.js';
import { compile } from '../support/typescript.js';

const MAIL = `export class Mailer { private sent = 0; static create() { return new Mailer(); } outbox(size: number) { return [size]; } }
export default class Clock { now() { return 1; } }
export class Singleton { private constructor() {} static instance() { return new Singleton(); } only = true; }
export class MailerFactory { async getObject() { return new Mailer(); } getObjectType() { return Mailer; } }
export async function connect(url: string) { return { url }; }`;

const CONFIG = `import { Bean, Component, Configuration, Import, Scope } from 'beanwire';
import { Hidden } from '../hidden.js';
@Component() export class Scanned { scanned = true; }
@Component() @Scope({ value: 'prototype', proxyMode: 'targetClass' }) export class Cart { items = 0; }
@Configuration() @Import(Hidden) export class Config { @Bean('ratio') protected async half() { return 0.5; } }`;

const XML = `<bean id="mailer" name="post" class="./dist/mail.js#Mailer"/>
  <bean id="clock" class="./dist/mail.js"/>
  <bean id="heir" parent="mailer"/>
  <bean id="template" abstract="true"/>
  <bean id="byStatic" class="./dist/mail.js#Singleton" factory-method="instance"/>
  <bean id="byInstance" factory-bean="post" factory-method="outbox"/>
  <bean id="byFactoryBean" class="./dist/mail.js#MailerFactory"/>
  <bean id="byFunction" class="./dist/mail.js#connect"/>
  <bean id="byExport" class="./dist/mail.js" factory-method="connect"/>
  <bean id="dotted" class="dist.mail.Mailer"/>
  <bean id="server" class="node:http" factory-method="createServer"/>
  <bean id="events" class="node:events#EventEmitter"/>
  <bean id="log" class="pino" factory-method="default"/>
  <bean id="url" class="URL" c:_0="https://example.org"/>
  <bean id="port" class="java.lang.Integer" c:_0="80"/>
  <bean id="it's &quot;odd&quot;" class="Object" p:host="a" p:mailer-ref="mailer"><property name="x-id" value="b"/></bean>
  <bean id="untyped" class="./untyped.cjs"/>
  <util:list id="mailers"><ref bean="mailer"/></util:list>
  <util:map id="limits" value-type="int"><entry key="a" value="1"/></util:map>
  <context:component-scan base-package="./dist/parts"/>`;

const EXPECTED = {
  mailer: 'Mailer',
  post: 'Mailer',
  clock: 'Clock',
  heir: 'Mailer',
  template: 'unknown',
  byStatic: 'Singleton',
  byInstance: 'number[]',
  byFactoryBean: 'Mailer',
  '&byFactoryBean': 'MailerFactory',
  byFunction: '{ url: string }',
  byExport: '{ url: string }',
  dotted: 'Mailer',
  url: 'URL',
  port: 'number',
  'it\'s "odd"': "{ host: string; mailer: Mailer; 'x-id': string }",
  mailers: 'Mailer[]',
  limits: 'Map<string, number>',
  scanned: 'Scanned',
  cart: 'Cart',
  hidden: 'Hidden',
  ratio: 'number',
  'not defined': 'unknown',
};

const USE = `import type { GenericApplicationContext } from 'beanwire';
import type Clock from './mail.js';
import type { Mailer, MailerFactory, Singleton } from './mail.js';
import type { Cart, Scanned } from './parts/config.js';
import type { Hidden } from './hidden.js';
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare const context: GenericApplicationContext;
${Object.entries(EXPECTED)
  .map(
    ([name, type], n) =>
      `const bean${n} = context.getBean(${JSON.stringify(name)}); true satisfies Same<typeof bean${n}, ${type}>;`,
  )
  .join('\n')}
const later = context.getBeanAsync('post'); true satisfies Same<typeof later, Promise<Mailer>>;
const listening = context.getBean('server').listening; true satisfies Same<typeof listening, boolean>;
const most = context.getBean('events').getMaxListeners(); true satisfies Same<typeof most, number>;
const enabled = context.getBean('log').isLevelEnabled('info'); true satisfies Same<typeof enabled, boolean>;`;

describe('beanwire types', () => {
  it('gives each name the type of what getBean gives for it', async () => {
    const at = applicationWith({
      'src/mail.ts': MAIL,
      'untyped.cjs': 'module.exports = class {};',
      'src/parts/config.ts': CONFIG,
      'src/hidden.ts': "import { Component } from 'beanwire';\n@Component() export class Hidden { hidden = true; }",
      'beans.xml': beans(XML),
    });
    link(path.join(REPOSITORY, 'node_modules/pino'), at('node_modules/pino'));
    const options = { rootDir: 'src', outDir: 'dist', skipLibCheck: false };
    await compile(at, { ...options, skipLibCheck: true });
    await outputOf(beanwire(at, 'types beans.xml --out src/generated/beans.d.ts'));
    writeFileSync(at('src/use.ts'), USE);
    expect(await compile(at, options)).to.equal('');
  });

  const small = () =>
    applicationWith({
      'beans.xml': beans('<bean id="a" class="Map"/>'),
      'more.xml': beans('<bean id="b" class="Set"/>'),
    });

  it('fails under --check while the file is missing or stale, and writes nothing', async () => {
    const at = small();
    const checked = async (files) => (await beanwire(at, `types ${files} --out beans.d.ts --check`)).code;
    expect(await checked('beans.xml')).to.equal(1);
    await outputOf(beanwire(at, 'types beans.xml --out beans.d.ts'));
    writeFileSync(at('beans.d.ts'), readFileSync(at('beans.d.ts'), 'utf8').replaceAll('\n', '\r\n'));
    expect([await checked('beans.xml more.xml'), await checked('beans.xml')]).to.deep.equal([1, 0]);
  });

  it("overwrites no file of the user's, and writes none for faulty beans", async () => {
    const at = small();
    appendFileSync(at('own.d.ts'), 'declare const mine: 1;');
    expect((await beanwire(at, 'types beans.xml --out own.d.ts')).stderr).to.include('would be lost');
    expect(readFileSync(at('own.d.ts'), 'utf8')).to.equal('declare const mine: 1;');
    expect((await beanwire(at, 'types gone.xml --out beans.d.ts')).code).to.equal(1);
    expect(() => readFileSync(at('beans.d.ts'))).to.throw('ENOENT');
  });
});
