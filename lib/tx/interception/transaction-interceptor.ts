import type { JoinPoint, MethodInterceptor } from '../../aop/index.js';
import {
  BACKGROUND_WORK,
  BeanDefinitionBuilder,
  BeansError,
  type BeanDefinitionRegistry,
  type ConfigurableBeanFactory,
  type ProblemReport,
  type Source,
} from '../../index.js';
import { DEFAULTS, faultIn, secondsIn } from '../attributes.js';
import type { Isolation, Propagation, TransactionAttributes } from '../contracts.js';
import { AnnotatedMethods, type Rule } from './annotated-methods.js';
import { Managers } from './managers.js';
import { OpenTransactions } from './open-transactions.js';

/** What `<tx:advice>` says. Any text may have placeholders. */
export interface TransactionAdviceDeclaration {
  /** The name of the manager's bean, or '' for the default one. */
  readonly transactionManager: string;
  /** Without it, each method's `@Transactional` decides. */
  readonly methods?: readonly {
    /** A method's name, in which `*` stands for any text. */
    readonly name: string;
    /** As text, with commas between the names of classes. One that is left out or empty has its default. */
    readonly attributes: Partial<
      Record<'propagation' | 'isolation' | 'readOnly' | 'timeout' | 'rollbackFor' | 'noRollbackFor', string>
    >;
    readonly source: Source;
  }[];
  readonly source: Source;
}

type DeclaredMethod = NonNullable<TransactionAdviceDeclaration['methods']>[number];

/** Defines a bean for `<aop:advisor advice-ref>` that runs methods in transactions, as `<tx:advice>` does. */
export function registerTransactionAdvice(
  registry: BeanDefinitionRegistry,
  name: string,
  declaration: TransactionAdviceDeclaration,
): void {
  const { source, methods } = declaration;
  const definition = BeanDefinitionBuilder.genericBeanDefinition(TransactionInterceptor)
    .addConstructorArgValue({ kind: 'object', value: declaration, source })
    .getBeanDefinition();
  const attributes = new Map([['beanwire.readsTransactional', methods === undefined]]);
  registry.registerBeanDefinition(name, { ...definition, attributes, source });
}

/** Runs the methods that an advisor picks in transactions. As a factory post-processor it has its faults found at the start. */
class TransactionInterceptor extends OpenTransactions implements MethodInterceptor {
  #name = '';
  #run: ((call: JoinPoint) => unknown) | undefined;

  constructor(private readonly declaration: TransactionAdviceDeclaration) {
    super();
  }

  setBeanName(name: string): void {
    this.#name = name;
  }

  postProcessBeanFactory(factory: ConfigurableBeanFactory): void {
    const { transactionManager, methods, source } = this.declaration;
    const managers = new Managers(factory, this[BACKGROUND_WORK]);
    const manager = managers.choose(transactionManager, '');
    const problem = managers.problemOf(manager, '<tx:advice>');
    const problems: ProblemReport[] = problem ? [{ ...problem, source }] : [];
    const named = methods?.map((method) => readMethod(factory, method, problems));
    if (problems.length > 0) throw BeansError.of(...problems);

    factory.registerDependentBean(manager, this.#name);
    const annotated = new AnnotatedMethods(factory, managers, manager);
    const ruleFor = (call: JoinPoint): Rule | undefined => {
      const attributes = named && bestMatch(named, call.methodName);
      return named ? attributes && { manager, attributes } : annotated.ruleFor(call);
    };
    // A wide pointcut picks these too, and they would need a transaction in order to begin one.
    const exempt = new Set([manager, ...referencesOf(factory, manager)]);
    this.#run = (call) => {
      const rule = exempt.has(call.beanName) ? undefined : ruleFor(call);
      return rule ? managers.run(rule.manager, rule.attributes, call) : call.proceed();
    };
  }

  invoke(call: JoinPoint): unknown {
    if (this.#run) return this.#run(call);
    throw BeansError.of({
      code: 'wrong-state',
      message: `'${this.#name}' was defined after the start of its context, and so has no manager.`,
      source: this.declaration.source,
    });
  }
}

interface NamedAttributes {
  readonly name: string;
  readonly pattern: RegExp;
  readonly attributes: TransactionAttributes;
}

function readMethod(
  factory: ConfigurableBeanFactory,
  { name: written, attributes: given, source }: DeclaredMethod,
  problems: ProblemReport[],
): NamedAttributes {
  const resolve = (text = ''): string => {
    try {
      return factory.resolveEmbeddedValue(text).trim();
    } catch (error) {
      if (!(error instanceof BeansError)) throw error;
      problems.push(...error.problems.map(({ code, message, hint }) => ({ code, message, hint, source })));
      return '';
    }
  };
  const namesIn = (text?: string): string[] =>
    resolve(text)
      .split(/[\s,]+/)
      .filter(Boolean);
  const attributes: TransactionAttributes = {
    ...DEFAULTS,
    propagation: (resolve(given.propagation) || DEFAULTS.propagation) as Propagation,
    isolation: (resolve(given.isolation) || DEFAULTS.isolation) as Isolation,
    readOnly: ['true', '1'].includes(resolve(given.readOnly)),
    timeout: secondsIn(resolve(given.timeout) || String(DEFAULTS.timeout)),
    rollbackForClassName: namesIn(given.rollbackFor),
    noRollbackForClassName: namesIn(given.noRollbackFor),
  };
  const name = resolve(written);
  const fault = /^[\p{ID_Continue}$*]+$/u.test(name)
    ? faultIn(attributes)
    : `'${name}' is not the name of a method, in which * stands for any text.`;
  if (fault !== undefined) problems.push({ code: 'bad-value', message: fault, source });
  return {
    name,
    pattern: new RegExp(`^${name.replace(/[^\p{ID_Continue}*]/gu, '[$]').replace(/\*+/g, '.*')}$`),
    attributes,
  };
}

/** As in Spring, the method's own name wins, and else the longest pattern. Of equals, the last does. */
function bestMatch(named: readonly NamedAttributes[], methodName: string): TransactionAttributes | undefined {
  const rankOf = ({ name }: NamedAttributes): number => (name === methodName ? Number.MAX_SAFE_INTEGER : name.length);
  const matching = named.filter(({ pattern }) => pattern.test(methodName));
  return matching.sort((a, b) => rankOf(a) - rankOf(b)).at(-1)?.attributes;
}

function referencesOf(factory: ConfigurableBeanFactory, name: string): string[] {
  if (!factory.containsBeanDefinition(name)) return [];
  const { constructorArgumentValues, propertyValues } = factory.getBeanDefinition(name);
  return [...constructorArgumentValues, ...propertyValues].flatMap(({ value }) =>
    value.kind === 'reference' ? value.name : [],
  );
}
