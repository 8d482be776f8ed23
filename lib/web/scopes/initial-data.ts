import { isDeepStrictEqual } from 'node:util';
import { targetOf, type GenericApplicationContext } from '../../index.js';
import type { SessionFields } from './session-fields.js';
import { isEmpty, isRecord, toStored, type Stored } from './session-values.js';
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
  /** The fields that have been seen to differ from the sample. A later match is chance, as with the toss of a coin. */
  readonly #varying = new Set<string>();

  constructor(
    private readonly context: GenericApplicationContext,
    private readonly fields: SessionFields,
  ) {}

  /** Whether all of `found` that is not in `stored` is the same in every new bean. */
  isReproducible(name: string, found: Stored, stored: Stored | undefined): boolean {
    if (!isRecord(found)) return stored !== undefined || this.#isInitial(name, found);
    return Object.entries(found).every(
      ([field, value]) => (isRecord(stored) && Object.hasOwn(stored, field)) || this.#isInitial(name, value, field),
    );
  }

  /** Without a field, the value is all of the bean's data. */
  #isInitial(name: string, value: Stored, field?: string): boolean {
    const key = JSON.stringify([name, field]);
    if (this.#varying.has(key)) return false;
    // A sample runs the bean's callbacks, so none is built where the answer is plain.
    if (isEmpty(value) || this.#isConstructorText(name, value)) return true;
    const sample = this.#sampleOf(name);
    const isSame = isDeepStrictEqual(value, field !== undefined && isRecord(sample) ? sample[field] : sample);
    if (!isSame) this.#varying.add(key);
    return isSame;
  }

  #isConstructorText(name: string, value: Stored): boolean {
    if (!this.context.containsBeanDefinition(name)) return false;
    const { constructorArgumentValues } = this.context.getBeanDefinition(name);
    return constructorArgumentValues.some(({ value: given }) => given.kind === 'text' && given.text === value);
  }

  #sampleOf(name: string): Stored | undefined {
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

  /** For a bean that has to be waited for, which `isReproducible` cannot do. */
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
