import {
  ApplicationEvent,
  BeanDefinitionBuilder,
  BeansError,
  GenericApplicationContext,
  MapPropertySource,
  type ApplicationListener,
  type BeanSource,
  type Class,
  type ContextOptions,
  type PropertySourceLoader,
} from '../index.js';
import { ApplicationArguments } from './application-arguments.js';
import { autoConfigurationOf } from './auto-configuration.js';
import { DefaultConfigurer } from './default-configurer.js';
import { callRunners } from './runners.js';
import { SpringFactoriesLoader } from './spring-factories-loader.js';
import { callSupplied, suppliedUnder } from './supplied-extensions.js';

const LOADERS = 'org.springframework.boot.env.PropertySourceLoader';
const POST_PROCESSORS = 'org.springframework.boot.env.EnvironmentPostProcessor';
const LISTENERS = 'org.springframework.context.ApplicationListener';
const INITIALIZERS = 'org.springframework.context.ApplicationContextInitializer';

export interface ApplicationOptions extends ContextOptions {
  /** The command line. Default: that of the process. */
  args?: readonly string[];
  /** Auto-configurations to leave out, as classes or by name, beside those in `spring.autoconfigure.exclude`. */
  exclude?: readonly (Class | string)[];
  /** Whether SIGINT and SIGTERM close the context. Default true. */
  registerShutdownHook?: boolean;
}

/** The context has started, and its runners have run. */
export class ApplicationReadyEvent extends ApplicationEvent<GenericApplicationContext> {}

/** Starts an application, with its property files, starters and runners. A failure is printed, and leaves nothing running. */
export async function runApplication(
  sources: BeanSource | readonly BeanSource[],
  options: ApplicationOptions = {},
): Promise<GenericApplicationContext> {
  let context: GenericApplicationContext | undefined;
  try {
    context = await createApplication(sources, options);
    if (options.registerShutdownHook !== false) context.registerShutdownHook();
    await startApplication(context);
    return context;
  } catch (cause) {
    const error =
      cause instanceof BeansError ? cause : BeansError.of({ message: `The start failed: ${String(cause)}`, cause });
    const report = `The application failed to start.\n\n${error.message}\n`;
    if (options.logger) options.logger.warn(report);
    else console.error(report);
    await context?.close();
    // Node prints the stack of an error that nothing catches, and the problems have been printed.
    error.stack = 'BeansError: The application failed to start.';
    throw error;
  }
}

/** The context that `runApplication` would start. It is not yet refreshed, and no runner will be run. */
export async function createApplication(
  sources: BeanSource | readonly BeanSource[],
  options: ApplicationOptions = {},
): Promise<GenericApplicationContext> {
  const { args = process.argv.slice(2), exclude = [], ...rest } = options;
  delete rest.registerShutdownHook;
  checkLists({ args, exclude });
  // The loaders have to be known before the context that uses them is made.
  const bootstrap = new GenericApplicationContext({ classpath: rest.classpath, classes: rest.classes });
  bootstrap.addSources(...[sources].flat());
  const factories = new SpringFactoriesLoader(bootstrap);
  const supplied = await suppliedUnder<PropertySourceLoader>(factories, LOADERS, 'getFileExtensions', 'load');
  const propertySourceLoaders = [...[rest.propertySourceLoaders ?? []].flat(), ...supplied.keys()];
  const context = new GenericApplicationContext({
    ...rest,
    classpath: bootstrap.getClasspath(),
    propertySourceLoaders,
  });

  context.mountWiring([sources].flat());
  addArguments(context, new ApplicationArguments(args));
  await context.loadApplicationFiles();
  await callSupplied(factories, POST_PROCESSORS, 'postProcessEnvironment', context.getEnvironment());
  for (const [listener] of await suppliedUnder<ApplicationListener>(factories, LISTENERS, 'onApplicationEvent'))
    context.addApplicationListener(listener);
  await callSupplied(factories, INITIALIZERS, 'initialize', context);

  context.registerBeanDefinition(
    'beanwire.defaultConfigurer',
    BeanDefinitionBuilder.genericBeanDefinition(DefaultConfigurer).getBeanDefinition(),
  );
  const autoConfiguration = await autoConfigurationOf(context, factories, exclude);
  context.addSources(...[sources].flat());
  if (autoConfiguration) context.addSources(autoConfiguration);
  return context;
}

/** @internal */
export async function startApplication(context: GenericApplicationContext): Promise<void> {
  await context.refresh();
  await callRunners(context);
  // A runner that has done the application's work may have closed it.
  if (context.isActive()) await context.publishEvent(new ApplicationReadyEvent(context));
}

function addArguments(context: GenericApplicationContext, args: ApplicationArguments): void {
  const values = new Map(Array.from(args.options, ([key, given]) => [key, given.join(',')]));
  const sources = context.getEnvironment().getPropertySources();
  let [name, next] = ['commandLineArgs', 'systemEnvironment'];
  // Under the same name it would take the place of a parent's.
  while (sources.contains(name)) [name, next] = [`child ${name}`, name];
  sources.addBefore(next, new MapPropertySource(name, values));
  context.registerSingleton('applicationArguments', args);
}

function checkLists(options: Readonly<Record<string, unknown>>): void {
  for (const [name, value] of Object.entries(options))
    if (!Array.isArray(value))
      throw BeansError.of({ code: 'bad-option', message: `The option '${name}' has to be a list.` });
}
