import type { ConfigurableBeanFactory } from '../../beans/bean-factory.js';
import type { Container } from '../../beans/container.js';
import { beanFailure } from '../../beans/creation/tracking/failures.js';
import type { BeanDefinition } from '../../beans/definition/bean-definition.js';
import { visitDefinition } from '../../beans/definition/visit.js';
import { completionOf } from '../../core/async/promises.js';
import { settled, type Task } from '../../core/async/task.js';
import { findingsOf } from '../../core/errors/beans-error.js';
import type { ProblemList } from '../../core/errors/problem-list.js';
import type { Finding } from '../../core/errors/problem.js';
import type { Source } from '../../core/places/source.js';
import { callbackOf, hasAnyCallback } from '../../core/runtime/callbacks.js';
import { BeansInRole, inOrderOfBeans, inRounds, namesWhere } from './bean-roles.js';

const REGISTRY_HOOK = 'postProcessBeanDefinitionRegistry';
const FACTORY_HOOK = 'postProcessBeanFactory';
const HOOKS = [REGISTRY_HOOK, FACTORY_HOOK] as const;

type Hook = (typeof HOOKS)[number];

export function isFactoryPostProcessor(bean: unknown): boolean {
  return hasAnyCallback(bean, HOOKS);
}

/** Step two of the pipeline: lets post-processors change the definitions, in Spring's order. */
export class FactoryPostProcessing {
  readonly #handled = new Set<string>();
  readonly #processors: BeansInRole;

  constructor(
    private readonly container: Container,
    private readonly factory: ConfigurableBeanFactory,
    private readonly problems: ProblemList,
  ) {
    this.#processors = new BeansInRole(container, isFactoryPostProcessor);
  }

  /** `added` are those that the program gave the context itself. They go first. */
  *run(added: readonly unknown[]): Task {
    const registrars = added.filter((processor) => callbackOf(processor, REGISTRY_HOOK));
    yield* this.#invoke(REGISTRY_HOOK, registrars);
    registrars.push(...(yield* this.#runBeans(REGISTRY_HOOK)));
    yield* this.#invoke(FACTORY_HOOK, [...new Set([...registrars, ...added])]);
    yield* this.#runBeans(FACTORY_HOOK);
  }

  /** Runs round after round, since a post-processor may define others or complete their class names. */
  *#runBeans(hook: Hook): Task<unknown[]> {
    const ran: unknown[] = [];
    for (let names = yield* this.#nextRound(hook); names; names = yield* this.#nextRound(hook)) {
      const round = inOrderOfBeans(this.container, yield* this.#build(hook, names));
      yield* this.#invoke(hook, round);
      ran.push(...round);
    }
    return ran;
  }

  *#nextRound(hook: Hook): Task<string[] | undefined> {
    // Users' code is not run on a registry that is known to lack some of what it should have.
    if (this.problems.definitionsLost) return undefined;
    yield* this.container.linker.loadClasses();
    const among = this.#processors.names().map((name) => name.replace(/^&/, ''));
    const candidates = namesWhere(this.container, (specimen) => callbackOf(specimen, hook) !== undefined, among);
    const fresh = candidates.filter((name) => !this.#handled.has(name));
    return inRounds(this.container, fresh).find((round) => round.length > 0);
  }

  *#build(hook: Hook, names: readonly string[]): Task<unknown[]> {
    const processors: unknown[] = [];
    for (const name of names) {
      this.#handled.add(name);
      try {
        processors.push(yield* this.container.creator.obtain(name, undefined));
      } catch (error) {
        const culprit = this.container.culprit(name);
        // One that only names a missing bean, as an aspect does, is about that bean and would have defined no other.
        const harmless = hook === FACTORY_HOOK ? placesOfIdrefs(culprit.definition) : [];
        this.#fail(beanFailure([culprit], 'being built', error), harmless);
      }
    }
    this.#processors.forget();
    return processors;
  }

  *#invoke(hook: Hook, processors: readonly unknown[]): Task {
    for (const processor of processors) {
      const method = callbackOf(processor, hook);
      if (!method || this.problems.definitionsLost) continue;
      try {
        yield* settled(completionOf(method.call(processor, this.factory), processor));
      } catch (error) {
        this.#fail(beanFailure([this.container.culpritOf(processor)], hook, error));
      }
      this.container.invalidate();
    }
  }

  #fail(error: Error, harmless: readonly Source[] = []): void {
    this.problems.absorb(error);
    this.problems.endStep();
    // A configurer that misses some keys has still done the rest of its work.
    const isLoss = ({ code, isReport, source }: Finding): boolean =>
      !isReport && code !== 'unresolved-placeholder' && code !== 'not-loaded' && !(source && harmless.includes(source));
    if (findingsOf(error)?.some(isLoss)) this.problems.noteLostDefinitions();
  }
}

function placesOfIdrefs(definition: BeanDefinition | undefined): Source[] {
  const places: Source[] = [];
  if (definition)
    visitDefinition(definition, { value: ({ kind, source }) => kind === 'idref' && source && places.push(source) });
  return places;
}
