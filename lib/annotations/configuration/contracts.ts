// The extension points of configuration classes. An instance is told `setEnvironment`, `setBeanFactory` and `setResourceLoader` first.
import type { BeanDefinitionRegistry, ConfigurableBeanFactory } from '../../beans/bean-factory.js';
import type { Class, MaybePromise } from '../../core/runtime/objects.js';
import { builtInToken, type Token } from '../../reflection/types/token.js';
import type { MergedAnnotations } from '../model/merged-annotations.js';
import type { BeanNameGenerator } from '../scanning/scan-options.js';

/** A class, or one of its methods, with its annotations. */
export interface AnnotationMetadata {
  readonly type: Class;
  readonly methodName?: string;
  readonly annotations: MergedAnnotations;
}

/** Conditions are asked when a class is first seen, and again when its beans are registered. */
export type ConfigurationPhase = 'PARSE_CONFIGURATION' | 'REGISTER_BEAN';

export interface Condition {
  /** `context` has the definitions so far. Do not ask it for beans. `beanwire explain` shows a `message`. */
  matches(
    context: ConfigurableBeanFactory,
    metadata: AnnotationMetadata,
  ): MaybePromise<boolean | { match: boolean; message?: string }>;
  /** Limits it to one phase. One that asks about other beans needs `REGISTER_BEAN`. */
  getConfigurationPhase?(): ConfigurationPhase;
}

export type ConditionLike = Condition | (new () => Condition) | Condition['matches'];

/** Named in `@Import`, it is asked at once what to import in its place. `metadata` is that of the importing class. */
export interface ImportSelector {
  selectImports(metadata: AnnotationMetadata): MaybePromise<readonly (Class | string)[]>;
  /** A test for the names of classes to leave out, of those that it selects and of all that these import in turn. */
  getExclusionFilter?(): ((className: string) => boolean) | null | undefined;
}

/** Declared by a selector that is asked after all other configuration classes, in the order of `getOrder` or `@Order`. */
export type DeferredImportSelector = ImportSelector;
export const DeferredImportSelector: Token<DeferredImportSelector> = builtInToken('DeferredImportSelector');

/** Named in `@Import`, it is called once the importing class's own beans are registered. It may be async. */
export interface ImportBeanDefinitionRegistrar {
  registerBeanDefinitions(
    metadata: AnnotationMetadata,
    registry: BeanDefinitionRegistry,
    names: BeanNameGenerator,
  ): unknown;
}

/** The attribute under which an imported class's definition keeps the metadata of the class that imported it. */
export const IMPORT_METADATA = 'beanwire.importMetadata';

/** An imported class with this method is told which class imported it. */
export interface ImportAware {
  setImportMetadata(metadata: AnnotationMetadata): unknown;
}
