import type { Limits } from '../core/errors/limits.js';
import type { TextPart } from '../env/placeholder-resolver.js';
import { KEYWORD_VALUES, parseBraces, parseDataLiteral } from './data-literal.js';
import type { Expression, Mention, Step, Template } from './syntax-tree.js';
import { TokenStream } from './token-stream.js';
import { Tokenizer } from './tokenizer.js';

const SELECTORS = { '?[': 'all', '^[': 'first', '$[': 'last', '![': 'project' } as const;

/**
 * Parses text with `#{...}` in it. Gives nothing if its author wrote no expression.
 * @throws ExpressionFault
 */
export function parseTemplate(parts: readonly TextPart[], limits: Limits): Template | undefined {
  const tokenizer = new Tokenizer(parts);
  const pieces: (string | Expression)[] = [];
  const mentions: Mention[] = [];
  for (;;) {
    const { text, found } = tokenizer.skipToExpression();
    if (text !== '') pieces.push(text);
    if (!found) return pieces.some((piece) => typeof piece !== 'string') ? { pieces, mentions } : undefined;
    const tokens = new TokenStream(tokenizer, limits);
    const parser = new Parser(tokens);
    pieces.push(parser.expression());
    tokens.expect('}');
    for (const mention of parser.mentions()) mentions.push(mention);
  }
}

/** Recursive descent, with one method for each level of precedence, from the loosest to the tightest. */
class Parser {
  /** By the node that made each, so that one can be taken back when a name turns out to be a key. */
  readonly #mentions = new Map<Expression, Mention>();
  #inItemScope = false;
  #asksForBeans = false;

  constructor(private readonly tokens: TokenStream) {}

