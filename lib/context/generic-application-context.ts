import type { AnnotationOf } from '../annotations/model/annotation-type.js';
import type { MergedAnnotation } from '../annotations/model/merged-annotations.js';
import type { BeanTypes, ConfigurableBeanFactory } from '../beans/bean-factory.js';
import type { Container } from '../beans/container.js';
import type {
  BeanDefinitionRegistryPostProcessor,
  BeanFactoryPostProcessor,
  BeanPostProcessor,
  Scope,
} from '../beans/contracts.js';
import type { BeanTiming } from '../beans/creation/tracking/timings.js';
import { isBeanDefinition, type BeanDefinition } from '../beans/definition/bean-definition.js';
import type { ObjectProvider } from '../beans/injection/dependency.js';
import { requireType } from '../beans/lookup.js';
import { run, type Task } from '../core/async/task.js';
import { errorOf, refusal } from '../core/errors/beans-error.js';
import type { Logger } from '../core/errors/logger.js';
import { callSite } from '../core/places/call-site.js';
import type { Source } from '../core/places/source.js';
import { Resource } from '../core/resources/resource.js';
import { ROLE } from '../core/runtime/copies.js';
import { classOf, type Class } from '../core/runtime/objects.js';
import type { Environment } from '../env/environment.js';
import { joinParts } from '../env/placeholder-resolver.js';
import type { PropertySource } from '../env/property-source.js';
import { READER_HOST, type ReaderHost } from '../readers/reader-host.js';
import type { ConversionService } from '../reflection/conversion/conversion-service.js';
import type { BeanType } from '../reflection/types/token.js';
import { ContextStartedEvent, ContextStoppedEvent, type ApplicationListener } from './events/application-events.js';
import type { ContextRunner } from './lifecycle/context-runner.js';
import type { MessageSource, MessageTail } from './messages/message-source.js';
import { annotationOnBean, beansWithAnnotation, namesWithAnnotation } from './services/annotated-beans.js';
import { isBuiltWithConstantData } from './services/constant-beans.js';
import {
  compileTypePattern,
  conversionServiceOf,
  loadClass,
  loadParameterClasses,
  loadPropertySource,
} from './services/extension-services.js';
import { ContextParts } from './setup/context-parts.js';
import { checkOptions, type ContextOptions } from './setup/options.js';
import { AS_PARENT, showToChildren, type ParentContext } from './setup/parent-context.js';
import type { BeanSource } from './startup/sources.js';

/** @internal The inside of a context, for the rest of this package. */
export let partsOf: (context: GenericApplicationContext) => ContextParts;

function callerOf(method: 'registerBeanDefinition' | 'registerAlias'): Source {
  return callSite(Reflect.get(GenericApplicationContext.prototype, method));
}

/** A registry of definitions and the factory of their beans. Fill it, `await refresh()`, use it, `await close()`. */
export class GenericApplicationContext implements ConfigurableBeanFactory, MessageSource, AsyncDisposable {
  /** @internal */
  static readonly [ROLE] = 'context';
  readonly #parts: ContextParts;
  readonly #container: Container;
  readonly #ready: ReadonlyMap<unknown, unknown>;
  readonly #runner: ContextRunner;

