import { token, type Class, type MergedAnnotations, type Token } from '../index.js';

/** A method of a bean, as an advisor is shown it. */
export interface AdvisedMethod {
  readonly beanName: string;
  /** The class of the bean. */
  readonly type: Class;
  readonly methodName: string;
  /** The function itself. */
  readonly method: (...args: never[]) => unknown;
  /** Whether it is declared `async`. */
  readonly isAsync: boolean;
  /** Those of the method. */
  readonly annotations: MergedAnnotations;
}

/** One call of an advised method. */
export interface JoinPoint extends AdvisedMethod {
  readonly args: readonly unknown[];
  /** The bean itself, behind its proxy. */
  readonly target: object;
  /** Runs the advice that lies further in, and then the method, with other arguments if they are given. Only for around advice. */
  proceed(args?: readonly unknown[]): unknown;
}

/** Around advice as an object. */
export interface MethodInterceptor {
  /** Called in place of the method. What it returns or throws, the caller gets. */
  invoke(joinPoint: JoinPoint): unknown;
}

/** A bean that declares this chooses methods of other beans to advise. Lower orders lie further out. */
export interface Advisor {
  /** Called once for each method of each bean. No result leaves the method alone. Do not ask for beans here. */
  getInterceptor(method: AdvisedMethod): MethodInterceptor | undefined;
  getOrder?(): number;
}
export const Advisor: Token<Advisor> = token('Advisor', 'beanwire.Advisor');
