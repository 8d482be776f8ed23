import {
  MergedAnnotations,
  type AnnotationOf,
  type Class,
  type GenericApplicationContext,
  type MergedAnnotation,
} from '../index.js';

/** The context, its parent, and so on. */
export function withAncestors(context: GenericApplicationContext): GenericApplicationContext[] {
  const parent = context.getParent();
  return parent ? [context, ...withAncestors(parent)] : [context];
}

/** The class, its superclass, and so on. */
export function hierarchyOf(type: unknown): Class[] {
  return typeof type === 'function' && type.prototype
    ? [type as Class, ...hierarchyOf(Reflect.getPrototypeOf(type))]
    : [];
}

/** As in Spring MVC, a class has the annotations of its superclasses. The nearest counts. */
export function findOnClass<A>(type: unknown, annotation: AnnotationOf<A>): MergedAnnotation<A> | undefined {
  return hierarchyOf(type).flatMap((owner) => MergedAnnotations.from(owner).getAll(annotation))[0];
}
