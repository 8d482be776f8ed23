import type { Warn } from '../../core/errors/logger.js';
import type { SourceText } from '../../core/places/source.js';
import { parseProperties, warnOfQuotedValue } from '../../core/text/properties-syntax.js';
import { childKey, type PropertyEntry } from '../property-source.js';
import type { Format } from './format.js';

const SECTION = /^\[([^\]=]*)\]\s*(?:[#;!].*)?$/;
const ACTIVATION = /^[ \t]*spring[._](?:config[._]activate|profiles[ \t]*[=:])/im;

/** Java's syntax, with documents. A line such as `[db]` puts `db.` before the keys below it. */
export const readPropertiesFormat: Format = (file, { warn }) => {
  const separators = separatorsIn(file, warn);
  const lines = parseProperties(file);
  warnOfQuotedValue(lines, warn);

  const documents: PropertyEntry[][] = [[]];
  let section = '';
  let next = 0;
  for (const { key, value, raw, keySource, valueSource } of lines) {
    for (; next < separators.length && (separators[next] ?? 0) < keySource.line; next++) {
      documents.push([]);
      section = '';
    }
    const header = SECTION.exec(raw)?.[1];
    if (header === undefined) documents.at(-1)?.push({ key: childKey(section, key), value, source: valueSource });
    else section = header.trim();
  }
  return documents;
};

/**
 * The lines that start a document: `#---` or `!---` alone. As in Spring Boot, one beside a comment of its kind is only a
 * part of a banner, unless what follows names a profile.
 */
function separatorsIn(file: SourceText, warn: Warn): number[] {
  const { text } = file;
  const rules = [...text.matchAll(/^[ \t]*([#!])[ \t]*---.*/gm)];
  const separators: number[] = [];
  let [start, hasKeys] = [0, false];
  for (const [position, { 0: rule, 1: mark, index }] of rules.entries()) {
    const line = file.lineOf(index);
    const namesProfile = ACTIVATION.test(text.slice(index, rules[position + 1]?.index));
    const isInBanner = [line - 1, line + 1].some((other) => other > 0 && text[file.startOfLine(other)] === mark);
    hasKeys ||= /^[ \t]*[^\s#!]/m.test(text.slice(start, index));
    start = index;
    if (rule.trimEnd() === `${mark}---` && (namesProfile || !isInBanner)) {
      separators.push(line);
      hasKeys = false;
    } else if (namesProfile && hasKeys)
      warn(
        "This line starts no document, so the profile below it decides for the keys above it too. Write just '#---'.",
        file.at(index),
      );
  }
  return separators;
}
