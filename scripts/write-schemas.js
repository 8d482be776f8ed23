// Writes schemas/ from the vocabularies that the reader checks against.
import { writeFileSync } from 'node:fs';
import { VOCABULARIES } from '../lib/readers/xml/vocabulary/index.js';
import { xsdOf } from '../lib/readers/xml/vocabulary/xsd-writer.js';

for (const vocabulary of VOCABULARIES.values()) writeFileSync(`schemas/${vocabulary.prefix}.xsd`, xsdOf(vocabulary));
