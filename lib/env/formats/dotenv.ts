import type { PropertyEntry } from '../property-source.js';
import { malformed, type Format } from './format.js';

const BLANK = /(?:\s|#[^\n]*)*/y;
const ASSIGNMENT = /(?:export[ \t]+)?([\w.-]+)[ \t]*=[ \t]*/y;
const QUOTED = /(?:"((?:[^"\\]|\\[^])*)"|'([^']*)'|`([^`]*)`)[ \t]*(?:#[^\n]*)?(?=\n|$)/y;
const REST_OF_LINE = /[^\n]*/y;
const ESCAPES: Partial<Record<string, string>> = { n: '\n', r: '\r', '"': '"', '\\': '\\' };

/** Written here because dotenv and Node's own parser give no places, skip what they cannot read, and cut `a#b` short. */
export const readDotenv: Format = (file) => {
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
      entries.push({ key, value: isComment ? '' : value.trimEnd(), source });
      continue;
    }
    const quoted = take(QUOTED);
    if (!quoted)
      throw malformed(
        `The quotes of ${key} do not enclose its whole value.`,
        source,
        'Close them at the end of the value.',
      );
    const value =
      quoted[1]?.replace(/\\(.)/g, (whole, letter: string) => ESCAPES[letter] ?? whole) ?? quoted[2] ?? quoted[3] ?? '';
    entries.push({ key, value, source });
  }
  return entries;
};
