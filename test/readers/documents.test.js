import { rmSync } from 'node:fs';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { beans, folderWith, REPOSITORY } from '../support/fixtures.js';
import { rootOf, startReading, steps } from './reading-steps.js';

/** The document of a file that is then deleted, after a round trip through JSON. It is frozen throughout. */
async function stored(name, content, options) {
  const file = folderWith({ [name]: content })(name);
  const { reading, problems } = await startReading(options);
  const prepare = name.endsWith('.xml') ? steps.prepareXmlFile : steps.preparePropertiesFile;
  const prepared = (await prepare(reading, file, undefined))?.document;
  rmSync(file);
  const document = prepared && JSON.parse(JSON.stringify(prepared), (_, value) => Object.freeze(value));
  expect(document).to.deep.equal(prepared);
  return { document, file, problems: problems() };
}

async function read({ document, file }, options) {
  const started = await startReading(options);
  await (file.endsWith('.xml') ? steps.readDocument : steps.readPropertiesDocument)(started.reading, document, file);
  return started;
}

describe('the document of an XML bean file', () => {
  const STAGED = beans(`<bean id="it" class="Holder" c:_0="plain"/>
    <beans profile="live"><bean id="it" class="Holder" c:_0="live"/></beans>`);

  it('is the same in any folder, and under any profiles', async () => {
    const [one, other] = [await stored('a.xml', STAGED), await stored('b.xml', STAGED, { profiles: ['live'] })];
    expect(one.document).to.deep.equal(other.document);
  });

  it('gives the beans of the profiles under which it is read', async () => {
    const kept = await stored('beans.xml', STAGED);
    for (const profile of ['plain', 'live']) {
      const { context, warnings } = await read(kept, { profiles: [profile] });
      await context.refresh();
      expect([context.getBean('it').value, warnings]).to.deep.equal([profile, []]);
    }
  });

  it('places a problem without the text of the file', async () => {
    const kept = await stored('beans.xml', beans('<bean class="Holder">\r\n  <property name="value"/></bean>'));
    const { reading, problems } = await read(kept);
    expect([kept.problems, problems()]).to.deep.equal([[], ['bad-definition@3:3']]);
    expect(reading.problems.toError().problems[0].file).to.equal(kept.file);
  });

  it('leaves a placeholder in a typed attribute to each reading', async () => {
    const body = '<context:property-override location="none.properties" ignore-resource-not-found="${lenient}"/>';
    const kept = await stored('beans.xml', beans(body));
    const problemsWith = async (lenient) => (await read(kept, { properties: { lenient } })).problems();
    expect([kept.problems, await problemsWith('maybe'), await problemsWith('true')]).to.deep.equal([
      [],
      ['invalid-xml@2:82'],
      [],
    ]);
  });

  describe("with a third party's XSD", () => {
    const schema = folderWith({
      'a.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:a"><element name="pool">
        <complexType><attribute name="size" type="int"/><attribute name="mode" default="fair"/></complexType>
      </element></schema>`,
    })('a.xsd');
    const parse = (element, context) => {
      const builder = steps.BeanDefinitionBuilder.genericBeanDefinition(Object);
      for (const node of element.attributes) builder.addPropertyValue(node.name, context.attributeValue(node));
      context.registry.registerBeanDefinition('pool', builder.getBeanDefinition());
    };
    const namespaces = { 'urn:a': { schema, parse } };
    const pool = (configurer) =>
      stored('beans.xml', beans(`${configurer}<pool xmlns="urn:a" size="\${size}"/>`), { namespaces });

    it('has its defaults, and takes a placeholder where it has a type', async () => {
      const { context } = await read(await pool('<context:property-placeholder/>'), {
        namespaces,
        properties: { size: '3' },
      });
      await context.refresh();
      expect(context.getBean('pool')).to.deep.equal({ size: '3', mode: 'fair' });
    });

    it('still reports such a placeholder that nothing resolves', async () => {
      const { context } = await read(await pool(''), { namespaces, properties: { size: '3' } });
      const error = await context.refresh().catch((thrown) => thrown);
      expect(error.problems.map(({ code }) => code)).to.deep.equal(['unresolved-placeholder']);
    });
  });

  it('has the range of each element, attribute and value', async () => {
    const text = beans(`<bean id = '😀&amp;'><description>a<!-- b --></description ></bean>`);
    const { document } = await stored('beans.xml', text);
    const [bean] = rootOf(document).children;
    const [description] = bean.children;
    const { start, value } = bean.rangesOf('id');
    const ranges = [description.range, description.contentRange, [start, value[0]], value];
    expect(ranges.map((range) => text.slice(...range))).to.deep.equal([
      '<description>a<!-- b --></description >',
      'a<!-- b -->',
      "id = '",
      '😀&amp;',
    ]);
    expect(document.prefixes).to.deep.include([0, 'o', 'urn:beanwire:options']);
  });

  it('is absent for a file that is not well-formed', async () => {
    const { document, problems } = await stored('beans.xml', beans('<bean'));
    expect([document, problems]).to.deep.equal([undefined, ['xml-syntax@3:1']]);
  });
});

describe('the document of a properties bean file', () => {
  it('gives its beans, and places a problem without the text of the file', async () => {
    const { context, problems } = await read(
      await stored('beans.properties', 'it.(class)=Holder\nit.value=a\\\n  b\n it.(scop)=x'),
    );
    expect(problems()).to.deep.equal(['bad-definition@4:2']);
    await context.refresh();
    expect(context.getBean('it').value).to.equal('ab');
  });

  it('is empty for a file with a fault in its syntax', async () => {
    const { document, problems } = await stored('beans.properties', 'it.value=\\u12');
    expect([document.entries, problems]).to.deep.equal([[], ['properties-syntax@1:10']]);
  });
});

describe('the code that reads a document', () => {
  it('imports no parser, vocabulary or validator', () => {
    const { metafile } = buildSync({
      absWorkingDir: REPOSITORY,
      entryPoints: ['lib/readers/xml/read-document.ts', 'lib/readers/properties/read-properties-document.ts'],
      // Through this come the handlers, which import the whole of the public API.
      external: ['*/namespace-resolver.js'],
      bundle: true,
      packages: 'external',
      platform: 'node',
      outdir: 'unwritten',
      write: false,
      metafile: true,
    });
    const inputs = Object.keys(metafile.inputs);
    expect(inputs).to.include('lib/readers/xml/beans/bean-element.ts');
    expect(inputs.filter((file) => /xml\/(document|vocabulary|schema)\/|properties-syntax/.test(file))).to.deep.equal(
      [],
    );
  });
});
