import { registerAutoProxyCreator } from '../aop/index.js';
import {
  BeanDefinitionBuilder,
  BeanDefinitionReaderUtils,
  defineAnnotation,
  Import,
  type Annotation,
  type AnnotationMetadata,
  type BeanDefinitionRegistry,
  type BeanValue,
  type Class,
  type ImportBeanDefinitionRegistrar,
  type Source,
} from '../index.js';
import { AsyncAdvisor, DEFAULT_EXECUTOR } from './async-advisor.js';
import type { ScheduledMethod } from './scheduled-method.js';
import { AnnotatedSchedules, DeclaredSchedules } from './scheduled-methods.js';
import { TaskExecutor } from './task-executor.js';
import { TaskScheduler } from './task-scheduler.js';

const DEFAULT_SCHEDULER = 'beanwire.taskScheduler';

/** The name of a bean, which is checked to exist. Blank text gives nothing. */
function beanNamed(name: string, source: Source | undefined): BeanValue | undefined {
  return name.trim() === '' ? undefined : { kind: 'idref', name: name.trim(), source };
}

function registerOnce(registry: BeanDefinitionRegistry, name: string, type: Class): BeanDefinitionBuilder {
  if (!registry.containsBeanDefinition(name))
    registry.registerBeanDefinition(name, {
      ...BeanDefinitionBuilder.genericBeanDefinition(type).getBeanDefinition(),
      autowireCandidate: false,
    });
  return new BeanDefinitionBuilder(registry.getBeanDefinition(name));
}

/** The scheduler that is named, or else the one that all others share. */
function schedulerOr(named: BeanValue | undefined, registry: BeanDefinitionRegistry): BeanValue | undefined {
  if (!named) registerOnce(registry, DEFAULT_SCHEDULER, TaskScheduler);
  return named ?? beanNamed(DEFAULT_SCHEDULER, undefined);
}

/** Calls methods of beans on a schedule, as `<task:scheduled-tasks>` does. `scheduler` is an `idref`. */
export function registerScheduledTasks(
  registry: BeanDefinitionRegistry,
  methods: readonly ScheduledMethod[],
  { scheduler, source }: { scheduler?: BeanValue; source?: Source } = {},
): void {
  const definition = BeanDefinitionBuilder.genericBeanDefinition(DeclaredSchedules)
    .addConstructorArgValue(schedulerOr(scheduler, registry))
    .addConstructorArgValue({ kind: 'object', value: methods, source })
    .getBeanDefinition();
  const name = BeanDefinitionReaderUtils.uniqueBeanName('beanwire.scheduledTasks', registry);
  registry.registerBeanDefinition(name, definition);
}

/** Has `@Scheduled` take effect. `scheduler` is an `idref`. */
export function enableScheduling(
  registry: BeanDefinitionRegistry,
  { scheduler }: { scheduler?: BeanValue } = {},
): void {
  const builder = registerOnce(registry, 'beanwire.annotatedSchedules', AnnotatedSchedules);
  const { constructorArgumentValues } = builder.getBeanDefinition();
  if (scheduler) constructorArgumentValues.length = 0;
  if (constructorArgumentValues.length === 0) builder.addConstructorArgValue(schedulerOr(scheduler, registry));
}

/** Has `@Async` take effect. Both settings are `idref`s. */
export function enableAsync(
  registry: BeanDefinitionRegistry,
  beans: Partial<Record<'executor' | 'exceptionHandler', BeanValue | undefined>> = {},
): void {
  registerAutoProxyCreator(registry);
  registerOnce(registry, DEFAULT_EXECUTOR, TaskExecutor);
  const builder = registerOnce(registry, 'beanwire.asyncAdvisor', AsyncAdvisor);
  for (const [property, name] of Object.entries<BeanValue | undefined>(beans))
    if (name) builder.addPropertyValue(property, name);
}

class SchedulingRegistrar implements ImportBeanDefinitionRegistrar {
  registerBeanDefinitions({ annotations }: AnnotationMetadata, registry: BeanDefinitionRegistry): void {
    const use = annotations.get(EnableScheduling);
    enableScheduling(registry, { scheduler: beanNamed(use?.attributes.scheduler ?? '', use?.source) });
  }
}

/** Has `@Scheduled` take effect. `scheduler` may name a `TaskScheduler` bean. */
export const EnableScheduling: Annotation<{ scheduler: string }> = defineAnnotation('EnableScheduling', {
  id: 'beanwire.@EnableScheduling',
  attributes: { scheduler: '' },
  meta: [Import(SchedulingRegistrar)],
  targets: ['class'],
});

class AsyncRegistrar implements ImportBeanDefinitionRegistrar {
  registerBeanDefinitions({ annotations }: AnnotationMetadata, registry: BeanDefinitionRegistry): void {
    const use = annotations.get(EnableAsync);
    const { executor = '', exceptionHandler = '' } = use?.attributes ?? {};
    enableAsync(registry, {
      executor: beanNamed(executor, use?.source),
      exceptionHandler: beanNamed(exceptionHandler, use?.source),
    });
  }
}

/** Has `@Async` take effect. Both attributes name beans. */
export const EnableAsync: Annotation<{ executor: string; exceptionHandler: string }> = defineAnnotation('EnableAsync', {
  id: 'beanwire.@EnableAsync',
  attributes: { executor: '', exceptionHandler: '' },
  meta: [Import(AsyncRegistrar)],
  targets: ['class'],
});
