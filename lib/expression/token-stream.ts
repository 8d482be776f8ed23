import type { Limits } from '../core/errors/limits.js';
import { ExpressionFault } from './syntax-tree.js';
import type { Token, Tokenizer } from './tokenizer.js';

/** Word forms of operators, which may be written in any case. */
const WORD_OPERATORS = new Map(
  Object.entries({
    lt: '<',
    le: '<=',
    gt: '>',
    ge: '>=',
    eq: '==',
    ne: '!=',
    div: '/',
    mod: '%',
    not: '!',
    and: '&&',
    or: '||',
  }),
);

/** The tokens of one expression, with one of look-ahead, and the bounds on its size. */
export class TokenStream {
  readonly #start: number;
  #ahead: Token | undefined;
  #depth = 0;

  constructor(
    readonly tokenizer: Tokenizer,
    readonly limits: Limits,
  ) {
    this.#start = tokenizer.offset;
  }

  peek(): Token {
    this.#ahead ??= this.tokenizer.next();
    // The closing brace is no part of the expression.
    if (this.tokenizer.offset - this.#start > this.limits.expressionLength + 1) {
      throw new ExpressionFault('This expression', this.#start, { limit: 'expressionLength' });
    }
    return this.#ahead;
  }

  next(): Token {
    const token = this.peek();
    this.#ahead = undefined;
    return token;
  }

  /** Takes the next token if it is one of these symbols or word operators, and gives which. */
  accept<T extends string>(...wanted: T[]): T | undefined {
    const { kind, text } = this.peek();
    const meaning =
      kind === 'word' ? (WORD_OPERATORS.get(text.toLowerCase()) ?? text.toLowerCase()) : kind === 'symbol' ? text : '';
    const found = wanted.find((candidate) => candidate === meaning);
    if (found) this.next();
    return found;
  }

  expect(symbol: string): void {
    if (!this.accept(symbol)) throw this.unexpected(`'${symbol}'`);
  }

  word(what: string): string {
    if (this.peek().kind !== 'word') throw this.unexpected(what);
    return this.next().text;
  }

  /** Items with commas between them, up to and with the closing symbol. */
  listUntil<T>(closer: string, item: () => T): T[] {
    const items: T[] = [];
    if (this.accept(closer)) return items;
    do items.push(item());
    while (this.accept(','));
    this.expect(closer);
    return items;
  }

  nested<T>(parse: () => T): T {
    if (++this.#depth > this.limits.expressionDepth)
      throw new ExpressionFault('The nesting of this expression', this.peek().at, { limit: 'expressionDepth' });
    const result = parse();
    this.#depth--;
    return result;
  }

  unexpected(expected: string): ExpressionFault {
    const token = this.peek();
    const found =
      token.kind === 'end'
        ? 'the text ends'
        : token.kind === 'data'
          ? `the value of '${token.origin.key}' stands there`
          : `'${token.text}' stands there`;
    const hint =
      token.text === '=' && token.kind === 'symbol'
        ? "To compare, write '=='. An expression cannot assign."
        : undefined;
    return new ExpressionFault(`It needs ${expected}, but ${found}.`, token.at, { hint });
  }
}
