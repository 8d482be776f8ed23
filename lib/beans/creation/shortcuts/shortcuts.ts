import type { BeanType } from '../../../reflection/types/token.js';

/** Gives a prototype or a scoped bean without a further look at its plan. */
export type Maker = () => unknown;

/** What earlier look-ups have found out, by name, alias or type. It is dropped whenever it might no longer hold. */
export class Shortcuts {
  /** The finished singletons and shared products. `getBean` looks here first. */
  readonly beans = new Map<unknown, unknown>();
  /** `null` stands for a bean that has to go the whole way each time. */
  readonly makers = new Map<unknown, Maker | null>();
  readonly #types: BeanType[] = [];

  /** Only tests turn them off, to hold each against the long way. */
  constructor(readonly isEnabled: boolean) {}

  remember(name: string, bean: unknown): void {
    if (this.isEnabled) this.beans.set(name, bean);
  }

  /** Has a type give what a name gives. */
  share(name: string, type: BeanType): void {
    const [bean, maker] = [this.beans.get(name), this.makers.get(name)];
    if (this.beans.has(type) || this.makers.has(type) || (bean === undefined && !maker)) return;
    if (maker) this.makers.set(type, maker);
    else this.beans.set(type, bean);
    this.#types.push(type);
  }

  /** A bean that has just been built may turn out to have any type. */
  forgetTypes(): void {
    for (let type = this.#types.pop(); type; type = this.#types.pop()) {
      this.beans.delete(type);
      this.makers.delete(type);
    }
  }

  clear(): void {
    if (this.beans.size > 0) this.beans.clear();
    if (this.makers.size > 0) this.makers.clear();
    if (this.#types.length > 0) this.#types.length = 0;
  }
}
