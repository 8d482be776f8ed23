import { refusal } from '../../core/errors/beans-error.js';

/** A context goes through these once, in this order. A failed start skips `active`. */
export type State = 'new' | 'refreshing' | 'active' | 'closing' | 'closed';

/** Where a context is in its life, and what it allows there. */
export class ContextState {
  #current: State = 'new';

  get current(): State {
    return this.#current;
  }

  moveTo(state: State): void {
    this.#current = state;
  }

  /** Beans are given from the start of the refresh until the last is destroyed. */
  checkOpen(subject = 'The context'): void {
    if (this.#current === 'new')
      throw refusal('wrong-state', `${subject} has not been refreshed.`, { hint: 'Await its refresh() first.' });
    if (this.#current === 'closed') throw refusal('wrong-state', `${subject} is closed, or has failed to start.`);
  }

  checkNew(action: string): void {
    if (this.#current === 'new') return;
    throw refusal('wrong-state', `It is too late to ${action}: the context is ${this.#current}.`, {
      hint: 'A context is refreshed once. Make a new one.',
    });
  }

  /** Stops a start that `close()` has overtaken. */
  checkNotClosing(): void {
    if (this.#current === 'closing' || this.#current === 'closed')
      throw refusal('wrong-state', 'The context was closed while it was starting.');
  }
}
