import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { loadContext } from 'beanwire';
import { runApplication } from 'beanwire/boot';
import { loadTestContext } from 'beanwire/testing';
import { expect } from 'chai';
import { beanwire, COMMAND, launch } from '../support/command.js';
import { applicationWith, beans, Holder, problemsOf, REPOSITORY } from '../support/fixtures.js';
import { outputOf } from '../support/processes.js';
import { compile, printedBy, projectWith } from './project.js';

const wiringOf = (at, name = 'src/wiring.js') => import(pathToFileURL(at(name)).href);
const text = (value) => `<bean id="it" class="java.lang.String" c:_0="${value}"/>`;

describe('beanwire compile', () => {
  it('writes a source for loadContext, runApplication and tests, which takes their options', async () => {
    const at = projectWith({
      'beans.properties': 'word.(class)=java.lang.String\nword.$0=${word:plain}\nit.(class)=Holder\nit.$0(ref)=word',
    });
    const { code, stderr } = await compile(at, '', 'beans.properties');
    expect([code, stderr]).to.match(/^0,beans.properties:3:\d+ \[warning\].*Holder.*looked for again at the start/s);
    const { default: wiring } = await wiringOf(at);
    const classes = { Holder };
    const contexts = [
      await runApplication(wiring, { classes, args: ['--word=given'], registerShutdownHook: false }),
      await loadTestContext(wiring, { classes, replaceBeans: { word: 'replaced' } }),
    ];
    expect(contexts.map((context) => context.getBean('it').value)).to.deep.equal(['given', 'replaced']);
    expect(await problemsOf(loadContext(wiring, { logger: { warn() {} } }))).to.deep.equal(['no-such-class@3']);
  });

  it('writes CommonJS where the name or the package says so', async () => {
    const at = applicationWith({
      'package.json': '{}',
      'beans.xml': beans('<bean id="it" class="./clock.js#Clock"/>'),
      'clock.js': 'exports.Clock = class Clock {};',
      'main.js': `require('./src/wiring.js').load().then((context) => console.log(context.getBean('it') instanceof require('./clock.js').Clock));`,
    });
    await outputOf(compile(at));
    expect(await printedBy(at('main.js'))).to.equal(true);
  });

  it("keeps the user's text as text", async () => {
    const value = "'\\u0027`);process.exit(9);//\u2028</script>";
    const at = projectWith({ "it's.xml": beans(text(value.replace('<', '&lt;'))) });
    await outputOf(compile(at, '', "it's.xml"));
    expect(await printedBy(at('main.js'))).to.equal(value);
  });

  for (const [fault, body, code] of [
    ['XML that is not well-formed', '<bean id="it">', 'xml-syntax'],
    [
      'a misspelt attribute under any profile',
      '<beans profile="live"><bean id="it" clas="Object"/></beans>',
      'unknown-attribute',
    ],
    ['a missing import', '<import resource="gone.xml"/>', 'no-such-resource'],
    [
      'a bean that no profile defines',
      '<bean class="Object" p:a-ref="gone" p:b="${b}"/><beans profile="live"/>',
      'no-such-bean',
    ],
  ]) {
    it(`fails for ${fault}, and leaves the old module whole`, async () => {
      const at = projectWith({ 'beans.xml': beans(body), 'src/wiring.js': "// Written by 'beanwire compile'" });
      const { code: exit, stderr } = await compile(at);
      expect([exit, stderr]).to.match(new RegExp(`^1,.*beans.xml:\\d+:\\d+ \\[${code}\\]`, 's'));
      expect(readFileSync(at('src/wiring.js'), 'utf8')).to.equal("// Written by 'beanwire compile'");
    });
  }

  it('leaves to the start what depends on the environment, and builds no bean', async () => {
    const at = projectWith({
      'beans.xml': beans(`<context:property-placeholder location="deployed.properties"/><bean class="./adder.js"/>
        <bean id="it" class="Object" p:a-ref="added" p:b-ref="ofLive" p:c="\${missing}"/>
        <beans profile="live"><bean id="ofLive" class="Object"/></beans>`),
      'adder.js': 'export default class { constructor() { process.exit(9); } postProcessBeanDefinitionRegistry() {} }',
    });
    expect(await compile(at, '--strict')).to.include({ code: 0, stderr: '' });
  });

  it('warns of a faulty file that only one profile reads, which that start then reports', async () => {
    const at = projectWith({
      'beans.xml': beans(`${text('fine')}<beans profile="live"><import resource="live.xml"/></beans>`),
      'live.xml': beans('\n<bean>'),
    });
    expect((await compile(at, '--strict')).code).to.equal(1);
    expect((await compile(at)).stderr).to.include('A start that reads this will fail.');
    expect(await printedBy(at('main.js'))).to.equal('fine');
    expect((await printedBy(at('main.js'), { profiles: 'live' }))[0]).to.match(/^xml-syntax live.xml:\d/);
  });

  it('embeds the property files of every stage, and warns of a secret in them', async () => {
    const at = projectWith({
      'beans.xml': beans(`<context:property-placeholder location="app-\${stage:dev}.properties"/>${text('${word}')}`),
      'app-dev.properties': 'word=dev\ndb.password=${DB_PASSWORD}',
      'app-live.properties': 'word=live\ndb.password=hunter2',
    });
    const { stderr } = await compile(at, '--embed');
    expect(stderr.match(/\S+ \[warning\] '\S+' looks like a secret/g)).to.deep.equal([
      "app-live.properties:2:13 [warning] 'db.password' looks like a secret",
    ]);
    expect(stderr).not.to.include('hunter2');
    writeFileSync(at('app-live.properties'), 'word=edited');
    expect(await printedBy(at('main.js'), {}, { STAGE: 'live' })).to.equal('live');
  });

  it('writes the same text wherever the project lies, and with --check says when that is out of date', async () => {
    const files = { 'beans.xml': beans(text('first')) };
    const [at, elsewhere] = [projectWith(files), projectWith(files)];
    expect([(await compile(at, '--check')).code, existsSync(at('src'))]).to.deep.equal([1, false]);
    await outputOf(compile(elsewhere));
    cpSync(elsewhere('src'), at('src'), { recursive: true });
    expect(await outputOf(compile(at, '--check'))).to.include('up to date');
    writeFileSync(at('beans.xml'), beans(text('second')));
    expect((await compile(at, '--check')).stderr).to.include('src/wiring.js is out of date');
  });

  it("overwrites no file of the user's", async () => {
    const at = projectWith({ 'beans.xml': beans('') });
    expect((await beanwire(at, 'compile beans.xml --out main.js')).stderr).to.include('would be lost');
  });

  it('compiles again with --watch when a file changes', async () => {
    const at = projectWith({ 'beans.xml': beans(text('first')) });
    const watching = launch(at, [COMMAND, 'compile', 'beans.xml', '--out', 'src/wiring.js', '--watch']);
    try {
      await watching.shows('Waiting for changes');
      writeFileSync(at('beans.xml'), beans(text('second')));
      await watching.shows('Compiled');
    } finally {
      watching.child.kill();
    }
    expect(await printedBy(at('main.js'))).to.equal('second');
  });
});

describe('a compiled module', () => {
  const stored = () => {
    const at = applicationWith({});
    cpSync(`${REPOSITORY}/test/compiled/format-1`, at(), { recursive: true });
    return at;
  };

  it('of format 1 runs, without its bean files', async () => {
    const context = await (await wiringOf(stored(), 'wiring.js')).load({ profiles: 'live' });
    expect({ ...context.getBean('mailer') }).to.deep.equal({ port: 25, host: 'live.example', footer: 'Regards' });
  });

  it('of a later format is refused, with what to upgrade', async () => {
    const at = stored();
    writeFileSync(
      at('later.js'),
      readFileSync(at('wiring.js'), 'utf8')
        .replace('format: 1', 'format: 2')
        .replace('features: [', '$&beanwire.unheardOf, '),
    );
    const { message } = await (await wiringOf(at, 'later.js')).load().catch((error) => error);
    expect(message).to.include('has format 2').and.to.include('Upgrade beanwire');
  });
});
