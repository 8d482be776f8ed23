import { types } from 'node:util';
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
        const fault = faultOfPlace(type as Class, member) ?? faultIn(attributes);
        const problem = fault === undefined ? problemOfManager(factory, manager) : misuse(fault);
        const { dependsOn } = factory.getBeanDefinition(beanName);
        if (problem) problems.push({ ...problem, source });
        else if (!dependsOn.includes(manager)) dependsOn.push(manager);
      }
    }
    if (problems.length > 0) throw BeansError.of(...problems);
  }

  getInterceptor({ beanName, type, methodName, annotations }: AdvisedMethod): MethodInterceptor | undefined {
    const factory = this.#factory;
    const own = annotations.get(Transactional);
    const { attributes, source } = own ?? MergedAnnotations.from(type).get(Transactional) ?? {};
    if (!factory || !attributes) return undefined;
    // The class of what a factory has made is seen only now.
    const name = this.#managerNameFor(attributes.value);
    const fault = (own && faultOfPlace(type, methodName)) ?? faultIn(attributes);
    const problem = fault === undefined ? problemOfManager(factory, name) : misuse(fault);
    if (problem) throw BeansError.of({ ...problem, source });
    factory.registerDependentBean(name, beanName);
    const run = (manager: unknown, call: JoinPoint): unknown => {
      this.#managers.set(name, manager as TransactionManager);
      return propagate(manager as TransactionManager, attributes, () => call.proceed(), call.isAsync);
    };
    return {
      invoke: (call) => {
        const known = this.#managers.get(name);
        if (known || !call.isAsync) return run(known ?? factory.getBean(name), call);
        return factory.getBeanAsync(name).then((manager) => run(manager, call));
      },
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
}

/** The class's own annotation counts as its constructor's. */
function usesIn(type: Class) {
  const onClass = MergedAnnotations.from(type).getAll(Transactional);
  return [
    ...MergedAnnotations.methodsWith(type, Transactional),
    ...onClass.map((use) => ['constructor', use] as const),
  ];
}

function faultOfPlace(type: Class, member: string | symbol): string | undefined {
  const prototype = type.prototype as object;
  if (typeof member !== 'string' || !(member in prototype))
    return '@Transactional needs a public method of the instance, since only those calls pass the proxy.';
  return types.isGeneratorFunction(Reflect.get(prototype, member))
    ? '@Transactional cannot stand on a generator, whose code runs after its call has ended.'
    : undefined;
}

const misuse = (message: string): ProblemReport => ({ code: 'bad-annotation', message });

function problemOfManager(factory: ConfigurableBeanFactory, name: string): ProblemReport | undefined {
  if (!factory.containsBean(name)) {
    return {
      code: 'no-such-bean',
      message: `@Transactional needs the manager '${name}', which is not defined.`,
      hint: "Name the manager's bean, or have exactly one that declares TransactionManager or is the primary one.",
    };
  }
  const type = factory.getType(name);
  if (typeof type !== 'function' || type === Object || 'begin' in (type.prototype as object)) return undefined;
  if (factory.getBeanNamesForType(TransactionManager).includes(name)) return undefined;
  return {
    code: 'wrong-type',
    message: `@Transactional needs a manager, and '${name}' is none: ${type.name} has no method begin().`,
    hint: 'For a pg pool, define a PgTransactionManager that is given the pool.',
  };
}
