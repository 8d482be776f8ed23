import { token, type Environment, type GenericApplicationContext, type Token } from '../index.js';
import type { ApplicationArguments } from './application-arguments.js';

/** Named in `spring.factories`. */
export interface EnvironmentPostProcessor {
  /** Called once the application's own property files are in, before any bean file is read. It may be async. */
  postProcessEnvironment(environment: Environment): unknown;
}

/** Named in `spring.factories`. */
export interface ApplicationContextInitializer {
  /** Called after the environment's post-processors, before the refresh. It may be async. */
  initialize(context: GenericApplicationContext): unknown;
}

/** A bean that declares this is run once the context has started. If it fails, the start has failed. */
export interface ApplicationRunner {
  run(args: ApplicationArguments): unknown;
}
export const ApplicationRunner: Token<ApplicationRunner> = token('ApplicationRunner', 'beanwire.ApplicationRunner');

/** The same, with the arguments as they were typed. */
export interface CommandLineRunner {
  run(...args: string[]): unknown;
}
export const CommandLineRunner: Token<CommandLineRunner> = token('CommandLineRunner', 'beanwire.CommandLineRunner');
