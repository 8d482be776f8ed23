import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect } from 'chai';
import { beanwire } from '../support/command.js';
import { beans } from '../support/fixtures.js';
import { DRIVER_BEANS, indexedProject, PACKAGES } from '../support/indexed-project.js';

const INDEX = 'META-INF/beanwire.index.json';

describe('the index of a JavaScript project without a tsconfig.json', () => {
  let project;
  const written = () => readFileSync(project(INDEX), 'utf8');

  before(async () => {
    project = await indexedProject({
      ...PACKAGES,
      'config/driver.xml': DRIVER_BEANS,
      'config/own.properties': 'a.(class)=../mailer.js#Mailer\nb.(class)=../legacy.cjs\nc.(class)=untyped#Client\n',
      'config/more.xml': beans('<beans profile="live"><bean class="untyped#Client"/></beans>'),
      'pom.xml': '<project><bean class="driver#Unused"/></project>',
      'mailer.js': `import { Client } from 'driver';
        export class Mailer extends Client {
          /** @param {import('driver').Options & { copies?: number }} options @param {...number} delays */
          constructor(options, ...delays) { super(options, ...delays); }
        }`,
      'legacy.cjs': 'module.exports = class {\n/** @param {boolean} on */ setDebug(on) { this.debug = on; } };',
    });
  });

  it('has the types of JSDoc, in ES modules and in CommonJS', async () => {
    const context = await project.load(`<bean id="legacy" class="./legacy.cjs" p:debug="false"/>
      <bean id="mailer" class="./mailer.js#Mailer" c:_1="1" c:_2="2">
        <constructor-arg index="0"><bean class="Object" p:port="25" p:copies="2"/></constructor-arg>
      </bean>`);
    expect(context.getBean('legacy').debug).to.equal(false);
    expect(context.getBean('mailer').args).to.deep.equal([{ port: 25, copies: 2 }, 1, 2]);
  });

  it('has what the bean files reach of a package, and no more', () => {
    const { versions, declarations } = JSON.parse(written()).packages.driver;
    expect(versions).to.deep.equal({ driver: '1.0.0' });
    expect(declarations).to.include.keys('Client', 'Options').and.not.have.any.keys('Unused', 'UnusedOptions');
  });

  it('is the same each time, and names the @types package of an untyped package once', async () => {
    const before = written();
    const { code, stderr } = await beanwire(project, 'index config/driver.xml config/more.xml config/own.properties');
    expect([code, stderr.match(/@types\/untyped/g)]).to.deep.equal([0, ['@types/untyped']]);
    expect(written()).to.equal(before);
  });

  it('is written for the whole package from one of its folders', async () => {
    const before = written();
    rmSync(project(INDEX));
    await beanwire(() => project('config'), 'index');
    expect(written()).to.equal(before);
  });

  it('stays whole when `index` fails', async () => {
    const before = written();
    writeFileSync(project('broken.xml'), '<beans><bean class="driver#Client"></beans>');
    for (const file of ['broken.xml', 'missing.xml'])
      expect((await beanwire(project, `index ${file}`)).code).to.equal(1);
    expect(written()).to.equal(before);
  });

  it('is not used for a package once that has another version', async () => {
    const manifest = project('node_modules/driver/package.json');
    writeFileSync(manifest, readFileSync(manifest, 'utf8').replace('1.0.0', '1.1.0'));
    const context = await project.load('<bean id="a" class="driver#Client" o:port="80"/>');
    expect(context.getBean('a').args).to.deep.equal([{ port: '80' }]);
    expect(project.logger.warnings.join()).to.include('driver').and.include('beanwire index');
  });
});
