import {
  BeanDefinitionBuilder,
  defineAnnotation,
  Import,
  type Annotation,
  type AnnotationMetadata,
  type BeanDefinitionRegistry,
  type ImportBeanDefinitionRegistrar,
} from '../index.js';
import { AnnotatedAspects } from './annotated-aspects.js';
import { registerAutoProxyCreator } from './auto-proxy-creator.js';

const NAME = 'beanwire.annotatedAspects';

/** Applies the beans that have `@Aspect`, as `<aop:aspectj-autoproxy>` does. Patterns limit that to some bean names. */
export function enableAspects(
  registry: BeanDefinitionRegistry,
  { exposeProxy = false, includePatterns = [] }: { exposeProxy?: boolean; includePatterns?: readonly string[] } = {},
): void {
  registerAutoProxyCreator(registry, { exposeProxy });
  if (!registry.containsBeanDefinition(NAME))
    registry.registerBeanDefinition(
      NAME,
      BeanDefinitionBuilder.genericBeanDefinition(AnnotatedAspects).getBeanDefinition(),
    );
  if (includePatterns.length > 0)
    new BeanDefinitionBuilder(registry.getBeanDefinition(NAME)).addPropertyValue('includePatterns', includePatterns);
}

interface ProxySettings {
  exposeProxy: boolean;
  proxyTargetClass: boolean;
}

class AspectsRegistrar implements ImportBeanDefinitionRegistrar {
  registerBeanDefinitions({ annotations }: AnnotationMetadata, registry: BeanDefinitionRegistry): void {
    enableAspects(registry, annotations.get(EnableAspectJAutoProxy)?.attributes);
  }
}

/** Applies the beans that have `@Aspect`. `proxyTargetClass` is accepted, and changes nothing: every proxy keeps its class. */
export const EnableAspectJAutoProxy: Annotation<ProxySettings> = defineAnnotation<ProxySettings>(
  'EnableAspectJAutoProxy',
  {
    id: 'beanwire.@EnableAspectJAutoProxy',
    attributes: { exposeProxy: false, proxyTargetClass: false },
    meta: [Import(AspectsRegistrar)],
    targets: ['class'],
  },
);
