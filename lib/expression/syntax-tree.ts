/** A parsed expression. `at` is the offset in the text that errors about the node point to. */
export type Expression = { readonly at: number } & (
  | { readonly kind: 'literal'; readonly value: unknown }
  | { readonly kind: 'list'; readonly items: readonly Expression[] }
  | { readonly kind: 'map'; readonly entries: readonly (readonly [key: Expression, value: Expression])[] }
  /** `@name`, or `&name` for a FactoryBean itself, whose `&` is then part of the name. */
  | { readonly kind: 'bean'; readonly name: string }
  /** A bare name: a bean at the top level, and a property of the current item inside a selection or projection. */
  | { readonly kind: 'name'; readonly name: string }
  /** A bare call, on the context or on the current item likewise. */
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly Expression[] }
  | { readonly kind: 'variable'; readonly name: string }
  | { readonly kind: 'type'; readonly name: string }
  | { readonly kind: 'new'; readonly name: string; readonly args: readonly Expression[] }
  | { readonly kind: 'unary'; readonly operator: '!' | '-' | '+'; readonly operand: Expression }
  | {
      readonly kind: 'binary';
      readonly operator: BinaryOperator;
      readonly left: Expression;
      readonly right: Expression;
    }
  | {
      readonly kind: 'logical';
      readonly operator: 'and' | 'or' | '?:';
      readonly left: Expression;
      readonly right: Expression;
    }
  | { readonly kind: 'instanceof'; readonly operand: Expression; readonly name: string }
  | { readonly kind: 'ternary'; readonly test: Expression; readonly ifTrue: Expression; readonly ifFalse: Expression }
  | { readonly kind: 'chain'; readonly start: Expression; readonly steps: readonly Step[] }
);

export type BinaryOperator =
  '+' | '-' | '*' | '/' | '%' | '^' | '==' | '!=' | '<' | '<=' | '>' | '>=' | 'matches' | 'between';

/** One link of `a.b?.c()[0].?[d]`. A `safe` one ends the chain with null where there is nothing before it. */
export type Step = { readonly at: number; readonly safe: boolean } & (
  | { readonly kind: 'property'; readonly name: string }
  | { readonly kind: 'method'; readonly name: string; readonly args: readonly Expression[] }
  | { readonly kind: 'index'; readonly index: Expression }
  | { readonly kind: 'all' | 'first' | 'last' | 'project'; readonly body: Expression }
);

/** A name that has to exist for the expression to work, so that linking can check it. */
export interface Mention {
  readonly kind: 'bean' | 'type' | 'variable';
  readonly name: string;
  readonly at: number;
}

/** Text with `#{...}` in it. */
export interface Template {
  readonly pieces: readonly (string | Expression)[];
  readonly mentions: readonly Mention[];
}

/** What is wrong at an offset of the text. Whoever catches it knows the bean and the file. */
export class ExpressionFault extends Error {
  constructor(
    message: string,
    readonly at: number,
    readonly details: {
      readonly hint?: string;
      readonly cause?: unknown;
      readonly limit?: 'expressionLength' | 'expressionDepth';
    } = {},
  ) {
    super(message);
  }
}
