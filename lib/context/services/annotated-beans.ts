import type { AnnotationOf } from '../../annotations/model/annotation-type.js';
import {
  hierarchyOf,
  MergedAnnotations,
  NONE,
  type MergedAnnotation,
} from '../../annotations/model/merged-annotations.js';
import type { Container } from '../../beans/container.js';
import { scopedTargetName } from '../../beans/proxies/scoped-proxy.js';
import type { Task } from '../../core/async/task.js';

// Finds beans by an annotation of their class, of a superclass, or of the `@Bean` method that makes them.

export function* beansWithAnnotation(container: Container, annotation: AnnotationOf): Task<Map<string, unknown>> {
  const beans = new Map<string, unknown>();
  for (const name of yield* namesWithAnnotation(container, annotation))
    beans.set(name, yield* container.lookup.bean(name));
  return beans;
}

/** This context's own beans, in the order of their definitions. The target of a scoped proxy is there as that proxy. */
export function* namesWithAnnotation(container: Container, annotation: AnnotationOf): Task<string[]> {
  // It refuses what is no annotation, also where there is no bean.
  NONE.isPresent(annotation);
  const all = yield* container.lookup.namesOfType(Object);
  // A FactoryBean that has the annotation itself is there as `&name`.
  const names = all.flatMap((name) => (container.lookup.answersTo(`&${name}`) ? [name, `&${name}`] : name));
  return names.filter(
    (name) => !name.startsWith(scopedTargetName('')) && annotationOnBean(container, name, annotation) !== undefined,
  );
}

export function annotationOnBean<A>(
  { lookup, merged, names }: Container,
  name: string,
  annotation: AnnotationOf<A>,
): MergedAnnotation<A> | undefined {
  const classes = lookup
    .typesOf(name)
    .flatMap((type) => (typeof type === 'function' ? hierarchyOf(type).reverse() : []));
  const places = classes.map((type) => MergedAnnotations.from(type));

  if (name.startsWith('&')) return places.map((annotations) => annotations.get(annotation)).find(Boolean);
  const definition = merged.find(scopedTargetName(names.canonical(name))) ?? merged.find(name);
  const { factoryMethodName, factoryBeanName, beanClass } = definition ?? {};
  const owner = factoryBeanName === undefined ? beanClass : lookup.typesOf(factoryBeanName)[0];
  if (factoryMethodName !== undefined && typeof owner === 'function')
    places.push(MergedAnnotations.from(owner, factoryMethodName));
  return places.map((annotations) => annotations.get(annotation)).find(Boolean);
}
