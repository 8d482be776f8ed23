import type { Source } from '../../core/places/source.js';
import { isObject, type Producer } from '../../core/runtime/objects.js';
import type { BeanType } from '../../reflection/types/token.js';
import type { BeanValue } from './bean-value.js';

/**
 * How to make a bean. It is plain data: every reader writes it, and a post-processor may change it.
 * An optional field that is absent is inherited from the parent definition.
 */
export interface BeanDefinition {
  /** The class, or a factory function. It wins over `beanClassName`. */
  beanClass?: Producer;
  beanClassName?: string;
  /** Makes the bean in place of its class, from the same arguments. */
  instanceSupplier?: Producer;
  /** What a factory will make, so that look-ups by type see the bean before it exists. */
  targetType?: BeanType;
  /** Further types that the bean is found by, beside those of its class. */
  interfaces?: BeanType[];
  /** Its place in an injected collection, whatever the bean itself says. */
  order?: number;
  parentName?: string;
  abstract: boolean;
  /** `singleton` if neither it nor a parent says. */
  scope?: string;
  lazyInit: boolean;
  dependsOn: string[];
  /** `annotated` is for components and `@Bean` methods: each parameter has to be supplied, by decorator, type or name. */
  autowire: 'no' | 'byName' | 'byType' | 'constructor' | 'annotated';
  autowireCandidate: boolean;
  primary: boolean;
  qualifiers: BeanQualifier[];
  factoryBeanName?: string;
  factoryMethodName?: string;
  constructorArgumentValues: ConstructorArgument[];
  /** Makes one plain object, which follows the other arguments. */
  options?: BeanOptions;
  propertyValues: PropertyValue[];
  methodOverrides: MethodOverride[];
  /** Empty text means none, whatever a parent or the file's default says. */
  initMethodName?: string;
  /** Empty text means none. `(inferred)` means `close` or `shutdown`, if the bean has one. */
  destroyMethodName?: string;
  /** False where the bean need not have the method, as with a file's default. */
  enforceInitMethod?: boolean;
  enforceDestroyMethod?: boolean;
  description?: string;
  /** `<meta>` entries, and whatever a handler wants to remember. */
  attributes?: Map<string, unknown>;
  /** Set on registration, where the reader gave none. */
  source?: Source;
  /** @internal What `@ConfigurationProperties` says on the `@Bean` method that makes it. */
  propertyBinding?: PropertyBinding;
  /** @internal Where single fields were written, if that is known more exactly than `source`. */
  places?: Partial<Record<PlacedField, Source>>;
}

export type PlacedField =
  | 'beanClassName'
  | 'parentName'
  | 'scope'
  | 'dependsOn'
  | 'autowire'
  | 'factoryBeanName'
  | 'factoryMethodName'
  | 'initMethodName'
  | 'destroyMethodName';

export interface ConstructorArgument {
  value: BeanValue;
  index?: number;
  name?: string;
  /** The name of the parameter's type. */
  type?: string;
  source?: Source;
}

export interface PropertyValue {
  /** A name, or a path such as `address.city` or `tags[0]`. */
  name: string;
  value: BeanValue;
  source?: Source;
}

/** What the `o:` namespace says of a bean. */
export interface BeanOptions {
  /** Each has the name of an option, or a path such as `pool.max`. They win over properties. */
  values: PropertyValue[];
  /** Text with the prefixes of the properties that fill in the rest. Later ones win. */
  prefixes: BeanValue[];
}

/** The properties that the fields of a bean are set from. */
export interface PropertyBinding {
  readonly prefix: string;
  readonly source: Source | undefined;
}

/** A method that gives a bean (`lookup`, and `bean` for a `@Bean` method), or that a bean's `reimplement` stands in for. */
export interface MethodOverride {
  kind: 'lookup' | 'bean' | 'replace';
  methodName: string;
  beanName: string;
  source?: Source;
}

export interface BeanQualifier {
  type: string;
  attributes: Record<string, unknown>;
}

/** A definition with the names that it is, or will be, registered under. */
export interface BeanDefinitionHolder {
  name: string;
  aliases: string[];
  definition: BeanDefinition;
}

export function emptyDefinition(source?: Source): BeanDefinition {
  return {
    abstract: false,
    lazyInit: false,
    dependsOn: [],
    autowire: 'no',
    autowireCandidate: true,
    primary: false,
    qualifiers: [],
    constructorArgumentValues: [],
    propertyValues: [],
    methodOverrides: [],
    source,
  };
}

export function isBeanDefinition(value: unknown): value is BeanDefinition {
  return isObject(value) && hasList(value, 'propertyValues') && hasList(value, 'constructorArgumentValues');
}

function hasList(owner: Record<string, unknown>, name: string): boolean {
  return Object.hasOwn(owner, name) && Array.isArray(owner[name]);
}

export function placeOf(definition: BeanDefinition, field: PlacedField): Source | undefined {
  return definition.places?.[field] ?? definition.source;
}

export function scopeOf(definition: BeanDefinition): string {
  return definition.scope === undefined || definition.scope === '' ? 'singleton' : definition.scope;
}

/**
 * Gives a definition that has its class the name by which that can be loaded, too. As in Spring, another name then
 * replaces the class, and another class the name.
 */
export function deriveClassName(definition: BeanDefinition, name: string): void {
  const type = definition.beanClass;
  Object.defineProperty(definition, 'beanClassName', {
    configurable: true,
    get: () => (definition.beanClass === type ? name : undefined),
    set(value: string | undefined) {
      if (value === name) return;
      Object.defineProperty(definition, 'beanClassName', { value, writable: true, enumerable: true });
      if (value !== undefined && definition.beanClass === type) delete definition.beanClass;
    },
  });
}

/** The name of the class as someone wrote it, and not as `deriveClassName` gave it. */
export function statedClassName(definition: BeanDefinition): string | undefined {
  const isStated = Object.prototype.propertyIsEnumerable.call(definition, 'beanClassName');
  return isStated ? definition.beanClassName : undefined;
}
