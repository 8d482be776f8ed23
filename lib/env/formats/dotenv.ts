import type { PropertyEntry } from '../property-source.js';
import { malformed, type Format } from './format.js';

const BLANK = /(?:\s|#[^\n]*)*/y;
const ASSIGNMENT = /(?:export[ \t]+)?([\w.-]+)(?:[ \t]*=[ \t]*|:[ \t]+)/y;
const END_OF_VALUE = /[ \t]*(?:#[^\n]*)?(?=\n|$)/y;
const REST_OF_LINE = /[^\n]*/y;
const WINDOWS_PATH = /^(?:[A-Za-z]:|\.{1,2}|\\)\\/;

/** Written here because dotenv and Node's own parser give no places, skip what they cannot read, and cut `a#b` short. */
export const readDotenv: Format = (file, { warn }) => {
  const { text } = file;
  const entries: PropertyEntry[] = [];
  let offset = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = offset;
    const match = pattern.exec(text);
    offset += match?.[0].length ?? 0;
    return match;
  };
  for (take(BLANK); offset < text.length; take(BLANK)) {
    const key = take(ASSIGNMENT)?.[1];
    const source = file.at(offset);
    if (key === undefined)
      throw malformed('This line sets no variable.', source, 'Write NAME=value, or start a comment with #.');
    if (/[“”‘’]/.test(text.charAt(offset)))
      throw malformed(`The value of ${key} has curly quotes.`, source, 'Replace them with straight quotes.');
    if (!/["'`]/.test(text.charAt(offset))) {
      const isComment = text[offset] === '#' && /[ \t]/.test(text.charAt(offset - 1));
      const [value = ''] = (take(REST_OF_LINE)?.[0] ?? '').split(/[ \t]#/);
      entries.push({ key, value: isComment ? '' : value.trimEnd(), source, syntax: 'shell' });
      continue;
    }
    const end = closingQuoteOf(text, offset);
    if (end === undefined)
      throw malformed(
        `The quotes of ${key} do not enclose its whole value.`,
        source,
        'Close them at the end of the value.',
      );
    const [quote, quoted] = [text.charAt(offset), text.slice(offset + 1, end)];
    offset = end + 1;
    if (quote === '"' && WINDOWS_PATH.test(quoted) && quoted.includes('\\n'))
      warn(`In double quotes, the \\n in the path of ${key} is a line break. Put the path in single quotes.`, source);
    entries.push({
      key,
      value: quote === '"' ? unescaped(quoted) : quoted,
      source,
      syntax: quote === "'" ? 'literal' : 'shell',
    });
  }
  return [entries];
};

/** A quote with a backslash before it ends the value only if no later one does, as in `"E:\backups\"`. */
function closingQuoteOf(text: string, start: number): number | undefined {
  const quote = text.charAt(start);
  let fallback: number | undefined;
  for (let at = text.indexOf(quote, start + 1); at !== -1; at = text.indexOf(quote, at + 1)) {
    END_OF_VALUE.lastIndex = at + 1;
    const isLast = END_OF_VALUE.test(text);
    if (text[at - 1] !== '\\') return isLast ? at : fallback;
    if (isLast) fallback ??= at;
  }
  return fallback;
}

/** Every other backslash stays, also a doubled one. */
function unescaped(text: string): string {
  const withBreaks = text.replaceAll('\\n', '\n').replaceAll('\\"', '"');
  return WINDOWS_PATH.test(text) ? withBreaks : withBreaks.replaceAll('\\r', '\r');
}
