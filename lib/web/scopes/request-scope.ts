import type { Scope } from '../../index.js';
import { Visit } from './visit.js';

/** The request scope of one context. */
export class RequestBeans implements Scope {
  readonly #keys = new Map<string, symbol>();

  get(name: string, create: () => unknown): unknown {
    const { beans } = Visit.active();
    const key = this.#keyOf(name);
    const known = beans.get(key);
    if (known !== undefined) return known;
    const bean = create();
    beans.set(key, bean);
    return bean;
  }

  remove(name: string): void {
    Visit.current()?.beans.delete(this.#keyOf(name));
  }

  registerDestructionCallback(_: string, destroy: () => Promise<void>): void {
    Visit.current()?.atEnd(destroy);
  }

  #keyOf(name: string): symbol {
    let key = this.#keys.get(name);
    if (!key) this.#keys.set(name, (key = Symbol(name)));
    return key;
  }
}
