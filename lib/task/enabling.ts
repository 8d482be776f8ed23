import { registerAutoProxyCreator } from '../aop/index.js';
import {
  BeanDefinitionBuilder,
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
import { AnnotatedSchedules } from './scheduled-methods.js';
import { TaskExecutor } from './task-executor.js';
import { TaskScheduler } from './task-scheduler.js';

const DEFAULT_SCHEDULER = 'beanwire.taskScheduler';

/** The name of a bean, which is checked to exist. Blank text gives nothing. */
export function beanNamed(name: string, source: Source | undefined): BeanValue | undefined {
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
export function schedulerOr(named: BeanValue | undefined, registry: BeanDefinitionRegistry): BeanValue | undefined {
  if (!named) registerOnce(registry, DEFAULT_SCHEDULER, TaskScheduler);
  return named ?? beanNamed(DEFAULT_SCHEDULER, undefined);
}

export function enableScheduling(registry: BeanDefinitionRegistry, scheduler: BeanValue | undefined): void {
  const builder = registerOnce(registry, 'beanwire.annotatedSchedules', AnnotatedSchedules);
  const { constructorArgumentValues } = builder.getBeanDefinition();
  if (scheduler) constructorArgumentValues.length = 0;
  if (constructorArgumentValues.length === 0) builder.addConstructorArgValue(schedulerOr(scheduler, registry));
}

export function enableAsync(
  registry: BeanDefinitionRegistry,
  beans: Readonly<Record<'executor' | 'exceptionHandler', BeanValue | undefined>>,
): void {
  registerAutoProxyCreator(registry);
  registerOnce(registry, DEFAULT_EXECUTOR, TaskExecutor);
  const builder = registerOnce(registry, 'beanwire.asyncAdvisor', AsyncAdvisor);
  for (const [property, name] of Object.entries(beans)) if (name) builder.addPropertyValue(property, name);
}

class SchedulingRegistrar implements ImportBeanDefinitionRegistrar {
  registerBeanDefinitions({ annotations }: AnnotationMetadata, registry: BeanDefinitionRegistry): void {
    const use = annotations.get(EnableScheduling);
    enableScheduling(registry, beanNamed(use?.attributes.scheduler ?? '', use?.source));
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
