import type { FactoryBean } from '../../beans/contracts.js';
import { signatureOf } from '../../core/classes/signature.js';
import { findStaticMember, type StaticMember } from '../../core/classes/static-member.js';
import { Misfit } from '../../core/conversion/scalars.js';
import { refusal } from '../../core/errors/beans-error.js';
import { didYouMean } from '../../core/errors/suggest.js';
import { whenLoaded } from '../../core/loading.js';
import {
  classOf,
  isProducer,
  methodNames,
  methodOf,
  type Class,
  type MaybePromise,
  type Producer,
} from '../../core/objects.js';
import { PROPERTY_TYPES } from '../../core/properties/property-access.js';
import { promiseOf, settled, start, type Task } from '../../core/task.js';
import { partsOf, type GenericApplicationContext } from '../generic-application-context.js';
import { required } from './settings.js';

/** Calls a static method, or a method of another bean, at start-up and for its effect. */
export class MethodInvokingBean {
  static readonly [PROPERTY_TYPES] = { staticMethod: { kind: 'member' }, targetClass: { kind: 'class' } };
  staticMethod: StaticMember | null = null;
  targetClass: unknown = null;
  targetObject: unknown = null;
  targetMethod = '';
  /** A list is the arguments, and any other value is the only one. */
  arguments: unknown = undefined;
  #context: GenericApplicationContext | undefined;

  setApplicationContext(context: GenericApplicationContext): void {
    this.#context = context;
  }

  afterPropertiesSet(): unknown {
    return this.invoke(() => undefined);
  }

  /** Stays synchronous unless the method has to be waited for. */
  protected invoke<T>(use: (result: unknown) => T): MaybePromise<T> {
    const outcome = start(this.#call());
    return outcome instanceof Promise
      ? promiseOf(() => outcome.then(({ value }) => ({ value: use(value) })))
      : use(outcome.value);
  }

  *#call(): Task<unknown> {
    const { owner, value: method } = this.staticMethod ?? this.#findMethod();
    if (!isProducer(method)) throw refusal('no-such-method', "Its 'staticMethod' is not a function.");
    const args = yield* whenLoaded(() => this.#argumentsFor(method));
    return yield* settled<unknown>(Reflect.apply(method, owner, args));
  }

  #findMethod(): StaticMember {
    const name = required(this.targetMethod || null, "'targetMethod' or 'staticMethod'");
    const owner = required(this.targetObject ?? this.targetClass, "'targetObject' or 'targetClass'");
    const value =
      this.targetObject === null ? findStaticMember({ value: owner }, name)?.value : methodOf(Object(owner), name);
    if (isProducer(value)) return { owner, value };
    throw refusal('no-such-method', `Its target has no method '${name}'.`, {
      hint: didYouMean(name, methodNames(Object(owner) as object)),
    });
  }

  #argumentsFor(method: Producer): unknown[] {
    const given: unknown[] =
      this.arguments === undefined ? [] : Array.isArray(this.arguments) ? this.arguments : [this.arguments];
    const { conversions } = partsOf(required(this.#context, 'a context')).container;
    return given.map((argument, index) => {
      const type = signatureOf(method).parameters[index]?.type;
      try {
        return type ? conversions.convert(argument, type, undefined) : argument;
      } catch (error) {
        if (!(error instanceof Misfit)) throw error;
        throw refusal('bad-value', `Argument ${index} of '${method.name}' needs ${error.expected}.`, {
          hint: error.hint,
        });
      }
    });
  }
}

/** Makes a bean of what a method returns. */
export class MethodInvokingFactoryBean extends MethodInvokingBean implements FactoryBean {
  /** False calls the method anew for each use. */
  singleton = true;
  #result: unknown;

  override afterPropertiesSet(): unknown {
    return this.singleton ? this.invoke((result) => void (this.#result = result)) : undefined;
  }

  getObject(): unknown {
    return this.singleton ? this.#result : this.invoke((result) => result);
  }

  getObjectType(): Class | undefined {
    return classOf(this.#result);
  }

  isSingleton(): boolean {
    return this.singleton;
  }
}
