import { whenLoaded } from '../../core/async/loading.js';
import type { Task } from '../../core/async/task.js';
import { errorOf, refusal } from '../../core/errors/beans-error.js';
import type { ProblemList } from '../../core/errors/problem-list.js';
import type { Finding } from '../../core/errors/problem.js';
import type { Class } from '../../core/runtime/objects.js';
import { placeOf, type BeanDefinition } from '../definition/bean-definition.js';
import { visitDefinition, type DefinitionVisitor } from '../definition/visit.js';
import { linkBean, linkProductMembers, linkUnregistered } from './bean-linking.js';
import { findCycles, type CyclePolicy } from './cycles.js';
import { warnOfScopesBehindPrototypes } from './held-scopes.js';
import type { LinkServices } from './link-scope.js';
import { forEachNeed } from './needs.js';
import type { BeanPlan, MemberPlan } from './plan.js';

/** Makes and keeps the plans of a context. */
export class Linker {
  #plans = new Map<string, BeanPlan>();
  #unregistered: WeakMap<BeanDefinition, BeanPlan> | undefined;
  #unregisteredCount = 0;
  #areClassesLoaded = false;
  readonly #lateMembers = new WeakMap<BeanPlan, WeakMap<Class, readonly MemberPlan[]>>();

  constructor(
    readonly services: LinkServices,
    private readonly cycles: CyclePolicy,
  ) {}

  /** Forgets every plan, because definitions have changed. Each is made again when it is next needed. */
  reset(): void {
    if (this.#plans.size > 0) this.#plans = new Map();
    this.#unregistered = undefined;
    this.#areClassesLoaded = false;
    this.services.merged.reset();
    this.services.prediction.reset();
  }

  /** Forgets the plan of a singleton that has been built. It takes more memory than all else that is kept of a bean. */
  release({ key, definition }: BeanPlan): void {
    this.#plans.delete(key);
    this.services.prediction.forget(definition);
  }

  known(name: string): BeanPlan | undefined {
    return this.#plans.get(name);
  }

  /** The plan of one bean, for post-processors, which are built before linking, and for beans registered after it. */
  *planOf(name: string, definition: BeanDefinition): Task<BeanPlan> {
    const { plan, findings } = yield* whenLoaded(() => this.#link(name, definition));
    if (findings.length > 0) throw errorOf(findings);
    if (plan) return plan;
    throw refusal('abstract-bean', `'${name}' is abstract, and is never built.`, {
      source: definition.source,
      hint: `Ask for a bean with parent="${name}".`,
    });
  }

  /** The plan of an object that is no bean of the context, but is built or injected like a prototype. */
  *planOfUnregistered(name: string, definition: BeanDefinition): Task<BeanPlan> {
    const identity = {
      name,
      key: `&unregistered ${++this.#unregisteredCount}`,
      label: `an instance of ${name}`,
      scope: 'prototype',
    };
    const plan =
      this.#unregistered?.get(definition) ??
      (yield* whenLoaded(() => linkUnregistered(this.services, identity, definition)));
    (this.#unregistered ??= new WeakMap()).set(definition, plan);
    return plan;
  }

  /** The plan of a bean that is constructed already, for what a post-processor has made of its definition. */
  *replan(plan: BeanPlan, definition: BeanDefinition): Task<BeanPlan> {
    const { members, properties } = yield* whenLoaded(() => linkUnregistered(this.services, plan, definition));
    return { ...plan, definition, members, properties };
  }

  /** What is injected into an object that a factory has made, whose class shows only now. */
  *membersFor(plan: BeanPlan, type: Class): Task<readonly MemberPlan[]> {
    const byClass = this.#lateMembers.get(plan) ?? new WeakMap<Class, readonly MemberPlan[]>();
    const known = byClass.get(type);
    if (known) return known;
    const members = yield* whenLoaded(() => linkProductMembers(this.services, plan, type));
    this.#lateMembers.set(plan, byClass.set(type, members));
    return members;
  }

  /** Imports the classes of all beans side by side. Failures wait for linking, which knows whom they concern. */
  *loadClasses(): Task {
    if (this.#areClassesLoaded) return;
    const loading = this.#beginLoadingClasses();
    this.#areClassesLoaded = true;
    if (loading.size === 0) return;
    yield Promise.all(loading);
    // A condition may have asked for types while these were unknown.
    this.services.types.reset();
  }

  /** Plans every bean, lazy or not, and looks for cycles. `first` are the beans that start-up builds ahead of the rest. */
  *linkAll(problems: ProblemList, first: readonly string[] = []): Task {
    const { names } = this.services;
    yield* this.loadClasses();
    const plans = new Map<string, BeanPlan>();
    const planOf = (name: string): BeanPlan | undefined => plans.get(names.canonical(name));
    // Beans that need only those above them can form no loop.
    let mayHaveCycles = false as boolean;
    const noteNeed = (name: string): void => void (mayHaveCycles ||= !planOf(name));

    const entries = names.definitions.entries();
    let done = 0;
    // A bean that has to wait for a module is linked again from its start, but those before it are not.
    yield* whenLoaded(() => {
      for (let entry = entries[done]; entry; entry = entries[++done]) {
        const { 0: name, 1: definition } = entry;
        const { plan, findings } = this.#link(name, definition);
        if (findings.length > 0) for (const finding of findings) problems.add(finding);
        if (!plan) continue;
        if (!mayHaveCycles) forEachNeed(plan, noteNeed);
        plans.set(name, plan);
      }
    });
    warnOfScopesBehindPrototypes(plans, this.services);
    if (!mayHaveCycles) return;

    const all = [...plans.values()];
    const eager = [...first.flatMap((name) => planOf(name) ?? []), ...all.filter(isEager)];
    const { allowCircularReferences } = this.cycles;
    for (const cycle of findCycles({ plans: all, eager, planOf, allowCircularReferences })) problems.add(cycle);
  }

  /** Gives the imports that have to be waited for. */
  #beginLoadingClasses(): Set<Promise<unknown>> {
    const { names, merged, classes } = this.services;
    const loading = new Set<Promise<unknown>>();
    const filesByClassName = new Map<string, string | undefined>();
    const visitor: DefinitionVisitor = {
      definition(definition) {
        const { beanClassName } = definition;
        if (definition.beanClass || beanClassName === undefined || definition.abstract) return;
        const place = placeOf(definition, 'beanClassName');
        if (place && filesByClassName.get(beanClassName) === place.file) return;
        filesByClassName.set(beanClassName, place?.file);
        const loaded = classes.preload(beanClassName, place);
        if (loaded) loading.add(loaded);
      },
    };
    names.definitions.names().forEach((name) => {
      const definition = merged.tryLocal(name);
      if (definition && !definition.abstract) visitDefinition(definition, visitor);
    });
    return loading;
  }

  /** @throws StillLoading */
  #link(name: string, definition: BeanDefinition): { plan: BeanPlan | undefined; findings: Finding[] } {
    const findings: Finding[] = [];
    const plan = linkBean(this.services, name, definition, findings);
    if (plan && findings.length === 0) this.#plans.set(name, plan);
    return { plan, findings };
  }
}

function isEager({ scope, definition }: BeanPlan): boolean {
  return scope === 'singleton' && !definition.lazyInit;
}
