import { errorOf } from '../../../core/errors/beans-error.js';
import type { SourceText } from '../../../core/places/source.js';
import { codePointName, matchAt, NAME, syntaxProblem } from './syntax-error.js';

export interface StartTag {
  readonly name: string;
  readonly attributes: TagAttribute[];
  readonly offset: number;
  /** The offset behind its `>`. */
  readonly end: number;
  readonly selfClosing: boolean;
  /** The range of its end tag, once the scanner has met that. */
  closeStart: number;
  closeEnd: number;
}

export interface TagAttribute {
  readonly name: string;
  /** As written until the scanner has decoded it. */
  value: string;
  readonly offset: number;
  readonly valueOffset: number;
  readonly valueEnd: number;
}

const TAG_NAME = new RegExp(NAME, 'uy');
const ATTRIBUTE = new RegExp(String.raw`([ \t\n]+)(${NAME})[ \t\n]*=[ \t\n]*(?:"([^"<]*)"|'([^'<]*)')`, 'uy');
const TAG_END = /[ \t\n]*(\/?)>/y;
const UP_TO_VALUE = new RegExp(String.raw`([ \t\n]*)(?:(${NAME})(?:([ \t\n]*=[ \t\n]*))?)?`, 'uy');

/** Reads the tag whose `<` is at `offset`, with the place of each attribute. */
export function readStartTag(file: SourceText, offset: number): StartTag {
  const { text } = file;
  const name = matchAt(TAG_NAME, text, offset + 1)?.[0];
  if (name === undefined) {
    throw errorOf([syntaxProblem(file, offset, "This '<' starts no element.", "For the sign itself, write '&lt;'.")]);
  }
  const attributes: TagAttribute[] = [];
  let position = offset + 1 + name.length;
  for (let match = matchAt(ATTRIBUTE, text, position); match; match = matchAt(ATTRIBUTE, text, position)) {
    const value = match[3] ?? match[4] ?? '';
    const end = position + match[0].length;
    attributes.push({
      name: match[2] ?? '',
      value,
      offset: position + (match[1]?.length ?? 0),
      valueOffset: end - 1 - value.length,
      valueEnd: end - 1,
    });
    position = end;
  }
  const close = matchAt(TAG_END, text, position);
  if (!close) throw errorOf([syntaxProblem(file, ...diagnose(text, name, position))]);
  const end = position + close[0].length;
  return { name, attributes, offset, end, selfClosing: close[1] === '/', closeStart: end, closeEnd: end };
}

/** Why a tag goes on neither with an attribute nor with its end. */
function diagnose(text: string, tag: string, position: number): [offset: number, message: string, hint: string] {
  const [seen = '', space = '', name, equals] = matchAt(UP_TO_VALUE, text, position) ?? [];
  const offset = position + seen.length;
  const next = text.charAt(offset);
  if (next === '') return [offset, `The file ends inside the tag <${tag}>.`, 'Was it cut short?'];
  if (/\s/.test(next) && !/[ \t\n]/.test(next)) {
    return [
      offset,
      `The tag <${tag}> has a no-break or other special space (${codePointName(next)}).`,
      'Replace it with a plain space.',
    ];
  }
  if (name === undefined) {
    const message =
      next === '<' ? `The tag <${tag}> is not finished.` : `The tag <${tag}> has an unexpected '${next}'.`;
    return [offset, message, "A tag has attributes, as name=\"value\", and ends in '>' or '/>'."];
  }
  if (space === '') {
    return [
      position,
      `There is no space before '${name}'.`,
      "Add one. If the quote before it belongs to the value, write '&quot;'.",
    ];
  }
  if (equals === undefined)
    return [position + space.length, `The attribute '${name}' has no value.`, `Write ${name}="...".`];
  if (/[“”„‘’‚«»]/.test(next)) {
    return [
      offset,
      `The value of '${name}' has curly quotes, as a word processor writes them.`,
      'Replace them with straight quotes: "',
    ];
  }
  if (next !== '"' && next !== "'") return [offset, `The value of '${name}' has no quotes.`, `Write ${name}="...".`];
  const bracket = text.indexOf('<', offset);
  const upToBracket = text.slice(offset, bracket === -1 ? undefined : bracket);
  if (bracket === -1 || />\s*$/.test(upToBracket)) {
    const hint = /[”“’]/.test(upToBracket)
      ? `It ends in a curly quote: replace that with ${next}`
      : `Add the closing ${next}`;
    return [offset, `The value of '${name}' is never closed.`, hint];
  }
  return [bracket, `The value of '${name}' has a '<'.`, "Write '&lt;', or add the closing quote if that is missing."];
}
