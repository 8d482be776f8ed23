import type { Source, SourceText } from '../../core/places/source.js';
import { readText } from '../../core/resources/resource.js';
import { parseProperties, warnOfQuotedValue } from '../../core/text/properties-syntax.js';
import type { Reading } from '../reading.js';
import type { PropertiesDocument } from './properties-document.js';

/** The first step of reading. Problems go to `reading.problems`, and a file that has some gives an empty document. */
export function preparePropertiesFile(
  { host, problems }: Reading,
  file: string,
  from: Source | undefined,
): { readonly document: PropertiesDocument; readonly text?: SourceText } {
  try {
    const text = readText(file, { ...host, from, latin1Fallback: true });
    const lines = parseProperties(text);
    warnOfQuotedValue(lines, host.warn);
    const entries = lines.map(({ key, value, range }) => [key, value, ...range] as const);
    return { document: { entries, lineLengths: text.lineLengths() }, text };
  } catch (error) {
    problems.absorb(error);
    problems.noteLostDefinitions();
    return { document: { entries: [], lineLengths: [] } };
  }
}
