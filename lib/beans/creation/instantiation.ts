import { errorOf, refusal } from '../../core/errors/beans-error.js';
import { isObject, methodOf, type Producer } from '../../core/objects.js';
import type { Task } from '../../core/task.js';
import { capitalize } from '../../core/words.js';
import { placeOf } from '../definition/bean-definition.js';
import { placeArguments } from '../link/argument-placement.js';
import { missingMethod } from '../link/instantiation-linking.js';
import type { Instantiation, Placement } from '../link/plan.js';
import type { Creation } from './creation.js';
import type { UserCode } from './user-code.js';
import type { Supply, ValueResolver } from './value-resolution.js';

type Call = Exclude<Instantiation, { kind: 'method' }>;

/** Makes the raw instance of a bean. */
export class Instantiator {
  /** The method of a factory bean is the same each time, unless that bean is rebuilt with another. */
  readonly #placements = new WeakMap<Instantiation, { fn: Producer; placement: Placement }>();

  constructor(
    private readonly supply: Supply,
    private readonly values: ValueResolver,
    private readonly userCode: UserCode,
  ) {}

  /** `given` are arguments from the caller, which replace those of the definition. */
  *instantiate(creation: Creation, given: readonly unknown[] | undefined): Task<unknown> {
    const { instantiation, definition, label } = creation.plan;
    const call = instantiation.kind === 'method' ? yield* this.#findMethod(instantiation, creation) : instantiation;
    const args = given ?? (yield* this.#arguments(call.placement, creation));
    if (call.kind === 'construct') {
      return yield* this.userCode.run(creation, 'its constructor', (): unknown => Reflect.construct(call.fn, args));
    }
    const step = definition.factoryMethodName
      ? `its factory method '${definition.factoryMethodName}'`
      : 'its factory function';
    const source = placeOf(definition, 'factoryMethodName');
    const bean = yield* this.userCode.run(
      creation,
      step,
      (): unknown => Reflect.apply(call.fn, call.receiver, args),
      source,
    );
    if (bean !== undefined) return bean;
    throw refusal('creation-failed', `${capitalize(label)} got nothing from ${step}.`, {
      source,
      hint: 'Return the bean, or null. To call a method only for its effect, use a MethodInvokingFactoryBean.',
    });
  }

  *#findMethod(instantiation: Instantiation & { kind: 'method' }, creation: Creation): Task<Call> {
    const { owner, methodName } = instantiation;
    const { label, definition, args } = creation.plan;
    const receiver = yield* this.supply.reference(owner, creation);
    const fn = methodOf(Object(receiver), methodName);
    if (!fn) {
      const role = `factory method of '${owner.name}'`;
      const source = placeOf(definition, 'factoryMethodName');
      throw errorOf([missingMethod(label, role, methodName, isObject(receiver) ? receiver : {}, source)]);
    }
    let placed = this.#placements.get(instantiation);
    if (placed?.fn !== fn)
      this.#placements.set(instantiation, (placed = { fn, placement: placeArguments(args, fn, label) }));
    return { kind: 'call', receiver, ...placed };
  }

  *#arguments(placement: Placement, creation: Creation): Task<unknown[]> {
    const args: unknown[] = [];
    for (const [index, target] of placement.entries()) {
      const plan = creation.plan.args[index]?.value;
      if (!plan) continue;
      const value = yield* this.values.resolve(plan, target, creation);
      args[target.position] = yield* this.values.fit(value, target.type, plan, target, creation);
    }
    return args;
  }
}
