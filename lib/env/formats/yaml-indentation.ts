import type * as Yaml from 'yaml';
import { SourceText, type Source } from '../../core/places/source.js';
import loadYaml from '../../core/runtime/lazy-yaml.cjs';

export interface ParsedYaml {
  readonly documents: readonly Yaml.Document.Parsed[];
  /** The place in the file of an offset in the documents. */
  readonly placeOf: (offset: number) => Source;
}

/** A key or a list item whose value starts with a bracket or a quote, or the start of a block of text. */
const OPENING =
  /^([ -]*)(?:(?:"[^"\n]*"|'[^'\n]*'|[^\s#"'[{][^\n#]*?):[ \t]+|(?<=- )|(?<=^ +)(?!["'][^\n]*["']:\s))(?:[&!]\S*[ \t]+)*([[{"'|>])/;

/**
 * By the standard, the further lines of a value in brackets or quotes are indented beyond its key. The reader that
 * Spring uses does not insist, so where the library does, those lines are indented for it.
 */
export function parseLeniently(file: SourceText): ParsedYaml {
  const documents = parse(file.text);
  const asWritten = { documents, placeOf: (offset: number) => file.at(offset) };
  if (documents.every(({ errors }) => errors.length === 0)) return asWritten;

  const padding = paddingOf(file);
  const lines = file.text.split('\n').map((line, index) => ' '.repeat(padding.get(index + 1) ?? 0) + line);
  const padded = new SourceText(file.file, lines.join('\n'));
  const repaired = padding.size > 0 ? parse(padded.text) : documents;
  if (repaired.some(({ errors }) => errors.length > 0)) return asWritten;
  const placeOf = (offset: number): Source => {
    const { line, column } = padded.at(offset);
    return file.at(file.startOfLine(line) + Math.max(0, column - 1 - (padding.get(line) ?? 0)));
  };
  return { documents: repaired, placeOf };
}

function parse(text: string): Yaml.Document.Parsed[] {
  // The library's own check for repeated keys takes quadratic time.
  return [...loadYaml().parseAllDocuments(text, { schema: 'failsafe', uniqueKeys: false, prettyErrors: false })];
}

/** The number of spaces to put before each line that goes on with a value in brackets or quotes. */
function paddingOf(file: SourceText): Map<number, number> {
  const padding = new Map<number, number>();
  const lines = file.text.split('\n');
  for (let line = 1; line <= lines.length; line++) {
    const [opening, indent = '', mark = ''] = OPENING.exec(lines[line - 1] ?? '') ?? [];
    if (opening === undefined) continue;
    if (mark === '|' || mark === '>') {
      while (line < lines.length && /^\s*$/.test((lines[line] ?? '').slice(0, indent.length + 1))) line++;
      continue;
    }
    const end = endOfValue(file.text, file.startOfLine(line) + opening.length - 1);
    if (end === undefined) break;
    while (line < file.lineOf(end)) padding.set(++line, indent.length + 1);
  }
  return padding;
}

const TOKEN = /"(?:[^"\\]|\\[^])*"|(?<=[\s,:[{])'[^']*'(?:'[^']*')*|(?<=\s)#.*|[[\]{}]/g;

function endOfValue(text: string, start: number): number | undefined {
  let depth = 0;
  TOKEN.lastIndex = start;
  for (let token = TOKEN.exec(text); token; token = TOKEN.exec(text)) {
    if (token[0] === '[' || token[0] === '{') depth++;
    else if (token[0] === ']' || token[0] === '}') depth--;
    if (depth <= 0) return TOKEN.lastIndex - 1;
  }
  return undefined;
}
