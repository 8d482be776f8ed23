import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { GenericApplicationContext, XmlBeanDefinitionReader } from 'beanwire';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import * as libxml2 from 'libxml2-wasm';
import { casesOf, expectToMatchSpring, groups } from '../conformance/cases.js';
import { beans, folderWith, recorder, REPOSITORY } from '../support/fixtures.js';

// The package does not export these. A loader such as tsx would stay registered, and slow down every later import.
const outfile = folderWith({})('vocabulary.mjs');
const contents = "export * from './index.ts'; export * from './xsd-writer.ts';";
const resolveDir = path.join(REPOSITORY, 'lib/readers/xml/vocabulary');
buildSync({ stdin: { contents, resolveDir }, bundle: true, platform: 'node', format: 'esm', outfile });
const { VOCABULARIES, xsdOf } = await import(pathToFileURL(outfile));

const SCHEMAS = path.join(REPOSITORY, 'schemas');
const vocabularies = [...VOCABULARIES.values()];
const XSD = 'http://www.w3.org/2001/XMLSchema';

describe('the catalog for editors', () => {
  it('leads from each built-in namespace to its schema', () => {
    const catalog = readFileSync(path.join(SCHEMAS, 'catalog.xml'), 'utf8');
    const entries = new Map(
      Array.from(catalog.matchAll(/<uri name="(.*)" uri="(.*)"/g), ([, name, file]) => [name, file]),
    );
    for (const { namespace } of vocabularies)
      expect(readFileSync(path.join(SCHEMAS, entries.get(namespace)), 'utf8')).to.include(
        `targetNamespace="${namespace}"`,
      );
  });
});

/** Validates as an editor would: against the files in schemas/, with nothing of beanwire in between. */
function shippedValidator() {
  const files = readdirSync(SCHEMAS).map((name) => [`shipped:/${name}`, readFileSync(path.join(SCHEMAS, name))]);
  libxml2.xmlRegisterInputProvider(new libxml2.XmlBufferInputProvider(Object.fromEntries(files)));
  const imports = vocabularies.map(
    ({ namespace, prefix }) => `<import namespace="${namespace}" schemaLocation="shipped:/${prefix}.xsd"/>`,
  );
  const validator = libxml2.XsdValidator.fromDoc(
    libxml2.XmlDocument.fromString(`<schema xmlns="${XSD}">${imports.join('')}</schema>`),
  );
  return (text) => {
    const document = libxml2.XmlDocument.fromString(text);
    try {
      validator.validate(document);
      return true;
    } catch {
      return false;
    } finally {
      document.dispose();
    }
  };
}

// An empty classpath has no dependencies to search for the handler of the foreign element.
const classpath = folderWith({})();
const FILE = path.join(classpath, 'beans.xml');

/** The body stands in a profile that is off, so the vocabulary alone decides. */
async function readerAccepts(text) {
  const reader = new XmlBeanDefinitionReader(new GenericApplicationContext({ classpath, logger: recorder() }));
  writeFileSync(FILE, text);
  return reader.loadBeanDefinitions(FILE).then(
    () => true,
    () => false,
  );
}

const allAttributes = (type) => ({ ...(type.base && allAttributes(type.base)), ...type.attributes });
const elements = vocabularies.flatMap(({ prefix, elements: rules }) =>
  Object.entries(rules).map(([name, { type }]) => ({
    name: prefix === 'beans' ? name : `${prefix}:${name}`,
    attributes: allAttributes(type),
  })),
);

function write({ name, attributes }, { content = '', extra = {}, without } = {}) {
  const required = Object.entries(attributes)
    .filter(([key, rule]) => rule.required && key !== without)
    .map(([key]) => [key, 'x']);
  const pairs = Object.entries({ ...Object.fromEntries(required), ...extra }).map(
    ([key, value]) => ` ${key}="${value}"`,
  );
  return `<${name}${pairs.join('')}>${content}</${name}>`;
}

describe('the XSDs', () => {
  it('in schemas/ are those of the vocabularies: run `npm run schemas` after a change', () => {
    const shipped = Object.fromEntries(
      readdirSync(SCHEMAS)
        .filter((name) => name.endsWith('.xsd'))
        .map((name) => [name, readFileSync(path.join(SCHEMAS, name), 'utf8')]),
    );
    expect(shipped).to.deep.equal(
      Object.fromEntries(vocabularies.map((vocabulary) => [`${vocabulary.prefix}.xsd`, xsdOf(vocabulary)])),
    );
  });

  describe('and the reader agree', function () {
    // Each tries thousands of files.
    this.timeout(300_000);
    let xsdAccepts;
    before(() => (xsdAccepts = shippedValidator()));

    async function expectAgreement(fragments) {
      const verdicts = new Set();
      for (const fragment of fragments) {
        // A foreign element takes any global one as its child.
        const text = beans(`<beans profile="off"><x:any xmlns:x="urn:x">${fragment}</x:any></beans>`);
        const verdict = xsdAccepts(text);
        verdicts.add(verdict);
        expect(await readerAccepts(text), fragment).to.equal(verdict);
      }
      expect(verdicts.size, 'both verdicts occur').to.equal(2);
    }

    it('on which element may hold which, once or twice, and on text', () =>
      expectAgreement(
        elements.flatMap((parent) =>
          ['text', ...elements.flatMap((child) => [write(child), write(child).repeat(2)])].map((content) =>
            write(parent, { content }),
          ),
        ),
      ));

    it('on the order of children', () => {
      const some = elements.filter(({ name }) =>
        ['description', 'bean', 'beans', 'key', 'value', 'property', 'entry', 'util:list'].includes(name),
      );
      return expectAgreement(
        some.flatMap((parent) => some.flatMap((a) => some.map((b) => write(parent, { content: write(a) + write(b) })))),
      );
    });

    it('on attributes and their values', () => {
      const names = new Set(['p:name', ...elements.flatMap(({ attributes }) => Object.keys(attributes))]);
      return expectAgreement(
        elements.flatMap((element) => [
          ...[...names].map((name) => write(element, { extra: { [name]: 'true' } })),
          ...Object.keys(element.attributes).flatMap((name) => [
            write(element, { without: name }),
            ...['default', 'byName', '1', ' false ', ''].map((value) => write(element, { extra: { [name]: value } })),
          ]),
        ]),
      );
    });
  });

  it("change no conformance result under validation: 'xsd'", async () => {
    for (const file of groups.flatMap(casesOf).filter((name) => name.endsWith('.xml')))
      await expectToMatchSpring(file, { validation: 'xsd' });
  });
});
