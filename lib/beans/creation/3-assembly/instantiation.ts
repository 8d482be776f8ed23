import { isNativePromise } from '../../../core/async/promises.js';
import type { Task } from '../../../core/async/task.js';
import { errorOf, refusal } from '../../../core/errors/beans-error.js';
import { classOf, isObject, methodOf } from '../../../core/runtime/objects.js';
import { capitalize } from '../../../core/text/words.js';
import type { Reflection } from '../../../reflection/reflection.js';
import { placeOf } from '../../definition/bean-definition.js';
import { placeArguments } from '../../link/argument-placement.js';
import { missingMethod } from '../../link/instantiation-linking.js';
import type { Call, InstanceFactory } from '../../link/plan.js';
import type { Supply, ValueResolver } from '../2-dependencies/value-resolution.js';
import type { Creation } from '../tracking/creation.js';
import type { UserCode } from '../tracking/user-code.js';

type FactoryCall = Call & { readonly kind: 'call'; readonly receiver: unknown };

/** Makes the raw instance of a bean. */
export class Instantiator {
  /** The method of a factory bean is the same each time, unless that bean is rebuilt with another. */
  readonly #lateCalls = new WeakMap<InstanceFactory, Call>();

  constructor(
    private readonly supply: Supply,
    private readonly values: ValueResolver,
    private readonly userCode: UserCode,
    private readonly reflection: Reflection,
  ) {}

  /** `given` are arguments from the caller, which replace those of the definition. */
  *instantiate(creation: Creation, given: readonly unknown[] | undefined): Task<unknown> {
    const { instantiation } = creation.plan;
    const call = instantiation.kind === 'method' ? yield* this.#findMethod(instantiation, creation) : instantiation;
    const args = given ? [...given] : [];
    for (const argument of given ? [] : call.args) {
      const atHand = argument.type ? undefined : this.values.atHand(argument.plan, creation);
      args[argument.position] = atHand ?? (yield* this.values.inject(argument, creation));
    }
    if (call.kind !== 'construct') return yield* this.#callFactory(call, args, creation);
    const step = 'its constructor';
    const made = this.userCode.begin(creation, step, (): unknown => Reflect.construct(call.fn, args));
    return isNativePromise(made) ? yield* this.userCode.complete(creation, step, made) : made;
  }

  *#callFactory(call: FactoryCall, args: readonly unknown[], creation: Creation): Task<unknown> {
    const { definition, label } = creation.plan;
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

  *#findMethod(factory: InstanceFactory, creation: Creation): Task<FactoryCall> {
    const { owner, methodName, call, given, members } = factory;
    const { label, definition } = creation.plan;
    const receiver = yield* this.supply.reference(owner, creation);
    const fn = factory.callsOriginal ? call?.fn : methodOf(Object(receiver), methodName);
    if (!fn) {
      const role = `factory method of '${owner.name}'`;
      throw errorOf([
        missingMethod(
          label,
          role,
          methodName,
          isObject(receiver) ? receiver : {},
          placeOf(definition, 'factoryMethodName'),
        ),
      ]);
    }
    if (call) return { kind: 'call', receiver, fn, args: call.args };
    let late = this.#lateCalls.get(factory);
    if (late?.fn !== fn) {
      const method = { name: methodName, isStatic: false };
      const signature = this.reflection.signatureOf({ fn, owner: classOf(receiver), method, members });
      late = { fn, args: placeArguments(given, { name: fn.name, signature }, label) };
      for (const argument of late.args) this.values.checkBooleanText(argument, creation);
      this.#lateCalls.set(factory, late);
    }
    return { kind: 'call', receiver, ...late };
  }
}