  /** An expression that asks whether a bean exists may well name one that does not. */
  mentions(): Mention[] {
    return [...this.#mentions.values()].filter(({ kind }) => kind !== 'bean' || !this.#asksForBeans);
  }

  expression(): Expression {
    return this.tokens.nested(() => {
      const left = this.#or();
      const { at } = this.tokens.peek();
      if (this.tokens.accept('?:')) return { kind: 'logical', operator: '?:', left, right: this.expression(), at };
      if (!this.tokens.accept('?')) return left;
      const ifTrue = this.expression();
      this.tokens.expect(':');
      return { kind: 'ternary', test: left, ifTrue, ifFalse: this.expression(), at };
    });
  }

  #or(): Expression {
    return this.#leftToRight(
      ['||'],
      () => this.#and(),
      (_, left, right, at) => ({ kind: 'logical', operator: 'or', left, right, at }),
    );
  }

  #and(): Expression {
    return this.#leftToRight(
      ['&&'],
      () => this.#comparison(),
      (_, left, right, at) => ({ kind: 'logical', operator: 'and', left, right, at }),
    );
  }

  #comparison(): Expression {
    const left = this.#sum();
    const { at } = this.tokens.peek();
    if (this.tokens.accept('instanceof')) {
      if (this.tokens.peek().text !== 'T') throw this.tokens.unexpected('a type, as in T(String)');
      this.tokens.next();
      this.tokens.expect('(');
      const name = this.#typeName();
      return this.#mention('type', name, { kind: 'instanceof', operand: left, name, at });
    }
    const operator = this.tokens.accept('==', '!=', '<', '<=', '>', '>=', 'matches', 'between');
    return operator ? { kind: 'binary', operator, left, right: this.#sum(), at } : left;
  }

  #sum(): Expression {
    return this.#arithmetic(['+', '-'], () => this.#arithmetic(['*', '/', '%'], () => this.#power()));
  }

  #arithmetic(operators: ('+' | '-' | '*' | '/' | '%')[], operand: () => Expression): Expression {
    return this.#leftToRight(operators, operand, (operator, left, right, at) => ({
      kind: 'binary',
      operator,
      left,
      right,
      at,
    }));
  }

  /** As in Spring, a sign binds tighter than a power: `-2 ^ 2` is 4. */
  #power(): Expression {
    const left = this.#unary();
    const { at } = this.tokens.peek();
    return this.tokens.accept('^') ? { kind: 'binary', operator: '^', left, right: this.#unary(), at } : left;
  }

  #unary(): Expression {
    const { at } = this.tokens.peek();
    const operator = this.tokens.accept('!', '-', '+');
    return operator ? { kind: 'unary', operator, operand: this.tokens.nested(() => this.#unary()), at } : this.#chain();
  }

  #chain(): Expression {
    const start = this.#operand();
    const steps: Step[] = [];
    for (let step = this.#step(); step; step = this.#step()) steps.push(step);
    return steps.length === 0 ? start : { kind: 'chain', start, steps, at: start.at };
  }

  #step(): Step | undefined {
    const { tokens } = this;
    const dot = tokens.accept('.', '?.');
    const common = { at: tokens.peek().at, safe: dot === '?.' };
    if (dot !== '.' && tokens.accept('[')) {
      const index = this.#bracketed();
      // On a map, a bare name is the key itself.
      this.#mentions.delete(index);
      return { kind: 'index', index, ...common };
    }
    if (!dot) return undefined;
    const selector = tokens.accept('?[', '^[', '$[', '![');
    if (selector) {
      const outer = this.#inItemScope;
      this.#inItemScope = true;
      const body = this.#bracketed();
      this.#inItemScope = outer;
      return { kind: SELECTORS[selector], body, ...common };
    }
    const name = tokens.word('a property or a method');
    return tokens.accept('(')
      ? { kind: 'method', name, args: this.#arguments(), ...common }
      : { kind: 'property', name, ...common };
  }

  #operand(): Expression {
    const { tokens } = this;
    const token = tokens.peek();
    const { at } = token;
    if (token.kind === 'word') return this.#word(tokens.next().text, at);
    if (token.kind === 'literal' || token.kind === 'data') {
      tokens.next();
      return token.kind === 'data'
        ? parseDataLiteral(token, tokens.limits)
        : { kind: 'literal', value: token.value, at };
    }
    if (tokens.accept('{')) return parseBraces(tokens, at, (mayBeKey) => this.#item(mayBeKey));
    if (tokens.accept('#')) {
      const name = tokens.word('the name of a variable');
      return this.#mention('variable', name, { kind: 'variable', name, at });
    }
    const prefix = tokens.accept('@', '&');
    if (prefix) {
      const name = (prefix === '&' ? '&' : '') + (this.#quoted() ?? tokens.word('the name of a bean'));
      return this.#mention('bean', name, { kind: 'bean', name, at });
    }
    if (!tokens.accept('(')) throw tokens.unexpected('a value');
    const inner = this.expression();
    tokens.expect(')');
    return inner;
  }

  #word(name: string, at: number): Expression {
    const { tokens } = this;
    if (KEYWORD_VALUES.has(name.toLowerCase()))
      return { kind: 'literal', value: KEYWORD_VALUES.get(name.toLowerCase()), at };
    if (name.toLowerCase() === 'new' && tokens.peek().kind !== 'symbol') return this.#construction(at);
    if (!tokens.accept('('))
      return this.#inItemScope ? { kind: 'name', name, at } : this.#mention('bean', name, { kind: 'name', name, at });
    if (name === 'T') {
      const type = this.#typeName();
      return this.#mention('type', type, { kind: 'type', name: type, at });
    }
    this.#asksForBeans ||= name === 'containsObject';
    return { kind: 'call', name, args: this.#arguments(), at };
  }

  #construction(at: number): Expression {
    const { tokens } = this;
    let name = this.#quoted() ?? tokens.word('a class');
    while (tokens.accept('.')) name += `.${tokens.word('a class')}`;
    if (tokens.accept('[')) {
      for (const symbol of [']', '{']) tokens.expect(symbol);
      return { kind: 'list', items: tokens.listUntil('}', () => this.expression()), at };
    }
    tokens.expect('(');
    return this.#mention('type', name, { kind: 'new', name, args: this.#arguments(), at });
  }

  /** What follows `T(`. */
  #typeName(): string {
    const name = this.tokens.tokenizer.rawUntilParenthesis() ?? this.#quoted();
    if (!name) throw this.tokens.unexpected('the name of a class');
    this.tokens.expect(')');
    return name;
  }

  /** In an inline map, a bare name before a colon is text. */
  #item(mayBeKey: boolean): Expression {
    const item = this.expression();
    if (!mayBeKey || item.kind !== 'name' || this.tokens.peek().text !== ':') return item;
    this.#mentions.delete(item);
    return { kind: 'literal', value: item.name, at: item.at };
  }

  #quoted(): string | undefined {
    const token = this.tokens.peek();
    if (token.kind !== 'literal' || typeof token.value !== 'string') return undefined;
    this.tokens.next();
    return token.value;
  }

  #arguments(): Expression[] {
    return this.tokens.listUntil(')', () => this.expression());
  }

  #bracketed(): Expression {
    const inner = this.expression();
    this.tokens.expect(']');
    return inner;
  }

  #leftToRight<T extends string>(
    operators: T[],
    operand: () => Expression,
    join: (operator: T, left: Expression, right: Expression, at: number) => Expression,
  ): Expression {
    let left = operand();
    for (;;) {
      const { at } = this.tokens.peek();
      const operator = this.tokens.accept(...operators);
      if (!operator) return left;
      left = join(operator, left, operand(), at);
    }
  }

  #mention(kind: Mention['kind'], name: string, node: Expression): Expression {
    this.#mentions.set(node, { kind, name, at: node.at });
    return node;
  }
}
