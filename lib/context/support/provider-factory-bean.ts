import type { FactoryBean } from '../../beans/contracts.js';
import type { ObjectProvider } from '../../beans/injection/dependency.js';
import { errorOf } from '../../core/errors/beans-error.js';
import { ContextAware } from './context-aware.js';
import { required } from './settings.js';

/** Makes an `ObjectFactory` of another bean, for a bean file to inject. */
export class ObjectFactoryCreatingFactoryBean extends ContextAware implements FactoryBean<ObjectProvider<unknown>> {
  targetBeanName = '';
  #provider: ObjectProvider<unknown> | undefined;

  afterPropertiesSet(): void {
    const { names, lookup } = this.parts.container;
    const name = required(this.targetBeanName.trim() || null, "'targetBeanName'");
    if (!names.has(name)) throw errorOf([names.missing(name, 'It is to give', this.place)]);
    this.#provider = lookup.providerOf({ name });
  }

  getObject(): ObjectProvider<unknown> {
    return required(this.#provider, 'to be finished first');
  }

  getObjectType(): ObjectConstructor {
    return Object;
  }
}
