import type { JoinPoint } from '../../aop/index.js';
import type { ConfigurableBeanFactory, ProblemReport, RunningWork } from '../../index.js';
import { TransactionManager, type TransactionAttributes } from '../contracts.js';
import { propagate } from '../propagation.js';

/** The transaction managers of a context, by name. Each is fetched when a call first needs it. */
export class Managers {
  readonly #known = new Map<string, TransactionManager>();

  constructor(
    private readonly factory: ConfigurableBeanFactory,
    private readonly running: RunningWork,
  ) {}

  /** The first name that is given, or else `transactionManager`, or the only or primary manager. */
  choose(written: string, fallback: string): string {
    const { factory } = this;
    const name = factory.resolveEmbeddedValue(written) || fallback;
    if (name !== '' || factory.containsBean('transactionManager')) return name || 'transactionManager';
    const all = factory.getBeanNamesForType(TransactionManager);
    const [only = 'transactionManager', other] =
      all.length > 1 ? all.filter((each) => factory.getBeanDefinition(each).primary) : all;
    return other === undefined ? only : 'transactionManager';
  }

  /** `user` names the annotation or element that needs it. */
  problemOf(name: string, user: string): ProblemReport | undefined {
    const { factory } = this;
    if (!factory.containsBean(name)) {
      return {
        code: 'no-such-bean',
        message: `${user} needs the manager '${name}', which is not defined.`,
        hint: "Name the manager's bean, or have exactly one that declares TransactionManager or is the primary one.",
      };
    }
    const type = factory.getType(name);
    if (typeof type !== 'function' || type === Object || 'begin' in (type.prototype as object)) return undefined;
    if (factory.getBeanNamesForType(TransactionManager).includes(name)) return undefined;
    return {
      code: 'wrong-type',
      message: `${user} needs a manager, and '${name}' is none: ${type.name} has no method begin().`,
      hint: 'For a pg pool, define a PgTransactionManager that is given the pool.',
    };
  }

  /** Makes the call with these attributes. */
  run(name: string, attributes: TransactionAttributes, call: JoinPoint): unknown {
    const { factory } = this;
    const run = (manager: unknown): unknown => {
      this.#known.set(name, manager as TransactionManager);
      return propagate(manager as TransactionManager, attributes, {
        label: `${call.methodName}() of '${call.beanName}'`,
        logger: factory.getLogger(),
        running: this.running,
        isAsync: call.isAsync,
        proceed: () => call.proceed(),
      });
    };
    const known = this.#known.get(name);
    return known || !call.isAsync ? run(known ?? factory.getBean(name)) : factory.getBeanAsync(name).then(run);
  }
}
