import lazy from '../../core/runtime/lazy-packages.cjs';
import type { PropertyEntry } from '../property-source.js';
import { malformed, type Format } from './format.js';

/** A comment behind a value has space on both sides of its mark, so `#fff` and `Stall #4` are values. */
function withoutMarks(value: string): string {
  return /^(["'])(.*?)\1(?:\s+[;#].*)?$/.exec(value)?.[2] ?? (value.split(/\s[;#]\s/)[0] ?? '').trimEnd();
}

/** properties-reader gives no places, so it is handed one line at a time, under the header that is in force. */
export const readIni: Format = (file) => {
  const { propertiesReader } = lazy.propertiesReader();
  const entries: PropertyEntry[] = [];
  let header = '';
  for (const { 0: line, index } of file.text.matchAll(/^(?![ \t]*[;#])[^\n]*/gm)) {
    const section = /^\s*\[([^\]=]*)\]\s*(?:[;#].*)?$/.exec(line)?.[1]?.trim();
    if (section !== undefined) header = section && `[${section}]`;
    if (section !== undefined || line.trim() === '') continue;
    const [assignment = '', key] = /^([^=:#[]+(?:\[[^\]=]*\][^=:#[]*)*)(?:[=:][ \t]*|$)/.exec(line) ?? [];
    if (!key?.trim())
      throw malformed('This line is neither a [section] nor a key with a value.', file.at(index), 'Write key = value.');
    const reader = propertiesReader().read(
      `${header}\n${key}=${line.slice(assignment.length).replace(/[\u2028\u2029]/g, ' ')}`,
    );
    for (const [name, value] of reader.entries()) {
      entries.push({
        key: name,
        value: withoutMarks(value),
        source: file.at(index + assignment.length),
      });
    }
  }
  return entries;
};
