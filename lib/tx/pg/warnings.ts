import type { Logger } from '../../index.js';

/** The key of a manager's warnings. A name could clash with a field of a subclass. */
export const WARNINGS: unique symbol = Symbol.for('beanwire.pg.warnings');

/** Where the warnings about one pool go: to the console, until a context gives its logger. */
export class Warnings implements Logger {
  logger: Logger = console;
  readonly #given = new Set<string>();

  warn(message: string): void {
    this.logger.warn(message);
  }

  /** For a fault of the code, which would repeat with each call. */
  warnOnce(message: string): void {
    if (!this.#given.has(message)) this.warn(message);
    this.#given.add(message);
  }
}
