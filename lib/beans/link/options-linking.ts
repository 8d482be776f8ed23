import { Loadable } from '../../core/async/loading.js';
import type { Class } from '../../core/runtime/objects.js';
import type { ValueType } from '../../reflection/conversion/value-type.js';
import type { BeanDefinition, BeanOptions, PropertyBinding } from '../definition/bean-definition.js';
import type * as OptionsSupport from '../options/index.js';
import type { LinkScope, LinkServices } from './link-scope.js';
import type { ArgumentPlan, ValuePlan } from './plan.js';
import type { ValueLinker } from './value-linking.js';

/** An application that has no options and binds no properties does not load the code for them. */
export const optionsSupport = new Loadable<typeof OptionsSupport>(async () => ({
  value: await import('../options/index.js'),
}));

export function optionsArgument(options: BeanOptions, value: ValuePlan): ArgumentPlan {
  const source = options.values[0]?.source ?? options.prefixes[0]?.source;
  return { value, index: undefined, name: undefined, type: undefined, source, isOptions: true };
}

/**
 * The argument that a bean's options make, for a parameter of this type.
 * @throws StillLoading
 */
export function linkOptions(
  scope: LinkScope,
  values: ValueLinker,
  options: BeanOptions,
  type: ValueType | undefined,
): ArgumentPlan {
  return optionsArgument(options, optionsSupport.get().planOptions(scope, values, options, type));
}

/** What `@ConfigurationProperties` says of a bean: on its `@Bean` method, or else on its class. */
export function bindingOf(
  { metadata }: LinkServices,
  definition: BeanDefinition,
  type: Class | undefined,
): PropertyBinding | undefined {
  return definition.propertyBinding ?? (type && metadata.current?.propertyBindingOf(type));
}
