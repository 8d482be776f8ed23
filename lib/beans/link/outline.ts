// Plans that show what a bean is given, although nothing is known of what makes it.
import { refusal } from '../../core/errors/beans-error.js';
import { UNSEEN } from '../../reflection/types/signatures.js';
import { placeOf, type BeanDefinition } from '../definition/bean-definition.js';
import { placedAt } from './argument-placement.js';
import type { LinkScope } from './link-scope.js';
import { linkOptions } from './options-linking.js';
import type { ArgumentPlan, Instantiation } from './plan.js';
import { linkReference, type ValueLinker } from './value-linking.js';

/** As the `instanceSupplier` of a definition, it has only the outline linked. */
export function notLoaded(): never {
  throw refusal('not-loaded', 'Its class is not loaded.');
}

/** @throws StillLoading */
export function isOutline({ services: { classes } }: LinkScope, definition: BeanDefinition): boolean {
  const { instanceSupplier, beanClass, beanClassName } = definition;
  if (instanceSupplier === notLoaded) return true;
  return (
    !classes.loadsCode &&
    !beanClass &&
    beanClassName !== undefined &&
    classes.isLeftOut(beanClassName, placeOf(definition, 'beanClassName'))
  );
}

export function linkOutline(
  scope: LinkScope,
  values: ValueLinker,
  definition: BeanDefinition,
  given: readonly ArgumentPlan[],
): Instantiation {
  scope.needsTypes = false;
  for (const { kind, beanName, source } of definition.methodOverrides)
    if (kind !== 'bean') linkReference(scope, beanName, 'has a method that needs', source);
  const options = definition.options && linkOptions(scope, values, definition.options, undefined);
  const args = [...given, ...(options ? [options] : [])].map((argument, position) =>
    placedAt(argument.index ?? position, argument, UNSEEN),
  );
  return { kind: 'call', receiver: undefined, fn: notLoaded, args };
}
