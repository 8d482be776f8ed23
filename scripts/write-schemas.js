// Writes schemas/ from the vocabularies that the reader checks against.
import { writeFileSync } from 'node:fs';
import { isSpringNamespace } from '../lib/readers/xml/namespace-uris.js';
import { VOCABULARIES } from '../lib/readers/xml/vocabulary/index.js';
import { xsdOf } from '../lib/readers/xml/vocabulary/xsd-writer.js';

const entries = [];
for (const vocabulary of VOCABULARIES.values()) {
  const { namespace, prefix } = vocabulary;
  writeFileSync(`schemas/${prefix}.xsd`, xsdOf(vocabulary));
  entries.push(`<uri name="${namespace}" uri="${prefix}.xsd"/>`);
  // What Spring's files give as their schemaLocation.
  for (const location of isSpringNamespace(namespace) ? [namespace, namespace.replace('http:', 'https:')] : [])
    entries.push(`<system systemId="${location}/spring-${prefix}.xsd" uri="${prefix}.xsd"/>`);
}
const catalog = [
  '<?xml version="1.0" encoding="UTF-8"?>',
  '<!-- Written by `npm run schemas`. Do not edit. -->',
  '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">',
  ...entries.map((entry) => `  ${entry}`),
  '</catalog>',
];
writeFileSync('schemas/catalog.xml', `${catalog.join('\n')}\n`);
