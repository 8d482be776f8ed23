import type { PropertyOrigin, TextPart } from '../env/placeholder-resolver.js';
import { ExpressionFault } from './syntax-tree.js';

export type Token = { readonly at: number; readonly text: string } & (
  | { readonly kind: 'symbol' | 'word' | 'end' }
  | { readonly kind: 'literal'; readonly value: unknown }
  /** The whole value of a property, where code would stand. */
  | { readonly kind: 'data'; readonly origin: PropertyOrigin }
);

const SPACE = /\s*/y;
const WORD = /[\p{ID_Start}_$][\p{ID_Continue}$]*/uy;
const NUMBER = /0x[\da-f]+l?|\d+(?:l|(?:\.\d+)?(?:e[+-]?\d+)?[df]?)/iy;
const SYMBOL = /\?\.|\?:|[?!^$]\[|[=!<>]=|&&|\|\||[-+*/%^!<>?:.,()[\]{}#@&=]/y;

/**
 * Reads tokens from text of which some stretches are the values of properties. Those are data: inside a
 * string literal they are its content, whatever quotes they hold, and outside of one each is a single token.
 */
export class Tokenizer {
  readonly text: string;
  /** The stretches of data by their start, in order. */
  readonly #data: { start: number; end: number; origin: PropertyOrigin }[] = [];
  #nextData = 0;
  offset = 0;

  constructor(parts: readonly TextPart[]) {
    let text = '';
    for (const { text: piece, origin } of parts) {
      if (origin) this.#data.push({ start: text.length, end: text.length + piece.length, origin });
      text += piece;
    }
    this.text = text;
  }

  /** Moves behind the next `#{` that the author wrote, and gives the text before it. Gives all the rest if there is none. */
  skipToExpression(): { text: string; found: boolean } {
    const start = this.offset;
    for (;;) {
      const code = this.#code();
      const opening = code.indexOf('#{');
      if (opening !== -1) {
        this.offset += opening + 2;
        return { text: this.text.slice(start, this.offset - 2), found: true };
      }
      this.offset += code.length;
      if (!this.#takeData()) return { text: this.text.slice(start), found: false };
    }
  }

  next(): Token {
    this.#match(SPACE);
    const at = this.offset;
    const data = this.#takeData();
    if (data) return { kind: 'data', at, text: this.text.slice(at, this.offset), origin: data.origin };
    if (at >= this.text.length) return { kind: 'end', at, text: '' };
    const first = this.text.charAt(at);
    if (first === "'" || first === '"') return this.#string(first);
    const number = this.#match(NUMBER);
    if (number) return { kind: 'literal', at, text: number, value: numberIn(number) };
    const symbol = this.#match(SYMBOL);
    if (symbol) return { kind: 'symbol', at, text: symbol };
    const word = this.#match(WORD);
    if (word) return { kind: 'word', at, text: word };
    const hint = /[“”‘’]/.test(first) ? 'Replace the curly quotes with straight ones.' : undefined;
    throw new ExpressionFault(`'${first}' has no meaning in an expression.`, at, { hint });
  }

  /** The text up to a closing parenthesis, for class names that are paths. */
  rawUntilParenthesis(): string | undefined {
    return this.#match(/[^'"()]*(?=\))/y)?.trim();
  }

  #string(quote: string): Token {
    const at = this.offset++;
    let value = '';
    for (;;) {
      const code = this.#code();
      const end = code.indexOf(quote);
      value += end === -1 ? code : code.slice(0, end);
      this.offset += end === -1 ? code.length : end + 1;
      // Two quotes stand for one.
      if (end !== -1 && code[end + 1] !== quote) return { kind: 'literal', at, text: `${quote}...${quote}`, value };
      const start = this.offset;
      if (end !== -1) this.offset++;
      else if (!this.#takeData())
        throw new ExpressionFault('This text is never closed.', at, { hint: `End it with ${quote}` });
      value += this.text.slice(start, this.offset);
    }
  }

  /** What the author wrote, from here to the next data. */
  #code(): string {
    return this.text.slice(this.offset, this.#data[this.#nextData]?.start);
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = 0;
    const match = pattern.exec(this.#code())?.[0];
    this.offset += match?.length ?? 0;
    return match;
  }

  #takeData(): { origin: PropertyOrigin } | undefined {
    const data = this.#data[this.#nextData];
    if (data?.start !== this.offset) return undefined;
    this.#nextData++;
    this.offset = data.end;
    return data;
  }
}

/** An integer that a number would round is a bigint. */
function numberIn(text: string): number | bigint {
  const digits = /^0x/i.test(text) ? text.replace(/l$/i, '') : text.replace(/[ldf]$/i, '');
  const isInteger = /^(0x[\da-f]+|\d+)l?$/i.test(text);
  return isInteger && !Number.isSafeInteger(Number(digits)) ? BigInt(digits) : Number(digits);
}
