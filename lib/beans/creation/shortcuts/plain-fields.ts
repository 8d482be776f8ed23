// Most properties are fields that get text, a number, a flag or a bean. Setting one runs none of the bean's code and
// waits for nothing, so it needs no task, and no record of whose code is running.
import { isObject } from '../../../core/runtime/objects.js';
import { mayBeCopied } from '../../../reflection/conversion/own-objects.js';
import { isBooleanText } from '../../../reflection/conversion/scalars.js';
import { preferDeclared, type ValueType } from '../../../reflection/conversion/value-type.js';
import { fit } from '../../link/fitting.js';
import type { LinkServices } from '../../link/link-scope.js';
import type { BeanPlan, PropertyPlan } from '../../link/plan.js';

/** A property, and its value before that is converted. */
export interface Assignment {
  readonly property: PropertyPlan;
  readonly resolved: unknown;
}

/** False, with nothing set, where the property has to go the whole way. */
export function assignPlainField(
  services: LinkServices,
  bean: unknown,
  { property, resolved }: Assignment,
  { label }: BeanPlan,
): boolean {
  const { name, path, value: plan } = property;
  if (!services.takesShortcuts || !isObject(bean) || path[0]?.name !== name) return false;
  const field = services.reflection.properties.plainFieldOf(bean, name);
  if (!field) return false;
  const type = property.type?.mismatch ? preferDeclared(property.type, field.type) : field.type;
  if (needsNoFitting(resolved, type)) return tryToSet(bean, name, resolved);
  const isParsed = plan.kind === 'text' && !plan.type && (type?.kind === 'number' || type?.kind === 'boolean');
  return isParsed && tryToSet(bean, name, fit(services, resolved, type, { label, target: property, plan }));
}

/** Whether a target of this type takes the value as it is, with nothing to warn of. */
export function needsNoFitting(value: unknown, type: ValueType | undefined): boolean {
  if (typeof value !== 'string') return !type && !mayBeCopied(value);
  return type ? type.kind === 'string' : !isBooleanText(value);
}

/** A few fields refuse values although they look plain, such as the `length` of an array. The whole way reports that. */
function tryToSet(bean: object, name: string, value: unknown): boolean {
  try {
    return Reflect.set(bean, name, value);
  } catch {
    return false;
  }
}
