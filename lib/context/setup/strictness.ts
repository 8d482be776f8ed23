import { errorOf } from '../../core/errors/beans-error.js';
import type { Warn } from '../../core/errors/logger.js';
import type { Finding } from '../../core/errors/problem.js';
import type { Source } from '../../core/places/source.js';

const HINT = "This is a warning, which the option 'strict' makes a problem.";

export function strictFinding(message: string, source: Source | undefined, hint?: string): Finding {
  return { code: 'strict', message, source, hint: hint === undefined ? HINT : `${hint}\n${HINT}` };
}

/** Decides what becomes of a warning about the definitions or the settings. */
export class Strictness {
  /** Until the beans are linked they are collected, to be reported with all other problems. */
  #collected: Finding[] | undefined = [];

  constructor(
    private readonly isStrict: boolean,
    private readonly log: Warn,
  ) {}

  readonly warn: Warn = (message, source) => {
    if (!this.isStrict) this.log(message, source);
    else if (this.#collected) this.#collected.push(strictFinding(message, source));
    else throw errorOf([strictFinding(message, source)]);
  };

  /** Gives the problems so far. Any later one is thrown where it is found. */
  endCollecting(): Finding[] {
    const collected = this.#collected ?? [];
    this.#collected = undefined;
    return collected;
  }
}
