import type { ObjectFactory as Factory, ObjectProvider as LenientProvider } from '../../beans/injection/dependency.js';
import type { BeanType } from '../../reflection/types/token.js';
import type { AnnotationOf, Decorator } from '../model/annotation-type.js';
// What can stand in `@Inject(...)` and `@Autowired(...)`.

/** A class, a token, a bean's name, a function that gives a class (for modules that import each other), or one of the forms below. */
export type Injectable = BeanType | string | (() => BeanType) | InjectableForm;

type Form = 'value' | 'array' | 'set' | 'map' | 'optional' | 'lazy' | 'provider' | 'objectProvider' | 'qualified';

export const FORM = Symbol.for('beanwire.injectable');

/** A class, so that it is never taken for an annotation's attributes. */
export class InjectableForm {
  /** @internal */
  readonly [FORM]: { readonly form: Form; readonly of: unknown; readonly qualifier?: unknown };
  declare private readonly nominal: never;

  /** @internal */
  constructor(form: Form, of: unknown, qualifier?: unknown) {
    this[FORM] = { form, of, qualifier };
  }
}

/** Text with placeholders and expressions, converted for its target. */
export function value(text: string): InjectableForm {
  return new InjectableForm('value', text);
}

/** Every bean of the type, as an array in their order. It may be empty. */
export function all(type: Injectable): InjectableForm {
  return new InjectableForm('array', type);
}

/** As `all`, in a Set. */
export function setOf(type: Injectable): InjectableForm {
  return new InjectableForm('set', type);
}

/** As `all`, in a Map by name. */
export function mapOf(type: Injectable): InjectableForm {
  return new InjectableForm('map', type);
}

/** Where there is no such bean, a parameter gets its default and a field is left as it is. */
export function optional(wanted: Injectable): InjectableForm {
  return new InjectableForm('optional', wanted);
}

/** A proxy that fetches the bean at its first use. It breaks a cycle of constructors. */
export function lazy(wanted: Injectable): InjectableForm {
  return new InjectableForm('lazy', wanted);
}

/** A `Provider`, which fetches the bean each time that it is asked. */
export function provider(wanted: Injectable): InjectableForm {
  return new InjectableForm('provider', wanted);
}

/** As `provider`, under Spring's name. */
export function ObjectFactory(wanted: Injectable): InjectableForm {
  return provider(wanted);
}
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- the type index does not know an alias by its name
export interface ObjectFactory<T> extends Factory<T> {}

/** As `provider`, but the context also starts where there is no such bean, or several: the provider can be asked. */
export function ObjectProvider(wanted: Injectable): InjectableForm {
  return new InjectableForm('objectProvider', wanted);
}
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- the type index does not know an alias by its name
export interface ObjectProvider<T> extends LenientProvider<T> {}

/** Only a bean with this name or label, or with this qualifier annotation. */
export function qualified(wanted: Injectable, qualifier: string | Decorator | AnnotationOf): InjectableForm {
  return new InjectableForm('qualified', wanted, qualifier);
}
