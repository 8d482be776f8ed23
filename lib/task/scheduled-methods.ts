import {
  BeansError,
  MergedAnnotations,
  targetOf,
  type BeanType,
  type ConfigurableBeanFactory,
  type ProblemReport,
  type Source,
} from '../index.js';
import { Scheduled } from './annotations.js';
import type { TaskScheduler } from './task-scheduler.js';
import { triggerOf, type Schedule } from './triggers.js';

export interface ScheduledMethod {
  readonly beanName: string;
  readonly methodName: string;
  /** Its text may have placeholders. */
  readonly schedule: Schedule;
  readonly source: Source | undefined;
}

/** Checks scheduled methods before any bean is built, and hands them to a scheduler once all are. */
abstract class ScheduledMethods {
  #factory: ConfigurableBeanFactory | undefined;

  constructor(private readonly schedulerName: string) {}

  protected abstract find(factory: ConfigurableBeanFactory): readonly ScheduledMethod[];

  postProcessBeanFactory(factory: ConfigurableBeanFactory): void {
    this.#factory = factory;
    refuseFaulty(factory, this.find(factory));
  }

  /** By now the classes of the beans that factories have made are known too. */
  async afterSingletonsInstantiated(): Promise<void> {
    const factory = this.#factory;
    if (!factory) return;
    // A test may have left a bean out.
    const methods = this.find(factory).filter(({ beanName }) => factory.containsBean(beanName));
    refuseFaulty(factory, methods);
    const scheduler = (await factory.getBeanAsync(this.schedulerName)) as TaskScheduler;
    for (const { beanName, methodName, schedule } of methods) {
      const call = (bean: object): unknown => (Reflect.get(bean, methodName) as () => unknown).call(bean);
      const type = factory.getType(beanName);
      const singleton = factory.isSingleton(beanName)
        ? (Object(await factory.getBeanAsync(beanName)) as object)
        : undefined;
      // A test's stand-in has the type of the real bean, but not its schedule.
      if (
        singleton &&
        typeof type === 'function' &&
        !(singleton instanceof type || targetOf(singleton) instanceof type)
      )
        continue;
      const work = singleton
        ? () => call(singleton)
        : async () => call((await factory.getBeanAsync(beanName)) as object);
      scheduler.schedule(work, resolved(factory, schedule), `The scheduled ${methodName}() of '${beanName}'`);
    }
  }
}

/** Those that one `<task:scheduled-tasks>` lists. */
export class DeclaredSchedules extends ScheduledMethods {
  constructor(
    schedulerName: string,
    private readonly methods: readonly ScheduledMethod[],
  ) {
    super(schedulerName);
  }

  override postProcessBeanFactory(factory: ConfigurableBeanFactory): void {
    const missing = this.methods.filter(({ beanName }) => !factory.containsBean(beanName));
    if (missing.length > 0) {
      throw BeansError.of(
        ...missing.map(({ beanName, source }): ProblemReport => ({
          code: 'no-such-bean',
          message: `The scheduled bean '${beanName}' is not defined.`,
          source,
        })),
      );
    }
    super.postProcessBeanFactory(factory);
  }

  protected find(): readonly ScheduledMethod[] {
    return this.methods;
  }
}

/** Those that have `@Scheduled`. */
export class AnnotatedSchedules extends ScheduledMethods {
  protected find(factory: ConfigurableBeanFactory): ScheduledMethod[] {
    const names = factory.getBeanNamesForType(Object).filter((name) => !name.startsWith('scopedTarget.'));
    return names.flatMap((beanName) => {
      const type = factory.getType(beanName);
      if (typeof type !== 'function') return [];
      return [...MergedAnnotations.methodsWith(type, Scheduled).keys()].flatMap((member) =>
        MergedAnnotations.from(type, member)
          .getAll(Scheduled)
          .map(({ attributes: schedule, source }) => ({ beanName, methodName: String(member), schedule, source })),
      );
    });
  }
}

function resolved(factory: ConfigurableBeanFactory, schedule: Schedule): Schedule {
  const entries = Object.entries(schedule) as [string, unknown][];
  return Object.fromEntries(
    entries.map(([name, value]) => [name, typeof value === 'string' ? factory.resolveEmbeddedValue(value) : value]),
  );
}

function refuseFaulty(factory: ConfigurableBeanFactory, methods: readonly ScheduledMethod[]): void {
  const problems = methods.flatMap(({ beanName, methodName, schedule, source }): ProblemReport[] => {
    const subject = `${methodName}() of '${beanName}' cannot be scheduled.`;
    if (lacks(factory.getType(beanName), methodName))
      return [{ code: 'no-such-method', message: `${subject} Its instances have no such public method.`, source }];
    try {
      triggerOf(resolved(factory, schedule));
      return [];
    } catch (error) {
      if (!(error instanceof BeansError)) throw error;
      return error.problems.map(({ code, message, hint }) => ({
        code,
        message: `${subject} ${message}`,
        source,
        hint,
      }));
    }
  });
  if (problems.length > 0) throw BeansError.of(...problems);
}

function lacks(type: BeanType | undefined, methodName: string): boolean {
  return typeof type === 'function' && type !== Object && !(methodName in (type.prototype as object));
}
