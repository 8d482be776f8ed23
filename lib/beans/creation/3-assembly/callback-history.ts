import { placeKey, type Source } from '../../../core/places/source.js';
import { isStandIn } from '../../../core/runtime/callbacks.js';
import { isObject } from '../../../core/runtime/objects.js';
import type { BeanPlan } from '../../link/plan.js';
import { targetOf } from '../../proxies/forwarding-proxy.js';
import type { ParentLink } from '../../registry/parent-beans.js';
import type { DependencyGraph } from '../4-destruction/dependency-graph.js';

interface Entry {
  /** The name of a method, or a post-processor. */
  readonly callback: unknown;
  plan: BeanPlan;
  /** What it gave, which a second bean has to wait for too. */
  result?: unknown;
}

/**
 * Two factories may return one object, as when a `@Bean` method gives what another one made. The object then has each
 * callback once, for the bean that came first.
 */
export class CallbackHistory {
  readonly #entries = new WeakMap<object, Entry[]>();

  constructor(
    private readonly dependencies: DependencyGraph,
    private readonly parent: ParentLink,
  ) {}

  /** Runs an init callback, or gives the result that it had for another bean. */
  once(bean: unknown, callback: unknown, plan: BeanPlan, run: () => unknown): unknown {
    const entry = this.#entryFor(bean, callback, plan);
    if (entry?.plan === plan) entry.result = run();
    return entry?.result;
  }

  /** Gives a test for whether a destroy callback is this bean's to run. A singleton takes it over from a scoped bean. */
  claim(bean: unknown, callback: unknown, plan: BeanPlan): () => boolean {
    const entry = this.#entryFor(bean, callback, plan);
    if (entry && plan.scope === 'singleton' && entry.plan.scope !== 'singleton') entry.plan = plan;
    return () => entry?.plan.key === plan.key;
  }

  /** What a post-processor has put in the place of a bean has had that bean's callbacks. */
  noteWrapper(wrapper: unknown, bean: unknown): void {
    const entries = wrapper !== bean && isObject(bean) ? this.#entries.get(bean) : undefined;
    if (entries && isObject(wrapper) && !this.#entries.has(wrapper)) this.#entries.set(wrapper, entries);
  }

  has(bean: object, callback: unknown): boolean {
    const isOwn = this.#entries.get(bean)?.some((entry) => entry.callback === callback) ?? false;
    return isOwn || (this.parent.beans?.hasCalled(bean, callback) ?? false);
  }

  /** For a bean that is destroyed, or has failed. */
  forget(bean: unknown, { key }: BeanPlan): void {
    if (!isObject(bean) || isStandIn(bean)) return;
    const target = targetOf(bean);
    const others = this.#entries.get(target)?.filter(({ plan }) => plan.key !== key) ?? [];
    if (others.length > 0) this.#entries.set(target, others);
    else this.#entries.delete(target);
  }

  /** Nothing for a proxy, whose target has its own callbacks, and for a bean of the parent context. */
  #entryFor(given: unknown, callback: unknown, plan: BeanPlan): Entry | undefined {
    const fresh = { callback, plan };
    if (!isObject(given)) return fresh;
    if (isStandIn(given)) return undefined;
    const bean = targetOf(given);
    if (this.parent.beans?.hasCalled(bean, callback)) return undefined;

    const entries = this.#entries.get(bean) ?? [];
    const earlier = entries.find((entry) => entry.callback === callback);
    if (earlier && earlier.plan.key !== plan.key) {
      this.dependencies.noteUse(plan.key, earlier.plan.key, 'seen');
      return earlier;
    }
    this.#entries.set(bean, entries.filter((entry) => entry !== earlier).concat(fresh));
    return fresh;
  }
}

/** What tells one annotated method from another. A class and its superclass may each have an `#open`. */
export function identityOfMethod(name: string, source: Source | undefined): string {
  return name.startsWith('#') && source ? `${name} ${placeKey(source)}` : name;
}
