import type { BeanDefinitionRegistry, ConfigurableBeanFactory } from '../beans/bean-factory.js';
import type { Definitions } from '../beans/registry/definitions.js';
import { refusal } from '../core/errors/beans-error.js';
import type { Limits } from '../core/errors/limits.js';
import type { Warn } from '../core/errors/logger.js';
import type { ProblemList } from '../core/errors/problem-list.js';
import type { Finding } from '../core/errors/problem.js';
import type { ResourceLocator } from '../core/resources/resource-locator.js';
import { methodOf, type MaybePromise } from '../core/runtime/objects.js';
import type { FoundModule } from '../core/runtime/recording.js';
import type { Environment } from '../env/environment.js';
import type { ClassLoader } from '../reflection/loading/class-loader.js';
import type { Reflection } from '../reflection/reflection.js';
import type { Decision, Survey } from './inspection.js';
import type { Reading } from './reading.js';
import type { NamespaceHandler } from './xml/namespaces/namespace-handler.js';

/** Reads a format of bean files. One is constructed, with the registry, for each file of its extension. */
export interface BeanDefinitionReader {
  /** Called with the file's absolute path. It may be async. What it throws is reported with the file. */
  loadBeanDefinitions(location: string): unknown;
}

export type BeanDefinitionReaderClass = new (registry: BeanDefinitionRegistry) => BeanDefinitionReader;

export type NamespaceHandlerOption = Partial<NamespaceHandler> | (new () => Partial<NamespaceHandler>);

/** Which documents an XSD validator sees: those that use a third party's XSD, or all. */
export type Validation = 'auto' | 'xsd' | 'xerces';

export type PlaceholderCheck = () => MaybePromise<readonly Finding[]>;

/** What readers need of the context that they read into. */
export interface ReaderHost {
  readonly registry: ConfigurableBeanFactory;
  readonly definitions: Definitions;
  readonly environment: Environment;
  readonly locator: ResourceLocator;
  readonly classes: ClassLoader;
  readonly reflection: Reflection;
  readonly limits: Limits;
  readonly warn: Warn;
  readonly namespaces: ReadonlyMap<string, NamespaceHandlerOption>;
  /** By lower-case extension, with its dot. */
  readonly readers: ReadonlyMap<string, BeanDefinitionReaderClass>;
  readonly validation: Validation;
  /** Present where a tool looks on. */
  readonly journal: Decision[] | undefined;
  /** Present while the wiring is being compiled. */
  readonly survey: Survey | undefined;
  /** The bean files that compiled wiring holds, each with the function that reads it. */
  readonly compiledFiles: Map<string, (reading: Reading) => Promise<void>>;
  /** What its scans have found, by `keyOf` their search. */
  readonly compiledSearches: Map<string, readonly FoundModule[]>;
  /** Completes the classpath and the environment, on which profiles and imports depend. */
  readonly beforeReading: (firstLocation: unknown) => Promise<void> | undefined;
  /** Called when a reader that the program runs itself is done. A running context links the new beans here. */
  readonly afterReading: (problems: ProblemList) => Promise<void>;
  /** Has a check run once the configurers have resolved the placeholders. */
  readonly afterPlaceholders: (check: PlaceholderCheck) => void;
  /** Runs a registration after those before it. A refresh waits for it, also if the program has not. */
  readonly inTurn: <T>(work: () => Promise<T>) => Promise<T>;
}

// Keyed globally, so that a reader from another installed copy of beanwire finds its way in too.
export const READER_HOST = Symbol.for('beanwire.readerHost');

export function hostOf(registry: BeanDefinitionRegistry): ReaderHost {
  const host = methodOf(registry, READER_HOST)?.call(registry) as ReaderHost | undefined;
  if (host) return host;
  throw refusal('bad-argument', 'A reader needs an application context as its registry.', {
    hint: 'Pass a GenericApplicationContext.',
  });
}
