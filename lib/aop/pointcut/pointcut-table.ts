import { BeansError, type ConfigurableBeanFactory, type ProblemReport, type Source } from '../../index.js';
import { parsePointcut, type Matcher } from './parser.js';

export interface WrittenPointcut {
  readonly expression: string;
  readonly source: Source | undefined;
}

/** Parses pointcuts that may use each other by name, and collects what is wrong with them. */
export class PointcutTable {
  readonly problems: ProblemReport[] = [];
  readonly #parsed = new Map<WrittenPointcut, Matcher | undefined>();

  /** `find` gives the pointcut of a name, as seen from another. */
  constructor(
    private readonly factory: ConfigurableBeanFactory,
    private readonly find: (name: string, from: WrittenPointcut) => WrittenPointcut | undefined,
  ) {}

  /** A faulty pointcut matches nothing. */
  matcherOf(pointcut: WrittenPointcut): Matcher {
    const known = this.#parsed.get(pointcut);
    if (known) return known;
    if (this.#parsed.has(pointcut))
      throw BeansError.of({ code: 'bad-pointcut', message: 'It uses a pointcut that leads back to it.' });
    this.#parsed.set(pointcut, undefined);
    const matcher = this.#parse(pointcut);
    this.#parsed.set(pointcut, matcher);
    return matcher;
  }

  #parse(pointcut: WrittenPointcut): Matcher {
    const { expression, source } = pointcut;
    const named = (name: string): Matcher | undefined => {
      const other = this.find(name, pointcut);
      return other && this.matcherOf(other);
    };
    try {
      return parsePointcut(this.factory.resolveEmbeddedValue(expression), { factory: this.factory, named });
    } catch (error) {
      if (!(error instanceof BeansError)) throw error;
      for (const { message, hint } of error.problems)
        this.problems.push({
          code: 'bad-pointcut',
          message: `The pointcut '${expression}' cannot be used. ${message}`,
          source,
          hint,
        });
      return () => false;
    }
  }
}
