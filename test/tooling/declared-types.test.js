import { readFileSync, writeFileSync } from 'node:fs';
import { expect } from 'chai';
import { beanwire } from '../support/command.js';
import { applicationWith, beans } from '../support/fixtures.js';
import { PACKAGES } from '../support/indexed-project.js';
import { outputOf } from '../support/processes.js';

const FILES = {
  ...PACKAGES,
  'shop.js': `export class Store { find() {} }
    export class Clock { now() {} }
    export class Desk {
      /** @param {Store} store @param {number} [size] */
      constructor(store, size) { this.store = store; this.size = size; }
    }`,
  'db.properties': 'db.ssl=false\ndb.max-size=5\ndb.password=hunter2\n',
  'beans.xml': beans(`<context:property-placeholder location="db.properties"/>
    <bean id="client" class="driver#Client" o:port="80"><o:bind prefix="db"/></bean>
    <bean id="made" class="driver" factory-method="connect" c:_0="url"/>`),
  'wrong.xml': beans(`<bean id="clock" class="./shop.js#Clock"/>
    <bean id="desk" class="./shop.js#Desk" c:store-ref="clock" c:size="many"/>
    <bean id="client" class="driver#Client" o:prot="80" o:log-ref="clock"/>
    <bean id="other" class="untyped#Client" o:port="80"/>`),
};

const reportOf = async (at, args) => {
  const { code, stdout } = await beanwire(at, `check ${args} --format json`);
  return { code, ...JSON.parse(stdout) };
};

describe('the commands, in a project without an index', () => {
  const at = applicationWith(FILES);

  it('check names each value, reference and option that does not fit its declared type', async () => {
    const { code, problems, warnings } = await reportOf(at, 'wrong.xml');
    expect([code, problems.map(({ line }) => line)]).to.deep.equal([1, [3, 3]]);
    const text = warnings.map(({ line, message, hint }) => `${line} ${message} ${hint}`).join('\n');
    expect(text).to.match(/^4 .*'prot'.*Did you mean 'port'\?/m);
    expect(text).to.match(/^4 .*'clock'.*Logger/m);
    expect(text).to.match(/^5 .*@types\/untyped/m);
  });

  it('check warns that a start would differ, which --strict makes a problem', async () => {
    const { code, warnings } = await reportOf(at, 'beans.xml');
    expect([code, warnings.length]).to.deep.equal([0, 1]);
    expect(warnings[0].message).to.include("there is no type index: 'client' in option port, option ssl");
    const strict = await reportOf(at, 'beans.xml --strict');
    expect([strict.code, strict.problems.map((problem) => problem.code)]).to.deep.equal([1, ['strict']]);
  });

  it('explain shows the type and the origin of each option', async () => {
    const output = await outputOf(beanwire(at, 'explain client beans.xml'));
    expect(output).to.match(/option port = "80"\n +of the type number\n +at beans\.xml:3\n/);
    expect(output).to.match(/option maxSize = "5"\n +of the type number\n.*\n.*'db\.max-size' \(db\.properties:2\)/);
    expect(output).to.not.include('hunter2');
  });

  it("types knows what a package's function makes", async () => {
    await outputOf(beanwire(at, 'types beans.xml --out beans.d.ts'));
    expect(readFileSync(at('beans.d.ts'), 'utf8')).to.include('"made": Product<import("driver").Client>');
  });
});

describe('check, in a project with an index', () => {
  it('warns of the index only once that would change a start', async () => {
    const at = applicationWith({ ...FILES, 'beans.xml': beans('<bean id="desk" class="./shop.js#Desk" c:size="1"/>') });
    await outputOf(beanwire(at, 'index beans.xml'));
    expect((await reportOf(at, 'beans.xml')).warnings).to.deep.equal([]);
    writeFileSync(at('beans.xml'), FILES['beans.xml']);
    expect((await reportOf(at, 'beans.xml')).warnings[0].message).to.include('the type index is out of date');
  });
});
