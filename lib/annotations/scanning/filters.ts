import type { ConfigurableBeanFactory } from '../../beans/bean-factory.js';
import { refusal } from '../../core/errors/beans-error.js';
import { isObject, isProducer, methodOf, type MaybePromise } from '../../core/runtime/objects.js';
import { isSubtype, typeKeysOf } from '../../reflection/types/token.js';
import { parseTypePattern } from '../../reflection/types/type-pattern.js';
import { instantiate } from '../configuration/extensions.js';
import { annotationTypeOf } from '../model/annotation-type.js';
import { typeFrom } from '../wanted-reading.js';
import type { ScanFilter, ScannedClass } from './scan-options.js';

export type Test = (candidate: ScannedClass) => MaybePromise<boolean>;

/** Its errors have no place. */
export async function testOf(filter: ScanFilter, context: ConfigurableBeanFactory): Promise<Test> {
  const malformed = (message: string) =>
    refusal('bad-argument', message, {
      hint: 'A filter is one of { annotation }, { assignable }, { regex }, { aspectj } and { custom }.',
    });
  if (!isObject(filter)) throw malformed('This is not a filter.');
  if ('annotation' in filter) {
    if (!annotationTypeOf(filter.annotation)) throw malformed('An annotation filter needs an annotation.');
    return ({ annotations }) => annotations.isPresent(filter.annotation);
  }
  if ('assignable' in filter) {
    const wanted = typeFrom(filter.assignable, undefined);
    return ({ type }) => isSubtype(type, wanted);
  }
  if ('regex' in filter) {
    const { source, flags } = new RegExp(filter.regex);
    const whole = new RegExp(`^(?:${source})$`, flags.replace(/[gy]/g, ''));
    return ({ className, type }) => whole.test(className) || whole.test(type.name);
  }
  if ('aspectj' in filter) {
    const test = parseTypePattern(filter.aspectj);
    return ({ className, type, annotations }) => {
      const supertypeNames = typeKeysOf(type).map((key) => (isProducer(key) ? key.name : (key.description ?? '')));
      return test({
        names: [className, type.name],
        supertypeNames,
        annotationNames: Array.from(annotations, ({ name }) => name),
      });
    };
  }
  const custom = await instantiate(filter.custom, context);
  if (!methodOf(custom, 'match')) throw malformed('A custom filter needs a method match(candidate).');
  return (candidate) => custom.match(candidate);
}
