import { expect } from 'chai';
import { load, problemsOf, refusalOf } from '../support/fixtures.js';

async function read(name, content, options) {
  return (
    await load(`<util:properties id="it" location="${name}"/>`, { files: { [name]: content }, ...options })
  ).getBean('it');
}

const SAME_PROPERTIES = {
  'a.properties': 'name=shop\ndb.zip=01234\ndb.port=80',
  'sections.properties': 'name=shop\n[db]\nzip : 01234\nport=8\\\n  0',
  'a.ini': '; a comment\nname = "shop"\n\n[db] ; another\nzip: 01234  # a third\nport=80',
  'a.yml': 'name: shop\ndb:\n  zip: 01234\n  port: 80',
  'copied.yml': 'name\u00a0: shop\ndb\u00a0:\n  zip: 01234\n  port: 80',
  'A.YAML': 'name: "shop"\ndb.zip: 01234\ndb: { port: 80 }',
  'a.json': '{ "name": "shop", // a comment\n"db": { "zip": "01234", "port": 80 } }',
  'a.env': '# a comment\nexport name="shop"\ndb.zip=01234 # another\ndb.port = \'80\'',
  'a.xml': `<!DOCTYPE properties SYSTEM "http://java.sun.com/dtd/properties.dtd">
<properties><comment>x</comment><entry key="name">shop</entry><entry key="db.zip">01234</entry><entry key="db.port">80</entry></properties>`,
};

describe('property files', () => {
  for (const [name, content] of Object.entries(SAME_PROPERTIES)) {
    it(`such as ${name} give their values as written`, async () => {
      expect(await read(name, content)).to.deep.equal({ name: 'shop', 'db.zip': '01234', 'db.port': '80' });
    });

    it(`such as ${name} are named, with the line, where a value does not fit`, async () => {
      const body = `<context:property-placeholder location="${name}"/><bean class="Number" c:value="\${name}"/>`;
      const line = content.split('\n').findIndex((text) => text.includes('shop')) + 1;
      expect((await refusalOf(load(body, { files: { [name]: content } }))).message).to.include(`${name}:${line})`);
    });
  }

  it('in YAML have lists, merges, nulls and several documents', async () => {
    const content = `base: &base { a: 1, b: 1.10 }
one: { <<: *base, a: no }
hosts: [x, y]
empty: ~
---
hosts: [z, y]
---
spring.config.activate.on-profile: other
empty: full`;
    expect(await read('a.yml', content)).to.deep.equal({
      'base.a': '1',
      'base.b': '1.10',
      'one.a': 'no',
      'one.b': '1.10',
      'hosts[0]': 'z',
      'hosts[1]': 'y',
      hosts: 'z,y',
      empty: '',
    });
  });

  it('keep the items of a list apart from those of a longer list in an earlier document', async () => {
    expect(await read('a.yml', 'hosts: [x, y]\n---\nhosts: [z]')).to.include({ hosts: 'z' });
  });

  it('in JSON keep long numbers and odd keys', async () => {
    expect(
      Object.entries(await read('a.json', '{ "id": 12345678901234567890, "__proto__": { "a": null } }')),
    ).to.deep.equal([
      ['id', '12345678901234567890'],
      ['__proto__.a', ''],
    ]);
  });

  it('in .env keep # inside a value, take quoted lines, and are found as variables are', async () => {
    const files = { '.env.local': 'DB_PASS=a#b\nDB_CERT="one\ntwo\\nthree"\n' };
    const context = await load(
      '<context:property-placeholder location=".env.local"/><bean id="it" class="Holder" c:value="${db.pass} ${db.cert}"/>',
      { files },
    );
    expect(context.getBean('it').value).to.equal('a#b one\ntwo\nthree');
  });

  it("of another format go to the user's loader", async () => {
    const loader = {
      getFileExtensions: () => ['toml'],
      load: (_name, resource) => Promise.resolve({ size: { of: resource.text().length } }),
    };
    expect(await read('a.toml', '\uFEFFabc', { propertySourceLoaders: [loader] })).to.deep.equal({ 'size.of': '3' });
    expect(await problemsOf(read('a.toml', ''))).to.deep.equal(['unknown-format@2']);
  });

  const malformed = {
    'tab.yml': 'a:\n\tb: 1',
    'twice.yml': 'a: 1\na: 2',
    'alias.yml': 'a: 1\nb: *absent',
    'tag.yml': 'a: 1\nb: !secret',
    'comma.json': '{ "a": 1\n "b": 2 }',
    'code.json': '{\n"a": process.exit() }',
    'more.json': '{}\n{}',
    'line.env': 'A=1\nnot a variable',
    'quote.env': 'A=1\nB="open',
    'header.ini': 'a=1\n[open',
    'entry.xml': '<properties>\n<entry name="a"/></properties>',
  };
  for (const [name, content] of Object.entries(malformed)) {
    it(`such as the malformed ${name} are refused at the line`, async () => {
      const [{ code, file, line }] = (await refusalOf(read(name, content))).problems;
      expect([code, file.endsWith(name), line]).to.deep.equal(['properties-syntax', true, 2]);
    });
  }
});
