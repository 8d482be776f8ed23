import { errorOf, refusal } from '../../../core/errors/beans-error.js';
import type { SourceText } from '../../../core/places/source.js';
import type { Entities } from './entities.js';
import { matchAt, NAME, syntaxProblem } from './syntax-error.js';

const LITERAL = `(?:"[^"]*"|'[^']*')`;
const EXTERNAL_ID = String.raw`(?:SYSTEM\s+${LITERAL}|PUBLIC\s+${LITERAL}\s+${LITERAL})`;
const HEAD = new RegExp(String.raw`<!DOCTYPE\s+${NAME}(?:\s+${EXTERNAL_ID})?\s*([[>])`, 'uy');
const ENTITY = new RegExp(String.raw`<!ENTITY\s+(%\s+)?(${NAME})\s+(?:(${LITERAL})|${EXTERNAL_ID}[^<>]*?)\s*>`, 'uy');
const WITHOUT_EFFECT = /\s+|<!--[^]*?-->|<\?[^]*?\?>|<!(?:ELEMENT|NOTATION)\s[^<>]*>/y;
const TAIL = /\]\s*>/y;

/** Reads a `<!DOCTYPE>` for the entities that it declares, and gives the offset behind it. The DTD that it names is not read. */
export function readDoctype(file: SourceText, start: number, entities: Entities): number {
  const { text } = file;
  const head = matchAt(HEAD, text, start);
  if (!head)
    throw errorOf([
      syntaxProblem(file, start, 'This document type declaration is malformed.', 'It is not needed: remove it.'),
    ]);
  let offset = start + head[0].length;
  if (head[1] === '>') return offset;
  for (;;) {
    const tail = matchAt(TAIL, text, offset);
    if (tail) return offset + tail[0].length;
    const entity = matchAt(ENTITY, text, offset);
    const [, isParameter, name, literal] = entity ?? [];
    if (name !== undefined && isParameter === undefined) entities.declare(name, literal?.slice(1, -1));
    const declaration = entity ?? matchAt(WITHOUT_EFFECT, text, offset);
    if (!declaration) throw unsupported(file, offset);
    offset += declaration[0].length;
  }
}

function unsupported(file: SourceText, offset: number): Error {
  if (file.text[offset] === '%') {
    return refusal(
      'external-entity',
      'A parameter entity could bring in an external entity, and those are never read.',
      {
        source: file.at(offset),
        hint: 'Declare the entities here, or use <import resource="..."/>.',
      },
    );
  }
  const message = 'This is not a declaration that a bean file can use.';
  return errorOf([syntaxProblem(file, offset, message, 'Inside <!DOCTYPE beans [ ... ]>, declare only entities.')]);
}
