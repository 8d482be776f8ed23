import type { Finding } from '../../../core/errors/problem.js';
import type { SourceText } from '../../../core/source.js';

export const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_.\-·]*(?::[\p{L}_][\p{L}\p{M}\p{N}_.\-·]*)?`;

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
