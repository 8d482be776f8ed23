import type { BeanQualifier } from '../beans/definition/bean-definition.js';
import type { Wanted, WantedQualifier } from '../beans/injection/class-metadata.js';
import type { Source } from '../core/places/source.js';
import { describeKind, isObject, isProducer, prototypeOf } from '../core/runtime/objects.js';
import { isToken, type BeanType } from '../reflection/types/token.js';
import { Lazy, Named } from './decorators/components.js';
import { Qualifier } from './decorators/injection.js';
import { FORM, type InjectableForm } from './decorators/wanted.js';
import { useOf, type AnnotationUse } from './model/annotation-type.js';
import { misuse } from './model/attributes.js';
import { MergedAnnotations } from './model/merged-annotations.js';

const IMPORT_CYCLE_HINT = 'If its module and this one import each other, pass a function: () => TheClass';

/** A class or token, or what a function such as `() => Mailer` gives. */
export function typeFrom(given: unknown, source: Source | undefined): BeanType {
  let type = given;
  try {
    if (isProducer(given) && !prototypeOf(given)) type = (given as () => unknown)();
  } catch (error) {
    throw misuse(`The function that should give a class failed: ${String(error)}`, source);
  }
  if (isProducer(type) || isToken(type)) return type as BeanType;
  throw misuse(
    `A class or a token is needed here, but this is ${describeKind(type)}.`,
    source,
    type === undefined ? IMPORT_CYCLE_HINT : undefined,
  );
}

/** What one argument of `@Inject` or `@Autowired` asks for. */
export function readInjectable(given: unknown, source: Source): Wanted {
  if (typeof given === 'string') return { name: given, source };
  if (!isObject(given) || !(FORM in given)) return { type: typeFrom(given, source), source };
  const { form, of, qualifier } = (given as unknown as InjectableForm)[FORM];
  if (form === 'value') return { text: String(of), source };
  const inner = readInjectable(of, source);
  if (inner.text !== undefined)
    throw misuse(
      'value(...) cannot stand inside another form.',
      source,
      "For text that may be missing, give a default: '${key:}'",
    );
  switch (form) {
    case 'optional':
      return { ...inner, optional: true };
    case 'lazy':
    case 'provider':
      return { ...inner, timing: form };
    case 'objectProvider':
      return { ...inner, timing: 'provider', isLenient: true };
    case 'qualified': {
      const use = useOf(typeof qualifier === 'string' ? Qualifier(qualifier) : qualifier, source);
      if (!use) throw misuse(`A qualifier is text or an annotation, not ${describeKind(qualifier)}.`, source);
      return { ...inner, qualifiers: [...(inner.qualifiers ?? []), qualifierOf(use)] };
    }
    default:
      if (inner.name !== undefined || inner.shape || inner.timing)
        throw misuse(
          'A collection is of the beans of a class or a token.',
          source,
          'Write lazy(all(Type)), not all(lazy(Type)).',
        );
      return { ...inner, shape: form };
  }
}

function qualifierOf(use: AnnotationUse): WantedQualifier {
  const { name, defaults } = use.type;
  const meta = new MergedAnnotations([use]).get(Qualifier);
  return {
    type: name,
    attributes: { ...defaults, ...use.given },
    defaults,
    fallback: (meta?.distance && meta.attributes.value) || undefined,
  };
}

/** Adds what the other annotations at an injected place say. `custom` are the names of further qualifier annotations. */
export function withModifiers(wanted: Wanted, annotations: MergedAnnotations, custom: ReadonlySet<string>): Wanted {
  const qualifiers = annotations.uses.filter((use) => {
    const own = new MergedAnnotations([use]);
    const isBlank = (own.get(Qualifier) ?? own.get(Named))?.distance === 0 && !use.given.value;
    return !isBlank && (own.isPresent(Qualifier) || own.isPresent(Named) || custom.has(use.type.name));
  });
  return {
    ...wanted,
    qualifiers: [...(wanted.qualifiers ?? []), ...qualifiers.map(qualifierOf)],
    timing: wanted.timing ?? (annotations.get(Lazy)?.attributes.value ? 'lazy' : undefined),
    annotations,
  };
}

/** Any annotation of a bean may be asked for as a qualifier. */
export function labelsOf(annotations: MergedAnnotations): BeanQualifier[] {
  return Array.from(annotations, ({ name, attributes }) => ({ type: name, attributes }));
}
