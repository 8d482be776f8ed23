import {
  BeansError,
  orderOf,
  type Class,
  type ConfigurableBeanFactory,
  type ProblemReport,
  type Source,
} from '../index.js';
import { interceptorOf, type AdviceKind } from './advice.js';
import type { AdvisedMethod, Advisor, JoinPoint, MethodInterceptor } from './contracts.js';
import { describeMethods, methodsOfClass, type Method } from './methods.js';
import type { Matcher } from './pointcut/parser.js';

export interface Advice {
  readonly kind: AdviceKind;
  readonly methodName: string;
  readonly matches: Matcher;
  /** Whether a method of one parameter takes the result or the error there, in place of the join point. */
  readonly namesOutcome?: boolean;
  readonly source: Source | undefined;
}

export interface AspectSettings {
  readonly beanName: string;
  readonly advice: readonly Advice[];
  /** Puts the advice that applies to one method in order, the outermost first. */
  readonly arrange?: (applying: readonly Advice[]) => readonly Advice[];
  readonly order?: number;
}

/** Applies the advice of one bean. That is fetched when it is first needed, so it may itself depend on advised beans. */
export class AspectAdvisor implements Advisor {
  #singleton: object | undefined;
  readonly #applied = new Set<Advice>();

  constructor(
    private readonly factory: ConfigurableBeanFactory,
    private readonly settings: AspectSettings,
  ) {}

  getOrder(): number {
    const { beanName, order = this.#definedOrder() } = this.settings;
    if (order !== undefined || this.#singleton) return order ?? orderOf(this.#singleton);
    const type = this.factory.getType(beanName);
    try {
      return orderOf(typeof type === 'function' ? Object.create(type.prototype as object) : undefined);
    } catch {
      // Its getOrder needs the instance, and is asked again once that is there.
      return orderOf(undefined);
    }
  }

  /** The advice whose method the aspect's class is known to lack. */
  problems(): ProblemReport[] {
    const type = this.factory.getType(this.settings.beanName);
    if (typeof type !== 'function' || type === Object) return [];
    return this.settings.advice
      .filter(({ methodName }) => !mayHave(type, methodName))
      .map((advice) => this.#missing(advice, type));
  }

  /** From here on it is at hand, also for calls during the shutdown. */
  async fetchAspect(): Promise<void> {
    const { factory, settings } = this;
    if (!factory.isSingleton(settings.beanName)) return;
    const aspect = (this.#singleton = Object(await factory.getBeanAsync(settings.beanName)) as object);
    for (const advice of settings.advice) this.#methodOf(aspect, advice);
  }

  /** A misspelt name in a pointcut would leave a guard out without a word. */
  warnOfIdleAdvice(): void {
    const { factory, settings } = this;
    const idle = settings.advice.filter((advice) => !this.#applied.has(advice));
    // A parent's aspect may well be meant for other beans.
    if (idle.length === 0 || !factory.containsLocalBean(settings.beanName)) return;
    const methods = factory.getBeanNamesForType(Object).flatMap((name) => {
      const type = factory.getType(name);
      return typeof type === 'function' ? describeMethods(name, type, methodsOfClass(type)) : [];
    });
    for (const { methodName } of idle.filter(({ matches }) => !methods.some(matches)))
      factory.reportWarning(
        `The pointcut of the advice ${methodName}() of '${settings.beanName}' matches no method of any bean.`,
      );
  }

  getInterceptor(method: AdvisedMethod): MethodInterceptor | undefined {
    const { beanName, advice, arrange } = this.settings;
    const applying = advice.filter(({ matches }) => matches(method));
    for (const each of applying) this.#applied.add(each);
    const [first, ...rest] = (arrange?.(applying) ?? applying).map((each) =>
      interceptorOf(
        each.kind,
        (call, ...outcome) => this.#call(each, call, outcome),
        `The advice ${each.methodName}() of '${beanName}'`,
        this.factory.getLogger(),
      ),
    );
    if (!first) return undefined;
    this.factory.registerDependentBean(beanName, method.beanName);
    return rest.reduce(nest, first);
  }

  #call(advice: Advice, call: JoinPoint, outcome: readonly unknown[]): unknown {
    const { factory, settings } = this;
    const callOn = (aspect: unknown): unknown => {
      const method = this.#methodOf(Object(aspect) as object, advice);
      return method.apply(aspect, advice.namesOutcome && method.length === 1 ? [...outcome] : [call, ...outcome]);
    };
    if (this.#singleton) return callOn(this.#singleton);
    return call.isAsync
      ? factory.getBeanAsync(settings.beanName).then(callOn)
      : callOn(factory.getBean(settings.beanName));
  }

  #methodOf(aspect: object, advice: Advice): Method {
    const method: unknown = Reflect.get(aspect, advice.methodName);
    if (typeof method === 'function') return method as Method;
    throw BeansError.of(this.#missing(advice, aspect.constructor as Class));
  }

  #missing({ methodName, source }: Advice, type: Class): ProblemReport {
    const known = [...methodsOfClass(type).keys()].map((name) => `'${name}'`);
    return {
      code: 'no-such-method',
      message: `'${this.settings.beanName}' has no method '${methodName}' to serve as advice.`,
      source,
      hint: known.length > 0 ? `It has ${known.join(', ')}.` : 'Add the method to its class.',
    };
  }

  #definedOrder(): number | undefined {
    const { factory, settings } = this;
    return factory.containsBeanDefinition(settings.beanName)
      ? factory.getBeanDefinition(settings.beanName).order
      : undefined;
  }
}

/** A function in a field shows only in the source of the class. */
function mayHave(type: Class, name: string): boolean {
  return (
    name in (type.prototype as object) ||
    new RegExp(String.raw`\b${name.replace(/\W/g, '.')}\s*=[^=]`).test(String(type))
  );
}

function nest(outer: MethodInterceptor, inner: MethodInterceptor): MethodInterceptor {
  return {
    invoke: (call) => {
      const proceed = (args = call.args): unknown =>
        inner.invoke({ ...call, args, proceed: (others = args) => call.proceed(others) });
      return outer.invoke({ ...call, proceed: call.isAsync ? async (args) => await proceed(args) : proceed });
    },
  };
}
