import { displayPath, SourceText, TextPosition, type Source } from '../places/source.js';
import { readFileSync } from '../resources/file-system.js';
import { plural } from '../text/words.js';
import type { Problem } from './problem.js';
import { redact } from './redaction.js';
import { secretRanges } from './secret-ranges.js';
import { MASK } from './secrets.js';

export const MOST_PRINTED = 50;
const WIDEST_EXCERPT = 160;

/** Lays out problems as a compiler does: place, code, message, the line with a caret, and the remedy. */
export function renderReport(
  problems: readonly Problem[],
  sources: readonly (Source | undefined)[],
  heading?: string,
): string {
  const blocks = problems.slice(0, MOST_PRINTED).map((problem, index) => renderProblem(problem, sources[index]));
  const unprinted = problems.length - blocks.length;
  if (unprinted > 0) blocks.push(`... and ${plural(unprinted, 'more problem')}, which error.problems lists.`);
  return (heading === undefined ? blocks : [heading, ...blocks]).join('\n\n');
}

export function renderProblem(
  { code, message, hint }: Pick<Problem, 'message' | 'hint'> & { code: string },
  source: Source | undefined,
): string {
  const place = source ? `${displayPath(source.file)}:${source.line}:${source.column} ` : '';
  const [first, ...rest] = redact(message, source, code).split('\n');
  const details = [
    ...rest,
    ...(source ? excerpt(source, code === 'xml-syntax') : []),
    ...(hint === undefined ? [] : redact(hint, source, code).split('\n')),
  ];
  return [`${place}[${code}] ${first}`, ...details.map((line) => `  ${line}`)].join('\n');
}

function excerpt(source: Source, isDamaged: boolean): string[] {
  const file = TextPosition.textOf(source) ?? readAgain(source.file);
  if (!file) return [];
  const { before, after } = visibleLine(file, source, isDamaged);
  if (before + after === '') return [];
  const gutter = String(source.line);
  const indent = before.replace(/[^\t]/gu, ' ');
  return [`${gutter} | ${before}${after}`.trimEnd(), `${' '.repeat(gutter.length)} | ${indent}^`];
}

/** The line on either side of the caret, with its secrets masked and cut to a readable width. */
function visibleLine(
  file: SourceText,
  { line, column }: Source,
  isDamaged: boolean,
): { before: string; after: string } {
  const lineStart = file.startOfLine(line);
  const lineBreak = file.text.indexOf('\n', lineStart);
  const lineEnd = lineBreak === -1 ? file.text.length : lineBreak;
  const caret = Math.min(lineStart + column - 1, lineEnd);
  const start = lineEnd - lineStart > WIDEST_EXCERPT ? Math.max(lineStart, caret - WIDEST_EXCERPT / 2) : lineStart;
  const end = Math.min(lineEnd, start + WIDEST_EXCERPT);
  const secrets = secretRanges(file, start, end, isDamaged);
  const show = (from: number, to: number): string => {
    let shown = '';
    for (let offset = from; offset < to; offset++) {
      const secret = secrets.find(([low, high]) => low <= offset && offset < high);
      // A control character in a file must not steer the user's terminal.
      if (!secret) shown += file.text.charAt(offset).replace(/[^\P{Cc}\t]/u, '\uFFFD');
      else if (offset === Math.max(secret[0], start)) shown += MASK;
    }
    return shown;
  };
  return {
    before: (start > lineStart ? '...' : '') + show(start, caret),
    after: show(caret, end) + (end < lineEnd ? '...' : ''),
  };
}

/** A place in code holds no text of its own. */
function readAgain(file: string): SourceText | undefined {
  try {
    return new SourceText(file, readFileSync(file, 'utf8').replace(/\r\n?/g, '\n'));
  } catch {
    return undefined;
  }
}
