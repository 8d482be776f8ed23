import { loadContext } from 'beanwire';
import { expect } from 'chai';
import { folderWith, load, problemsOf, recorder, refusalOf, withVariables } from '../support/fixtures.js';

async function read(name, content, ...keys) {
  const logger = recorder();
  const environment = (
    await loadContext([], { propertySources: folderWith({ [name]: content })(name), logger })
  ).getEnvironment();
  return { values: keys.map((key) => environment.getProperty(key)), warnings: logger.warnings };
}

const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('a file as its own tools read it', () => {
  const cases = [
    ['.env', 'A=${NONE:-3000}\nE=\nB=${E:-b}\nC=${E-c}\nD=${A:+set}', { A: '3000', B: 'b', C: '', D: 'set' }],
    [
      '.env',
      'SHOP_PORT=${SHOP_PORT:-80}\nA="${SHOP_PORT}"\nB=\'${SHOP_PORT}\\n\'\nC=${B}',
      { SHOP_PORT: '80', A: '80', B: '${SHOP_PORT}\\n', C: '${SHOP_PORT}\\n' },
    ],
    [
      '.env',
      'A="E:\\backups\\"\nB="\\\\host\\repo"\nC=C:\\new\nD: 4',
      { A: 'E:\\backups\\', B: '\\\\host\\repo', C: 'C:\\new', D: '4' },
    ],
    ['.env', 'A="say \\"hi\\"\nYQ=="', { A: 'say "hi"\nYQ==' }],
    ['a.ini', 'a =\n  b = 1\nc = ; note\nd = x,\\\ny', { a: '', b: '1', c: '', d: 'x,y' }],
    ['a.json', '{ "a": [1, 2], "a": [3] }', { a: '3' }],
    ['a.yml', 'a:\n  b:\n    [\n  1, 2\n  ]', { 'a.b': '1,2' }],
    ['.env-staging', 'A="x y"', { A: 'x y' }],
    ['settings.yml.local', 'a:\n  b: "x"', { 'a.b': 'x' }],
    [
      'a.ini',
      '[s] # note\na = x,\n  y\nb = one \\\n  two\nc[] = 1\nc[] = 2\n  d = 3',
      { 's.a': 'x,\ny', 's.b': 'one two', 's.c': '1,2', 's.c[1]': '2', 's.d': '3' },
    ],
    [
      'a.ini',
      'a = "x y" --to "z"\nurls =\n  http://a.example?b=1',
      { a: '"x y" --to "z"', urls: 'http://a.example?b=1' },
    ],
    ['a.properties', '[a]\nx=1\n[b] # note\nx=2', { 'a.x': '1', 'b.x': '2' }],
    [
      'a.yml',
      'a:\n  b: [\n  x,\n  y\n  ]\n  c: "one\ntwo"\n  d: |\n    [\n  404: e',
      { 'a.b': 'x,y', 'a.c': 'one two', 'a.d': '[\n', 'a[404]': 'e', 'a.404': 'e' },
    ],
    ['a.properties', 'a\\:b=1\nc=${a\\\\:b:2}\n\uFEFFd=3', { c: '1', d: '3' }],
  ];
  for (const [name, text, expected] of cases) {
    it(`${name}: ${JSON.stringify(text)}`, async () => {
      expect(await read(name, text, ...Object.keys(expected))).to.deep.equal({
        values: Object.values(expected),
        warnings: [],
      });
    });
  }

  const mixed = {
    'UTF-16 after UTF-8': Buffer.concat([Buffer.from('a=é\r\n'), utf16('b=上é\r\n')]),
    'UTF-8 after UTF-16': Buffer.concat([utf16('\uFEFFa=é\r\n'), Buffer.from('b=上é\n')]),
    'UTF-8 after Latin-1': Buffer.concat([Buffer.from('a=é\n', 'latin1'), Buffer.from('b=上é\n')]),
  };
  for (const [kind, bytes] of Object.entries(mixed)) {
    it(`with ${kind} is read line by line, with a warning`, async () => {
      const { values, warnings } = await read('a.properties', bytes, 'a', 'b');
      expect(values).to.deep.equal(['é', '上é']);
      expect(warnings.join()).to.match(/a\.properties:2:1 This file mixes/);
    });
  }

  it('keeps the quotes of a properties file, with a warning unless they are escaped', async () => {
    const { values, warnings } = await read('a.properties', 'a=\\"x\\"\nb="y"', 'a', 'b');
    expect(values).to.deep.equal(['"x"', '"y"']);
    expect(warnings.join()).to.include("The quotes are a part of the value of 'b'");
  });

  it('names what copying has left in YAML', async () => {
    expect((await refusalOf(read('a.yml', 'a:\n  b:\u00a01\n  c: 2'))).message).to.include('no-break space');
    expect((await refusalOf(read('a.yml', '```yml\na: 1\n```'))).message).to.include('Markdown');
  });

  it('loses no backslash without a word', async () => {
    expect(await problemsOf(read('a.json', '{\n"a": "D:\\shop" }'))).to.deep.equal(['properties-syntax@2']);
    expect((await read('a.json', '{ "a": "D:\\temp" }')).warnings).to.have.length(1);
    expect((await read('.env', 'A="D:\\new"')).warnings).to.have.length(1);
  });
});

