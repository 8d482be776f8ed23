import type { Producer } from '../../core/runtime/objects.js';
import { BeanDefinitionBuilder } from './bean-definition-builder.js';
import { isBeanDefinition, type BeanDefinition } from './bean-definition.js';
import { copyOfDefinition } from './copying.js';

// The fields come from the interface, and `emptyDefinition` gives them their values.
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type
export interface RootBeanDefinition extends BeanDefinition {}

/** A definition made with `new`, as in Spring. Set its fields, or change it with `new BeanDefinitionBuilder(definition)`. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-extraneous-class
export class RootBeanDefinition {
  /** From a class, a factory function or a class name, or as a copy of another definition. */
  constructor(from?: Producer | string | BeanDefinition, instanceSupplier?: Producer) {
    const fields = isBeanDefinition(from)
      ? copyOfDefinition(from)
      : BeanDefinitionBuilder.genericBeanDefinition(from, instanceSupplier).getBeanDefinition();
    Object.assign(this, fields);
  }
}
