import { IMPORT_METADATA } from '../../annotations/configuration/contracts.js';
import { EnvironmentAware } from '../../beans/contracts.js';
import type { AwareCallback } from '../../beans/creation/3-assembly/initialization.js';
import type { BeanPlan } from '../../beans/link/plan.js';
import { hasAnyCallback } from '../../core/runtime/callbacks.js';
import type { Reflection } from '../../reflection/reflection.js';
import type { GenericApplicationContext } from '../generic-application-context.js';

/** Methods that no class has by chance. */
const TELLTALES = [
  'setBeanName',
  'setBeanFactory',
  'setEmbeddedValueResolver',
  'setResourceLoader',
  'setApplicationEventPublisher',
  'setMessageSource',
  'setApplicationContext',
  'afterPropertiesSet',
  'onApplicationEvent',
  'postProcessBeanFactory',
  'postProcessBeanDefinitionRegistry',
  'postProcessBeforeInitialization',
  'postProcessAfterInitialization',
];

/** What a bean with a method `setEmbeddedValueResolver` is given. */
export interface StringValueResolver {
  /** Replaces each `${...}`, as in the text of `@Value`. */
  resolveStringValue(text: string): string;
}

function importMetadataOf({ definition }: BeanPlan): unknown {
  return definition.attributes?.get(IMPORT_METADATA);
}

/** What a bean can ask to be told, in Spring's order. */
export function awareCallbacks(context: GenericApplicationContext, reflection: Reflection): AwareCallback[] {
  const itself = (): unknown => context;
  return [
    { method: 'setBeanName', value: ({ name }) => name },
    { method: 'setBeanFactory', value: itself },
    {
      method: 'setEnvironment',
      value: () => context.getEnvironment(),
      // A payment client's setEnvironment('sandbox') is something else.
      appliesTo: (bean) => reflection.implements(bean, EnvironmentAware) || hasAnyCallback(bean, TELLTALES),
    },
    {
      method: 'setEmbeddedValueResolver',
      value: (): StringValueResolver => ({ resolveStringValue: (text) => context.resolveEmbeddedValue(text) }),
    },
    { method: 'setResourceLoader', value: itself },
    { method: 'setApplicationEventPublisher', value: itself },
    { method: 'setMessageSource', value: itself },
    { method: 'setApplicationContext', value: itself },
    {
      method: 'setImportMetadata',
      value: importMetadataOf,
      appliesTo: (_, plan) => importMetadataOf(plan) !== undefined,
    },
  ];
}
