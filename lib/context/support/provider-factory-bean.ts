import type { FactoryBean } from '../../beans/contracts.js';
import { dependencyOfProgram, type ObjectProvider } from '../../beans/injection/dependency.js';
import { errorOf } from '../../core/errors/beans-error.js';
import { ContextAware } from './context-aware.js';
import { required } from './settings.js';

/** Makes an `ObjectFactory` of another bean, for a bean file to inject. */
export class ObjectFactoryCreatingFactoryBean extends ContextAware implements FactoryBean<ObjectProvider<unknown>> {
  targetBeanName = '';
  #provider: ObjectProvider<unknown> | undefined;

  afterPropertiesSet(): void {
    const { names, dependencies, dependencyResolver, userCode } = this.parts.container;
    const name = required(this.targetBeanName.trim() || null, "'targetBeanName'");
    if (!names.has(name)) throw errorOf([names.missing(name, 'It is to give', this.place)]);
    const own = userCode.current()?.plan;
    if (own) dependencies.noteUse(own.key, names.canonical(name), 'possible');
    this.#provider = dependencyResolver.providerOf(dependencyOfProgram({ name }), name);
  }

  getObject(): ObjectProvider<unknown> {
    return required(this.#provider, 'to be finished first');
  }

  getObjectType(): ObjectConstructor {
    return Object;
  }
}
