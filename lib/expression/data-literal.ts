import type { Limits } from '../core/errors/limits.js';
import { describeOrigin } from '../env/placeholder-resolver.js';
import { ExpressionFault, type Expression } from './syntax-tree.js';
import { TokenStream } from './token-stream.js';
import { Tokenizer, type Token } from './tokenizer.js';

export const KEYWORD_VALUES: ReadonlyMap<string, unknown> = new Map<string, unknown>([
  ['true', true],
  ['false', false],
  ['null', null],
]);

/** Reads a property's value that stands where code would. Its grammar has literals and nothing else, so it can run no code. */
export function parseDataLiteral(token: Token & { kind: 'data' }, limits: Limits): Expression {
  const tokens = new TokenStream(new Tokenizer([{ text: token.text }]), limits);
  try {
    const literal = parseLiteral(tokens, token.at);
    if (tokens.peek().kind !== 'end') throw tokens.unexpected('its end');
    return literal;
  } catch (error) {
    if (!(error instanceof ExpressionFault)) throw error;
    if (error.details.limit) throw new ExpressionFault(error.message, token.at, error.details);
    throw new ExpressionFault(
      `The value of ${describeOrigin(token.origin)} is not a number, a boolean, or an inline list or map.`,
      token.at,
      {
        hint: `A property's value is data, and never code. To use it as text, put the placeholder in quotes: '\${${token.origin.key}}'`,
      },
    );
  }
}

function parseLiteral(tokens: TokenStream, at: number, mayBeKey = false): Expression {
  if (tokens.accept('{')) return tokens.nested(() => parseCollection(tokens, at));
  const sign = tokens.accept('-', '+');
  const token = tokens.next();
  const value =
    token.kind === 'literal'
      ? token.value
      : token.kind === 'word'
        ? KEYWORD_VALUES.get(token.text.toLowerCase())
        : undefined;
  if (typeof value === 'number' || typeof value === 'bigint')
    return { kind: 'literal', value: sign === '-' ? -value : value, at };
  if (!sign && value !== undefined) return { kind: 'literal', value, at };
  if (!sign && mayBeKey && token.kind === 'word' && tokens.peek().text === ':')
    return { kind: 'literal', value: token.text, at };
  throw tokens.unexpected('a literal');
}

function parseCollection(tokens: TokenStream, at: number): Expression {
  return parseBraces(tokens, at, (mayBeKey) => parseLiteral(tokens, at, mayBeKey));
}

/** What follows a `{`: `}`, `:}`, `a, b}` or `a: b, c: d}`. */
export function parseBraces(tokens: TokenStream, at: number, item: (mayBeKey: boolean) => Expression): Expression {
  if (tokens.accept('}')) return { kind: 'list', items: [], at };
  if (tokens.accept(':')) {
    tokens.expect('}');
    return { kind: 'map', entries: [], at };
  }
  const first = item(true);
  if (!tokens.accept(':')) {
    const items = [first];
    while (tokens.accept(',')) items.push(item(false));
    tokens.expect('}');
    return { kind: 'list', items, at };
  }
  const entries = [[first, item(false)] as const];
  while (tokens.accept(',')) {
    const key = item(true);
    tokens.expect(':');
    entries.push([key, item(false)]);
  }
  tokens.expect('}');
  return { kind: 'map', entries, at };
}
