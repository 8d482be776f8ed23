// Contexts
export { AnnotationConfigApplicationContext } from './context/annotation-config/annotation-config-context.js';
export { GenericApplicationContext } from './context/generic-application-context.js';
export { ClassPathXmlApplicationContext, loadContext } from './context/load-context.js';
export type { ContextOptions } from './context/setup/options.js';
export type { BeanSource } from './context/startup/sources.js';
export type { CompiledWiring } from './context/startup/wiring.js';
export { BeansError } from './core/errors/beans-error.js';
export type { Problem, ProblemReport } from './core/errors/problem.js';
export type { Logger } from './core/errors/logger.js';
export type { Class } from './core/runtime/objects.js';
export type { Source } from './core/places/source.js';
export { token, type BeanType, type Token } from './reflection/types/token.js';

// Definitions and readers
export type { BeanDefinitionRegistry, BeanTypes, ConfigurableBeanFactory } from './beans/bean-factory.js';
export { BeanDefinitionBuilder } from './beans/definition/bean-definition-builder.js';
export type {
  BeanDefinition,
  BeanDefinitionHolder,
  BeanOptions,
  PropertyValue,
} from './beans/definition/bean-definition.js';
export { RootBeanDefinition } from './beans/definition/root-bean-definition.js';
export { BeanDefinitionReaderUtils } from './beans/registry/reader-utils.js';
export { AnnotatedBeanDefinitionReader } from './context/annotation-config/annotated-reader.js';
export type { BeanValue } from './beans/definition/bean-value.js';
export { PropertiesBeanDefinitionReader, XmlBeanDefinitionReader } from './readers/definition-readers.js';
export type { BeanDefinitionReader } from './readers/reader-host.js';

// The life cycle
export type { BeanTiming } from './beans/creation/tracking/timings.js';
export { DisposableBean, EnvironmentAware } from './beans/contracts.js';
export type {
  BeanDefinitionRegistryPostProcessor,
  BeanFactoryPostProcessor,
  BeanPostProcessor,
  FactoryBean,
  InstantiationAwareBeanPostProcessor,
  MergedBeanDefinitionPostProcessor,
} from './beans/contracts.js';
export {
  ApplicationEvent,
  ContextClosedEvent,
  ContextRefreshedEvent,
  ContextStartedEvent,
  ContextStoppedEvent,
  type ApplicationListener,
} from './context/events/application-events.js';
export {
  SimpleApplicationEventMulticaster,
  type ApplicationEventMulticaster,
} from './context/events/simple-multicaster.js';
export type { StringValueResolver } from './context/services/aware-callbacks.js';
export type { Lifecycle } from './context/lifecycle/lifecycle-phases.js';
export { orderOf, PriorityOrdered, type Ordered } from './beans/ordering.js';

// Proxies, and work in the background
export { createScopedProxy } from './beans/proxies/scoped-proxy.js';
/** @internal */
export { CallLocalStorage } from './core/async/call-local-storage.js';
/** @internal */
export { BACKGROUND_WORK, type BackgroundWork } from './context/lifecycle/background-work.js';
/** @internal */
export { RunningWork } from './context/lifecycle/running-work.js';
export { DETACHED, runDetached } from './core/async/detaching.js';
export { isPromise } from './core/async/promises.js';
export { PROXY_TARGET, targetOf } from './beans/proxies/forwarding-proxy.js';

// Configuration
export { ResourceBundleMessageSource } from './context/messages/resource-bundle-message-source.js';
export type { ConversionService, Converter } from './reflection/conversion/conversion-service.js';
export { Resource as FileSystemResource } from './core/resources/resource.js';
export { ClassPathResource } from './context/support/class-path-resource.js';
export { PropertySourcesPlaceholderConfigurer } from './context/support/placeholder-configurers.js';
export { Environment } from './env/environment.js';
export type { PropertySourceLoader } from './env/property-source-loader.js';
export { MapPropertySource } from './env/property-source.js';

// Namespaces
export type { XmlAttribute, XmlElement } from './readers/xml/document/xml-element.js';
export { NamespaceHandlerSupport } from './readers/xml/namespaces/handler-support.js';
export type {
  BeanDefinitionDecorator,
  BeanDefinitionParser,
  NamespaceHandler,
  ParserContext,
} from './readers/xml/namespaces/namespace-handler.js';
export { AbstractSingleBeanDefinitionParser } from './readers/xml/namespaces/single-bean-parser.js';

// Decorators
export {
  Component,
  Controller,
  DependsOn,
  EventListener,
  Implements,
  Lazy,
  Named,
  Order,
  PostConstruct,
  PreDestroy,
  Primary,
  Priority,
  Repository,
  Service,
  Singleton,
  type EventDispatcher,
} from './annotations/decorators/components.js';
export {
  Bean,
  ComponentScan,
  Conditional,
  Configuration,
  ConfigurationProperties,
  Import,
  ImportResource,
  Profile,
} from './annotations/decorators/configuration.js';
export { PropertySource, Resource, Scope } from './annotations/decorators/homonyms.js';
export { Autowired, Inject, Lookup, Qualifier, Required, Value } from './annotations/decorators/injection.js';
export {
  all,
  lazy,
  mapOf,
  ObjectFactory,
  ObjectProvider,
  optional,
  provider,
  qualified,
  setOf,
  value,
  type Injectable,
} from './annotations/decorators/wanted.js';
export type { Provider } from './beans/injection/dependency.js';
export {
  ApplicationContext,
  ApplicationEventPublisher,
  BeanFactory,
  InjectionPoint,
  MessageSource,
  ResourceLoader,
} from './context/services/context-tokens.js';

// Annotations of your own, and the extension points of configuration classes
export { DeferredImportSelector } from './annotations/configuration/contracts.js';
export type {
  AnnotationMetadata,
  Condition,
  ImportAware,
  ImportBeanDefinitionRegistrar,
  ImportSelector,
} from './annotations/configuration/contracts.js';
export type { Annotation, AnnotationOf, Decorator } from './annotations/model/annotation-type.js';
export { aliasFor } from './annotations/model/attributes.js';
export { annotate, defineAnnotation } from './annotations/model/define-annotation.js';
export { MergedAnnotations, type MergedAnnotation } from './annotations/model/merged-annotations.js';
export type {
  BeanNameGenerator,
  ScanCandidate,
  ScanFilter,
  ScanOptions,
  ScopeMetadataResolver,
  TypeFilter,
} from './annotations/scanning/scan-options.js';
export { ClassPathBeanDefinitionScanner } from './context/annotation-config/scanner.js';
