import { TextPosition, type Source } from '../places/source.js';
import { kindOf, secretRanges } from './secret-ranges.js';
import { MASK, maskCredentials } from './secrets.js';

/** The problems that quote a file's text as it stands, before anyone knows what in it is a name. */
const QUOTING_CODES = [
  'xml-syntax',
  'properties-syntax',
  'invalid-xml',
  'unknown-attribute',
  'unknown-element',
  'bad-encoding',
];

export function isAboutDamage(code: string | undefined): boolean {
  return QUOTING_CODES.includes(code ?? '');
}

/**
 * Every message, hint and warning, and all that the command prints, passes through here. It masks what is a secret by
 * its form, and what the text repeats of a secret on the line that it is about.
 */
export function redact(text: string, source?: Source, code?: string): string {
  const file = source && TextPosition.textOf(source);
  if (!file || (kindOf(file) !== 'lines' && !isAboutDamage(code))) return maskCredentials(text);

  const caret = file.startOfLine(source.line) + source.column - 1;
  const [start, end] = [
    Math.max(file.startOfLine(source.line), caret - WIDEST),
    Math.min(file.startOfLine(source.line + 1), caret + WIDEST),
  ];
  const words = secretRanges(file, start, end, code === 'xml-syntax')
    .flatMap(
      ([low, high]) => file.text.slice(Math.max(low, start), Math.min(high, end)).match(/[\p{L}\p{N}_+/-]{4,}/gu) ?? [],
    )
    .filter((word) => !MARKUP.test(word))
    .sort((a, b) => b.length - a.length);
  return maskCredentials(words.reduce((rest, word) => rest.replaceAll(word, MASK), text));
}

/** How far from the place a quoted piece of text may lie. */
const WIDEST = 400;

/** Masking these would spoil the message, and hide nothing. */
const MARKUP =
  /^\/?(beans?|property|properties|value|name|entry|list|props?|true|false|null|pass(word|wd)?|secret|token)\/?$/;