  static {
    partsOf = (context) => {
      if (#parts in context) return context.#parts;
      throw refusal('bad-argument', 'This needs a context of the same installed copy of beanwire.', {
        hint: "Name the class as a bean file would, by its name in Spring. Or install one version: see 'npm ls beanwire'.",
      });
    };
  }

  constructor(options: ContextOptions = {}) {
    checkOptions(options);
    this.#parts = new ContextParts(this, options);
    this.#container = this.#parts.container;
    this.#ready = this.#container.shortcuts.beans;
    this.#runner = this.#parts.runner;
  }

  /** Adds what `loadContext` takes. It is read by `refresh()`. */
  addSources(...sources: readonly BeanSource[]): void {
    this.#parts.state.checkNew('add sources');
    this.#parts.addSources({ sources, places: 'working directory', from: undefined });
  }

  /** @internal For `beanwire/boot`, which reads the settings before it adds the sources. */
  mountWiring(sources: readonly BeanSource[]): void {
    this.#parts.mount(sources);
  }

  /** Checks all definitions, builds the singletons and starts them. If that fails, what was built is destroyed. */
  async refresh(): Promise<this> {
    await this.#runner.refresh();
    return this;
  }

  /** Stops and destroys the beans. It logs a callback that fails or hangs, and a missed deadline, so it never rejects. */
  close(): Promise<void> {
    return this.#runner.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** Closes the context on SIGINT or SIGTERM, and then ends the process unless something else listens for the signal. */
  registerShutdownHook(): void {
    this.#runner.closeOnSignal();
  }

  isActive(): boolean {
    return this.#parts.state.current === 'active';
  }

  /** Starts every lifecycle bean that is not running. */
  async start(): Promise<void> {
    await this.#runner.switchBeans(true);
    await this.publishEvent(new ContextStartedEvent(this));
  }

  /** Stops the lifecycle beans. They can be started again. */
  async stop(): Promise<void> {
    await this.#runner.switchBeans(false);
    await this.publishEvent(new ContextStoppedEvent(this));
  }

  /** Calls the listeners in order, at once as far as they are synchronous. It rejects with the error of one that fails. */
  async publishEvent(event: unknown): Promise<void> {
    this.#parts.state.checkOpen();
    await run(this.#parts.events.publish(event));
  }

  getMessage(code: string, args?: readonly unknown[] | null, ...tail: MessageTail): string {
    this.#parts.state.checkOpen();
    return this.#parts.messages.getMessage(code, args, ...tail);
  }

  addApplicationListener(listener: ApplicationListener): void {
    this.#parts.events.add(listener);
  }

  removeApplicationListener(listener: ApplicationListener): void {
    this.#parts.events.remove(listener);
  }

  getBean<Name extends keyof BeanTypes>(name: Name, args?: readonly unknown[]): BeanTypes[Name];
  getBean<T>(type: BeanType<T>): T;
  getBean<T>(name: string, type: BeanType<T>): T;
  getBean(name: string, args?: readonly unknown[]): unknown;
  getBean(what: string | BeanType, detail?: unknown): unknown {
    const ready = this.#ready.get(what);
    return ready !== undefined && detail === undefined ? ready : this.#container.lookup.get(what, detail);
  }

  getBeanAsync<Name extends keyof BeanTypes>(name: Name, args?: readonly unknown[]): Promise<BeanTypes[Name]>;
  getBeanAsync<T>(type: BeanType<T>): Promise<T>;
  getBeanAsync<T>(name: string, type: BeanType<T>): Promise<T>;
  getBeanAsync(name: string, args?: readonly unknown[]): Promise<unknown>;
  getBeanAsync(what: string | BeanType, detail?: unknown): Promise<unknown> {
    const { lookup } = this.#container;
    return this.#ready.has(what) ? run(lookup.bean(what, detail)) : lookup.later(lookup.bean(what, detail));
  }

  getBeansOfType<T>(type: BeanType<T>): Map<string, T> {
    const { lookup } = this.#container;
    return lookup.now(lookup.beansOfType(type) as Task<Map<string, T>>, type, 'getBeansOfTypeAsync');
  }

  getBeansOfTypeAsync<T>(type: BeanType<T>): Promise<Map<string, T>> {
    const { lookup } = this.#container;
    return lookup.later(lookup.beansOfType(type) as Task<Map<string, T>>);
  }

  getBeanNamesForType(type: BeanType): string[] {
    const { lookup } = this.#container;
    return lookup.now(lookup.namesOfType(type), type, 'getBeansOfTypeAsync');
  }

  getBeanProvider<T>(type: BeanType<T>): ObjectProvider<T> {
    return this.#container.lookup.providerOf({ type: requireType(type) }) as ObjectProvider<T>;
  }

  getBeansWithAnnotation(annotation: AnnotationOf): Map<string, unknown> {
    const beans = beansWithAnnotation(this.#container, annotation);
    return this.#container.lookup.now(beans, annotation, 'getBeansWithAnnotationAsync');
  }

  getBeansWithAnnotationAsync(annotation: AnnotationOf): Promise<Map<string, unknown>> {
    return this.#container.lookup.later(beansWithAnnotation(this.#container, annotation));
  }

  getBeanNamesForAnnotation(annotation: AnnotationOf): string[] {
    const names = namesWithAnnotation(this.#container, annotation);
    return this.#container.lookup.now(names, annotation, 'getBeansWithAnnotationAsync');
  }

  findAnnotationOnBean<A>(name: string, annotation: AnnotationOf<A>): MergedAnnotation<A> | undefined {
    return annotationOnBean(this.#container, name, annotation);
  }

  createBean<T>(type: Class<T>): T {
    return this.#container.lookup.now(this.#parts.unregistered.create(type), type, 'createBeanAsync') as T;
  }

  createBeanAsync<T>(type: Class<T>): Promise<T> {
    return this.#container.lookup.later(this.#parts.unregistered.create(type)) as Promise<T>;
  }

  autowireBean<T extends object>(bean: T): T {
    const autowiring = this.#parts.unregistered.autowire(bean);
    return this.#container.lookup.now(autowiring, classOf(bean) ?? Object, 'autowireBeanAsync');
  }

  autowireBeanAsync<T extends object>(bean: T): Promise<T> {
    return this.#container.lookup.later(this.#parts.unregistered.autowire(bean));
  }

  containsBean(name: string): boolean {
    return this.#container.names.has(name) && this.#container.lookup.answersTo(name);
  }

  containsLocalBean(name: string): boolean {
    return this.#container.names.hasLocal(name) && this.#container.lookup.answersTo(name);
  }

  isSingleton(name: string): boolean {
    return this.#container.lookup.scopeOf(name) === 'singleton';
  }

  isPrototype(name: string): boolean {
    return this.#container.lookup.scopeOf(name) === 'prototype';
  }

  getType(name: string): BeanType | undefined {
    return this.#container.lookup.typesOf(name)[0];
  }

  registerBeanDefinition(name: string, definition: BeanDefinition): void {
    if (isBeanDefinition(definition)) definition.source ??= callerOf('registerBeanDefinition');
    this.#container.definitions.register(name, definition);
  }

  removeBeanDefinition(name: string): void {
    this.getBeanDefinition(name);
    this.#container.definitions.remove(
      this.#container.definitions.has(name) ? name : this.#container.names.canonical(name),
    );
  }

  getBeanDefinition(name: string): BeanDefinition {
    const { definitions, names } = this.#container;
    const definition = definitions.get(name) ?? definitions.get(names.canonical(name));
    if (!definition)
      throw errorOf([{ ...names.missing(name), message: `This context has no definition of '${name}'.` }]);
    return definition;
  }

  containsBeanDefinition(name: string): boolean {
    return this.#container.definitions.has(name);
  }

  getBeanDefinitionNames(): string[] {
    return this.#container.definitions.names();
  }

  getBeanDefinitionCount(): number {
    return this.#container.definitions.size;
  }

  isBeanNameInUse(name: string): boolean {
    return this.isAlias(name) || this.#container.names.hasLocal(name);
  }

  registerAlias(name: string, alias: string): void {
    this.#container.definitions.registerAlias(name, alias, callerOf('registerAlias'));
  }

  removeAlias(alias: string): void {
    this.#container.definitions.removeAlias(alias);
  }

  isAlias(name: string): boolean {
    return this.#container.definitions.aliases.get(name) !== undefined;
  }

  getAliases(name: string): string[] {
    return this.#container.names.aliasesOf(name);
  }

  registerSingleton(name: string, singleton: unknown): void {
    this.#container.registerSingleton(name, singleton);
  }

  registerScope(name: string, scope: Scope): void {
    this.#container.registerScope(name, scope);
  }

  getRegisteredScope(name: string): Scope | undefined {
    return this.#container.scopes.registered(name);
  }

  getConversionService(): ConversionService {
    return conversionServiceOf(this.#parts);
  }

  addBeanPostProcessor(processor: BeanPostProcessor): void {
    this.#container.addPostProcessors([processor]);
  }

  /** It goes before the post-processors that are beans. */
  addBeanFactoryPostProcessor(processor: BeanFactoryPostProcessor | BeanDefinitionRegistryPostProcessor): void {
    this.#parts.state.checkNew('add a BeanFactoryPostProcessor');
    this.#parts.addedPostProcessors.push(processor);
  }

  /** How long each singleton took to build, in the order in which they were finished. */
  getBeanTimings(): BeanTiming[] {
    return this.#container.timings.list();
  }

  /** The context is its own bean factory. */
  getBeanFactory(): ConfigurableBeanFactory {
    return this;
  }

  /** The same, under the name by which Spring's contexts offer `autowireBean` and `createBean`. */
  getAutowireCapableBeanFactory(): ConfigurableBeanFactory {
    return this;
  }

  getEnvironment(): Environment {
    return this.#parts.environment;
  }

  getLogger(): Logger {
    return { warn: (message) => this.#parts.log(message) };
  }

  reportWarning(message: string, source?: Source): void {
    this.#parts.warn(message, source);
  }

  /** The folders that `classpath:` locations start from. Without the option, they are complete once there is a source. */
  getClasspath(): string[] {
    return [...this.#parts.host.locator.roots];
  }

  loadParameterClasses(type: Class, methodName: string, position = 0): Promise<Class[]> {
    return loadParameterClasses(this.#parts, type, methodName, position);
  }

  resolveEmbeddedValue(text: string): string {
    return joinParts(this.#container.linker.services.resolvePlaceholders(text));
  }

  loadClass(name: string, from?: Source): Promise<unknown> {
    return loadClass(this.#parts, name, from);
  }

  containsClass(name: string, from?: Source): Promise<boolean> {
    return this.#parts.host.classes.has(name, from);
  }

  compileTypePattern(pattern: string): (type: Class) => boolean {
    return compileTypePattern(this.#parts, pattern);
  }

  registerDependentBean(name: string, dependantName: string): void {
    const { dependencies, names } = this.#container;
    dependencies.add(names.canonical(dependantName), names.canonical(name));
  }

  /** Reads a property file with the loader for its extension. It does not add it to the environment. */
  loadPropertySource(location: string): Promise<PropertySource> {
    return loadPropertySource(this.#parts, this.getResource(location).path);
  }

  /** Reads Spring Boot's `application.*` files into the environment, as `runApplication` does. Call it before the refresh. */
  async loadApplicationFiles(): Promise<void> {
    this.#parts.state.checkNew('load the application files');
    await this.#parts.loadConfigData(true);
  }

  getParent(): GenericApplicationContext | undefined {
    return this.#parts.parent;
  }

  /** As the option `parent`. In a context that is running, the beans that exist keep what they were given. */
  setParent(parent: GenericApplicationContext | null | undefined): void {
    this.#parts.setParent(parent);
  }

  setAllowCircularReferences(allow: boolean): void {
    this.#container.cycles.allowCircularReferences = allow;
  }

  setAllowBeanDefinitionOverriding(allow: boolean): void {
    this.#container.definitions.allowOverriding = allow;
  }

  /** The file at a path or a `classpath:` or `file:` location. It need not exist. */
  getResource(location: string): Resource {
    const { locator } = this.#parts.host;
    return new Resource(locator.locate(location, [process.cwd(), ...locator.roots]));
  }

  /** The existing files that a location with wildcards names. */
  getResources(pattern: string): Resource[] {
    const { locator } = this.#parts.host;
    return locator.find(pattern, [process.cwd(), ...locator.roots]).map((file) => new Resource(file));
  }

  /** @internal For `beanwire/web`, which need not store what each new session bean has anyway. */
  isBuiltWithConstantData(name: string, bean: object, isData: (field: string) => boolean): boolean {
    return isBuiltWithConstantData(this.#container, name, bean, isData);
  }

  /** @internal */
  [AS_PARENT](): ParentContext {
    return showToChildren(this.#parts);
  }

  /** @internal */
  [READER_HOST](): ReaderHost {
    return this.#parts.host;
  }
}
