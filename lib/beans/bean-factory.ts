import type { Logger } from '../core/errors/logger.js';
import type { Source } from '../core/places/source.js';
import type { Class } from '../core/runtime/objects.js';
import type { Environment } from '../env/environment.js';
import type { ConversionService } from '../reflection/conversion/conversion-service.js';
import type { BeanType } from '../reflection/types/token.js';
import type { BeanPostProcessor, Scope } from './contracts.js';
import type { BeanDefinition } from './definition/bean-definition.js';
import type { ObjectProvider } from './injection/dependency.js';

/** Where definitions are kept. */
export interface BeanDefinitionRegistry {
  /** Replaces a definition of the same name, and destroys the singleton that was built from it. */
  registerBeanDefinition(name: string, definition: BeanDefinition): void;
  removeBeanDefinition(name: string): void;
  /** The definition as it was registered, without what it inherits. A post-processor may change it. */
  getBeanDefinition(name: string): BeanDefinition;
  containsBeanDefinition(name: string): boolean;
  getBeanDefinitionNames(): string[];
  getBeanDefinitionCount(): number;
  isBeanNameInUse(name: string): boolean;
  registerAlias(name: string, alias: string): void;
  removeAlias(alias: string): void;
  isAlias(name: string): boolean;
  /** The other names of a bean. For an alias, the bean's own name comes first. */
  getAliases(name: string): string[];
}

/** The type of each bean by its name. The declarations that `beanwire types` writes add to it. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it is there to be augmented
export interface BeanTypes {}

/** Gives beans. A look-up that finds nothing here goes on in the parent context, unless it says otherwise. */
export interface BeanFactory {
  /** Throws where the bean would have to wait for a promise: use `getBeanAsync` for those. */
  getBean<Name extends keyof BeanTypes>(name: Name, args?: readonly unknown[]): BeanTypes[Name];
  getBean<T>(type: BeanType<T>): T;
  getBean<T>(name: string, type: BeanType<T>): T;
  /** `args` replace the constructor arguments of a bean that has yet to be built. */
  getBean(name: string, args?: readonly unknown[]): unknown;
  getBeanAsync<Name extends keyof BeanTypes>(name: Name, args?: readonly unknown[]): Promise<BeanTypes[Name]>;
  getBeanAsync<T>(type: BeanType<T>): Promise<T>;
  getBeanAsync<T>(name: string, type: BeanType<T>): Promise<T>;
  getBeanAsync(name: string, args?: readonly unknown[]): Promise<unknown>;
  /** This context's own beans of a type, by name, in the order of their definitions. */
  getBeansOfType<T>(type: BeanType<T>): Map<string, T>;
  getBeansOfTypeAsync<T>(type: BeanType<T>): Promise<Map<string, T>>;
  getBeanNamesForType(type: BeanType): string[];
  /** A provider of the beans of a type, which looks for them each time that it is asked. */
  getBeanProvider<T>(type: BeanType<T>): ObjectProvider<T>;
  containsBean(name: string): boolean;
  containsLocalBean(name: string): boolean;
  isSingleton(name: string): boolean;
  isPrototype(name: string): boolean;
  /** The class of what `getBean` would give, if that is known without building it. */
  getType(name: string): BeanType | undefined;
  getAliases(name: string): string[];
}

/** What a post-processor is given. */
export interface ConfigurableBeanFactory extends BeanFactory, BeanDefinitionRegistry {
  getEnvironment(): Environment;
  /** Where the context's warnings go. */
  getLogger(): Logger;
  /** Warns of something doubtful in the definitions or the settings. Under `strict` that is a problem, and it may throw. */
  reportWarning(message: string, source?: Source): void;
  /** The classes that a parameter of a method is declared to take. It gives none unless it knows them all. */
  loadParameterClasses(type: Class, methodName: string, position?: number): Promise<Class[]>;
  /** Resolves the placeholders in the attribute of an annotation, as those of `@Value` are. */
  resolveEmbeddedValue(text: string): string;
  /** Imports what a name stands for, as if a bean file at that place said it. */
  loadClass(name: string, from?: Source): Promise<unknown>;
  /** Whether there is anything to import. */
  containsClass(name: string, from?: Source): Promise<boolean>;
  /** A test for one of AspectJ's type patterns, such as `shop..*Service` or `Store+`. */
  compileTypePattern(pattern: string): (type: Class) => boolean;
  /** Has the dependant destroyed before the other bean. */
  registerDependentBean(name: string, dependantName: string): void;
  /** Adds a ready object. It gets no callbacks and is not destroyed. */
  registerSingleton(name: string, singleton: unknown): void;
  registerScope(name: string, scope: Scope): void;
  getRegisteredScope(name: string): Scope | undefined;
  /** The application's converters, and then those from text to `Number`, `BigInt`, `Boolean`, `Date` and `URL`. */
  getConversionService(): ConversionService;
  /** As the options of these names. A factory post-processor is the last that can change the first. */
  setAllowCircularReferences(allow: boolean): void;
  setAllowBeanDefinitionOverriding(allow: boolean): void;
  /** This context's own beans whose class, superclass or `@Bean` method has the annotation, by name. */
  getBeansWithAnnotation(annotation: { readonly name: string }): Map<string, unknown>;
  getBeansWithAnnotationAsync(annotation: { readonly name: string }): Promise<Map<string, unknown>>;
  getBeanNamesForAnnotation(annotation: { readonly name: string }): string[];
  /** Builds an instance as a prototype component is built, with all its callbacks, but does not register it. */
  createBean<T>(type: Class<T>): T;
  createBeanAsync<T>(type: Class<T>): Promise<T>;
  /** Injects the decorated fields and methods of an object that the program has made. It runs no init callback. */
  autowireBean<T extends object>(bean: T): T;
  autowireBeanAsync<T extends object>(bean: T): Promise<T>;
  /** It goes before the post-processors that are beans. */
  addBeanPostProcessor(processor: BeanPostProcessor): void;
}
