import type { BeanDefinitionRegistry } from '../../beans/bean-factory.js';
import type { BeanDefinition } from '../../beans/definition/bean-definition.js';
import type { MaybePromise } from '../../core/runtime/objects.js';
import type { BeanType } from '../../reflection/types/token.js';
import type { AnnotationMetadata } from '../configuration/contracts.js';
import type { ScopedProxyMode } from '../decorators/components.js';
import type { AnnotationOf } from '../model/annotation-type.js';

/** An exported class that a scan has come across. */
export interface ScannedClass extends AnnotationMetadata {
  /** Its folders below the classpath root and its own name, with dots: `src.orders.OrderService`. */
  readonly className: string;
  readonly file: string;
}

/** The definition that a scanned class would get, with what is known of the class. */
export type ScanCandidate = BeanDefinition & ScannedClass;

export interface TypeFilter {
  match(candidate: ScannedClass): MaybePromise<boolean>;
}

export type ScanFilter =
  | { readonly annotation: AnnotationOf }
  | { readonly assignable: BeanType }
  /** Matched against the whole dotted name, or the whole name of the class. */
  | { readonly regex: RegExp | string }
  | { readonly aspectj: string }
  | { readonly custom: TypeFilter | (new () => TypeFilter) };

export interface BeanNameGenerator {
  generateBeanName(definition: BeanDefinition, registry: BeanDefinitionRegistry): string;
}

export interface ScopeMetadataResolver {
  /** No result leaves it to `@Scope`. */
  resolveScopeMetadata(definition: BeanDefinition): { scopeName: string; proxyMode?: ScopedProxyMode } | undefined;
}

export interface ScanOptions {
  /** The file or `import.meta.url` that relative folders start from. Default: the working directory. */
  readonly relativeTo?: string | URL;
  /** Whether classes with `@Component` or `@Named` are taken. Default true. */
  readonly useDefaultFilters?: boolean;
  readonly includeFilters?: readonly ScanFilter[];
  /** These win over the others. */
  readonly excludeFilters?: readonly ScanFilter[];
  /** The files to look at in each folder, as a glob. Default: all modules at any depth. */
  readonly resourcePattern?: string;
  readonly nameGenerator?: BeanNameGenerator | (new () => BeanNameGenerator);
  readonly scopeResolver?: ScopeMetadataResolver | (new () => ScopeMetadataResolver);
  /** For components that have `@Scope` without a `proxyMode`. */
  readonly scopedProxy?: ScopedProxyMode;
  readonly lazyInit?: boolean;
}
