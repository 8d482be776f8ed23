import {
  BeansError,
  targetOf,
  type BeanType,
  type ConfigurableBeanFactory,
  type ProblemReport,
  type Source,
} from '../index.js';
import { triggerOf, type Schedule } from './triggers.js';

export interface ScheduledMethod {
  readonly beanName: string;
  readonly methodName: string;
  /** Its text may have placeholders. */
  readonly schedule: Schedule;
  readonly source: Source | undefined;
}

/** Nothing for a test's stand-in, which has the type of the real bean but not its schedule. */
export async function workOf(
  factory: ConfigurableBeanFactory,
  method: ScheduledMethod,
): Promise<(() => unknown) | undefined> {
  const { beanName, methodName } = method;
  const methodOf = (bean: object): (() => unknown) => {
    const found: unknown = Reflect.get(bean, methodName);
    if (typeof found !== 'function') throw BeansError.of(missing(method));
    return () => Reflect.apply(found, bean, []) as unknown;
  };
  const fetch = async (): Promise<object> => Object(await factory.getBeanAsync(beanName)) as object;
  if (!factory.isSingleton(beanName)) return async () => methodOf(await fetch())();
  const bean = await fetch();
  const type = factory.getType(beanName);
  const isStandIn =
    typeof type === 'function' && type !== Object && !(bean instanceof type || targetOf(bean) instanceof type);
  return isStandIn ? undefined : methodOf(bean);
}

export function resolved(factory: ConfigurableBeanFactory, schedule: Schedule): Schedule {
  const entries = Object.entries(schedule) as [string, unknown][];
  return Object.fromEntries(
    entries.map(([name, value]) => [name, typeof value === 'string' ? factory.resolveEmbeddedValue(value) : value]),
  );
}

export function refuseFaulty(factory: ConfigurableBeanFactory, methods: readonly ScheduledMethod[]): void {
  const problems = methods.flatMap((method): ProblemReport[] => {
    const { beanName, methodName, schedule, source } = method;
    if (lacks(factory.getType(beanName), methodName)) return [missing(method)];
    try {
      triggerOf(resolved(factory, schedule));
      return [];
    } catch (error) {
      if (!(error instanceof BeansError)) throw error;
      return error.problems.map(({ code, message, hint }) => ({
        code,
        message: `${subjectOf(method)} ${message}`,
        source,
        hint,
      }));
    }
  });
  if (problems.length > 0) throw BeansError.of(...problems);
}

function subjectOf({ beanName, methodName }: ScheduledMethod): string {
  return `${methodName}() of '${beanName}' cannot be scheduled.`;
}

function missing(method: ScheduledMethod): ProblemReport {
  const message = `${subjectOf(method)} Its instances have no such public method.`;
  return { code: 'no-such-method', message, source: method.source };
}

function lacks(type: BeanType | undefined, methodName: string): boolean {
  return typeof type === 'function' && type !== Object && !(methodName in (type.prototype as object));
}
