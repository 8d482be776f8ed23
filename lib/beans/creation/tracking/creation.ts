import type { InjectionPoint } from '../../injection/dependency.js';
import type { LoopMember } from '../../link/cycles.js';
import type { Phase } from '../../link/needs.js';
import type { BeanPlan } from '../../link/plan.js';
import { now } from './timings.js';

/** A creation that is held up by another. */
interface Waiter {
  readonly creation: Creation | undefined;
  readonly wake: () => void;
  readonly fail: (error: unknown) => void;
}

/** One step of a chain of creations that hold each other up, and the wait that it is in, if it is in one. */
export interface Holdup {
  readonly creation: Creation;
  /** Ends the wait of the creation before this one, which then has to look again at what it was waiting for. */
  readonly release?: () => void;
}

/**
 * One bean on its way to being finished. Each knows who asked for it and who waits for it, in place of a
 * shared stack, so that any number can be under way at once and a cycle is told from mere concurrency.
 */
export class Creation implements LoopMember {
  phase: Phase = 'depends-on';
  /** The instance once it is constructed, if a cycle may have it before it is finished. */
  early: { instance: unknown; handedOut?: { bean: unknown; to: Set<string> } } | undefined;
  /** The creations whose unfinished instances it has come to hold, however indirectly. */
  reliesOn: Set<Creation> | undefined;
  readonly start = now();
  /** The milliseconds that its own code has run or waited so far. */
  ownDuration = 0;
  /** The place that it is getting a bean for, while it does. */
  filling: InjectionPoint | undefined;
  /** True while it has another bean built only to learn that bean's type. */
  isTryingOut = false;
  /** True once its constructor or factory has been called. */
  isInUserCode = false;
  #requester: Creation | undefined;
  #waiters: Set<Waiter> | undefined;
  #ended = false;

  constructor(
    /** A post-processor may have it replaced, by one with the same name and scope. */
    public plan: BeanPlan,
    requester: Creation | undefined,
  ) {
    this.#requester = requester;
  }

  get ended(): boolean {
    return this.#ended;
  }

  /** The place that this bean is being built for. */
  get injectionPoint(): InjectionPoint | undefined {
    return this.#requester?.filling;
  }

  /** Whether this is part of a trial in which nothing is half built, so that it can be dropped and begun again. */
  canBePostponed(): boolean {
    for (
      let creation: Creation | undefined = this.#requester, isBegun = this.#hasBegun();
      creation && !isBegun;
      creation = creation.#requester
    ) {
      if (creation.isTryingOut) return true;
      isBegun = creation.#hasBegun();
    }
    return false;
  }

  #hasBegun(): boolean {
    return this.phase === 'properties' || this.isInUserCode;
  }

  /** One of the creations that it relies on, if any has yet to end. */
  unfinishedBehind(): Creation | undefined {
    const reached = new Set(this.reliesOn);
    for (const creation of reached) {
      if (!creation.#ended) return creation;
      for (const next of creation.reliesOn ?? []) reached.add(next);
    }
    return undefined;
  }

  /** This creation, the one that asked for it, and so on. */
  lineage(): Creation[] {
    const line: Creation[] = [this];
    for (let next = this.#requester; next && !next.#ended; next = next.#requester) line.push(next);
    return line;
  }

  /** Settles when this creation ends, or when the waiter is released. */
  awaitedBy(creation: Creation | undefined): Promise<void> {
    return new Promise((wake, fail) => {
      (this.#waiters ??= new Set()).add({ creation, wake, fail });
    });
  }

  relyOn(other: Creation): void {
    (this.reliesOn ??= new Set()).add(other);
  }

  /**
   * Joins the cycle of `other`, if one of those that have asked for this creation is in it already. Otherwise each bean
   * of a long chain that refers back to its top would walk up all of it.
   */
  joinCycleOf(other: Creation): boolean {
    const joining: Creation[] = [this];
    for (let next = this.#requester; next && next !== other && !next.#ended; next = next.#requester) {
      if (next.reliesOn?.has(other)) {
        for (const creation of joining) creation.relyOn(other);
        return true;
      }
      joining.push(next);
    }
    return false;
  }

  /** The chain from `other` to this creation, if `other` cannot finish before this one does. */
  holdsUp(other: Creation): Holdup[] | undefined {
    const reached = new Map<Creation, Holdup | undefined>([[this, undefined]]);
    for (const [creation] of reached) {
      if (creation === other) {
        const chain: Holdup[] = [{ creation }];
        for (let next = reached.get(creation); next; next = reached.get(next.creation)) chain.push(next);
        return chain;
      }
      const requester = creation.#requester;
      if (requester && !requester.#ended && !reached.has(requester)) reached.set(requester, { creation });
      for (const waiter of creation.#waiters ?? []) {
        if (!waiter.creation || waiter.creation.#ended || reached.has(waiter.creation)) continue;
        const release = (): void => {
          creation.#waiters?.delete(waiter);
          waiter.wake();
        };
        reached.set(waiter.creation, { creation, release });
      }
    }
    return undefined;
  }

  end(failure?: { error: unknown }): void {
    this.#ended = true;
    this.#waiters?.forEach((waiter) => (failure ? waiter.fail(failure.error) : waiter.wake()));
    this.#waiters = this.#requester = this.early = undefined;
  }
}
