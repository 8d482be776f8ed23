import type { BeanPlan } from '../../link/plan.js';
import type { Creation } from '../tracking/creation.js';
import type { InFlight } from '../tracking/in-flight.js';

/** A bean, the one that needs it, and so on. */
export type Lineage = readonly [BeanPlan, ...BeanPlan[]];

/**
 * A maker keeps no record of its work, which is why it is fast. Only if a constructor or a setter calls the container
 * are the creations made that the pipeline would have had by then, so that a cycle or a failure reads the same.
 */
export class ImpliedCreations {
  /** The bean whose code a maker is running. */
  running: Lineage | undefined;
  #begun: Creation[] = [];
  #begunFor: Lineage | undefined;

  constructor(private readonly inFlight: InFlight) {}

  current(): Creation | undefined {
    const lineage = this.running;
    if (!lineage) return undefined;
    if (lineage !== this.#begunFor) {
      this.#endAll();
      for (const plan of lineage.toReversed()) {
        const creation = this.inFlight.begin(plan, this.#begun.at(-1));
        creation.phase = 'construction';
        creation.isInUserCode = true;
        this.#begun.push(creation);
      }
      this.#begunFor = lineage;
    }
    return this.#begun.at(-1);
  }

  /** Called when the outermost maker is done. */
  leave(): void {
    this.running = undefined;
    if (this.#begunFor) this.#endAll();
  }

  #endAll(): void {
    for (const creation of this.#begun.reverse()) this.inFlight.end(creation);
    this.#begun = [];
    this.#begunFor = undefined;
  }
}
