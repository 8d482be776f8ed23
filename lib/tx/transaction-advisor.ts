import { Advisor, type AdvisedMethod, type JoinPoint, type MethodInterceptor } from '../aop/index.js';
import {
  BeansError,
  MergedAnnotations,
  orderOf,
  type Class,
  type ConfigurableBeanFactory,
  type ProblemReport,
} from '../index.js';
import { Transactional } from './annotations.js';
import { TransactionManager } from './contracts.js';
import { faultIn, propagate } from './propagation.js';

/** Runs `@Transactional` methods in transactions. */
export class TransactionAdvisor implements Advisor {
  static readonly interfaces = [Advisor];
  /** The name of the default manager. */
  transactionManager = '';
  order = orderOf(undefined);
  #factory: ConfigurableBeanFactory | undefined;
  readonly #managers = new Map<string, TransactionManager>();

  getOrder(): number {
    return this.order;
  }

  /** A transactional bean depends on its manager, which is therefore ready before it and destroyed after it. */
  postProcessBeanFactory(factory: ConfigurableBeanFactory): void {
    this.#factory = factory;
    const problems: ProblemReport[] = [];
    for (const beanName of factory.getBeanNamesForType(Object).filter((name) => factory.containsBeanDefinition(name))) {
      const type = factory.getType(beanName);
      for (const [member, { attributes, source }] of typeof type === 'function' ? usesIn(type) : []) {
        const manager = this.#managerNameFor(attributes.value);
        const isReachable = typeof member === 'string' && member in ((type as Class).prototype as object);
        const fault = isReachable
          ? faultIn(attributes)
          : '@Transactional needs a public method of the instance, since only those calls pass the proxy.';
        const { dependsOn } = factory.getBeanDefinition(beanName);
        if (fault !== undefined) problems.push({ code: 'bad-annotation', message: fault, source });
        else if (!factory.containsBean(manager)) problems.push({ ...missing(manager), source });
        else if (!dependsOn.includes(manager)) dependsOn.push(manager);
      }
    }
    if (problems.length > 0) throw BeansError.of(...problems);
  }

  getInterceptor({ type, annotations }: AdvisedMethod): MethodInterceptor | undefined {
    const { attributes, source } =
      annotations.get(Transactional) ?? MergedAnnotations.from(type).get(Transactional) ?? {};
    if (!attributes) return undefined;
    // The class of what a factory has made is seen only now.
    const fault = faultIn(attributes);
    if (fault !== undefined) throw BeansError.of({ code: 'bad-annotation', message: fault, source });
    const name = this.#managerNameFor(attributes.value);
    if (!this.#factory?.containsBean(name)) throw BeansError.of({ ...missing(name), source });
    return {
      invoke: (call: JoinPoint) => propagate(this.#manager(name), attributes, () => call.proceed(), call.isAsync),
    };
  }

  #managerNameFor(written: string): string {
    const name = this.#factory?.resolveEmbeddedValue(written) || this.transactionManager;
    if (name !== '' || this.#factory?.containsBean('transactionManager')) return name || 'transactionManager';
    const all = this.#factory?.getBeanNamesForType(TransactionManager) ?? [];
    const [only = 'transactionManager', other] =
      all.length > 1 ? all.filter((each) => this.#factory?.getBeanDefinition(each).primary) : all;
    return other === undefined ? only : 'transactionManager';
  }

  #manager(name: string): TransactionManager {
    const manager = this.#managers.get(name) ?? (this.#factory?.getBean(name) as TransactionManager);
    this.#managers.set(name, manager);
    return manager;
  }
}

/** The class's own annotation counts as its constructor's. */
function usesIn(type: Class) {
  const onClass = MergedAnnotations.from(type).getAll(Transactional);
  return [
    ...MergedAnnotations.methodsWith(type, Transactional),
    ...onClass.map((use) => ['constructor', use] as const),
  ];
}

function missing(name: string): ProblemReport {
  return {
    code: 'no-such-bean',
    message: `@Transactional needs the manager '${name}', which is not defined.`,
    hint: "Name the manager's bean, or have exactly one that declares TransactionManager or is the primary one.",
  };
}
