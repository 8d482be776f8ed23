import type { Source } from '../../core/places/source.js';
import type { Class } from '../../core/runtime/objects.js';

export type Attributes = Record<string, unknown>;

export type AnnotationTarget = 'class' | 'method' | 'field' | 'parameter';

/** The context of a method with parameters is no subtype of `DecoratorContext`, so a bare use would fit another signature better. */
type AnyContext = Pick<DecoratorContext, 'kind'>;

/** What a decorator is called with, in either dialect. */
export interface Decorator {
  (target: unknown, context: DecoratorContext): void;
  (target: object, member?: string | symbol, descriptorOrIndex?: PropertyDescriptor | number): void;
}

/** Where an attribute is a list, one item will do. */
type Given<A> = { [K in keyof A]?: A[K] extends readonly (infer Item)[] ? Item | readonly Item[] : A[K] };

type Shorthand<A> = A extends { value: infer V }
  ? [V] extends [readonly (infer Item)[]]
    ? [Item, ...Item[]] | [readonly Item[]]
    : [V]
  : [never];

/** Where `value` takes a class, a class alone is that value, and not the target of a bare legacy decorator. */
type BareOnClass<A> = [new () => object] extends Shorthand<A> ? unknown : (target: Class) => void;

declare const attributeTypes: unique symbol;

/** An annotation with the attributes `A`. It is a decorator as it is, and gives one when it is called. The first signature that fits counts. */
export type Annotation<A = Attributes> = ((target: unknown, context: AnyContext) => void) &
  ((...value: Shorthand<A>) => Decorator) &
  BareOnClass<A> &
  ((target: object, member: string | symbol | undefined, descriptorOrIndex?: PropertyDescriptor | number) => void) &
  ((attributes?: Given<A>) => Decorator) &
  AnnotationOf<A>;

/** Any annotation, as something to look for. */
export interface AnnotationOf<A = unknown> {
  readonly name: string;
  readonly [attributeTypes]?: A;
}

/** An attribute whose value goes to an attribute of a meta-annotation. */
export interface Override {
  readonly from: string;
  readonly type: AnnotationType;
  readonly attribute: string;
}

/** The definition behind an annotation. Two installed copies of beanwire can read each other's, so it is plain data. */
export interface AnnotationType {
  readonly name: string;
  /** Equal for the same built-in annotation of any copy. */
  readonly key: symbol;
  readonly defaults: Attributes;
  readonly required: readonly string[];
  /** Groups of attributes that always have one value. */
  readonly mirrors: readonly (readonly string[])[];
  readonly overrides: readonly Override[];
  readonly meta: readonly AnnotationUse[];
  readonly targets: readonly AnnotationTarget[] | undefined;
  readonly repeatable: boolean;
  readonly inherited: boolean;
  readonly takesClass: boolean;
  /** Whether its uses need to know the module that they are in, for relative paths. */
  readonly locatesModule: boolean;
  /** Leaves on a class what the container needs to know even where annotations are not turned on. */
  readonly mark?: (type: Class, attributes: Attributes) => void;
}

/** An annotation with the attributes that were given to it. */
export interface AnnotationUse {
  readonly type: AnnotationType;
  readonly given: Attributes;
  readonly source: Source;
  readonly module: string | undefined;
}

export const TYPE = Symbol.for('beanwire.annotationType');
export const USE = Symbol.for('beanwire.annotationUse');

export function annotationTypeOf(value: unknown): AnnotationType | undefined {
  return typeof value === 'function' ? (value as { [TYPE]?: AnnotationType })[TYPE] : undefined;
}

/** What a called annotation stands for. A bare one stands for itself with its defaults. */
export function useOf(value: unknown, source: Source): AnnotationUse | undefined {
  const type = annotationTypeOf(value);
  if (type) return { type, given: {}, source, module: undefined };
  return typeof value === 'function' ? (value as { [USE]?: AnnotationUse })[USE] : undefined;
}
