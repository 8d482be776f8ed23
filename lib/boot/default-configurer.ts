import {
  BeanDefinitionBuilder,
  type BeanDefinitionRegistryPostProcessor,
  type ConfigurableBeanFactory,
} from '../index.js';

/** Has placeholders resolved from the environment, unless the application has a configurer, which does that too. */
export class DefaultConfigurer implements BeanDefinitionRegistryPostProcessor {
  #factory: ConfigurableBeanFactory | undefined;

  setBeanFactory(factory: ConfigurableBeanFactory): void {
    this.#factory = factory;
  }

  postProcessBeanDefinitionRegistry(): void {
    const factory = this.#factory;
    if (
      !factory ||
      factory.getBeanNamesForType(Object).some((name) => factory.getType(name)?.name.endsWith('PlaceholderConfigurer'))
    )
      return;
    const builder = BeanDefinitionBuilder.genericBeanDefinition(
      'org.springframework.context.support.PropertySourcesPlaceholderConfigurer',
    );
    factory.registerBeanDefinition('beanwire.placeholderConfigurer', builder.getBeanDefinition());
  }
}
