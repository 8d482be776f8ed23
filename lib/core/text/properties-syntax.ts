import type { Pair } from 'dot-properties';
import { errorOf } from '../errors/beans-error.js';
import type { Warn } from '../errors/logger.js';
import type { Finding } from '../errors/problem.js';
import { looksSecret } from '../errors/secrets.js';
import type { Source, SourceText } from '../places/source.js';
import lazy from '../runtime/lazy-packages.cjs';

export interface PropertyLine {
  readonly key: string;
  readonly value: string;
  /** The whole logical line, as it is written. */
  readonly raw: string;
  readonly keySource: Source;
  readonly valueSource: Source;
  /** Offsets in the file. */
  readonly range: readonly [keyStart: number, keyEnd: number, valueStart: number, valueEnd: number];
}

/** Reads Java's `.properties` syntax. Repeated keys are all returned, in file order. */
export function parseProperties(file: SourceText): PropertyLine[] {
  const lines: PropertyLine[] = [];
  const findings: Finding[] = [];
  for (const node of lazy.dotProperties().parseLines(file.text, true)) {
    if (node.type !== 'PAIR') continue;
    const { key, value, range } = node as Required<Pair>;
    const [keyStart, , valueStart, end] = range;
    const raw = file.text.slice(keyStart, end);
    findings.push(...malformedEscapes(file, key, raw, keyStart));
    lines.push({ key, value, raw, keySource: file.at(keyStart), valueSource: file.at(valueStart), range });
  }
  if (findings.length > 0) throw errorOf(findings);
  return lines;
}

/** dot-properties reads `\u00g9` as plain text, where Java refuses it. */
function malformedEscapes(file: SourceText, key: string, raw: string, start: number): Finding[] {
  if (!raw.includes('\\u')) return [];
  return [...raw.matchAll(/\\(?:u(?![\da-fA-F]{4})(\S{0,4})|[^])/g)]
    .filter((match) => match[1] !== undefined)
    .map((match) => ({
      code: 'properties-syntax',
      message: `'${looksSecret(key) ? '\\u' : match[0]}' is not a Unicode escape, which has four hex digits.`,
      source: file.at(start + match.index),
      hint: 'For a backslash itself, as in a Windows path, write two: \\\\',
    }));
}

/** In a .env file and in YAML, quotes enclose a value. Here they are a part of it, which is seldom meant. */
export function warnOfQuotedValue(lines: readonly PropertyLine[], warn: Warn): void {
  const quoted = lines.find(({ value, raw }) => /^"[^"]*"\s*$/.test(value) && !raw.includes('\\"'));
  if (!quoted) return;
  const remedy = 'Remove them, or write \\" where they are meant.';
  warn(`The quotes are a part of the value of '${quoted.key}', as in Java. ${remedy}`, quoted.valueSource);
}
