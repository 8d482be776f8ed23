import { Advisor, type AdvisedMethod, type MethodInterceptor } from '../../aop/index.js';
import { BACKGROUND_WORK, BeansError, orderOf, type ConfigurableBeanFactory, type ProblemReport } from '../../index.js';
import { AnnotatedMethods } from './annotated-methods.js';
import { Managers } from './managers.js';
import { OpenTransactions } from './open-transactions.js';

/** Runs `@Transactional` methods in transactions. */
export class TransactionAdvisor extends OpenTransactions implements Advisor {
  static readonly interfaces = [Advisor];
  /** The name of the default manager. */
  transactionManager = '';
  order = orderOf(undefined);
  #parts: { factory: ConfigurableBeanFactory; managers: Managers; annotated: AnnotatedMethods } | undefined;

  getOrder(): number {
    return this.order;
  }

  /** A transactional bean depends on its manager, which is therefore ready before it and destroyed after it. */
  postProcessBeanFactory(factory: ConfigurableBeanFactory): void {
    const managers = new Managers(factory, this[BACKGROUND_WORK]);
    const annotated = new AnnotatedMethods(factory, managers, this.transactionManager);
    this.#parts = { factory, managers, annotated };
    const problems: ProblemReport[] = [];
    for (const beanName of factory.getBeanNamesForType(Object).filter((name) => factory.containsBeanDefinition(name))) {
      const type = factory.getType(beanName);
      for (const read of typeof type === 'function' ? annotated.readAll(type) : []) {
        const { dependsOn } = factory.getBeanDefinition(beanName);
        if ('message' in read) problems.push(read);
        else if (!dependsOn.includes(read.manager)) dependsOn.push(read.manager);
      }
    }
    if (problems.length > 0) throw BeansError.of(...problems);
  }

  getInterceptor(method: AdvisedMethod): MethodInterceptor | undefined {
    // The class of what a factory has made is seen only now.
    const rule = this.#parts?.annotated.ruleFor(method);
    if (!this.#parts || !rule) return undefined;
    const { factory, managers } = this.#parts;
    factory.registerDependentBean(rule.manager, method.beanName);
    return { invoke: (call) => managers.run(rule.manager, rule.attributes, call) };
  }
}
