import type { Source, SourceText } from '../../core/places/source.js';
import lazy from '../../core/runtime/lazy-packages.cjs';
import type { PropertyEntry } from '../property-source.js';
import { malformed, type Format } from './format.js';

const SECTION = /^\s*\[([^\]=]*)\]\s*(?:[;#].*)?$/;
const ASSIGNMENT = /^([^=:#[]+(?:\[[^\]=]*\][^=:#[]*)*)(?:([=:])[ \t]*|$)/;

/** A key with its value, which may go on over further lines. */
interface Setting {
  readonly header: string;
  readonly key: string;
  readonly indent: number;
  readonly source: Source;
  readonly lines: string[];
}

/** properties-reader gives no places, so it is handed one setting at a time, under the header that is in force. */
export const readIni: Format = (file) => {
  const { propertiesReader } = lazy.propertiesReader();
  const entries: PropertyEntry[] = [];
  const lengths = new Map<string, number>();
  for (const { header, key, lines, source } of settingsIn(file)) {
    const [first = '', ...further] = lines;
    const reader = propertiesReader().read(`${header}\n${key}=${first.replace(/[\u2028\u2029]/g, ' ')}`);
    for (const [name, text] of reader.entries()) {
      // Each `name[]` adds an item to a list.
      const position = name.endsWith('[]') ? (lengths.get(name) ?? 0) : undefined;
      if (position !== undefined) lengths.set(name, position + 1);
      entries.push({
        key: position === undefined ? name : `${name.slice(0, -2)}[${position}]`,
        value: [text, ...further].map(withoutMarks).join('\n').replace(/^\n/, ''),
        source,
      });
    }
  }
  return [entries];
};

function settingsIn(file: SourceText): Setting[] {
  const settings: Setting[] = [];
  let header = '';
  let open: Setting | undefined;
  for (const { 0: line, index } of file.text.matchAll(/^(?![ \t]*[;#])[^\n]*/gm)) {
    if (line.trim() === '') continue;
    const section = SECTION.exec(line)?.[1]?.trim();
    const [assignment = '', key = '', sign] = ASSIGNMENT.exec(line) ?? [];
    const indent = line.search(/\S/);
    const last = open?.lines.at(-1) ?? '';
    // After an empty value or a comma, `host:80` is more likely the next item.
    const isSetting =
      /^[^/]*$/.test(key) &&
      (sign === '=' ||
        (sign === ':' && !line.includes('://') && (/:\s/.test(line) || (last !== '' && !last.endsWith(',')))));
    // As in Python's files, an indented line goes on with the value above it.
    const isIndented = open !== undefined && indent > open.indent && !isSetting && section === undefined;

    if (open && last.endsWith('\\') && (isIndented || /[\s,]/.test(last.at(-2) ?? '')))
      open.lines.splice(-1, 1, last.slice(0, -1) + line.trim());
    else if (open && isIndented) open.lines.push(line.trim());
    else if (section !== undefined) [header, open] = [section && `[${section}]`, undefined];
    else if (key.trim() === '')
      throw malformed('This line is neither a [section] nor a key with a value.', file.at(index), 'Write key = value.');
    else {
      open = {
        header,
        key,
        indent,
        lines: [line.slice(assignment.length).trimEnd()],
        source: file.at(index + assignment.length),
      };
      settings.push(open);
    }
  }
  return settings;
}

/** A comment behind a value has space on both sides of its mark, so `#fff` and `Stall #4` are values. */
function withoutMarks(value: string): string {
  const quoted = /^(?:"((?:[^"]|(?<=\\)")*)"|'([^']*)')(?:\s+[;#].*)?$/.exec(value);
  return quoted?.[1] ?? quoted?.[2] ?? (value.split(/(?:^|\s)[;#]\s/)[0] ?? '').trimEnd();
}