describe('a placeholder that an earlier configurer composes', () => {
  const CONFIGURER = 'org.springframework.context.support.PropertySourcesPlaceholderConfigurer';
  const valueOf = async (value, properties) => {
    const body = `<bean class="${CONFIGURER}" p:order="1" p:placeholderPrefix="@{"/><context:property-placeholder order="2"/>
      <bean id="it" class="Holder" p:value="${value}"/>`;
    return (await load(body, { properties })).getBean('it').value;
  };

  it('is resolved by the later one, also inside of an expression', async () => {
    const properties = { side: 'north', 'route.north.stop': '4' };
    expect(await valueOf('at ${route.@{side}.stop}, ${route.@{side}.end:none}', properties)).to.equal('at 4, none');
    expect(await valueOf('#{${route.@{side}.stop} + 1}', properties)).to.equal(5);
  });

  it("does not run a variable's text as an expression", async () => {
    await withVariables({ SIDE: 'x:#{1 + 1}' }, async () =>
      expect(await valueOf('${route.@{side}}')).to.equal('#{1 + 1}'),
    );
  });
});

describe("a bean file's own DTD", () => {
  const loadWith = (subset, body) =>
    loadContext(folderWith({ 'beans.xml': `<!DOCTYPE beans [${subset}]>\n<beans>${body}</beans>` })('beans.xml'));

  it('gives attributes their defaults, and may have parameter entities', async () => {
    const context = await loadWith(
      `<!ENTITY % common "<!ENTITY kind 'Set'><!ATTLIST bean scope (singleton|prototype) 'prototype'>"> %common;
       <!ATTLIST bean id ID #REQUIRED class CDATA "&kind;" scope CDATA "other">`,
      '<bean id=" a "/><bean id="b" class="Map" scope="singleton"/>',
    );
    expect([context.getBean('a'), context.isPrototype('a'), context.isPrototype('b')]).to.deep.equal([
      new Set(),
      true,
      false,
    ]);
  });

  it('is refused where a parameter entity contains itself', async () => {
    expect(await problemsOf(loadWith('<!ENTITY % a "&#37;a;"> %a;', ''))).to.deep.equal(['xml-syntax@1']);
  });
});

describe('long text in a bean file', () => {
  it('arrives whole', async () => {
    const long = 'a &amp; b '.repeat(100);
    const context = await load(
      `<bean id="it" class="Object" p:a="${long}"><property name="b"><value>${long}<!-- -->7<![CDATA[<]]>${long}</value></property></bean>`,
    );
    const text = long.replaceAll('&amp;', '&');
    expect(context.getBean('it')).to.deep.equal({ a: text, b: `${text}7<${text}` });
  });
});
