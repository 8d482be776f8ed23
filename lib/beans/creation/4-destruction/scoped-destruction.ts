import { start, type Task } from '../../../core/async/task.js';
import { isObject } from '../../../core/runtime/objects.js';
import type { ScopedBeans } from '../1-scopes/scoped-beans.js';
import type { Scopes } from '../1-scopes/scopes.js';
import type { Creation } from '../tracking/creation.js';
import type { DependencyGraph } from './dependency-graph.js';
import type { Disposal, SingletonDestruction } from './singleton-destruction.js';

/** One scoped bean that has something to destroy. */
interface Instance {
  /** Those of its inner beans, and then its own. */
  readonly disposals: Disposal[];
  /** The beans of its scope that use it and are not destroyed yet. */
  readonly users: Set<Instance>;
  readonly used: Instance[];
  /** What it is found by: its creation, and then the bean too. */
  readonly keys: object[];
  /** Whether its scope has asked for it to be destroyed. */
  isDue: boolean;
  destroyed?: Promise<void>;
}

/**
 * Destroys a scoped bean before those that it uses, in whatever order its scope runs the callbacks. A bean that is due
 * while another still uses it is put off, and is destroyed in the callback of its last user.
 */
export class ScopedDestruction {
  /** By the bean, and by its creation for as long as its scope holds only a promise. */
  readonly #instances = new WeakMap<object, Instance>();
  /** The scope of each bean that has had something to destroy. */
  readonly #scopeNames = new Map<string, string>();

  readonly #putOff = new Set<Instance>();

  constructor(
    private readonly scopes: Scopes,
    private readonly scopedBeans: ScopedBeans,
    private readonly dependencies: DependencyGraph,
    private readonly destruction: SingletonDestruction,
  ) {}

  register(disposal: Disposal, creation: Creation): void {
    const { name, scope } = disposal.plan;
    if (scope === 'prototype') return;
    const owner = creation.lineage().find(({ plan }) => plan.key === plan.name) ?? creation;
    const instance = this.#instances.get(owner) ?? {
      disposals: [],
      users: new Set(),
      used: [],
      keys: [owner],
      isDue: false,
    };
    this.#instances.set(owner, instance);
    instance.disposals.push(disposal);
    this.scopes.get(scope)?.registerDestructionCallback?.(name, () => {
      instance.isDue = true;
      return this.#destroyIfFree(instance);
    });
  }

  /** Links a bean with those that its scope holds now, which is the one time when that scope is sure to be current. */
  noteFinished(creation: Creation, bean: unknown): void {
    const instance = this.#instances.get(creation);
    if (!instance) return;
    const { key, scope } = creation.plan;
    if (isObject(bean) && !this.#instances.has(bean)) {
      this.#instances.set(bean, instance);
      instance.keys.push(bean);
    }
    this.#scopeNames.set(key, scope);

    for (const [otherKey, otherScope] of this.#scopeNames) {
      const isUser = this.dependencies.usesOneWay(key, otherKey);
      const isRelated = isUser || this.dependencies.usesOneWay(otherKey, key);
      const other = isRelated && this.#endOf(scope) === this.#endOf(otherScope) && this.#held(otherScope, otherKey);
      if (!other || other === instance || other.destroyed) continue;
      const [user, used] = isUser ? [instance, other] : [other, instance];
      used.users.add(user);
      user.used.push(used);
    }
  }

  /** For the end of the context. A scope may have dropped a user without running its callback. */
  *destroyPutOff(): Task {
    for (const instance of this.#putOff)
      for (const user of instance.users) if (!user.isDue) instance.users.delete(user);
    for (const instance of [...this.#putOff]) yield this.#destroyIfFree(instance);
  }

  #endOf(scope: string): string {
    return this.scopes.get(scope)?.endsWith ?? scope;
  }

  #held(scopeName: string, name: string): Instance | undefined {
    const scope = this.scopes.get(scopeName);
    const held = scope && this.scopedBeans.peek(scope, name);
    return isObject(held) ? this.#instances.get(held) : undefined;
  }

  async #destroyIfFree(instance: Instance): Promise<void> {
    if (!instance.isDue) return;
    if (instance.users.size > 0) return void this.#putOff.add(instance);
    this.#putOff.delete(instance);
    // The table of a WeakMap would otherwise stay as large as it has been between two collections.
    for (const key of instance.keys.splice(0)) this.#instances.delete(key);
    await (instance.destroyed ??= this.#dispose(instance.disposals.toReversed()));
    for (const used of instance.used.splice(0)) {
      used.users.delete(instance);
      await this.#destroyIfFree(used);
    }
  }

  async #dispose(disposals: readonly Disposal[]): Promise<void> {
    for (const disposal of disposals) {
      const outcome = start(this.destruction.dispose(disposal));
      if (outcome instanceof Promise) await outcome;
    }
  }
}
