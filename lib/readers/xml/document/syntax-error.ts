import type { Finding } from '../../../core/errors/problem.js';
import type { SourceText } from '../../../core/places/source.js';

// The ranges of XML 1.0, less their invisible characters, and with the few letters and digits that they lack.
// `\p{L}` would be shorter, but compiling it for each pattern takes a start several milliseconds.
const NAME_START = String.raw`A-Z_a-z\xAA\xB5\xBA\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u167F\u1681-\u1FFF\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFEFE\uFF00-\uFFFD\u{10000}-\u{EFFFF}`;
const NAME_PART = String.raw`[${NAME_START}][\u0300-\u036F${NAME_START}0-9.\-\xB7\xB2\xB3\xB9\xBC-\xBE\u2460-\u24FF\u2776-\u2793]*`;

export const NAME = `${NAME_PART}(?::${NAME_PART})?`;

export function syntaxProblem(file: SourceText, offset: number, message: string, hint?: string): Finding {
  return { code: 'xml-syntax', message, source: file.at(offset), hint };
}

/** Runs a sticky pattern at an offset. */
export function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

export function codePointName(character: string): string {
  return `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
}
