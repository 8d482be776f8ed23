import type { Warn } from '../../../core/errors/logger.js';
import { capitalize, quotedList } from '../../../core/text/words.js';
import type { Selection } from '../../injection/candidates.js';
import type { Dependency } from '../../injection/dependency.js';

interface Choice {
  readonly dependency: Dependency;
  readonly chosen: Selection;
  readonly select: () => Selection;
}

/** The choices by type that had to be made while some factory had yet to show what it makes. */
export class ProvisionalChoices {
  readonly #choices: Choice[] = [];

  constructor(private readonly warn: Warn) {}

  add(choice: Choice): void {
    this.#choices.push(choice);
  }

  /** Warns of each choice that would now be another. */
  review(): void {
    for (const { dependency, chosen, select } of this.#choices.splice(0)) {
      const had = new Set(chosen.candidates.map(({ name }) => name));
      const now = select();
      const missed = now.candidates.map(({ name }) => name).filter((name) => !had.has(name));
      if (missed.length === 0 && !now.problem) continue;
      const rivals = missed.length > 0 ? quotedList(missed) : 'another bean';
      const outcome = `${capitalize(dependency.label)} got ${dependency.description} before ${rivals} turned out to fit too.`;
      this.warn(`${outcome} State the type of what its factory makes, as in @Bean({ type }).`, dependency.source);
    }
  }
}
