import { BeanDefinitionBuilder, NamespaceHandlerSupport } from 'beanwire';
import { expect } from 'chai';
import { folderWith, load, problemsOf, recorder, refusalOf } from '../support/fixtures.js';

const XSD = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns="urn:cache" targetNamespace="urn:cache" elementFormDefault="qualified">
  <xs:element name="store" type="store"/>
  <xs:element name="twin" substitutionGroup="store"/>
  <xs:complexType name="store">
    <xs:sequence><xs:element name="limit" type="xs:int" default="5" minOccurs="0"/></xs:sequence>
    <xs:attribute name="size" type="xs:positiveInteger" default="8"/>
  </xs:complexType>
  <xs:complexType name="disk">
    <xs:complexContent><xs:extension base="store"><xs:attribute name="folder" default="cache"/></xs:extension></xs:complexContent>
  </xs:complexType>
</xs:schema>`;

const CONFIGURER = '<context:property-placeholder location="app.properties"/>';

function loadStore(body, properties = '', { convert, configurer = CONFIGURER, ...options } = {}) {
  class Handler extends NamespaceHandlerSupport {
    schema = folderWith({ 'cache.xsd': XSD })('cache.xsd');
    init() {
      const parse = (element, context) => {
        const builder = BeanDefinitionBuilder.genericBeanDefinition(Object);
        for (const attribute of element.attributes.filter(({ namespaceURI }) => !namespaceURI))
          builder.addPropertyValue(attribute.name, convert?.(attribute.value) ?? context.attributeValue(attribute));
        for (const child of element.children) builder.addPropertyValue(child.localName, child.textContent);
        context.registry.registerBeanDefinition('store', builder.getBeanDefinition());
      };
      for (const name of ['store', 'twin']) this.registerBeanDefinitionParser(name, { parse });
    }
  }
  return load(`${configurer}\n${body}`, {
    attributes: 'xmlns:cache="urn:cache" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"',
    namespaces: { 'urn:cache': Handler },
    files: { 'app.properties': properties },
    ...options,
  });
}

describe("a placeholder where a namespace's XSD has a type", () => {
  const STORE = '<cache:store size="${size}">\n<cache:limit>${limit:1}</cache:limit></cache:store>';

  it('is accepted, in an attribute and as text', async () => {
    const context = await loadStore(STORE, 'size=12', { strict: true });
    expect(context.getBean('store')).to.deep.equal({ size: '12', limit: '1' });
  });

  it('is checked once it is resolved', async () => {
    const error = await refusalOf(loadStore(STORE, 'size=-3\nlimit=many'));
    expect(error.problems.map(({ code, line }) => `${code}@${line}`)).to.deep.equal(['invalid-xml@3', 'invalid-xml@4']);
    expect(error.message).to.include("'-3'").and.include('The value is what ${size} resolves to.');
  });

  it('is reported once where it has no value, and not at all in an inactive profile', async () => {
    expect(await problemsOf(loadStore(STORE))).to.deep.equal(['unresolved-placeholder@3']);
    expect((await loadStore(`<beans profile="live">${STORE}</beans>`)).containsBean('store')).to.equal(false);
  });

  it('is refused where no configurer resolves it', async () => {
    const options = { configurer: '', properties: { size: '3' } };
    expect(await problemsOf(loadStore('<cache:store size="${size}"/>', '', options))).to.deep.equal([
      'unresolved-placeholder@3',
    ]);
  });

  it('does not show a secret', async () => {
    const error = await refusalOf(loadStore('<cache:store size="${db.password}"/>', 'db.password=hunter2'));
    expect(error.message).not.to.include('hunter2');
  });

  it('is warned of where the handler converts the text itself', async () => {
    const logger = recorder();
    await loadStore('<cache:store size="${size}"/>', 'size=777', { convert: Number, logger });
    expect(logger.warnings.join()).to.include('The value of ${size} reaches no bean');
  });
});

describe('a placeholder in a typed attribute of a built-in namespace', () => {
  const EXECUTOR = '<task:executor id="pool" rejection-policy="${policy}"/>';

  for (const validation of ['auto', 'xsd']) {
    it(`is resolved by a configurer, and then checked, with validation '${validation}'`, async () => {
      expect((await loadStore(EXECUTOR, 'policy=DISCARD', { validation })).getBean('pool').rejectionPolicy).to.equal(
        'DISCARD',
      );
      const { problems } = await refusalOf(loadStore(EXECUTOR, 'policy=DISCRAD', { validation }));
      expect(problems.map(({ line, hint }) => [line, hint])).to.deep.equal([[3, "Did you mean 'DISCARD'?"]]);
    });
  }

  it('comes from the environment where it decides what is read', async () => {
    const body = '<context:property-override location="none.properties" ignore-resource-not-found="${lenient:false}"/>';
    expect((await loadStore(body, '', { properties: { lenient: 'true' } })).isActive()).to.equal(true);
    expect(await problemsOf(loadStore(body, '', { properties: { lenient: 'maybe' } }))).to.include('invalid-xml@3');
  });

  it("is refused where only a configurer's file has the value, which comes too late", async () => {
    expect(await problemsOf(loadStore('<aop:config expose-proxy="${expose}"/>', 'expose=true'))).to.deep.equal([
      'unresolved-placeholder@3',
    ]);
    expect(await problemsOf(loadStore('<aop:config expose-proxy="${expose:false}"/>', 'expose=true'))).to.deep.equal([
      'bad-value@3',
    ]);
  });
});

describe("an XSD's attribute defaults", () => {
  it("come from the type that xsi:type chooses, and from a substitution group's head", async () => {
    expect((await loadStore('<cache:store xsi:type="cache:disk"/>')).getBean('store')).to.deep.equal({
      size: '8',
      folder: 'cache',
    });
    expect((await loadStore('<cache:twin><cache:limit/></cache:twin>')).getBean('store')).to.deep.equal({
      size: '8',
      limit: '5',
    });
  });
});
