import { refusal } from '../errors/beans-error.js';

/**
 * A large part of beanwire that an application may not need. Nothing refers to its code but the function that provides
 * it, so a bundler leaves it out unless that is called: by a context that reads files, or by compiled wiring that uses it.
 */
export class Feature<T> {
  #get: (() => T) | undefined;

  /** `what` completes "This needs beanwire's code for ...". */
  constructor(private readonly what: string) {}

  get isProvided(): boolean {
    return this.#get !== undefined;
  }

  provide(get: () => T): void {
    this.#get = get;
  }

  get(): T {
    if (this.#get) return this.#get();
    throw refusal('not-compiled', `This needs beanwire's code for ${this.what}, which is not in the bundle.`, {
      hint: "Compile again if the bean files have changed. Or start with loadContext(wiring) from 'beanwire', which has all of it.",
    });
  }
}
