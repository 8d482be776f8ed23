import {
  BACKGROUND_WORK,
  BeansError,
  DisposableBean,
  MergedAnnotations,
  type ConfigurableBeanFactory,
  type Lifecycle,
  type ProblemReport,
  RunningWork,
} from '../index.js';
import { Scheduled } from './annotations.js';
import { checkRole } from './bean-roles.js';
import { PHASES } from './phases.js';
import { refuseFaulty, resolved, workOf, type ScheduledMethod } from './scheduled-method.js';
import type { TaskScheduler } from './task-scheduler.js';

/** Checks scheduled methods before any bean is built, and hands them to a scheduler once all have started. */
abstract class ScheduledMethods implements Lifecycle {
  static readonly interfaces = [DisposableBean];
  #factory: ConfigurableBeanFactory | undefined;
  #foundEarly: readonly ScheduledMethod[] = [];
  /** Each schedules one task, and gives the function that ends it. */
  readonly #unscheduled: (() => () => void)[] = [];
  readonly #cancellations: (() => void)[] = [];
  /** Only those on a parent's scheduler, which goes on. A scheduler of this context waits for its runs itself. */
  readonly #runs = new RunningWork(() => this.destroy());
  readonly [BACKGROUND_WORK]: RunningWork = this.#runs;
  #isRunning = false;

  constructor(private readonly schedulerName: string) {}

  protected abstract find(factory: ConfigurableBeanFactory): readonly ScheduledMethod[];

  postProcessBeanFactory(factory: ConfigurableBeanFactory): void {
    this.#factory = factory;
    refuseFaulty(factory, (this.#foundEarly = this.find(factory)));
  }

  async afterSingletonsInstantiated(): Promise<void> {
    const factory = this.#factory;
    if (!factory) return;
    // By now the classes of what factories have made are known. Those of beans that a post-processor has wrapped no longer are.
    const found = this.find(factory);
    const wrapped = this.#foundEarly.filter((early) => !found.some(({ beanName }) => beanName === early.beanName));
    // A test may have left a bean out.
    const methods = [...found, ...wrapped].filter(({ beanName }) => factory.containsBean(beanName));
    refuseFaulty(factory, methods);
    const scheduler = (await factory.getBeanAsync(this.schedulerName)) as TaskScheduler;
    checkRole(factory, this.schedulerName, scheduler, 'scheduler');
    const isLocal = factory.containsLocalBean(this.schedulerName);
    for (const method of methods) {
      const work = await workOf(factory, method);
      const name = `The scheduled ${method.methodName}() of '${method.beanName}'`;
      if (work)
        this.#unscheduled.push(() =>
          scheduler.schedule(
            () => this.#isRunning && (isLocal ? work() : this.#track(work, name)),
            resolved(factory, method.schedule),
            name,
          ),
        );
    }
  }

  start(): void {
    this.#isRunning = true;
    for (const schedule of this.#unscheduled.splice(0)) this.#cancellations.push(schedule());
  }

  stop(): Promise<void> {
    this.#isRunning = false;
    return this.#runs.ended();
  }

  isRunning(): boolean {
    return this.#isRunning;
  }

  getPhase(): number {
    return PHASES.schedules;
  }

  destroy(): void {
    this.#isRunning = false;
    for (const cancel of this.#cancellations.splice(0)) cancel();
  }

  async #track(work: () => unknown, name: string): Promise<void> {
    const ended = this.#runs.begin(name);
    try {
      await work();
    } finally {
      ended();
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
    const undefinedBeans = this.methods.filter(({ beanName }) => !factory.containsBean(beanName));
    if (undefinedBeans.length > 0) {
      throw BeansError.of(
        ...undefinedBeans.map(({ beanName, source }): ProblemReport => ({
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
