import type { Task } from '../../../core/async/task.js';
import type { Warn } from '../../../core/errors/logger.js';
import type { Selection } from '../../injection/candidates.js';
import type { Dependency } from '../../injection/dependency.js';
import type { Linker } from '../../link/linker.js';
import { needsOf } from '../../link/needs.js';
import type { BeanNames } from '../../registry/bean-names.js';
import type { BeansByType } from '../../types/beans-by-type.js';
import type { Creation } from '../tracking/creation.js';
import { isRetryableOrderingFailure, Postponed } from '../tracking/postponed.js';
import { ProvisionalChoices } from './provisional-choices.js';

export interface UntypedFactoriesParts {
  readonly types: BeansByType;
  readonly linker: Linker;
  readonly names: BeanNames;
  readonly warn: Warn;
  readonly build: (name: string, requester: Creation | undefined) => Task<unknown>;
}

/**
 * A factory that states no type shows what it makes only by making it. The rule has three steps:
 *
 * 1. Before a choice by type, each such singleton is built on trial, round after round.
 * 2. A trial is postponed, before any of its code has run, if it needs a bean that is under way or a choice that is
 *    not yet clear.
 * 3. If the choice still lacks a bean, the postponed factories are built after all. A choice that turns out to have
 *    missed a bean gets a warning.
 */
export class UntypedFactories {
  /** False while post-processors are built, when no more is built than they cannot do without. */
  mayBuildAll = false;
  readonly #provisionalChoices: ProvisionalChoices;
  /** Factories whose forced build failed since a bean was last built. Trying them in every order would never end. */
  readonly #failed = new Set<string>();

  constructor(private readonly parts: UntypedFactoriesParts) {
    this.#provisionalChoices = new ProvisionalChoices(parts.warn);
  }

  noteBuilt(): void {
    if (this.#failed.size > 0) this.#failed.clear();
  }

  /** Makes a choice by type, by the rule above. */
  *settle(dependency: Dependency, select: () => Selection, requester: Creation | undefined): Task<Selection> {
    const { types } = this.parts;
    if (!types.hasUnknown()) return select();

    // Trials do not nest, or their number would grow exponentially. And a bean's own code cannot wait for them.
    const isOnTrial = requester?.canBePostponed() ?? false;
    if (!(isOnTrial || requester?.isInUserCode) || !this.#isClear(dependency, select())) {
      if (isOnTrial) throw new Postponed();
      if (this.mayBuildAll) yield* this.buildUntypedFactories(requester);
      for (const name of this.#pending(requester, dependency.point.name)) {
        if (!this.#mayLack(dependency, select(), requester)) break;
        yield* this.#forceBuild(name, requester);
      }
    }

    const chosen = select();
    if (!chosen.problem && types.hasUnknown()) this.#provisionalChoices.add({ dependency, chosen, select });
    return chosen;
  }

  /** Step 1. One factory may need what another makes, so it goes round until nothing changes. */
  *buildUntypedFactories(requester: Creation | undefined): Task {
    const underWay = new Set(requester?.lineage().map(({ plan }) => plan.key));
    let pending = this.#pending(requester).filter((name) => !this.#reaches(name, underWay));
    for (let before = Infinity; pending.length > 0 && pending.length < before;) {
      before = pending.length;
      const postponed: string[] = [];
      for (const name of pending) if (!(yield* this.#buildOnTrial(name, requester))) postponed.push(name);
      pending = postponed;
    }
    // With nothing else under way, those that want all beans of a type can only be waiting for each other.
    if (!requester) for (const name of pending) yield* this.parts.build(name, undefined);
  }

  /** Called once the singletons exist. */
  review(): void {
    this.#provisionalChoices.review();
  }

  /** Whether there is one candidate, and no untyped factory would win over it by its name or by being primary. */
  #isClear(dependency: Dependency, { candidates }: Selection): boolean {
    const isSingle = !dependency.shape && candidates.length === 1;
    return isSingle && !this.parts.types.unknown().some((name) => this.#couldWin(name, dependency));
  }

  /**
   * Whether it is worth building the factories that were passed over. They cannot see a bean of unknown
   * type that is under way, so a collection that has items leaves them alone while there is one.
   */
  #mayLack({ shape }: Dependency, { candidates, problem }: Selection, requester: Creation | undefined): boolean {
    if (problem) return problem.code === 'no-such-bean';
    if (!this.mayBuildAll) return false;
    const isAllKnown = (): boolean => this.#pending(requester).length === this.parts.types.unknown().length;
    return candidates.length === 0 || (shape !== undefined && isAllKnown());
  }

  #couldWin(name: string, { point }: Dependency): boolean {
    return (
      name !== point.beanName && (name === point.name || (this.parts.names.definitions.get(name)?.primary ?? false))
    );
  }

  /** `likely` goes first. */
  #pending(requester: Creation | undefined, likely?: string): string[] {
    const underWay = new Set(requester?.lineage().map(({ plan }) => plan.key));
    const names = this.parts.types.unknown().filter((name) => !underWay.has(name));
    return names.sort((a, b) => Number(b === likely) - Number(a === likely));
  }

  /** Whether the plans show that a bean needs one of the others, however indirectly. */
  #reaches(start: string, others: ReadonlySet<string>): boolean {
    const { linker, names } = this.parts;
    const reached = new Set(others.size > 0 ? [start] : []);
    for (const name of reached) {
      if (others.has(name)) return true;
      const plan = linker.known(name);
      for (const need of plan ? needsOf(plan) : []) reached.add(names.canonical(need.name));
    }
    return false;
  }

  /** False if the trial was postponed, as step 2 says. */
  *#buildOnTrial(name: string, requester: Creation | undefined): Task<boolean> {
    if (requester) requester.isTryingOut = true;
    try {
      yield* this.parts.build(name, requester);
      return true;
    } catch (error) {
      if (error instanceof Postponed) return false;
      throw error;
    } finally {
      if (requester) requester.isTryingOut = false;
    }
  }

  /** Step 3. A factory that cannot be built from here is not the one that is sought, and reports its problem in its own turn. */
  *#forceBuild(name: string, requester: Creation | undefined): Task {
    if (this.#failed.has(name)) return;
    try {
      yield* this.parts.build(name, requester);
    } catch (error) {
      if (!isRetryableOrderingFailure(error)) throw error;
      this.#failed.add(name);
    }
  }
}
