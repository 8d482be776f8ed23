import { errorOf } from '../../../core/errors/beans-error.js';
import { classOf, isObject, methodOf } from '../../../core/runtime/objects.js';
import type { Reflection } from '../../../reflection/reflection.js';
import { isDisposableBean, type BeanPostProcessor } from '../../contracts.js';
import { placeOf } from '../../definition/bean-definition.js';
import type { ClassMetadata } from '../../injection/class-metadata.js';
import { INFERRED } from '../../link/bean-linking.js';
import { missingMethod } from '../../link/instantiation-linking.js';
import type { BeanPlan } from '../../link/plan.js';

export interface DestroyCallback {
  /** The name of the method, for messages. */
  readonly name: string;
  readonly run: () => unknown;
}

/** What has to be called, in order, to destroy a bean. A destroy method that it lacks is refused. */
export function destroyCallbacks(
  bean: unknown,
  plan: BeanPlan,
  processors: readonly BeanPostProcessor[],
  metadata: ClassMetadata | undefined,
  reflection: Reflection,
): DestroyCallback[] {
  const callbacks: DestroyCallback[] = [];
  for (const processor of processors) {
    if (!processor.postProcessBeforeDestruction) continue;
    callbacks.push({
      name: 'postProcessBeforeDestruction',
      run: () => processor.postProcessBeforeDestruction?.(bean, plan.name),
    });
  }
  const type = metadata && classOf(bean);
  const annotated = (type && metadata.destroyMethodsOf(type)) ?? [];
  for (const { name, call } of annotated) callbacks.push({ name, run: () => call(bean as object) });
  for (const key of destroyMethods(bean, plan, reflection)) {
    if (annotated.some(({ name }) => typeof key === 'symbol' || name === key)) continue;
    callbacks.push({
      name: typeof key === 'string' ? key : (key.description ?? 'dispose'),
      run: () => methodOf(bean, key)?.call(bean),
    });
  }
  return callbacks;
}

const DISPOSERS = [Symbol.asyncDispose, Symbol.dispose];
const INFERRED_METHODS = ['close', 'shutdown', ...DISPOSERS];

function destroyMethods(bean: unknown, { definition, label }: BeanPlan, reflection: Reflection): (string | symbol)[] {
  const { destroyMethodName: named, enforceDestroyMethod } = definition;
  const declared = isDisposableBean(bean, reflection) ? ['destroy'] : [];
  if (named === '' || declared[0] === (named ?? 'destroy')) return declared;
  if (named !== undefined && named !== INFERRED) {
    if (methodOf(bean, named)) return [...declared, named];
    if (enforceDestroyMethod !== false && bean !== null) {
      const place = placeOf(definition, 'destroyMethodName');
      throw errorOf([missingMethod(label, 'destroy method', named, isObject(bean) ? bean : {}, place)]);
    }
  }
  if (declared.length > 0) return declared;
  for (const key of named === INFERRED ? INFERRED_METHODS : DISPOSERS) if (methodOf(bean, key)) return [key];
  return [];
}
