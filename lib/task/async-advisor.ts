import { Advisor, type AdvisedMethod, type JoinPoint, type MethodInterceptor } from '../aop/index.js';
import {
  BACKGROUND_WORK,
  BeansError,
  DETACHED,
  MergedAnnotations,
  type ConfigurableBeanFactory,
  type Lifecycle,
  type ProblemReport,
  RunningWork,
} from '../index.js';
import { Async } from './annotations.js';
import { checkRole, type Role } from './bean-roles.js';
import { Outcome } from './outcome.js';
import { PHASES } from './phases.js';
import { rejection } from './rejection.js';
import { TaskExecutor } from './task-executor.js';
import { describeError } from './task-scheduler.js';

export interface AsyncUncaughtExceptionHandler {
  /** Called when an `@Async` call fails, or is refused, and nobody is waiting for its promise. What it throws is logged. */
  handleUncaughtException(error: unknown, call: Omit<JoinPoint, 'proceed'>): unknown;
}

export const DEFAULT_EXECUTOR = 'beanwire.taskExecutor';

interface QueuedCall {
  readonly reject: (error: Error) => void;
  /** Fulfilled once the call has ended, and any failure is handled. */
  readonly done: Promise<unknown>;
}

/** Hands the calls of `@Async` methods to executors. */
export class AsyncAdvisor implements Advisor, Lifecycle {
  static readonly interfaces = [Advisor];
  /** The names of beans. */
  executor = '';
  exceptionHandler = '';
  #factory: ConfigurableBeanFactory | undefined;
  /** Kept, since a closing context builds nothing more. */
  readonly #beans = new Map<string, unknown>();
  readonly #executorsInUse = new Set<string>();
  readonly #calls = new RunningWork(() => this.#abandon());
  /** @internal */
  readonly [BACKGROUND_WORK]: RunningWork = this.#calls;
  /** Those that have not begun. They are dropped from here, since their executor may outlive this context. */
  readonly #queued = new Set<QueuedCall>();
  #isRunning = true;
  #isAbandoned = false;

  /** Outermost, so that a transaction begins inside the background work. */
  getOrder(): number {
    return -(2 ** 31);
  }

  postProcessBeanFactory(factory: ConfigurableBeanFactory): void {
    this.#factory = factory;
    const problems = factory.getBeanNamesForType(Object).flatMap((name) => problemsOf(factory, name));
    if (problems.length > 0) throw BeansError.of(...problems);
    const [only, other] = factory.getBeanNamesForType(TaskExecutor).filter((name) => name !== DEFAULT_EXECUTOR);
    this.executor ||= factory.containsBean('taskExecutor')
      ? 'taskExecutor'
      : only !== undefined && other === undefined
        ? only
        : DEFAULT_EXECUTOR;
    if (this.exceptionHandler === '' && factory.containsBean('asyncExceptionHandler'))
      this.exceptionHandler = 'asyncExceptionHandler';
  }

  getInterceptor({ type, annotations, isAsync }: AdvisedMethod): MethodInterceptor | undefined {
    const annotation = annotations.get(Async) ?? (isAsync ? MergedAnnotations.from(type).get(Async) : undefined);
    const executorName =
      annotation && (this.#factory?.resolveEmbeddedValue(annotation.attributes.value) || this.executor);
    if (executorName === undefined) return undefined;
    this.#executorsInUse.add(executorName);
    return { invoke: (call) => this.#submit(executorName, call) };
  }

  async afterSingletonsInstantiated(): Promise<void> {
    for (const name of this.#executorsInUse) this.#keep(name, await this.#factory?.getBeanAsync(name), 'executor');
    const handler = this.exceptionHandler;
    if (handler !== '') this.#keep(handler, await this.#factory?.getBeanAsync(handler), 'exception handler');
  }

  start(): void {
    this.#isRunning = true;
  }

  /** No executor can do this waiting: a call may go on to another executor, or run on one of the parent context. */
  stop(): Promise<void> {
    this.#isRunning = false;
    return this.#calls.ended();
  }

  isRunning(): boolean {
    return this.#isRunning;
  }

  getPhase(): number {
    return PHASES.asyncCalls;
  }

  #submit(executorName: string, call: JoinPoint): Promise<unknown> {
    let submitted: unknown;
    const ignore = (): void => undefined;
    // The executor has to learn of a wait for this call, in case that comes from other background work.
    const passOnWait = (): void => void (submitted instanceof Promise && submitted.then(ignore, ignore));
    const deferred = Outcome.deferred(passOnWait);
    const { outcome, reject } = deferred;
    const ended = this.#calls.begin(`${call.methodName}() of '${call.beanName}'`);
    const done = outcome
      .catchUnobserved((error) => this.#handle(error, call))
      .finally(() => {
        this.#queued.delete(queued);
        ended();
      });
    const queued: QueuedCall = { reject, done };
    const work = (): unknown => {
      this.#queued.delete(queued);
      return this.#isAbandoned ? undefined : call.proceed();
    };
    try {
      if (this.#isAbandoned) throw rejection('refused: its context has shut down');
      this.#queued.add(queued);
      submitted = (this.#bean(executorName, 'executor') as TaskExecutor).submit(work);
      Outcome.forward(submitted, deferred);
    } catch (error) {
      reject(error);
    }
    return Object.assign(outcome, { [DETACHED]: true });
  }

  async #abandon(): Promise<void> {
    this.#isAbandoned = true;
    if (this.#queued.size === 0) return;
    const error = rejection('dropped: its context was shut down before its turn came');
    for (const { reject } of this.#queued) reject(error);
    await Promise.all(Array.from(this.#queued, ({ done }) => done));
  }

  async #handle(error: unknown, call: JoinPoint): Promise<void> {
    const log = (what: string, failure: unknown): void =>
      this.#factory
        ?.getLogger()
        .warn(`${what} ${call.methodName}() of '${call.beanName}' failed: ${describeError(failure)}`);
    try {
      if (this.exceptionHandler === '') log('The @Async method', error);
      else
        await (
          this.#bean(this.exceptionHandler, 'exception handler') as AsyncUncaughtExceptionHandler
        ).handleUncaughtException(error, call);
    } catch (second) {
      log('The @Async method', error);
      log('The handler for', second);
    }
  }

  #bean(name: string, role: Role): unknown {
    return this.#beans.get(name) ?? this.#keep(name, this.#factory?.getBean(name), role);
  }

  #keep(name: string, bean: unknown, role: Role): unknown {
    if (this.#factory) checkRole(this.#factory, name, bean, role);
    this.#beans.set(name, bean);
    return bean;
  }
}

function problemsOf(factory: ConfigurableBeanFactory, beanName: string): ProblemReport[] {
  const type = factory.getType(beanName);
  if (typeof type !== 'function') return [];
  const uses = [
    ...MergedAnnotations.methodsWith(type, Async),
    ...MergedAnnotations.from(type)
      .getAll(Async)
      .map((use) => ['constructor', use] as const),
  ];
  return uses.flatMap(([member, { attributes, source }]): ProblemReport[] => {
    if (typeof member !== 'string' || !(member in (type.prototype as object)))
      return [
        {
          code: 'bad-annotation',
          message: '@Async needs a public method of the instance, since only those calls pass the proxy.',
          source,
        },
      ];
    const name = factory.resolveEmbeddedValue(attributes.value);
    if (name === '' || factory.containsBean(name)) return [];
    return [{ code: 'no-such-bean', message: `@Async names the executor '${name}', which is not defined.`, source }];
  });
}
