import { BeansError } from '../../index.js';

/**
 * - `active`: the method that began it is running.
 * - `preparing`: that method has returned. Joined work is awaited, and the before-commit listeners are called.
 * - `committing`: the commit is on its way. Work that comes now waits for the outcome.
 * - `unknown`: the connection was lost before the commit was answered.
 */
export type State = 'active' | 'preparing' | 'committing' | 'rolling back' | 'committed' | 'rolled back' | 'unknown';

const TRANSITIONS: Readonly<Record<State, readonly State[]>> = {
  active: ['preparing', 'rolling back'],
  preparing: ['committing', 'rolling back'],
  committing: ['committed', 'rolled back', 'unknown'],
  'rolling back': ['rolled back'],
  committed: [],
  'rolled back': [],
  unknown: [],
};

/** The state machine of a transaction, or of a part of one. */
export class Life {
  #state: State = 'active';
  #end = (): void => undefined;
  /** Resolves in a final state, whichever that is. */
  readonly ended = new Promise<void>((resolve) => (this.#end = resolve));

  /** `onEnd` is called at once in a final state. */
  constructor(private readonly onEnd?: () => void) {}

  get state(): State {
    return this.#state;
  }

  /** Whether work can still become a part of it. */
  get isOpen(): boolean {
    return this.#state === 'active' || this.#state === 'preparing';
  }

  /** Whether its work is undone, or may be. What is left of that work must not go on. */
  get hasFailed(): boolean {
    return this.#state === 'rolling back' || this.#state === 'rolled back' || this.#state === 'unknown';
  }

  moveTo(next: State): void {
    if (!TRANSITIONS[this.#state].includes(next))
      throw BeansError.of({ code: 'wrong-state', message: `A transaction cannot go from ${this.#state} to ${next}.` });
    this.#state = next;
    if (TRANSITIONS[next].length > 0) return;
    this.#end();
    this.onEnd?.();
  }
}
