import { parse } from '@babel/parser';
import type { Program } from '@babel/types';
import { messageOf, refusal } from '../../../core/errors/beans-error.js';
import { isObject } from '../../../core/objects.js';
import { SourceText } from '../../../core/source.js';
import { isDeclarationFile } from '../project/file-names.js';

/** The parser recovers from these by guessing. Its other complaints are about meaning, and are the compiler's to make. */
const MALFORMED =
  /^(?:MissingSemicolon|MissingClassName|Unexpected(?:Token|Keyword)|NumberIdentifier|Unterminated\w+)$/;

interface Failure {
  readonly message: string;
  readonly offset: number;
}

/** @throws BeansError where the text is not TypeScript */
export function parseModule(file: string, text: string): Program {
  let readable = text;
  for (;;) {
    // Each dialect lacks something: the first `@a().b` and `@a!.b`, the second `export @a class`.
    const standard = attempt(file, readable, 'decorators');
    if ('type' in standard) return standard;
    const legacy = readable.includes('@') ? attempt(file, readable, 'decorators-legacy') : standard;
    if ('type' in legacy) return legacy;

    const { message, offset } = legacy.offset > standard.offset ? legacy : standard;
    const reworded = reword(readable, offset);
    if (reworded === undefined) {
      throw refusal('typescript-syntax', `${message.replace(/\.?(?: \(\d+:\d+\))?$/, '')}.`, {
        source: new SourceText(file, text).at(offset),
        hint: 'The module is left out of the index until it parses.',
      });
    }
    readable = reworded;
  }
}

function attempt(file: string, text: string, dialect: 'decorators' | 'decorators-legacy'): Program | Failure {
  try {
    const { program, errors } = parse(text, {
      sourceType: 'module',
      errorRecovery: true,
      attachComment: false,
      createImportExpressions: true,
      plugins: [
        ['typescript', { dts: isDeclarationFile(file) }],
        ...(file.endsWith('.tsx') ? (['jsx'] as const) : []),
        dialect,
        'decoratorAutoAccessors',
        'deferredImportEvaluation',
        'sourcePhaseImports',
      ],
    });
    const malformed = errors?.find(({ reasonCode }) => MALFORMED.test(reasonCode));
    return malformed ? failureOf(malformed) : program;
  } catch (error) {
    return failureOf(error);
  }
}

function failureOf(error: unknown): Failure {
  return { message: messageOf(error), offset: isObject(error) && typeof error.pos === 'number' ? error.pos : 0 };
}

/** Two forms that the compiler accepts are in neither dialect. Each has an equal for the index, of the same length. */
function reword(text: string, offset: number): string | undefined {
  const before = text.slice(0, offset);
  const after = text.slice(offset);
  if (/\bexport\s+default\s+@[^]*\babstract\s+$/.test(before) && /^class\b/.test(after)) {
    return before.replace(/abstract(?=\s+$)/, (word) => ' '.repeat(word.length)) + after;
  }
  // A decorated rest parameter becomes a plain one, which `isRest` knows by the dots in the real text.
  const isDecoratedRest = after.startsWith('...') && /@[\w$.]+(?:\([^@]*\))?\s*$/.test(before);
  return isDecoratedRest ? before + after.replace('...', '   ') : undefined;
}
