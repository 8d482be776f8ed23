import type { Task } from '../../../core/async/task.js';
import { refusal } from '../../../core/errors/beans-error.js';
import { callbackOf } from '../../../core/runtime/callbacks.js';
import { keepIdentityOf } from '../../../reflection/conversion/own-objects.js';
import type { FactoryBean } from '../../contracts.js';
import { emptyDefinition } from '../../definition/bean-definition.js';
import { isDataDefinition } from '../../definition/data-definitions.js';
import type { BeanPlan } from '../../link/plan.js';
import type { Initializer } from '../3-assembly/initialization.js';
import type { Creation } from '../tracking/creation.js';
import { beanFailure } from '../tracking/failures.js';
import type { InFlight } from '../tracking/in-flight.js';
import type { Timings } from '../tracking/timings.js';
import type { UserCode } from '../tracking/user-code.js';
import type { Singletons } from './singletons.js';

/** Gets from FactoryBeans what they make. */
export class Products {
  constructor(
    private readonly singletons: Singletons,
    private readonly inFlight: InFlight,
    private readonly initializer: Initializer,
    private readonly userCode: UserCode,
    private readonly timings: Timings,
  ) {}

  /** A product is shared if the factory says so and is itself a finished singleton. */
  *get(factory: FactoryBean, factoryPlan: BeanPlan, requester: Creation | undefined): Task<unknown> {
    const { key } = factoryPlan;
    const plan = { ...factoryPlan, key: `&product of ${key}`, scope: 'prototype' };
    const shares = sharesProduct(factory, factoryPlan);
    const isShared = (): boolean => shares && this.singletons.get(key) === factory;
    while (isShared()) {
      if (this.singletons.hasProduct(key)) return this.singletons.productOf(key);
      const claimed = this.inFlight.claimOn(plan.key);
      if (!claimed) break;
      yield* this.inFlight.waitFor(claimed, requester);
    }

    const creation = this.inFlight.begin(plan, requester);
    creation.phase = 'construction';
    if (isShared()) this.inFlight.claim(creation);
    try {
      const made = (yield* this.userCode.run(creation, 'getObject', () => factory.getObject())) ?? null;
      if (made === null && this.inFlight.claimOn(key)) throw unfinishedFactory(factoryPlan);
      const product = yield* this.initializer.postProcess('postProcessAfterInitialization', made, creation);
      // What a cycle gets early is yet to be filled, so a copy of it would stay empty.
      if (!isDataDefinition(factoryPlan.definition) || this.inFlight.claimOn(key)) keepIdentityOf(product);
      if (isShared()) {
        this.singletons.addProduct(key, product);
        this.timings.extend(key, creation.ownDuration);
      }
      this.inFlight.end(creation);
      return product;
    } catch (error) {
      this.inFlight.end(creation, { error });
      throw error;
    }
  }
}

function sharesProduct(factory: FactoryBean, plan: BeanPlan): boolean {
  try {
    return callbackOf(factory, 'isSingleton')?.call(factory) !== false;
  } catch (error) {
    throw beanFailure([plan], 'isSingleton', error);
  }
}

function unfinishedFactory({ label, definition }: BeanPlan): Error {
  return refusal(
    'dependency-cycle',
    `The FactoryBean ${label} is in a cycle, and has no product before it is finished.`,
    {
      source: definition.source,
      hint: 'Break the cycle, or refer to the factory itself with a leading &.',
    },
  );
}

/** Stands in for the plan of an object that the program registered ready-made. */
export function planOfRegistered(name: string): BeanPlan {
  const instantiation = { kind: 'construct', type: Object, fn: Object, args: [] } as const;
  const identity = { name, key: name, label: `'${name}'` };
  return {
    ...identity,
    definition: emptyDefinition(),
    scope: 'singleton',
    dependsOn: [],
    instantiation,
    members: [],
    properties: [],
  };
}
