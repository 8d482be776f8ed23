export type { BeanDefinitionRegistry, BeanFactory, ConfigurableBeanFactory } from './beans/bean-factory.js';
export { DisposableBean, EnvironmentAware } from './beans/contracts.js';
export type {
  BeanDefinitionRegistryPostProcessor,
  BeanFactoryPostProcessor,
  BeanPostProcessor,
  FactoryBean,
  Scope,
} from './beans/contracts.js';
export { BeanDefinitionBuilder } from './beans/definition/bean-definition-builder.js';
export type { BeanDefinition, BeanDefinitionHolder } from './beans/definition/bean-definition.js';
export type { BeanValue } from './beans/definition/bean-value.js';
export {
  ApplicationEvent,
  ContextClosedEvent,
  ContextRefreshedEvent,
  ContextStartedEvent,
  ContextStoppedEvent,
  type ApplicationListener,
} from './context/events/application-events.js';
export { GenericApplicationContext } from './context/generic-application-context.js';
export type { Lifecycle } from './context/lifecycle-phases.js';
export { ClassPathXmlApplicationContext, loadContext } from './context/load-context.js';
export type { MessageSource } from './context/messages/message-source.js';
export { ResourceBundleMessageSource } from './context/messages/resource-bundle-message-source.js';
export type { ContextOptions } from './context/options.js';
export type { ConversionService, Converter } from './core/conversion/conversion-service.js';
export { BeansError } from './core/errors/beans-error.js';
export type { Problem } from './core/errors/problem.js';
export type { Logger } from './core/logger.js';
export { PriorityOrdered, type Ordered } from './core/ordering.js';
export { Resource } from './core/resources/resource.js';
export type { Source } from './core/source.js';
export { token, type BeanType, type Token } from './core/token.js';
export type { Environment } from './env/environment.js';
export type { PropertySourceLoader } from './env/property-source-loader.js';
export { MapPropertySource, type PropertySource } from './env/property-source.js';
export { PropertiesBeanDefinitionReader, XmlBeanDefinitionReader } from './readers/definition-readers.js';
export type { BeanDefinitionReader } from './readers/reader-host.js';
export type { XmlAttribute, XmlElement } from './readers/xml/document/xml-element.js';
export { NamespaceHandlerSupport } from './readers/xml/namespaces/handler-support.js';
export type {
  BeanDefinitionDecorator,
  BeanDefinitionParser,
  NamespaceHandler,
  ParserContext,
} from './readers/xml/namespaces/namespace-handler.js';
export { AbstractSingleBeanDefinitionParser } from './readers/xml/namespaces/single-bean-parser.js';
