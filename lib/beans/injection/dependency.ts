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

/** Spring's name for something that gives a bean when it is asked. */
export interface ObjectFactory<T> {
  getObject(): T;
}

/** A provider that also copes with there being no bean of its type, or several. Its iterator is that of `stream`. */
export interface ObjectProvider<T> extends Provider<T>, ObjectFactory<T>, Iterable<T> {
  /** `args` replace the constructor arguments of a prototype. */
  getObject(...args: unknown[]): T;
  getObjectAsync(...args: unknown[]): Promise<T>;
  /** Throws where there are several and none is primary. */
  getIfAvailable(): T | undefined;
  getIfAvailable(fallback: () => T): T;
  /** Gives nothing where there is none, or where there are several and none is primary. */
  getIfUnique(): T | undefined;
  getIfUnique(fallback: () => T): T;
  ifAvailable(use: (bean: T) => unknown): void;
  ifUnique(use: (bean: T) => unknown): void;
  /** All the beans, in the order of their definitions. */
  stream(): T[];
  /** All the beans, sorted as an injected collection is. */
  orderedStream(): T[];
}

/** A bean, or several, that is wanted by type or by name, with all that is known of the place. */
export interface Dependency extends Wanted {
  readonly point: InjectionPoint;
  /** The key of the plan that has the place. Absent where the program itself asks. */
  readonly userKey?: string;
  /** How messages speak of the place: "'orders' needs ... for the field 'mailer'". */
  readonly label: string;
  readonly description: string;
  readonly source: Source | undefined;
}
