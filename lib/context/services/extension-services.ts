// What a context does for extensions, beside keeping definitions and giving beans.
import path from 'node:path';
import { MergedAnnotations } from '../../annotations/model/merged-annotations.js';
import { whenLoaded } from '../../core/async/loading.js';
import { run } from '../../core/async/task.js';
import { errorOf, refusal, withLocation } from '../../core/errors/beans-error.js';
import { folderOf, type Source } from '../../core/places/source.js';
import { classOf, describeKind, type Class, type Producer } from '../../core/runtime/objects.js';
import type { PropertySource } from '../../env/property-source.js';
import type { ConversionService } from '../../reflection/conversion/conversion-service.js';
import { Misfit } from '../../reflection/conversion/scalars.js';
import { typeOfClass } from '../../reflection/conversion/value-type.js';
import { describeClass } from '../../reflection/types/class-names.js';
import { parseTypePattern } from '../../reflection/types/type-pattern.js';
import type { ContextParts } from '../setup/context-parts.js';

export async function loadClass({ host }: ContextParts, name: string, from: Source | undefined): Promise<unknown> {
  const folder = folderOf(from);
  try {
    return await host.classes.load(name, from, path.basename(folder) === 'META-INF' ? path.dirname(folder) : undefined);
  } catch (error) {
    throw errorOf(withLocation(error, 'no-such-class', `'${name}' cannot be loaded`, from));
  }
}

export async function loadPropertySource(parts: ContextParts, file: string): Promise<PropertySource> {
  return run((await import('../configuration/property-file-loading.js')).loadPropertyFile(parts, file));
}

export async function loadParameterClasses(
  { host }: ContextParts,
  owner: Class,
  name: string,
  position: number,
): Promise<Class[]> {
  const { parameters } = host.reflection.signatureOf({ fn: undefined, owner, method: { name, isStatic: false } });
  const classes = await run(whenLoaded(() => parameters[position]?.declared?.classes() ?? []));
  return classes.every((type) => type !== undefined) ? classes : [];
}

/** These read nothing but the text, where a class or a resource would load what it names. So any text is safe with them. */
const SCALARS: readonly unknown[] = [Number, BigInt, Boolean, Date, URL];

export function conversionServiceOf({ container: { conversions } }: ContextParts): ConversionService {
  const canConvert = (source: Producer, target: Producer): boolean =>
    (conversions.service?.canConvert(source, target) ?? false) || (source === String && SCALARS.includes(target));
  return {
    canConvert,
    convert(value, target) {
      if (!canConvert(classOf(value) ?? Object, target))
        throw refusal('bad-argument', `There is no converter from ${describeKind(value)} to ${target.name}.`);
      try {
        return conversions.convert(value, typeOfClass(target));
      } catch (error) {
        if (!(error instanceof Misfit)) throw error;
        throw refusal('bad-value', error.message, { hint: error.hint, cause: error.cause });
      }
    },
  };
}

export function compileTypePattern({ host }: ContextParts, pattern: string): (type: Class) => boolean {
  const test = parseTypePattern(pattern);
  return (type) => {
    const annotations = [...MergedAnnotations.from(type)];
    const marks = { annotationNames: annotations.map(({ name }) => name), file: annotations[0]?.source.file };
    return test(describeClass(type, host.reflection, marks));
  };
}
