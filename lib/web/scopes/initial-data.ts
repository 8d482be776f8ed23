import { targetOf, type GenericApplicationContext } from '../../index.js';
import type { SessionFields } from './session-fields.js';
import { toStored, type Stored } from './session-values.js';
import { Visit } from './visit.js';

/** The session of the visits in which samples are built. Nothing is ever stored in it. */
export const SAMPLE_SESSION = Object.freeze({});

/**
 * The data that a session bean begins with, taken from one sample that is built outside of any request. Where a
 * request's new bean has other data, that is random, a time or from the request, and has to be stored though it is only read.
 */
export class InitialData {
  /** By the name of the bean. Nothing stands for one that cannot be built outside of a request. */
  readonly #known = new Map<string, Stored | undefined>();
  readonly #loading = new Map<string, Promise<void>>();

  constructor(
    private readonly context: GenericApplicationContext,
    private readonly fields: SessionFields,
  ) {}

  get(name: string): Stored | undefined {
    if (this.#known.has(name) || this.#loading.has(name)) return this.#known.get(name);
    this.#known.set(name, undefined);
    const visit = this.#beginSample();
    try {
      visit.run(() => this.#note(name, this.context.getBean(name)));
    } catch {
      // Its data is then always stored.
    }
    void visit.release();
    return this.#known.get(name);
  }

  /** For a bean that has to be waited for, which `get` cannot do. */
  load(name: string): Promise<void> {
    const loading = this.#loading.get(name) ?? this.#load(name);
    this.#loading.set(name, loading);
    return loading;
  }

  async #load(name: string): Promise<void> {
    const visit = this.#beginSample();
    try {
      await visit.run(async () => this.#note(name, await this.context.getBeanAsync(name)));
    } catch {
      // Its data is then always stored.
    }
    await visit.release();
  }

  #beginSample(): Visit {
    // Within the same millisecond as the request's bean, a time of creation would pass for a constant.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    return new Visit(undefined, SAMPLE_SESSION);
  }

  #note(name: string, bean: unknown): void {
    this.#known.set(name, toStored(this.fields.stateOf(name, targetOf(bean)).read(), name));
  }
}
