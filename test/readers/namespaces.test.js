import { pathToFileURL } from 'node:url';
import {
  AbstractSingleBeanDefinitionParser,
  BeanDefinitionBuilder,
  loadContext,
  NamespaceHandlerSupport,
} from 'beanwire';
import { expect } from 'chai';
import {
  bean,
  beans,
  folderWith,
  Holder,
  link,
  load,
  problemsOf,
  recorder,
  refusalOf,
  tick,
} from '../support/fixtures.js';

const URI = 'urn:test:kit';
const attributes = `xmlns:kit="${URI}"`;
const schema = (body) =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:beans="http://www.springframework.org/schema/beans"
     xmlns="${URI}" targetNamespace="${URI}" elementFormDefault="qualified">\n${body}</xs:schema>`;

function loadWith(handler, body, options) {
  return load(body, { attributes, namespaces: { [URI]: handler }, ...options });
}

class BoxParser extends AbstractSingleBeanDefinitionParser {
  getBeanClass() {
    return Holder;
  }
  async doParse(element, context, builder) {
    await tick();
    builder.addConstructorArgValue(await context.parseCollection('list', element, builder.getBeanDefinition()));
  }
}

class KitHandler extends NamespaceHandlerSupport {
  init() {
    this.registerBeanDefinitionParser('box', new BoxParser());
    this.registerBeanDefinitionDecoratorForAttribute('label', {
      decorate: (attribute, { definition }) =>
        void new BeanDefinitionBuilder(definition).addPropertyValue('value', attribute.value),
    });
    this.registerBeanDefinitionDecorator('wrapped', {
      decorate: (_element, holder) => ({
        ...holder,
        definition: bean(Holder).addConstructorArgValue(holder.definition).getBeanDefinition(),
      }),
    });
  }
}

/** Registers a bean that holds the element's attributes, and its children's. */
const echo = (xsd) => ({
  schema: xsd,
  parse(element, context) {
    const attributesOf = (node) => Object.fromEntries(node.attributes.map(({ name, value }) => [name, value]));
    context.registry.registerBeanDefinition(
      'it',
      bean(() => [element, ...element.children].map(attributesOf)).getBeanDefinition(),
    );
  },
});

describe('a namespace handler', () => {
  it('parses top-level and nested elements, with values of any namespace in them', async () => {
    const context = await loadWith(
      KitHandler,
      '<kit:box id="it" name="a, b"><value>x</value><kit:box><ref bean="map"/></kit:box></kit:box><bean id="map" class="Map"/>',
    );
    expect(context.getBean('b').value).to.deep.equal(['x', new Holder([new Map()])]);
    expect(context.getBeanDefinitionNames()).to.deep.equal(['it', 'map']);
  });

  it('decorates a bean from an attribute and from a child, inner beans too', async () => {
    const decorated = 'class="Holder" kit:label="x"><kit:wrapped/></bean>';
    const context = await loadWith(
      new KitHandler(),
      `<bean id="it" ${decorated}<kit:box id="box"><bean ${decorated}</kit:box>`,
    );
    expect(context.getBean('it')).to.deep.equal(new Holder(new Holder('x')));
    expect(context.getBean('box').value).to.deep.equal([new Holder(new Holder('x'))]);
  });

  it("has what it throws or reports put at the element's place, and the file is read on", async () => {
    const failure = new Error('bad size');
    const handler = {
      parse(element, context) {
        if (element.localName === 'throws') throw failure;
        context.error('Too large.', element.getAttributeNode('size'));
      },
    };
    const error = await refusalOf(loadWith(handler, '<kit:throws/>\n<kit:reports size="9"/>\n<bean class="Absent"/>'));
    expect(error.problems.map(({ code, line, column }) => [code, line, column])).to.deep.equal([
      ['handler-failed', 2, 1],
      ['bad-definition', 3, 14],
      ['no-such-class', 4, 14],
    ]);
    expect(error.cause).to.equal(failure);
  });

  it("gives what it registers the element's place", async () => {
    const handler = {
      parse: (_element, context) =>
        void context.registerWithGeneratedName(bean(Holder).addConstructorArgReference('absent').getBeanDefinition()),
    };
    const [{ file, line }] = (await refusalOf(loadWith(handler, '\n<kit:any/>'))).problems;
    expect([file.endsWith('beans.xml'), line]).to.deep.equal([true, 3]);
  });

  it('has a misspelt element refused with a suggestion', async () => {
    expect((await refusalOf(loadWith(KitHandler, '<kit:bxo id="a"/>'))).message).to.include("Did you mean 'box'?");
  });

  it('is not needed in a profile that is off, or for a foreign attribute, which gets a warning', async () => {
    const logger = recorder();
    await load('<bean class="Map" kit:note="x"/><beans profile="off"><kit:box/></beans>', { attributes, logger });
    expect(logger.warnings).to.have.length(1);
    expect(logger.warnings[0]).to.include("'kit:note' has no effect");
  });
});

describe("a handler's XSD", () => {
  const at = folderWith({
    'kit.xsd':
      schema(`<xs:import namespace="http://www.springframework.org/schema/beans" schemaLocation="https://www.springframework.org/schema/beans/spring-beans-4.3.xsd"/>
      <xs:import namespace="http://www.springframework.org/schema/tool" schemaLocation="https://www.springframework.org/schema/tool/spring-tool.xsd"/>
      <xs:include schemaLocation="parts/types.xsd"/>
      <xs:element name="pool"><xs:complexType><xs:complexContent><xs:extension base="sized">
        <xs:sequence><xs:element name="node" minOccurs="0"><xs:complexType><xs:attribute name="port" type="xs:int" default="80"/></xs:complexType></xs:element></xs:sequence>
        <xs:attributeGroup ref="timed"/></xs:extension></xs:complexContent></xs:complexType></xs:element>`),
    'parts/types.xsd': schema(`<xs:import namespace="http://www.springframework.org/schema/beans"/>
      <xs:complexType name="sized"><xs:complexContent><xs:extension base="beans:identifiedType">
        <xs:attribute name="size" type="xs:int" default="4"/><xs:attribute name="password" type="xs:int"/></xs:extension></xs:complexContent></xs:complexType>
      <xs:attributeGroup name="timed"><xs:attribute name="unit" fixed="ms"/></xs:attributeGroup>`),
    'faulty.xsd': schema('\n<xs:element name="pool" type="absent"/>'),
  });
  const handler = () => echo(pathToFileURL(at('kit.xsd')));

  it('supplies defaults through includes, base types, groups and local elements', async () => {
    const context = await loadWith(handler(), '<kit:pool id="p"><kit:node/></kit:pool>');
    expect(context.getBean('it')).to.deep.equal([{ id: 'p', size: '4', unit: 'ms' }, { port: '80' }]);
  });

  it('is enforced, with each problem at its own place', async () => {
    const error = await refusalOf(
      loadWith(handler(), '<kit:pool siez="1"\n password="hunter2">\n<kit:node port="x"/></kit:pool>'),
    );
    expect(error.problems.map(({ code, line, column }) => [code, line, column])).to.deep.equal([
      ['unknown-attribute', 2, 11],
      ['invalid-xml', 3, 12],
      ['invalid-xml', 4, 17],
    ]);
    expect(error.message).to.include("Did you mean 'size'?").and.not.include('hunter2');
  });

  it('keeps a refused attribute from the decorator, and may use xml:lang', async () => {
    const seen = [];
    const xsd =
      schema(`<xs:import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="http://www.w3.org/2001/xml.xsd"/>
      <xs:attribute name="size" type="xs:int"/><xs:attributeGroup name="texts"><xs:attribute ref="xml:lang"/></xs:attributeGroup>`);
    const decorator = {
      schema: folderWith({ 'kit.xsd': xsd })('kit.xsd'),
      decorate: ({ value }) => void seen.push(value),
    };
    expect(
      await problemsOf(loadWith(decorator, '<bean class="Map" kit:size="1"/>\n<bean class="Map" kit:size="abc"/>')),
    ).to.deep.equal(['invalid-xml@3']);
    expect(seen).to.deep.equal(['1']);
  });

  it('is blamed itself where it is faulty', async () => {
    const [{ code, file, line }] = (await refusalOf(loadWith(echo(at('faulty.xsd')), '<kit:pool/>'))).problems;
    expect([code, file, line]).to.deep.equal(['bad-schema', at('faulty.xsd'), 4]);
  });
});

describe('META-INF/spring.handlers', () => {
  const kit = (root, handlerName) => ({
    [`${root}/package.json`]: '{ "exports": {} }',
    [`${root}/META-INF/spring.handlers`]: `urn\\:test\\:kit=${handlerName}`,
    [`${root}/META-INF/spring.schemas`]: 'urn\\:any=META-INF/kit.xsd',
    [`${root}/META-INF/kit.xsd`]: schema(
      '<xs:element name="box"><xs:complexType><xs:attribute name="id" default="fromSchema"/></xs:complexType></xs:element>',
    ),
    [`${root}/kit/handler.mjs`]: `export class Handler { parse(element, context) { context.registry.registerAlias('map', element.getAttribute('id')); } }`,
  });
  const application = { 'beans.xml': beans('<bean id="map" class="Map"/><kit:box/>', attributes) };
  const aliasesIn = async (at, options) => (await loadContext(at('beans.xml'), options)).getAliases('map');

  for (const name of ['kit.Handler', '../kit/handler.mjs#Handler', './kit/handler.mjs#Handler']) {
    it(`is read under a classpath root, and may name ${name}`, async () => {
      const at = folderWith({ ...application, ...kit('root', name) });
      expect(await aliasesIn(at, { classpath: at('root') })).to.deep.equal(['fromSchema']);
    });
  }

  it('is read in a dependency, but not in a package that is merely there', async () => {
    const installed = { ...application, ...kit('node_modules/@acme/kit', 'kit.Handler') };
    expect(
      await aliasesIn(folderWith({ ...installed, 'package.json': '{ "dependencies": { "@acme/kit": "1" } }' })),
    ).to.deep.equal(['fromSchema']);
    expect(await problemsOf(aliasesIn(folderWith({ ...installed, 'package.json': '{}' })))).to.deep.equal([
      'unknown-namespace@2',
    ]);
  });

  it("is read in the dependency of a starter, in pnpm's layout", async () => {
    const store = 'node_modules/.pnpm/starter@1/node_modules';
    const at = folderWith({
      ...application,
      ...kit(`${store}/kit`, 'kit.Handler'),
      [`${store}/starter/package.json`]: '{ "dependencies": { "kit": "1" }, "peerDependencies": { "beanwire": "*" } }',
      'package.json': '{ "dependencies": { "starter": "1" } }',
    });
    link(at(`${store}/starter`), at('node_modules/starter'));
    expect(await aliasesIn(at)).to.deep.equal(['fromSchema']);
  });

  it('is blamed for a handler that does not load', async () => {
    const at = folderWith({ ...application, ...kit('root', './absent.js') });
    expect((await refusalOf(aliasesIn(at, { classpath: at('root') }))).problems.map(({ file }) => file)).to.deep.equal([
      at('root/META-INF/spring.handlers'),
    ]);
  });
});
