import { completionOf } from '../../../core/async/promises.js';
import { errorOf } from '../../../core/errors/beans-error.js';
import { callbackOf, namedCallbackOf } from '../../../core/runtime/callbacks.js';
import { classNameOf, classOf, isObject, methodOf } from '../../../core/runtime/objects.js';
import { capitalize } from '../../../core/text/words.js';
import { DisposableBean, isDisposableBean, type BeanPostProcessor } from '../../contracts.js';
import { placeOf } from '../../definition/bean-definition.js';
import { INFERRED } from '../../link/bean-linking.js';
import { missingMethod } from '../../link/instantiation-linking.js';
import type { LinkServices } from '../../link/link-scope.js';
import type { BeanPlan } from '../../link/plan.js';
import { identityOfMethod } from '../3-assembly/callback-history.js';
import type { Initializer } from '../3-assembly/initialization.js';
import { beanFailure } from '../tracking/failures.js';

export interface DestroyCallback {
  /** The name of the method, for messages. */
  readonly name: string;
  /** The same for two beans that are one object. */
  readonly identity: unknown;
  readonly run: () => unknown;
  /** Asked once the bean is finished. */
  readonly isRequired?: () => boolean;
}

const DISPOSERS = [Symbol.asyncDispose, Symbol.dispose];
const INFERRED_METHODS = ['close', 'shutdown', ...DISPOSERS];
/** What Node's libraries call the argument of `close` that may be left out. One letter is a minifier's name. */
const OPTIONAL_PARAMETER =
  /^_?(.|cb|fn|ms|done|next|err(or)?|code|reason|signal|drain|wait|hard|now|on.+|(force|grace|immediate|abort).*|.*(callback|handler|timeout|opts|options|config))$/i;

/** Finds out what has to be called to destroy a bean. */
export class DestroyCallbacks {
  constructor(
    private readonly initializer: Pick<Initializer, 'processors'>,
    private readonly services: Pick<LinkServices, 'metadata' | 'reflection' | 'warnings'>,
  ) {}

  /** In the order in which they are called. A destroy method that the bean lacks is refused. */
  of(bean: unknown, plan: BeanPlan): DestroyCallback[] {
    const methods = this.#methodsOf(bean, plan);
    const mayHaveOthers = this.initializer.processors.length > 0 || this.services.metadata.current !== undefined;
    return methods.length > 0 || mayHaveOthers ? this.#withOthers(bean, plan, methods) : [];
  }

  /** Post-processors and annotated methods come before the bean's own `methods`. */
  #withOthers(bean: unknown, plan: BeanPlan, methods: readonly (string | symbol)[]): DestroyCallback[] {
    const callbacks: DestroyCallback[] = [];
    const add = (name: string, identity: unknown, call: () => unknown, isRequired?: () => boolean): void =>
      void callbacks.push({ name, identity, isRequired, run: () => completionOf(call(), bean) });

    for (const processor of this.initializer.processors) {
      const isRequired = (): boolean => requiresDestruction(processor, bean, plan);
      if (callbackOf(processor, HOOK)) add(HOOK, processor, () => processor[HOOK]?.(bean, plan.name), isRequired);
    }
    const metadata = this.services.metadata.current;
    const type = metadata && classOf(bean);
    const annotated = (type && metadata.destroyMethodsOf(type)) ?? [];
    for (const { name, call, source } of annotated)
      add(name, `destroy ${identityOfMethod(name, source)}`, () => call(bean as object));

    for (const key of methods) {
      if (annotated.some(({ name }) => typeof key === 'symbol' || name === key)) continue;
      const name = typeof key === 'string' ? key : (key.description ?? 'dispose');
      add(name, `destroy ${name}`, () => methodOf(bean, key)?.call(bean));
    }
    return callbacks;
  }

  #methodsOf(bean: unknown, plan: BeanPlan): (string | symbol)[] {
    const { definition, label } = plan;
    const { destroyMethodName: named, enforceDestroyMethod } = definition;
    const declared = this.#isDisposable(bean, plan) ? ['destroy'] : [];
    if (named === '' || declared[0] === (named ?? 'destroy')) return declared;

    if (named !== undefined && named !== INFERRED) {
      if (namedCallbackOf(bean, named, enforceDestroyMethod)) return [...declared, named];
      if (enforceDestroyMethod !== false && bean !== null) {
        const place = placeOf(definition, 'destroyMethodName');
        throw errorOf([missingMethod(label, 'destroy method', named, isObject(bean) ? bean : {}, place)]);
      }
    }
    if (declared.length > 0) return declared;
    const found = (named === INFERRED ? INFERRED_METHODS : DISPOSERS).find(
      (key) => callbackOf(bean, key) && (typeof key === 'symbol' || this.#isMeantToClose(bean, key, plan)),
    );
    return found === undefined ? [] : [found];
  }

  #isDisposable(bean: unknown, plan: BeanPlan): boolean {
    const { reflection } = this.services;
    if (!isDisposableBean(bean, reflection)) return false;
    const isStated = plan.definition.destroyMethodName === 'destroy' || reflection.implements(bean, DisposableBean);
    return isStated || this.#isMeantToClose(bean, 'destroy', plan);
  }

  /** False, with a warning, where the method only shares its name with a destroy method. */
  #isMeantToClose(bean: unknown, name: string, { label, definition }: BeanPlan): boolean {
    const doubt = this.#doubtAbout(bean, name);
    if (doubt === undefined) return true;
    const message = `${capitalize(label)} is not destroyed with ${name}(), ${doubt}. Name its destroy method, or give an empty one.`;
    if (definition.destroyMethodName === undefined || definition.destroyMethodName === INFERRED)
      this.services.warnings.once(`${label} ${name}`, message, definition.source);
    return false;
  }

  #doubtAbout(bean: unknown, name: string): string | undefined {
    if (name === 'shutdown' && callbackOf(bean, 'quit') && callbackOf(bean, 'sendCommand'))
      return 'since on a Redis client that stops the server';
    const method = callbackOf(bean, name);
    if (!method || method.length === 0) return undefined;
    const parameter = this.services.reflection.signatureOf({ fn: method }).parameters[0]?.name;
    if (parameter === undefined) return undefined;
    // Servers, sockets and streams close with an optional argument of almost any name.
    const isOptional = callbackOf(bean, 'emit') ? !/(^id|Id)$/.test(parameter) : OPTIONAL_PARAMETER.test(parameter);
    return isOptional ? undefined : `which needs '${parameter}'`;
  }
}

const HOOK = 'postProcessBeforeDestruction';

function requiresDestruction(processor: BeanPostProcessor, bean: unknown, plan: BeanPlan): boolean {
  try {
    const requires = callbackOf(processor, 'requiresDestruction');
    return !requires || Boolean(requires.call(processor, bean));
  } catch (error) {
    throw beanFailure([plan], `requiresDestruction of ${classNameOf(processor)}`, error);
  }
}
