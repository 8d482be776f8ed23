import {
  BeanDefinitionBuilder,
  ClassPathBeanDefinitionScanner,
  defineAnnotation,
  Import,
  MergedAnnotations,
  type AnnotationMetadata,
  type BeanDefinitionRegistry,
  type Environment,
  type ImportBeanDefinitionRegistrar,
} from 'beanwire';
import { HttpClient } from './annotations.js';
import { ClientFactory } from './client-factory.js';

class ClientRegistrar implements ImportBeanDefinitionRegistrar {
  #environment!: Environment;

  setEnvironment(environment: Environment): void {
    this.#environment = environment;
  }

  async registerBeanDefinitions({ annotations }: AnnotationMetadata, registry: BeanDefinitionRegistry): Promise<void> {
    const enabling = annotations.get(EnableHttpClients);
    const options = {
      relativeTo: enabling?.source.file,
      useDefaultFilters: false,
      includeFilters: [{ annotation: HttpClient }],
    };
    const scanner = new ClassPathBeanDefinitionScanner(registry, options);
    for (const { beanClass } of await scanner.findCandidateComponents(enabling?.attributes.value ?? '.')) {
      const type = beanClass as new () => object;
      const url = this.#environment.resolveRequiredPlaceholders(
        MergedAnnotations.from(type).get(HttpClient)?.attributes.value ?? '',
      );
      const builder = BeanDefinitionBuilder.genericBeanDefinition(ClientFactory, () => new ClientFactory(type, url));
      registry.registerBeanDefinition(type.name, builder.setTargetType(type).getBeanDefinition());
    }
  }
}

/** Makes a bean of each `@HttpClient` class in a folder. */
export const EnableHttpClients = defineAnnotation('EnableHttpClients', {
  attributes: { value: '.' },
  meta: [Import(ClientRegistrar)],
  targets: ['class'],
});
