import type { Container } from '../../beans/container.js';
import { isBeanPostProcessor, type BeanPostProcessor } from '../../beans/contracts.js';
import { beanFailure } from '../../beans/creation/tracking/failures.js';
import { isNativePromise } from '../../core/async/promises.js';
import { settled, type Task } from '../../core/async/task.js';
import type { ProblemList } from '../../core/errors/problem-list.js';
import { callbackOf } from '../../core/runtime/callbacks.js';
import type { ConversionService } from '../../reflection/conversion/conversion-service.js';
import type * as Processor from '../annotation-config/annotation-processor.js';
import { ANNOTATIONS, areAnnotationsEnabled } from '../annotation-config/enabling.js';
import { ContextRefreshedEvent } from '../events/application-events.js';
import type { Delivery } from '../events/multicaster.js';
import type { ContextParts } from '../setup/context-parts.js';
import { BeansInRole, inOrderOfBeans, inRounds } from './bean-roles.js';
import { FactoryPostProcessing } from './factory-post-processing.js';
import { warnOfIgnoredAnnotations } from './ignored-annotations.js';
import { buildSingletons } from './singleton-startup.js';
import { readSources } from './sources.js';

/**
 * Reads, post-processes and links. It throws every problem at once, and has built no ordinary bean by then.
 * It gives the bean post-processors, for `launch`.
 */
export function* prepare(parts: ContextParts): Task<BeansInRole> {
  const { container, context, problems } = parts;
  yield* settled(parts.registering);
  yield* settled(parts.readyForReading());
  for (const list of parts.sources.splice(0)) yield* settled(readSources(parts, list, problems));
  problems.endStep();
  parts.state.checkNotClosing();
  yield* new FactoryPostProcessing(container, context, problems).run(parts.addedPostProcessors);
  if (!problems.definitionsLost) parts.placeholderTraps.checkForConfigurer(container.definitions);
  yield* checkPlaceholders(parts, problems);
  yield* adoptConversionService(container, problems);
  if (parts.beforeLinking) yield* parts.beforeLinking();
  yield* container.linker.loadClasses();
  const postProcessors = new BeansInRole(container, isBeanPostProcessor);
  yield* container.linker.linkAll(problems, postProcessors.names());
  try {
    if (parts.events.methods) yield* parts.events.methods.all();
  } catch (error) {
    problems.absorb(error);
  }
  if (problems.size === 0) {
    warnOfIgnoredAnnotations(parts);
    warnOfIdleAliases(parts);
  }
  problems.add(...parts.strictness.endCollecting());
  problems.throwIfAny();
  return postProcessors;
}

/** Takes definitions that were added to a running context through the same steps, but for the users' post-processors. */
export function* catchUp(parts: ContextParts, problems: ProblemList): Task {
  const { container } = parts;
  if (!parts.processConfiguration && areAnnotationsEnabled(container.definitions))
    ((yield ANNOTATIONS.get()) as typeof Processor).turnAnnotationsOn(parts);
  yield* settled(parts.processConfiguration?.(problems));
  yield* checkPlaceholders(parts, problems);
  yield* container.linker.linkAll(problems);
}

function* checkPlaceholders({ placeholderChecks }: ContextParts, problems: ProblemList): Task {
  for (const check of placeholderChecks.splice(0))
    if (!problems.definitionsLost) problems.add(...(yield* settled(check())));
  problems.endStep();
}

function warnOfIdleAliases({ container, warn }: ContextParts): void {
  for (const [alias, { name, source }] of container.definitions.aliases.entries())
    if (!container.names.has(alias)) warn(`The alias '${alias}' stands for '${name}', which is not defined.`, source);
}

/** The bean `conversionService` is built before linking, which needs it to judge the other beans' values. */
function* adoptConversionService({ names, creator, conversions, linker }: Container, problems: ProblemList): Task {
  conversions.service = names.parent?.conversionService();
  if (!names.hasLocal('conversionService') || problems.definitionsLost) return;
  try {
    const bean = yield* creator.obtain('conversionService', undefined);
    if (callbackOf(bean, 'canConvert') && callbackOf(bean, 'convert')) conversions.service = bean as ConversionService;
    linker.reset();
  } catch (error) {
    problems.absorb(error);
    // Without its converters, other beans' values would be refused wrongly.
    problems.throwIfAny();
  }
}

/** Builds and starts the beans of a prepared context. */
export function* launch(parts: ContextParts, postProcessors: BeansInRole): Task {
  const { container, events, state } = parts;

  yield* registerBeanPostProcessors(parts, postProcessors.names());
  yield* parts.messages.findBean(container);
  yield* events.open();
  container.untypedFactories.mayBuildAll = true;
  yield* buildSingletons(container, parts.options.parallelInit ?? false);
  container.untypedFactories.review();
  yield* parts.lifecycles.start(true);
  state.checkNotClosing();
  // Active from here on, so that a listener which has done its job can close the context.
  state.moveTo('active');
  yield* events.publish(new ContextRefreshedEvent(parts.context), explainingFailure(parts));
}

/** Each round is built before any of it is applied, so only earlier rounds process a post-processor. */
function* registerBeanPostProcessors(parts: ContextParts, names: readonly string[]): Task {
  const { container } = parts;
  for (const round of inRounds(container, names)) {
    const processors: BeanPostProcessor[] = [];
    for (const name of round) processors.push((yield* container.creator.obtain(name, undefined)) as BeanPostProcessor);
    container.addPostProcessors(inOrderOfBeans(container, processors));
  }
  parts.postProcessorsKnown = true;
}

function explainingFailure({ container }: ContextParts): Delivery {
  return function* (deliver, listener) {
    const step = 'hearing the ContextRefreshedEvent';
    try {
      const result = deliver();
      if (isNativePromise(result))
        yield* container.userCode.waitFor({ label: container.culpritOf(listener).label, step }, result);
    } catch (error) {
      throw beanFailure([container.culpritOf(listener)], step, error);
    }
  };
}
