import type { ConfigurableBeanFactory } from '../../beans/bean-factory.js';
import { errorOf, withLocation } from '../../core/errors/beans-error.js';
import type { Source } from '../../core/places/source.js';
import { isObject, isProducer, methodOf } from '../../core/runtime/objects.js';
import { hostOf } from '../../readers/reader-host.js';
import { isConstructor } from '../../reflection/source/signature.js';
import { Conditional } from '../decorators/configuration.js';
import type { AnnotationUse } from '../model/annotation-type.js';
import { misuse } from '../model/attributes.js';
import type { AnnotationMetadata, Condition, ConfigurationPhase } from './contracts.js';

/** Runs the user's code of an extension point. What it throws is reported at the annotation that names it. */
export async function extension<T>(what: string, source: Source | undefined, code: () => T): Promise<Awaited<T>> {
  try {
    return await code();
  } catch (error) {
    throw errorOf(withLocation(error, 'handler-failed', `${what} failed`, source));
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

function describeUse(use: AnnotationUse | undefined): string {
  const describe = (value: unknown): string =>
    typeof value === 'string'
      ? `'${value}'`
      : isObject(value)
        ? (typeof value.name === 'string' && value.name) || '...'
        : String(value);
  const given = Object.entries(use?.given ?? {}).map(
    ([name, value]) => (name === 'value' ? '' : `${name}: `) + [value].flat().map(describe).join(', '),
  );
  return `@${use?.type.name ?? 'Conditional'}(${given.join(', ')})`;
}

/** Whether all the conditions that count in this phase hold. */
export async function conditionsHold(
  metadata: AnnotationMetadata,
  phase: ConfigurationPhase,
  context: ConfigurableBeanFactory,
): Promise<boolean> {
  const { type, methodName, annotations } = metadata;
  const { journal, survey } = hostOf(context);
  for (const { attributes, source } of annotations.getAll(Conditional)) {
    for (const given of attributes.value) {
      const outcome = await extension(`A condition of ${methodName ?? type.name}`, source, async () => {
        const made = await instantiate<unknown>(given, context);
        const condition = (isProducer(made) ? { matches: made } : made) as Condition;
        if (!methodOf(condition, 'matches'))
          throw misuse('A condition is a function, or has a method matches(context, metadata).', source);
        if ((condition.getConfigurationPhase?.() ?? phase) !== phase) return undefined;
        const answer = await condition.matches(context, metadata);
        return isObject(answer) && 'match' in answer
          ? answer
          : { match: Boolean(answer as unknown), message: undefined };
      }).catch((error: unknown) => {
        if (!survey) throw error;
        return { match: false, message: undefined };
      });
      if (!outcome) continue;
      const { match: holds, message: reason } = outcome;
      const written = annotations.uses.find((use) => use.source === source);
      journal?.push({
        kind: 'condition',
        holds,
        type,
        methodName,
        annotation: describeUse(written),
        reason,
        source,
      });
      // The compiler runs a condition only to learn which classes and files it asks for.
      if (!(survey?.takesBranch() ?? holds)) return false;
    }
  }
  return true;
}
