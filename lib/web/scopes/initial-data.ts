import type { GenericApplicationContext } from '../../index.js';
import { isSelfStoring } from './bean-states.js';
import { isRecord, type Stored } from './session-values.js';

/**
 * The data that a session bean begins with. Where its source proves that to be the same each time, a request that only
 * reads the bean need not store it. Other data may be random, a time or from the request, and has to last for the session.
 */
export class InitialData {
  /** By the name of the bean. */
  readonly #isConstant = new Map<string, boolean>();
  /** The data of the first new bean of each name, as JSON. */
  readonly #first = new Map<string, string>();

  constructor(private readonly context: GenericApplicationContext) {}

  /** Whether all of `found` that is not in `stored` is the same in every new bean. */
  isReproducible(name: string, bean: object, found: Stored, stored: Stored | undefined): boolean {
    const isStored = (field: string): boolean => isRecord(stored) && Object.hasOwn(stored, field);
    if (isRecord(found) && !isSelfStoring(bean) ? Object.keys(found).every(isStored) : stored !== undefined)
      return true;
    // What a bean stores by itself may come from any of its fields.
    const isData = (field: string): boolean => isSelfStoring(bean) || (isRecord(found) && Object.hasOwn(found, field));
    let isConstant = this.#isConstant.get(name) ?? this.context.isBuiltWithConstantData(name, bean, isData);
    if (isConstant && stored === undefined) {
      // The source does not show what a post-processor sets.
      const text = JSON.stringify(found);
      if (!this.#first.has(name)) this.#first.set(name, text);
      isConstant = this.#first.get(name) === text;
    }
    this.#isConstant.set(name, isConstant);
    return isConstant;
  }
}
