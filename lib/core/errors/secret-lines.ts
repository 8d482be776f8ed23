import type { SourceText } from '../places/source.js';
import type { Range } from './secret-ranges.js';
import { looksSecret } from './secrets.js';

// In files of keys and values, a secret reaches beyond its own line: to the keys nested under its key, to its section, and
// to the lines that go on with its value.

const KEY = /^[\s-]*(?:export +)?["']?[\w.()[\]-]+["']?[ \t]*[=:][ \t]*(?=[^\s=])/;
const SECTION = /^\s*\[([^\]"',]*)(?:\]|$)/;
const ONLY_PLACEHOLDER = /^["']?\$\{[^:}]*\}["']?,?\s*$/;

/** The key whose value or children the following lines may be. */
interface Holder {
  readonly indent: number;
  /** Whether its value is text over several lines, in which nothing is a key. */
  readonly isText: boolean;
  /** The brackets and the quote that are open. */
  depth: number;
  quote: string | undefined;
}

const known = new WeakMap<SourceText, Range[]>();

/** The secret stretches that touch a part of a file. They are worked out once for all of it. */
export function rangesUnderSecretKeys(file: SourceText, start: number, end: number): Range[] {
  let ranges = known.get(file);
  if (!ranges) known.set(file, (ranges = findRanges(file.text)));
  return ranges.filter(([low, high]) => low <= end && high >= start);
}

function findRanges(text: string): Range[] {
  const ranges: Range[] = [];
  let holder: Holder | undefined;
  let isInSecretSection = false;
  let goesOn = false;

  for (const { 0: line, index } of text.matchAll(/[^\n]+/g)) {
    const indent = line.search(/\S/);
    if (indent === -1) continue;
    const key = KEY.exec(line)?.[0];
    const section = SECTION.exec(line)?.[1];
    const hide = (from: number): void => {
      if (from < line.length && !ONLY_PLACEHOLDER.test(line.slice(from)))
        ranges.push([index + from, index + line.length]);
    };

    const isText = holder && (goesOn || holder.quote !== undefined || (holder.isText && indent > holder.indent));
    const isNested = holder && (holder.depth > 0 || indent > holder.indent || /^\s*- /.test(line));
    const startsAnew = key !== undefined || section !== undefined || /^\s*([\w.-]+:|---)\s*$/.test(line);
    if (holder && (isText || isNested || !startsAnew)) {
      hide(isText ? indent : (key?.length ?? indent));
      follow(holder, line);
    } else {
      // In YAML, only a key without a value can have children. So what is indented next still belongs to the holder.
      if (key === undefined || indent >= (holder?.indent ?? 0)) holder = undefined;
      if (section !== undefined && key === undefined) isInSecretSection = looksSecret(section);
      const from =
        endOfSecretName(line) ?? (isInSecretSection && section === undefined ? (key?.length ?? indent) : undefined);
      if (from !== undefined) hide(from);
      if (from !== undefined) {
        const isScalar = /^[^[{#]/.test(line.slice(from));
        holder = { indent: Math.max(indent, line.search(/[^\s-]/)), isText: isScalar, depth: 0, quote: undefined };
        if (!/^\s*(?:[#;!]|\/\/)/.test(line)) follow(holder, line.slice(from));
      }
    }
    // In JSON, a value may start on the next line at any indentation.
    goesOn = /\\$|":\s*$/.test(line);
  }
  return ranges;
}

/** Where the value of the line's first secret name starts. Without a separator, the two may have run together. */
function endOfSecretName(line: string): number | undefined {
  for (const { 0: word, index } of line.matchAll(/[\w.-]+/g)) {
    if (!looksSecret(word) || line.endsWith('${', index)) continue;
    const separator = /^["'\]]?[ \t]*[=:][ \t]*|^\]|^[ \t]+/.exec(
      line.slice(index + word.length, index + word.length + 80),
    );
    return separator ? index + word.length + separator[0].length : index;
  }
  return undefined;
}

function follow(holder: Holder, text: string): void {
  for (const { 0: sign, index } of text.matchAll(/["'`[\]{}]/g)) {
    if (holder.quote !== undefined) holder.quote = sign === holder.quote ? undefined : holder.quote;
    else if ('[{'.includes(sign)) holder.depth++;
    else if (']}'.includes(sign)) holder.depth--;
    // An apostrophe inside of a word opens nothing.
    else if (!/\w/.test(text.charAt(index - 1))) holder.quote = sign;
  }
}
