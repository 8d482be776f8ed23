import { malformed, type Format } from '../../env/formats/format.js';
import { parseDocument } from './document/parse-document.js';

/** The XML form of Java's properties: `<properties><entry key="a">1</entry></properties>`. */
export const readXmlProperties: Format = (file, { limits }) => {
  const { root } = parseDocument(file, limits);
  if (root.localName !== 'properties') {
    throw malformed(
      `A property file in XML starts with <properties>, not with <${root.tagName}>.`,
      root.source,
      'For a bean file, use <import>.',
    );
  }
  const entries = root.children
    .filter(({ localName }) => localName !== 'comment')
    .map((entry) => {
      if (
        entry.localName === 'entry' &&
        entry.hasAttribute('key') &&
        entry.attributes.length === 1 &&
        entry.children.length === 0
      ) {
        return { key: entry.getAttribute('key'), value: entry.textContent, source: entry.source };
      }
      throw malformed(
        `This <${entry.tagName}> is not a property.`,
        entry.source,
        'Write <entry key="name">value</entry>.',
      );
    });
  return [entries];
};
