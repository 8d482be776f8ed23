import type { Task } from '../../../core/async/task.js';
import { isFactoryBean } from '../../contracts.js';
import type { Linker } from '../../link/linker.js';
import type { BeanPlan } from '../../link/plan.js';
import type { Assembler } from '../3-assembly/assembler.js';
import type { SingletonDestruction } from '../4-destruction/singleton-destruction.js';
import type { Shortcuts } from '../shortcuts/shortcuts.js';
import type { Creation } from '../tracking/creation.js';
import type { InFlight } from '../tracking/in-flight.js';
import { isRetryableOrderingFailure } from '../tracking/postponed.js';
import type { Timings } from '../tracking/timings.js';
import type { Singletons } from './singletons.js';

export interface SingletonBuilderParts {
  readonly linker: Linker;
  readonly singletons: Singletons;
  readonly shortcuts: Shortcuts;
  readonly timings: Timings;
  readonly inFlight: InFlight;
  readonly destruction: SingletonDestruction;
}

/** Runs `build` as one creation, after the bean's `depends-on`. */
export type Track = (
  plan: BeanPlan,
  requester: Creation | undefined,
  build: (creation: Creation) => Task<unknown>,
) => Task<unknown>;

/** Builds each singleton once, however many requests want it at the same time. */
export class SingletonBuilder {
  /** What has gone with a failure, while nothing may be tried again. */
  #failedSingletons: Map<string, unknown> | undefined;

  constructor(
    private readonly parts: SingletonBuilderParts,
    private readonly assembler: Assembler,
    private readonly track: Track,
  ) {}

  /** For requests that fail together. A failure takes a while to end them all, and meanwhile none may repeat the attempt. */
  *withoutRetries(requests: Task): Task {
    this.#failedSingletons = new Map();
    yield* requests;
    this.#failedSingletons = undefined;
  }

  *get(plan: BeanPlan, requester: Creation | undefined, args: readonly unknown[] | undefined): Task<unknown> {
    const { inFlight, singletons, shortcuts, linker } = this.parts;
    const { key } = plan;
    const forerunner = plan.dependsOn.length > 0 ? inFlight.forerunnerOf(key, requester) : undefined;
    if (forerunner) yield* inFlight.waitFor(forerunner, requester);
    const found = this.#isTaken(key) ? yield* this.#existing(key, requester) : undefined;
    if (found) return found.bean;
    const bean = yield* this.track(plan, requester, (creation) => this.#claimAndAssemble(creation, args));
    if (!isFactoryBean(bean) && !inFlight.unfinishedCycleOf(key) && singletons.get(key) === bean) {
      shortcuts.remember(key, bean);
      linker.release(plan);
    }
    return bean;
  }

  #isTaken(key: string): boolean {
    return this.parts.singletons.has(key) || this.parts.inFlight.claimOn(key) !== undefined;
  }

  /** The singleton, if it is finished or someone else is building it. */
  *#existing(key: string, requester: Creation | undefined): Task<{ bean: unknown } | undefined> {
    const { singletons, inFlight } = this.parts;
    const obstacle = (): Creation | undefined => inFlight.claimOn(key) ?? inFlight.unfinishedCycleOf(key);
    for (let claimed = obstacle(); claimed; claimed = obstacle()) {
      const early = yield* inFlight.waitFor(claimed, requester);
      if (!early) continue;
      return {
        bean:
          claimed.plan.key === key
            ? yield* this.assembler.earlyReference(claimed, early, requester)
            : singletons.get(key),
      };
    }
    return singletons.has(key) ? { bean: singletons.get(key) } : undefined;
  }

  *#claimAndAssemble(creation: Creation, args: readonly unknown[] | undefined): Task<unknown> {
    const { singletons, inFlight, destruction, timings } = this.parts;
    const { plan } = creation;
    // While its `depends-on` were built, one of them or another request may have built this bean.
    const found = plan.dependsOn.length > 0 ? yield* this.#existing(plan.key, creation) : undefined;
    if (found) return found.bean;
    if (this.#failedSingletons?.has(plan.key)) throw this.#failedSingletons.get(plan.key);
    inFlight.claim(creation);
    try {
      const bean = yield* this.assembler.assemble(creation, args);
      inFlight.checkAccepting(plan);
      singletons.add(plan.key, bean);
      timings.record(plan.key, creation.start, creation.ownDuration);
      return bean;
    } catch (error) {
      // Its inner beans go, and so do the beans that were given it unfinished.
      yield* destruction.retire(
        plan.key,
        isRetryableOrderingFailure(error) ? undefined : (key) => this.#failedSingletons?.set(key, error),
      );
      throw error;
    }
  }
}
