import { parseProperties } from '../../core/text/properties-syntax.js';
import { childKey, type PropertyEntry } from '../property-source.js';
import type { Format } from './format.js';

/** Spring Boot's separator of documents, alone on its line. */
const SEPARATOR = /^([#!])---[ \t]*$/gm;
const SECTION = /^\[([^\]=]*)\]\s*(?:[#;!].*)?$/;

/** Java's syntax, with documents. A line such as `[db]` puts `db.` before the keys below it. */
export const readPropertiesFormat: Format = (file, { warn }) => {
  const separators = Array.from(file.text.matchAll(SEPARATOR), ({ index }) => file.lineOf(index));
  const documents: PropertyEntry[][] = [[]];
  let section = '';
  let next = 0;
  for (const { key, value, raw, keySource, valueSource } of parseProperties(file)) {
    for (; next < separators.length && (separators[next] ?? 0) < keySource.line; next++) {
      documents.push([]);
      section = '';
    }
    const header = SECTION.exec(raw)?.[1];
    if (header === undefined) documents.at(-1)?.push({ key: childKey(section, key), value, source: valueSource });
    else section = header.trim();
  }
  for (const { index } of file.text.includes('on-profile')
    ? file.text.matchAll(/^(?:[ \t]+[#!]---|[#!] +---|[#!]----+)[ \t]*\n\s*spring\.config\.activate/gm)
    : [])
    warn(
      "This line starts no document, so what follows decides for the keys above it too. Write just '#---'.",
      file.at(index),
    );
  return documents;
};
