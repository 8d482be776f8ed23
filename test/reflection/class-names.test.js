import { EventEmitter } from 'node:events';
import { loadContext } from 'beanwire';
import { expect } from 'chai';
import { applicationWith, beans, folderWith, load, problemsOf, refusalOf } from '../support/fixtures.js';
import { node } from '../support/processes.js';

async function beanOf(attributes, files, options) {
  const at = folderWith({
    'package.json': '{ "type": "module" }',
    'config/beans.xml': beans(`<bean id="it" ${attributes}/>`),
    ...files,
  });
  return (await loadContext(at('config/beans.xml'), { classpath: at('src'), ...options })).getBean('it');
}

const MAILER = 'export class Mailer {}';

describe('naming a class', () => {
  const cases = [
    ['a named export beside the file', './mail.js#Mailer', { 'config/mail.js': MAILER }],
    ['a default export', '../mail.js', { 'mail.js': 'export default class Mailer {}' }],
    ['a path without its extension', './mail#Mailer', { 'config/mail.js': MAILER }],
    [
      'a class inside an export',
      './mail.js#mail.Mailer',
      { 'config/mail.js': 'export const mail = { Mailer: class Mailer {} };' },
    ],
    ['a path with # and % in it', './c# 100%/mail.js#Mailer', { 'config/c# 100%/mail.js': MAILER }],
    ['module.exports itself', './mail.cjs', { 'config/mail.cjs': 'module.exports = class Mailer {};' }],
    [
      'a CommonJS export that is made at run time',
      './mail.cjs#Mailer',
      { 'config/mail.cjs': 'Object.assign(exports, { Mailer: class Mailer {} });' },
    ],
    [
      "a transpiler's default export",
      './mail.cjs',
      { 'config/mail.cjs': 'exports.__esModule = true; exports.default = class Mailer {};' },
    ],
    [
      'an import-only package',
      'post#Mailer',
      {
        'node_modules/post/package.json': '{ "exports": { "import": "./main.mjs" } }',
        'node_modules/post/main.mjs': MAILER,
      },
    ],
    [
      'a package with a dot in its name',
      'post.io',
      {
        'node_modules/post.io/index.js': 'module.exports = class Mailer {};',
        'node_modules/post.io/package.json': '{}',
      },
    ],
    [
      'a subpath import',
      '#internal/mail#Mailer',
      { 'package.json': '{ "imports": { "#internal/*": "./lib/*.mjs" } }', 'lib/mail.mjs': MAILER },
    ],
    ['a dotted name as a file', 'com.acme.Mailer', { 'src/com/acme/Mailer.js': MAILER }],
    [
      'a dotted name in kebab case',
      'com.acme.SmtpMailer',
      { 'src/com/acme/smtp-mailer.js': 'export default class Mailer {}' },
    ],
    ['a dotted name as an export of its folder', 'com.acme.Mailer', { 'src/com/acme/index.js': MAILER }],
    [
      'a nested class',
      'com.acme.Post$Mailer',
      { 'src/com/acme/Post.js': 'export class Post { static Mailer = class Mailer {}; }' },
    ],
  ];
  for (const [what, name, files] of cases) {
    it(`finds ${what}`, async () => {
      expect((await beanOf(`class="${name}"`, files)).constructor.name).to.equal('Mailer');
    });
  }

  it('finds built-in modules, globals and the counterparts of Java classes', async () => {
    expect(await beanOf('class="node:events#EventEmitter"')).to.be.instanceOf(EventEmitter);
    expect(await beanOf('class="URL" c:_0="https://example.org/a"')).to.deep.equal(new URL('https://example.org/a'));
    expect(await beanOf('class="java.util.HashMap" c:_0="16"')).to.deep.equal(new Map());
    expect(await beanOf('class="java.lang.Integer" c:_0="16"')).to.equal(16);
  });

  it("prefers the 'classes' option, and then imports nothing", async () => {
    class Given {}
    expect(
      await beanOf('class="./absent.js#Mailer"', {}, { classes: { './absent.js#Mailer': Given } }),
    ).to.be.instanceOf(Given);
  });

  it("calls a module's export, its default export, or a static method of that", async () => {
    const files = {
      'config/m.js':
        'export const bind = () => "export"; export default function make() { return "default"; } make.of = function () { return this.name; };',
    };
    const made = (method) => beanOf(`class="./m.js" factory-method="${method}"`, files);
    expect([await made('bind'), await made('default'), await made('of')]).to.deep.equal(['export', 'default', 'make']);
  });

  it('calls plain factory functions, and constructs old-style classes', async () => {
    const files = {
      'config/m.js': `export const arrow = (n = 0) => n + 1; export function plain() { return 'text'; }
        export async function later() { return 'awaited'; } export function Old() { this.kind = 'old'; }`,
    };
    expect(await beanOf('class="./m.js#arrow" c:n="1"', files)).to.equal(2);
    expect(await beanOf('class="./m.js#plain"', files)).to.equal('text');
    expect(await beanOf('class="./m.js#later"', files)).to.equal('awaited');
    expect(await beanOf('class="./m.js#Old"', files)).to.include({ kind: 'old' });
  });

  it("resolves an inherited class from the parent's file", async () => {
    const files = {
      'sub/base.xml': beans('<bean id="base" abstract="true" class="./m.mjs#Mailer"/>'),
      'sub/m.mjs': MAILER,
    };
    const context = await load('<import resource="sub/base.xml"/><bean id="it" parent="base"/>', { files });
    expect(context.getBean('it').constructor.name).to.equal('Mailer');
  });

  it('refuses a missing class even in a lazy bean', async () => {
    expect(await problemsOf(load('<bean class="./absent.js" lazy-init="true"/>'))).to.deep.equal(['no-such-class@2']);
  });

  it('keeps the error of a module that fails to load', async () => {
    const error = await refusalOf(beanOf('class="./m.js"', { 'config/m.js': 'throw new RangeError("no config");' }));
    expect(error.problems[0].code).to.equal('class-load-failed');
    expect(error.cause).to.be.instanceOf(RangeError);
  });

  it('explains a class in the module that awaits the context, where Node would exit silently', async () => {
    const at = applicationWith({
      'beans.xml': beans('<bean class="./main.js#Mailer"/>'),
      'main.js': `import { loadContext } from 'beanwire'; ${MAILER} await loadContext('beans.xml');`,
    });
    const { code, stderr } = await node(['main.js'], { cwd: at() });
    expect(code).to.equal(1);
    expect(stderr).to.include('the module that is awaiting the context');
  });
});
