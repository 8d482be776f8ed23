import { TextPosition, type Source } from './source.js';

// Each match is one character of the value, or in its first group something that is no part of it.
const IN_XML = /(<!\[CDATA\[|<!--[^]*?-->|<(?:"[^"]*"|'[^']*'|[^>])*>)|&[^;]+;|[^]/y;
const IN_CDATA = /(\]\]>)|[^]/y;
const IN_PROPERTIES = /(\\\n[ \t\f]*)|\\u[\da-fA-F]{4}|\\?[^]/y;

/** The place of the character at `index` of a value, where the file has entities, markup or escapes in between. */
export function placeWithin(source: Source | undefined, index: number): Source | undefined {
  const file = source && TextPosition.textOf(source);
  if (!file) return source;
  const outside = /^\s*</.test(file.text) ? IN_XML : IN_PROPERTIES;
  let pattern = outside;
  let offset = file.startOfLine(source.line) + source.column - 1;
  for (let remaining = index; ;) {
    pattern.lastIndex = offset;
    const [piece, skipped] = pattern.exec(file.text) ?? [];
    // Running into an end tag means that a post-processor has changed the text.
    if (piece === undefined || (skipped?.startsWith('</') && remaining > 0)) return source;
    if (skipped === undefined ? remaining-- === 0 : skipped.startsWith('</')) return file.at(offset);
    if (skipped !== undefined) pattern = skipped === '<![CDATA[' ? IN_CDATA : outside;
    offset += piece.length;
  }
}
