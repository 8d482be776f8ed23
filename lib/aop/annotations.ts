import { aliasFor, defineAnnotation, type Annotation } from '../index.js';

/** Marks a bean whose methods are advice. It does not make the class a component. */
export const Aspect: Annotation<object> = defineAnnotation('Aspect', {
  id: 'beanwire.@Aspect',
  targets: ['class'],
  inherited: true,
});

type WithPointcut = Annotation<{ value: string; pointcut: string }>;

function withPointcut(name: string): WithPointcut {
  return defineAnnotation(name, {
    id: `beanwire.@${name}`,
    attributes: { value: '', pointcut: aliasFor('value') },
    required: ['value'],
    targets: ['method'],
  });
}

/** Gives a pointcut the name of its method, by which others use it: `writes() && bean(orders)`. */
export const Pointcut = withPointcut('Pointcut');

/** Called with the join point. If it throws, the method does not run. */
export const Before = withPointcut('Before');

/** Called with the join point, however the method has ended. */
export const After = withPointcut('After');

/** Called with the join point and the result. */
export const AfterReturning = withPointcut('AfterReturning');

/** Called with the join point and the error, which goes on to the caller. */
export const AfterThrowing = withPointcut('AfterThrowing');

/** Called with the join point in place of the method, which `proceed()` runs. */
export const Around = withPointcut('Around');
