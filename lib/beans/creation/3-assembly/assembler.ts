import { run, type Task } from '../../../core/async/task.js';
import { refusal } from '../../../core/errors/beans-error.js';
import { capitalize } from '../../../core/text/words.js';
import { keepIdentityOf } from '../../../reflection/conversion/own-objects.js';
import type { Reflection } from '../../../reflection/reflection.js';
import { isFactoryBean } from '../../contracts.js';
import { isDataDefinition } from '../../definition/data-definitions.js';
import type { MetadataHolder } from '../../injection/class-metadata.js';
import type { BeanPlan } from '../../link/plan.js';
import type { Scopes } from '../1-scopes/scopes.js';
import { destroyCallbacks } from '../4-destruction/destroy-callbacks.js';
import type { Disposal, SingletonDestruction } from '../4-destruction/singleton-destruction.js';
import type { PrototypeMakers } from '../shortcuts/prototype-makers.js';
import type { Creation } from '../tracking/creation.js';
import type { Initializer } from './initialization.js';
import type { Instantiator } from './instantiation.js';
import { needsPopulating, type Populator } from './population.js';

export interface AssemblyParts {
  readonly instantiator: Instantiator;
  readonly populator: Populator;
  readonly initializer: Initializer;
  readonly destruction: SingletonDestruction;
  readonly scopes: Scopes;
  readonly prototypeMakers: PrototypeMakers;
  readonly metadata: MetadataHolder;
  readonly reflection: Reflection;
  readonly allowCircularReferences: boolean;
  /** Told of every finished bean, inner ones too. */
  readonly onFinished: (plan: BeanPlan, bean: unknown) => void;
}

/** The one pipeline that every bean goes through, whatever its scope and whether or not it has to wait. */
export class Assembler {
  constructor(private readonly parts: AssemblyParts) {}

  *assemble(creation: Creation, args: readonly unknown[] | undefined): Task<unknown> {
    const { instantiator, populator, initializer, allowCircularReferences, onFinished } = this.parts;
    const { plan } = creation;
    creation.phase = 'construction';
    const instance = yield* instantiator.instantiate(creation, args);

    creation.phase = 'properties';
    if (plan.scope === 'singleton' && allowCircularReferences) creation.early = { instance };
    if (needsPopulating(plan)) yield* populator.populate(instance, creation);

    // A destroy method that the bean lacks is refused before its init method can open anything.
    const callbacks =
      plan.scope === 'prototype'
        ? []
        : destroyCallbacks(instance, plan, initializer.processors, this.parts.metadata.current, this.parts.reflection);
    const isPlain = !initializer.hasWorkFor(instance, plan);
    const initialized = isPlain ? instance : yield* initializer.initialize(instance, creation);
    // From here on the bean may hold resources, so it is destroyed even if a post-processor fails.
    if (callbacks.length > 0) this.#arrangeDestruction({ plan, callbacks });
    const processed = isPlain
      ? instance
      : yield* initializer.postProcess('postProcessAfterInitialization', initialized, creation);
    if (isPlain && plan.scope !== 'singleton' && callbacks.length === 0 && !isFactoryBean(instance))
      this.parts.prototypeMakers.notePlain(plan);
    const bean = reconcile(creation, instance, processed);
    if (!isDataDefinition(plan.definition)) keepIdentityOf(bean);
    onFinished(plan, bean);
    return bean;
  }

  /** What a cycle gets of a singleton that is constructed but not finished. */
  *earlyReference(creation: Creation, early: NonNullable<Creation['early']>): Task<unknown> {
    early.handedOut ??= {
      bean: yield* this.parts.initializer.postProcess('getEarlyBeanReference', early.instance, creation),
    };
    return early.handedOut.bean;
  }

  #arrangeDestruction(disposal: Disposal): void {
    const { destruction, scopes } = this.parts;
    const { plan } = disposal;
    if (plan.scope === 'singleton') destruction.register(disposal);
    else scopes.get(plan.scope)?.registerDestructionCallback?.(plan.name, () => run(destruction.dispose(disposal)));
  }
}

/** Everyone must end up with the same object, also those who got the bean early. */
function reconcile({ early, plan }: Creation, instance: unknown, processed: unknown): unknown {
  if (!early?.handedOut || early.handedOut.bean === processed) return processed;
  if (processed === instance) return early.handedOut.bean;
  const message = `${capitalize(plan.label)} is in a cycle, and a post-processor replaced it after others had been given the original.`;
  throw refusal('dependency-cycle', message, {
    source: plan.definition.source,
    hint: 'Break the cycle, or have the post-processor return its wrapper from getEarlyBeanReference too.',
  });
}
