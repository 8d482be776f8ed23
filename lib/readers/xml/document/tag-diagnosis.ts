import { codePointName, matchAt, NAME } from './syntax-error.js';

const UP_TO_VALUE = new RegExp(String.raw`([ \t\n]*)(?:(${NAME})(?:([ \t\n]*=[ \t\n]*))?)?`, 'uy');

/** Why a tag goes on neither with an attribute nor with its end. */
export function diagnoseTag(
  text: string,
  tag: string,
  position: number,
): [offset: number, message: string, hint: string] {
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
