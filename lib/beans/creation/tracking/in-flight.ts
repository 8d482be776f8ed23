import type { Task } from '../../../core/async/task.js';
import { errorOf, refusal } from '../../../core/errors/beans-error.js';
import { capitalize } from '../../../core/text/words.js';
import { describeCycle, type CyclePolicy } from '../../link/cycles.js';
import type { BeanPlan } from '../../link/plan.js';
import { Creation } from './creation.js';
import { Postponed } from './postponed.js';

/** What is under way for one bean. */
interface Activity {
  /** How many of its creations. */
  count: number;
  /** The creation that all others have to wait for. */
  claim: Creation | undefined;
  /** Its first creation, if it has `depends-on`. A singleton is claimed only once those are built. */
  forerunner: Creation | undefined;
}

/** A small Map is rebuilt at almost every deletion, so ended activities are dropped this many at a time. */
const MOST_ENDED = 100;

/** The creations that are under way. It makes sure that what is shared is built once, and that no cycle waits for ever. */
export class InFlight {
  readonly #activities = new Map<string, Activity>();
  #count = 0;
  /** Shared beans that are finished themselves, but hold a singleton that is not. */
  readonly #provisional = new Map<string, Creation>();
  #accepting = true;
  #whenIdle: (() => void) | undefined;

  constructor(private readonly cycles: CyclePolicy) {}

  /** Refuses a bean that is needed, however indirectly, to build itself. */
  begin(plan: BeanPlan, requester: Creation | undefined): Creation {
    this.checkAccepting(plan);
    const activity = this.#activityOf(plan.key);
    if (activity.count > 0 && requester) this.#refuseRecursion(plan, requester);
    const creation = new Creation(plan, requester);
    if (activity.count === 0 && plan.dependsOn.length > 0) activity.forerunner = creation;
    activity.count++;
    this.#count++;
    return creation;
  }

  end(creation: Creation, failure?: { error: unknown }): void {
    const { key, scope } = creation.plan;
    const activity = this.#activityOf(key);
    const isShared = activity.claim === creation || (scope !== 'singleton' && scope !== 'prototype');
    if (isShared && !failure && creation.reliesOn) this.#provisional.set(key, creation);
    if (activity.claim === creation) activity.claim = undefined;
    if (activity.forerunner === creation) activity.forerunner = undefined;
    activity.count--;
    this.#count--;
    creation.end(failure);
    if (this.#count > 0) return;
    if (this.#activities.size > MOST_ENDED) this.#activities.clear();
    if (this.#provisional.size > 0) this.#provisional.clear();
    this.#whenIdle?.();
  }

  /** A creation that has to end before a finished singleton is fit for anyone outside of their cycle. */
  unfinishedCycleOf(key: string): Creation | undefined {
    const finished = this.provisional(key);
    if (!finished) return undefined;
    const unfinished = finished.unfinishedBehind();
    if (!unfinished) this.#provisional.delete(key);
    return unfinished;
  }

  provisional(key: string): Creation | undefined {
    return this.#provisional.size > 0 ? this.#provisional.get(key) : undefined;
  }

  /** Holds a new bean back from a requester outside of its cycle, until all of that is finished. */
  *waitForCycleOf(finished: Creation, requester: Creation | undefined): Task {
    for (let next = finished.unfinishedBehind(); next; next = finished.unfinishedBehind()) {
      if (next === requester || requester?.reliesOn?.has(next) || (yield* this.waitFor(next, requester))) return;
    }
  }

  /** The creation that is already building a singleton's `depends-on`, unless it waits for the requester. */
  forerunnerOf(key: string, requester: Creation | undefined): Creation | undefined {
    const first = this.#activities.get(key)?.forerunner;
    return first?.phase === 'depends-on' && !requester?.holdsUp(first) ? first : undefined;
  }

  /** Makes this the only creation of its bean: others wait for it. */
  claim(creation: Creation): void {
    this.checkAccepting(creation.plan);
    this.#activityOf(creation.plan.key).claim = creation;
  }

  claimOn(key: string): Creation | undefined {
    return this.#activities.get(key)?.claim;
  }

  /**
   * Waits until it is worth looking for the claimed bean again. Where waiting would never end, because the
   * bean is in a cycle with the requester, it gives the unfinished instance instead.
   */
  *waitFor(claimed: Creation, requester: Creation | undefined): Task<Creation['early']> {
    const mayJoin = claimed.early && requester !== claimed && !requester?.canBePostponed();
    if (mayJoin && requester?.joinCycleOf(claimed)) return claimed.early;
    const loop = requester?.holdsUp(claimed);
    if (loop) {
      if (requester?.canBePostponed() && loop.some(({ creation }) => creation.isTryingOut)) throw new Postponed();
      if (claimed.early) {
        for (const { creation } of loop.slice(1)) creation.relyOn(claimed);
        return claimed.early;
      }
      if (requester?.isTryingOut) throw new Postponed();
      // Two requests have entered one cycle from different ends, and one has to give way.
      const yielding = loop.find(
        ({ creation, release }, index) => release && canDoWithout(loop[index - 1]?.creation, creation),
      );
      if (!yielding) throw this.#cycle(loop.map(({ creation }) => creation));
      yielding.release?.();
    }
    try {
      yield claimed.awaitedBy(requester);
    } catch (error) {
      // Someone else's trial was dropped, so the bean is for the waiter to build.
      if (!(error instanceof Postponed)) throw error;
    }
    return undefined;
  }

  get accepting(): boolean {
    return this.#accepting;
  }

  checkAccepting({ label }: BeanPlan): void {
    if (!this.#accepting) throw refusal('wrong-state', `${capitalize(label)} cannot be built: the context is closing.`);
  }

  refuseNew(): void {
    this.#accepting = false;
  }

  /** Gives nothing if no creation is under way. */
  whenIdle(): Promise<void> | undefined {
    return this.#count === 0 ? undefined : new Promise((resolve) => (this.#whenIdle = resolve));
  }

  #activityOf(key: string): Activity {
    let activity = this.#activities.get(key);
    if (!activity) this.#activities.set(key, (activity = { count: 0, claim: undefined, forerunner: undefined }));
    return activity;
  }

  #refuseRecursion(plan: BeanPlan, requester: Creation): void {
    const line = requester.lineage();
    const repeat = line.findIndex((creation) => creation.plan.key === plan.key);
    if (repeat === -1) return;
    const loop = line.slice(0, repeat + 1).reverse();
    // A singleton that only waits for its `depends-on` may be built by one of them, if that can be handed out early.
    if (plan.scope !== 'singleton' || !loop.some(({ early }) => early)) throw this.#cycle(loop);
  }

  #cycle(loop: readonly Creation[]): Error {
    return errorOf([describeCycle(loop, this.cycles.allowCircularReferences)]);
  }
}

/** A waiter may take the unfinished instance, build a singleton that is not claimed yet itself, or drop a trial. */
function canDoWithout(waiter: Creation | undefined, { early, plan, phase }: Creation): boolean {
  if (early || (plan.scope === 'singleton' && phase === 'depends-on')) return true;
  return waiter !== undefined && (waiter.isTryingOut || waiter.canBePostponed());
}
