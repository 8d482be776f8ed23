import { completionOf } from '../../../core/async/promises.js';
import type { Task } from '../../../core/async/task.js';
import { errorOf } from '../../../core/errors/beans-error.js';
import type { Source } from '../../../core/places/source.js';
import { callbackOf, hasAnyCallback, namedCallbackOf } from '../../../core/runtime/callbacks.js';
import { classOf, isObject } from '../../../core/runtime/objects.js';
import { setterName } from '../../../reflection/properties/property-access.js';
import type { BeanPostProcessor } from '../../contracts.js';
import { placeOf } from '../../definition/bean-definition.js';
import type { ClassMetadata, MetadataHolder } from '../../injection/class-metadata.js';
import { missingMethod } from '../../link/instantiation-linking.js';
import type { BeanPlan } from '../../link/plan.js';
import type { Creation } from '../tracking/creation.js';
import type { UserCode } from '../tracking/user-code.js';
import { identityOfMethod, type CallbackHistory } from './callback-history.js';
import { runHook } from './instantiation-hooks.js';

/** Something that the container tells a bean which has the method. */
export interface AwareCallback {
  readonly method: string;
  readonly value: (plan: BeanPlan) => unknown;
  /** For a method with an everyday name: whether this bean means it as the callback. */
  readonly appliesTo?: (bean: unknown, plan: BeanPlan) => boolean;
}

type Hook = 'postProcessBeforeInitialization' | 'postProcessAfterInitialization' | 'getEarlyBeanReference';

/** Runs the callbacks that make a populated bean ready. */
export class Initializer {
  /** Replaced, never changed, so that a bean in flight keeps the list that it started with. */
  processors: readonly BeanPostProcessor[] = [];
  /** The methods that make `hasWorkFor` true by their names. */
  readonly callbackNames: readonly string[];

  constructor(
    private readonly awareCallbacks: readonly AwareCallback[],
    private readonly userCode: UserCode,
    private readonly metadata: MetadataHolder,
    private readonly history: CallbackHistory,
  ) {
    this.callbackNames = ['afterPropertiesSet', ...awareCallbacks.map(({ method }) => method)];
  }

  /** False if no post-processor is there to see the bean, and it has no callback. */
  hasWorkFor(bean: unknown, { definition }: BeanPlan): boolean {
    if (this.processors.length > 0 || definition.initMethodName || hasAnyCallback(bean, this.callbackNames))
      return true;
    return this.#annotatedInitMethods(bean).length > 0;
  }

  /** Gives the bean, or what post-processors have put in its place. */
  *initialize(instance: unknown, creation: Creation): Task<unknown> {
    if (instance === null) return null;
    yield* this.#makeAware(instance, creation);
    const bean = yield* this.postProcess('postProcessBeforeInitialization', instance, creation);
    yield* this.#callInitMethods(bean, creation);
    return bean;
  }

  *postProcess(hook: Hook, instance: unknown, creation: Creation): Task<unknown> {
    let bean = instance;
    for (const processor of bean === null ? [] : this.processors) {
      if (!callbackOf(processor, hook)) continue;
      const result = yield* runHook(this.userCode, creation, processor, hook, [bean, creation.plan.name]);
      if (result === null || result === undefined) break;
      bean = result;
    }
    return bean;
  }

  *#makeAware(bean: unknown, creation: Creation): Task {
    const { plan } = creation;
    for (const { method, value, appliesTo } of this.awareCallbacks) {
      const callback = callbackOf(bean, method);
      if (!callback || appliesTo?.(bean, plan) === false) continue;
      // A value that the definition gives is not overwritten.
      if (plan.properties.some(({ name }) => setterName(name) === method)) continue;
      yield* this.userCode.run(creation, method, () =>
        this.history.once(bean, method, plan, () => callback.call(bean, value(plan))),
      );
    }
  }

  #annotatedInitMethods(bean: unknown): ReturnType<ClassMetadata['initMethodsOf']> {
    const type = this.metadata.current && classOf(bean);
    return (type && this.metadata.current?.initMethodsOf(type)) ?? [];
  }

  *#callInitMethods(bean: unknown, creation: Creation): Task {
    const { plan } = creation;
    const { definition, label } = plan;
    const callOnce = (callback: unknown, step: string, call: () => unknown, source?: Source): Task<unknown> => {
      const run = (): unknown => completionOf(call(), bean);
      return this.userCode.run(creation, step, () => this.history.once(bean, callback, plan, run), source);
    };

    const annotated = this.#annotatedInitMethods(bean);
    for (const { name, call, source } of annotated)
      yield* callOnce(identityOfMethod(name, source), `its init method '${name}'`, () => call(bean as object), source);
    const isDone = (name: string): boolean => annotated.some((method) => method.name === name);

    const afterPropertiesSet = isDone('afterPropertiesSet') ? undefined : callbackOf(bean, 'afterPropertiesSet');
    if (afterPropertiesSet)
      yield* callOnce('afterPropertiesSet', 'afterPropertiesSet', () => afterPropertiesSet.call(bean));

    const name = definition.initMethodName;
    if (!name || isDone(name) || (afterPropertiesSet && name === 'afterPropertiesSet')) return;
    const source = placeOf(definition, 'initMethodName');
    const method = namedCallbackOf(bean, name, definition.enforceInitMethod);
    if (method) yield* callOnce(name, `its init method '${name}'`, () => method.call(bean), source);
    else if (definition.enforceInitMethod !== false) {
      throw errorOf([missingMethod(label, 'init method', name, isObject(bean) ? bean : {}, source)]);
    }
  }
}
