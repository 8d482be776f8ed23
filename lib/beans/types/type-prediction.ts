import { classOf, isProducer, prototypeOf, type Class } from '../../core/runtime/objects.js';
import type { Reflection } from '../../reflection/reflection.js';
import { isConstructor } from '../../reflection/source/signature.js';
import type { BeanType } from '../../reflection/types/token.js';
import { isFactoryBean, type FactoryBean } from '../contracts.js';
import type { Singletons } from '../creation/1-scopes/singletons.js';
import { placeOf, scopeOf, type BeanDefinition } from '../definition/bean-definition.js';
import { scopedTargetName } from '../proxies/scoped-proxy.js';
import type { MergedDefinitions } from '../registry/merged-definitions.js';

/** Tells what a bean is, or will be, without building anything. Names are canonical names of this context. */
export class TypePrediction {
  #classes = new Map<BeanDefinition, Class>();
  /** The class that each name has last led to, and the file that named it. Many beans may share one. */
  readonly #lastFound = new Map<string, { readonly file: string | undefined; readonly type: Class }>();

  constructor(
    private readonly merged: MergedDefinitions,
    private readonly reflection: Reflection,
    private readonly singletons: Singletons,
  ) {}

  /** The class of a merged definition's instances, if it constructs one that is loaded. */
  constructedClass(definition: BeanDefinition): Class | undefined {
    const known = this.#classes.get(definition);
    if (known) return known;
    if (definition.factoryMethodName !== undefined || definition.factoryBeanName !== undefined) return undefined;
    const type = definition.beanClass ? asClass(definition.beanClass) : this.#namedClass(definition);
    if (type) this.#classes.set(definition, type);
    return type;
  }

  forget(definition: BeanDefinition): void {
    this.#classes.delete(definition);
  }

  reset(): void {
    if (this.#classes.size > 0) this.#classes = new Map();
    if (this.#lastFound.size > 0) this.#lastFound.clear();
  }

  /** The type of the bean itself, which for a FactoryBean is the factory. */
  instanceType(name: string): BeanType | undefined {
    return this.singletons.has(name) ? classOf(this.singletons.get(name)) : this.#plannedType(name);
  }

  #plannedType(name: string): BeanType | undefined {
    const definition = this.merged.tryLocal(name);
    if (!definition || definition.abstract) return undefined;
    return this.constructedClass(definition) ?? definition.targetType;
  }

  /** The singleton if it exists, or else the prototype that it will have: enough to see which methods it has. */
  specimen(name: string): unknown {
    const singleton = this.singletons.get(name);
    if (singleton !== undefined) return singleton;
    const type = this.#plannedType(name);
    return typeof type === 'function' ? prototypeOf(type) : undefined;
  }

  /** The types of what the name gives. A declared type counts beside the class, since it may be a token. */
  exposedTypes(name: string): BeanType[] {
    const { targetType, interfaces = [] } = this.merged.tryLocal(name) ?? {};
    const declared = typeof targetType === 'function' && isFactoryBean(targetType.prototype) ? undefined : targetType;
    return this.reflection.withSupertypes(
      [this.#exposedType(name), declared, ...interfaces].flatMap((type) => type ?? []),
    );
  }

  /** The type under which the type index knows the same thing. */
  twinOf(type: BeanType): BeanType | undefined {
    return this.reflection.twinOf(type);
  }

  /** Whether it is worth building a bean to learn its type. One whose class does not load has none to show. */
  revealsTypeWhenBuilt(name: string, isFactoryBean: boolean): boolean {
    const definition = this.merged.tryLocal(name);
    if (!definition || scopeOf(definition) !== 'singleton') return false;
    const maker =
      definition.instanceSupplier ?? definition.factoryMethodName ?? definition.beanClass ?? this.#loaded(definition);
    return isFactoryBean || (!definition.lazyInit && maker !== undefined);
  }

  #exposedType(name: string): BeanType | undefined {
    const specimen = this.specimen(name);
    if (!isFactoryBean(specimen)) return this.instanceType(name);
    if (this.merged.tryLocal(scopedTargetName(name))) return this.#exposedType(scopedTargetName(name));
    const product = classOf(this.singletons.productOf(name));
    const definition = this.merged.tryLocal(name);
    const willBeBuilt = !this.singletons.has(name) && definition !== undefined && scopeOf(definition) === 'singleton';
    try {
      return (willBeBuilt ? typeRegardlessOfState(specimen) : specimen.getObjectType()) ?? product;
    } catch {
      return product;
    }
  }

  #namedClass(definition: BeanDefinition): Class | undefined {
    const { beanClassName } = definition;
    if (beanClassName === undefined) return undefined;
    const file = placeOf(definition, 'beanClassName')?.file;
    const last = this.#lastFound.get(beanClassName);
    if (last && last.file === file) return last.type;
    const type = asClass(this.#loaded(definition));
    if (type) this.#lastFound.set(beanClassName, { file, type });
    return type;
  }

  #loaded(definition: BeanDefinition): unknown {
    const { beanClassName } = definition;
    if (beanClassName === undefined) return undefined;
    return this.reflection.classes.peek(beanClassName, placeOf(definition, 'beanClassName'));
  }
}

function asClass(value: unknown): Class | undefined {
  return isProducer(value) && isConstructor(value) ? (value as Class) : undefined;
}

/** What a FactoryBean's prototype says that it makes, unless it reads a field for that: an instance may then say otherwise. */
function typeRegardlessOfState(prototype: FactoryBean): BeanType | null | undefined {
  const fieldsRead = new Set<PropertyKey>();
  const watched = new Proxy(prototype, {
    get(target, key, receiver): unknown {
      const value: unknown = Reflect.get(target, key, receiver);
      if (typeof value !== 'function') fieldsRead.add(key);
      return value;
    },
  });
  const type = watched.getObjectType();
  return fieldsRead.size === 0 ? type : undefined;
}
