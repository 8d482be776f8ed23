import { expect } from 'chai';
import { load, problemsOf, recorder, refusalOf, withVariables } from '../support/fixtures.js';

async function resolved(text, properties, configurers = '<context:property-placeholder/>') {
  return (await load(`${configurers}<bean id="it" class="Holder" c:value="${text}"/>`, { properties })).getBean('it')
    .value;
}

describe('placeholders', () => {
  it('are escaped by a backslash, also from a second configurer and inside a value', async () => {
    const twice = '<context:property-placeholder/>'.repeat(2);
    expect(await resolved('\\${a} ${b} C:\\\\${a} \\n', { a: 'A', b: '\\${a}' }, twice)).to.equal(
      '${a} ${a} C:\\A \\n',
    );
  });

  it('leave a default alone that is not needed', async () => {
    expect(await resolved('${a:${absent}} ${open', { a: 'A' })).to.equal('A ${open');
  });

  it('are reported all at once, with near matches and the sources, beside the other problems', async () => {
    const body = `<context:property-placeholder location="app.properties"/>
      <bean class="Number" c:value="\${db.prot}"/>
      <bean class="Holder" c:value="\${first} \${second}"/>
      <bean class="Holder" c:value-ref="absent"/>`;
    const { message, problems } = await refusalOf(load(body, { files: { 'app.properties': 'db.port=1' } }));
    expect(problems.map(({ code, line }) => `${code}@${line}`)).to.deep.equal([
      'unresolved-placeholder@3',
      'unresolved-placeholder@4',
      'unresolved-placeholder@4',
      'no-such-bean@5',
    ]);
    expect(message).to.match(
      /Did you mean 'db\.port'\?\n {2}Searched: systemEnvironment, systemProperties, .*app\.properties/,
    );
  });

  it('show no secret value that does not fit, whatever it is given to', async () => {
    const properties = { 'db.password': 'hunter2', url: 'x${db.password}' };
    const { message } = await refusalOf(
      load('<context:property-placeholder/><bean class="Number" c:value="${url}"/>', { properties }),
    );
    expect(message).to.include("'url' (properties)").and.not.include('hunter2');
  });

  it('choose the property file, by a variable', () =>
    withVariables({ BW_STAGE: 'live' }, async () => {
      const body =
        '<context:property-placeholder location="${bw.stage}.properties"/><bean id="it" class="Holder" c:value="${a}"/>';
      expect((await load(body, { files: { 'live.properties': 'a=1' } })).getBean('it').value).to.equal('1');
    }));

  it('work in bean definitions from a properties file', async () => {
    const files = { 'b.properties': 'it.(class)=Holder\nit.value=${a}' };
    expect(
      (
        await load('<context:property-placeholder/><import resource="b.properties"/>', {
          files,
          properties: { a: 'A' },
        })
      ).getBean('it').value,
    ).to.equal('A');
  });

  for (const [mode, expected] of Object.entries({
    NEVER: 'file none',
    FALLBACK: 'file environment',
    OVERRIDE: 'environment environment',
  })) {
    it(`follow system-properties-mode="${mode}"`, async () => {
      const configurer = `<util:properties id="p"><prop key="a">file</prop></util:properties><context:property-placeholder properties-ref="p" system-properties-mode="${mode}" value-separator="?"/>`;
      expect(await resolved('${a} ${b?none}', { a: 'environment', b: 'environment' }, configurer)).to.equal(expected);
    });
  }
});

describe("Spring's traps", () => {
  const files = { 'a.properties': '', 'b.properties': 'size=9' };
  const two =
    '<context:property-placeholder location="a.properties"/>\n<context:property-placeholder location="b.properties"/>\n';

  it('a placeholder without a configurer stays text, with a warning', async () => {
    const logger = recorder();
    expect((await load('<bean id="it" class="Holder" c:value="${a}"/>', { logger })).getBean('it').value).to.equal(
      '${a}',
    );
    expect(logger.warnings.join()).to.match(/beans\.xml:2:\d+ '\$\{a\}' in 'it' stays text/);
  });

  it("one configurer's default comes before a later one's value, with a warning", async () => {
    const logger = recorder();
    expect(
      (await load(`${two}<bean id="it" class="Holder" c:value="\${size:1}"/>`, { files, logger })).getBean('it').value,
    ).to.equal('1');
    expect(logger.warnings.join()).to.match(
      /beans\.xml:3 has a value for 'size', but the one at .*beans\.xml:2 runs first, and takes the default/,
    );
  });

  it('and so does its refusal', async () => {
    const logger = recorder();
    expect(await problemsOf(load(`${two}<bean class="Holder" c:value="\${size}"/>`, { files, logger }))).to.deep.equal([
      'unresolved-placeholder@4',
    ]);
    expect(logger.warnings.join()).to.include('ignore-unresolvable');
  });
});

describe('property-override', () => {
  it('blames the line of the file, and treats its values as data', async () => {
    const body = '<context:property-override location="o.properties"/><bean id="it" class="Holder"/>';
    expect((await load(body, { files: { 'o.properties': 'it.value=#{1 + 1}' } })).getBean('it').value).to.equal(
      '#{1 + 1}',
    );
    const [{ file, line }] = (await refusalOf(load(body, { files: { 'o.properties': '\n\nit.vlaue=1' } }))).problems;
    expect([file.endsWith('o.properties'), line]).to.deep.equal([true, 3]);
  });
});
