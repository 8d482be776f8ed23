import type { Task } from '../../../core/async/task.js';
import { refusal } from '../../../core/errors/beans-error.js';
import { capitalize } from '../../../core/text/words.js';
import { keepIdentityOf } from '../../../reflection/conversion/own-objects.js';
import { isFactoryBean } from '../../contracts.js';
import { isDataDefinition } from '../../definition/data-definitions.js';
import type { CyclePolicy } from '../../link/cycles.js';
import type { BeanPlan } from '../../link/plan.js';
import type { DestroyCallback, DestroyCallbacks } from '../4-destruction/destroy-callbacks.js';
import type { ScopedDestruction } from '../4-destruction/scoped-destruction.js';
import type { SingletonDestruction } from '../4-destruction/singleton-destruction.js';
import type { PrototypeMakers } from '../shortcuts/prototype-makers.js';
import type { Creation } from '../tracking/creation.js';
import type { CallbackHistory } from './callback-history.js';
import type { Initializer } from './initialization.js';
import type { InstantiationHooks } from './instantiation-hooks.js';
import type { Instantiator } from './instantiation.js';
import { needsPopulating, type Populator } from './population.js';

export interface AssemblyParts {
  readonly instantiator: Instantiator;
  readonly populator: Populator;
  readonly initializer: Initializer;
  readonly hooks: InstantiationHooks;
  readonly history: CallbackHistory;
  readonly destroyCallbacks: DestroyCallbacks;
  readonly destruction: SingletonDestruction;
  readonly scopedDestruction: ScopedDestruction;
  readonly prototypeMakers: PrototypeMakers;
  readonly cycles: CyclePolicy;
  readonly takesShortcuts: boolean;
  /** Told of every finished bean, inner ones too. */
  readonly onFinished: (plan: BeanPlan, bean: unknown) => void;
}

/** The one pipeline that every bean goes through, whatever its scope and whether or not it has to wait. */
export class Assembler {
  constructor(private readonly parts: AssemblyParts) {}

  *assemble(creation: Creation, args: readonly unknown[] | undefined): Task<unknown> {
    const { instantiator, populator, initializer, hooks, cycles, takesShortcuts } = this.parts;
    const isProcessed = initializer.processors.length > 0;
    creation.phase = 'construction';
    const substitute = isProcessed ? yield* hooks.beforeInstantiation(creation) : undefined;
    if (substitute !== undefined)
      return this.#finish(creation, yield* initializer.postProcess(AFTER_INITIALIZATION, substitute, creation));

    const instance = yield* instantiator.instantiate(creation, args);
    creation.phase = 'properties';
    if (creation.plan.scope === 'singleton' && cycles.allowCircularReferences) creation.early = { instance };
    const isInjected = !isProcessed || (yield* hooks.afterInstantiation(instance, creation));
    const { plan } = creation;
    if (isInjected && (!takesShortcuts || needsPopulating(plan))) yield* populator.populate(instance, creation);

    // A destroy method that the bean lacks is refused before its init method can open anything.
    const callbacks = plan.scope === 'prototype' ? [] : this.parts.destroyCallbacks.of(instance, plan);
    const isPlain = takesShortcuts && callbacks.length === 0 && !initializer.hasWorkFor(instance, plan);
    if (isPlain && plan.scope !== 'singleton' && !isFactoryBean(instance)) this.parts.prototypeMakers.notePlain(plan);
    const processed = isPlain ? instance : yield* this.#initialize(instance, callbacks, creation);
    return this.#finish(creation, reconcile(creation, instance, processed));
  }

  /** Injects into an object that the program has made itself. It gets no callbacks. */
  *autowire(bean: object, creation: Creation): Task {
    creation.phase = 'properties';
    if (yield* this.parts.hooks.afterInstantiation(bean, creation))
      yield* this.parts.populator.populate(bean, creation);
  }

  /** What a cycle gets of a singleton that is constructed but not finished. */
  *earlyReference(creation: Creation, early: NonNullable<Creation['early']>, requester?: Creation): Task<unknown> {
    early.handedOut ??= {
      bean: yield* this.parts.initializer.postProcess('getEarlyBeanReference', early.instance, creation),
      to: new Set(),
    };
    if (requester) early.handedOut.to.add(requester.plan.label);
    if (!isDataDefinition(creation.plan.definition)) keepIdentityOf(early.handedOut.bean);
    return early.handedOut.bean;
  }

  *#initialize(instance: unknown, callbacks: readonly DestroyCallback[], creation: Creation): Task<unknown> {
    const { initializer, history } = this.parts;
    let initialized: unknown;
    try {
      initialized = yield* initializer.initialize(instance, creation);
    } catch (error) {
      history.forget(instance, creation.plan);
      throw error;
    }
    try {
      const processed = yield* initializer.postProcess(AFTER_INITIALIZATION, initialized, creation);
      this.#arrangeDestruction(
        instance,
        callbacks.filter(({ isRequired }) => isRequired?.() ?? true),
        creation,
      );
      history.noteWrapper(processed, instance);
      return processed;
    } catch (error) {
      // The bean may hold resources by now, so it is destroyed even if a post-processor fails.
      this.#arrangeDestruction(instance, callbacks, creation);
      throw error;
    }
  }

  #arrangeDestruction(instance: unknown, all: readonly DestroyCallback[], creation: Creation): void {
    const { destruction, scopedDestruction, history } = this.parts;
    const { plan } = creation;
    const callbacks = all.flatMap((callback) => {
      const isOwn = history.claim(instance, callback.identity, plan);
      return isOwn() ? { ...callback, run: () => (isOwn() ? callback.run() : undefined) } : [];
    });
    if (callbacks.length === 0) return;
    const disposal = { plan, callbacks, onDone: () => history.forget(instance, plan) };
    if (plan.scope === 'singleton') destruction.register(disposal);
    else scopedDestruction.register(disposal, creation);
  }

  #finish(creation: Creation, bean: unknown): unknown {
    const { plan } = creation;
    if (!isDataDefinition(plan.definition)) keepIdentityOf(bean);
    if (plan.scope !== 'singleton') this.parts.scopedDestruction.noteFinished(creation, bean);
    this.parts.onFinished(plan, bean);
    return bean;
  }
}

const AFTER_INITIALIZATION = 'postProcessAfterInitialization';

/** Everyone must end up with the same object, also those who got the bean early. */
function reconcile({ early, plan }: Creation, instance: unknown, processed: unknown): unknown {
  if (!early?.handedOut || early.handedOut.bean === processed) return processed;
  if (processed === instance) return early.handedOut.bean;
  const others = [...early.handedOut.to].join(', ').replace(/, (?!.*, )/, ' and ');
  const message = `${capitalize(plan.label)} is in a cycle, and a post-processor replaced it after ${others} had been given the original.`;
  throw refusal('dependency-cycle', message, {
    source: plan.definition.source,
    hint: 'Break the cycle, or have the post-processor return its wrapper from getEarlyBeanReference too.',
  });
}
