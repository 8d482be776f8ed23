import type { Task } from '../core/async/task.js';
import { refusal } from '../core/errors/beans-error.js';
import { classOf, describeKind, isObject, isProducer, type Class } from '../core/runtime/objects.js';
import { isConstructor } from '../reflection/source/signature.js';
import type { Container } from './container.js';
import { emptyDefinition, type BeanDefinition } from './definition/bean-definition.js';
import type { BeanPlan } from './link/plan.js';

/** Builds and injects objects that the program keeps for itself. The context neither knows them by name nor destroys them. */
export class UnregisteredBeans {
  readonly #toCreate = new WeakMap<Class, BeanDefinition>();
  readonly #toAutowire = new WeakMap<Class, BeanDefinition>();

  constructor(
    private readonly container: Container,
    /** Warns where the class has decorators that nothing will read. */
    private readonly checkAnnotations: (type: Class) => void,
  ) {}

  *create(given: unknown): Task<unknown> {
    if (!isProducer(given) || !isConstructor(given))
      throw refusal('bad-argument', `createBean takes a class, not ${describeKind(given)}.`);
    const type = given as Class;
    const plan = yield* this.#planOf(type, this.#toCreate, { beanClass: type, autowire: 'annotated' });
    return yield* this.container.creator.createUnregistered(plan, this.container.userCode.current());
  }

  *autowire<T>(bean: T): Task<T> {
    if (!isObject(bean)) throw refusal('bad-argument', `autowireBean takes an object, not ${describeKind(bean)}.`);
    const type = classOf(bean) ?? Object;
    // As for a factory's product, only what the class's members ask for is planned.
    const plan = yield* this.#planOf(type, this.#toAutowire, { instanceSupplier: () => null, targetType: type });
    yield* this.container.creator.autowire(bean, plan, this.container.userCode.current());
    return bean;
  }

  #planOf(type: Class, known: WeakMap<Class, BeanDefinition>, fields: Partial<BeanDefinition>): Task<BeanPlan> {
    this.container.checkOpen();
    let definition = known.get(type);
    if (!definition) {
      this.checkAnnotations(type);
      known.set(type, (definition = { ...emptyDefinition(), scope: 'prototype', ...fields }));
    }
    return this.container.linker.planOfUnregistered(type.name, definition);
  }
}
