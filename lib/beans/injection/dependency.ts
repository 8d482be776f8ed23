import type { Source } from '../../core/places/source.js';
import type { Class } from '../../core/runtime/objects.js';
import { builtInToken, type Token } from '../../reflection/types/token.js';
import type { Wanted } from './class-metadata.js';

/** Where a bean is about to be injected. A prototype can ask for it, as a logger does to name itself. */
export interface InjectionPoint<Annotations = unknown> {
  readonly beanName: string;
  readonly declaringClass: Class | undefined;
  /** The field, method or parameter. */
  readonly name: string | undefined;
  readonly annotations: Annotations;
}

export const INJECTION_POINT: Token<InjectionPoint> = builtInToken('InjectionPoint');

/** Gives a bean when it is asked, and so a new prototype each time. */
export interface Provider<T> {
  get(): T;
  /** For a bean that has to wait. */
  getAsync(): Promise<T>;
  /** Gives nothing where there is no such bean. */
  getIfAvailable(): T | undefined;
}

/** A bean, or several, that is wanted by type or by name, with all that is known of the place. */
export interface Dependency extends Wanted {
  readonly point: InjectionPoint;
  /** How messages speak of the place: "'orders' needs ... for the field 'mailer'". */
  readonly label: string;
  readonly description: string;
  readonly source: Source | undefined;
}
