export { ConfigurationProperties } from '../index.js';
export { ApplicationArguments } from './application-arguments.js';
export { ApplicationReadyEvent, createApplication, runApplication, type ApplicationOptions } from './application.js';
export { AutoConfigureAfter, AutoConfigureBefore, AutoConfigureOrder } from './auto-configuration-order.js';
export {
  ConditionalOnBean,
  ConditionalOnClass,
  ConditionalOnMissingBean,
  ConditionalOnProperty,
} from './conditions.js';
export {
  ApplicationRunner,
  CommandLineRunner,
  type ApplicationContextInitializer,
  type EnvironmentPostProcessor,
} from './contracts.js';
export { SpringFactoriesLoader } from './spring-factories-loader.js';
