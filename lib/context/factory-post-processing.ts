import type { ConfigurableBeanFactory } from '../beans/bean-factory.js';
import type { Container } from '../beans/container.js';
import { attribute } from '../core/errors/beans-error.js';
import type { ProblemList } from '../core/errors/problem-list.js';
import { classOf, methodOf } from '../core/objects.js';
import { inOrder } from '../core/ordering.js';
import type { Source } from '../core/source.js';
import { settled, type Task } from '../core/task.js';
import { inRounds, namesWhere } from './bean-roles.js';

const REGISTRY_HOOK = 'postProcessBeanDefinitionRegistry';
const FACTORY_HOOK = 'postProcessBeanFactory';

type Hook = typeof REGISTRY_HOOK | typeof FACTORY_HOOK;

interface Processor {
  readonly label: string;
  readonly instance: unknown;
  readonly source?: Source;
}

export function isFactoryPostProcessor(bean: unknown): boolean {
  return (methodOf(bean, REGISTRY_HOOK) ?? methodOf(bean, FACTORY_HOOK)) !== undefined;
}

/** Step two of the pipeline: lets post-processors change the definitions, in Spring's order. */
export class FactoryPostProcessing {
  readonly #handled = new Set<string>();

  constructor(
    private readonly container: Container,
    private readonly factory: ConfigurableBeanFactory,
    private readonly problems: ProblemList,
  ) {}

  /** `added` are those that the program gave the context itself. They go first. */
  *run(added: readonly object[]): Task {
    const given = added.map((instance) => ({ label: classOf(instance)?.name ?? 'A post-processor', instance }));
    const registrars: Processor[] = given.filter(({ instance }) => methodOf(instance, REGISTRY_HOOK));
    yield* this.#invoke(REGISTRY_HOOK, registrars);
    registrars.push(...(yield* this.#runBeans(REGISTRY_HOOK)));
    yield* this.#invoke(FACTORY_HOOK, [...new Set([...registrars, ...given])]);
    yield* this.#runBeans(FACTORY_HOOK);
  }

  /** Runs round after round, since a post-processor may define others or complete their class names. */
  *#runBeans(hook: Hook): Task<Processor[]> {
    const ran: Processor[] = [];
    for (let names = yield* this.#nextRound(hook); names; names = yield* this.#nextRound(hook)) {
      const round = inOrder(yield* this.#build(names), ({ instance }) => instance);
      yield* this.#invoke(hook, round);
      ran.push(...round);
    }
    return ran;
  }

  *#nextRound(hook: Hook): Task<string[] | undefined> {
    // Users' code is not run on a registry that is known to lack some of what it should have.
    if (this.problems.definitionsLost) return undefined;
    yield* this.container.linker.loadClasses();
    const candidates = namesWhere(this.container, (specimen) => methodOf(specimen, hook) !== undefined);
    return inRounds(
      this.container,
      candidates.filter((name) => !this.#handled.has(name)),
    ).find((round) => round.length > 0);
  }

  *#build(names: readonly string[]): Task<Processor[]> {
    const { creator, definitions } = this.container;
    const processors: Processor[] = [];
    for (const name of names) {
      this.#handled.add(name);
      const source = definitions.get(this.container.names.canonical(name))?.source;
      try {
        processors.push({ label: `'${name}'`, instance: yield* creator.obtain(name, undefined), source });
      } catch (error) {
        this.#fail(error, `'${name}' could not be built`, source);
      }
    }
    return processors;
  }

  *#invoke(hook: Hook, processors: readonly Processor[]): Task {
    for (const { label, instance, source } of processors) {
      const method = methodOf(instance, hook);
      if (!method || this.problems.definitionsLost) continue;
      try {
        yield* settled(method.call(instance, this.factory));
      } catch (error) {
        this.#fail(error, `${label} failed in ${hook}`, source);
      }
      this.container.invalidate();
    }
  }

  #fail(error: unknown, activity: string, source: Source | undefined): void {
    const findings = attribute(error, 'creation-failed', activity, source);
    for (const finding of findings) this.problems.add(finding);
    this.problems.endStep();
    // A configurer that misses some keys has still done the rest of its work.
    if (findings.some(({ code }) => code !== 'unresolved-placeholder')) this.problems.noteLostDefinitions();
  }
}
