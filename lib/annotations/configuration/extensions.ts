import type { ConfigurableBeanFactory } from '../../beans/bean-factory.js';
import { isConstructor } from '../../core/classes/signature.js';
import { attribute, errorOf } from '../../core/errors/beans-error.js';
import { isProducer, methodOf } from '../../core/objects.js';
import type { Source } from '../../core/source.js';
import { Conditional } from '../decorators/configuration.js';
import { misuse } from '../model/attributes.js';
import type { AnnotationMetadata, Condition, ConfigurationPhase } from './contracts.js';

/** Runs the user's code of an extension point. What it throws is reported at the annotation that names it. */
export async function extension<T>(what: string, source: Source | undefined, code: () => T): Promise<Awaited<T>> {
  try {
    return await code();
  } catch (error) {
    throw errorOf(attribute(error, 'handler-failed', `${what} failed`, source));
  }
}

/** An extension may be given as a class or as an object. It is no bean, but is told of its context. */
export async function instantiate<T>(given: T | (new () => T), context: ConfigurableBeanFactory): Promise<T> {
  const instance = (isProducer(given) && isConstructor(given) ? Reflect.construct(given, []) : given) as T;
  await methodOf(instance, 'setBeanFactory')?.call(instance, context);
  await methodOf(instance, 'setEnvironment')?.call(instance, context.getEnvironment());
  await methodOf(instance, 'setResourceLoader')?.call(instance, context);
  return instance;
}

/** Whether all the conditions that count in this phase hold. */
export async function conditionsHold(
  metadata: AnnotationMetadata,
  phase: ConfigurationPhase,
  context: ConfigurableBeanFactory,
): Promise<boolean> {
  for (const { attributes, source } of metadata.annotations.getAll(Conditional)) {
    for (const given of attributes.value) {
      const holds = await extension(`A condition of ${metadata.methodName ?? metadata.type.name}`, source, async () => {
        const made = await instantiate<unknown>(given, context);
        const condition = (isProducer(made) ? { matches: made } : made) as Condition;
        if (!methodOf(condition, 'matches'))
          throw misuse('A condition is a function, or has a method matches(context, metadata).', source);
        return (condition.getConfigurationPhase?.() ?? phase) !== phase || condition.matches(context, metadata);
      });
      if (!holds) return false;
    }
  }
  return true;
}
