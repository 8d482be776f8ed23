// Holds each value against the type of its target, so that what does not fit is found before any bean is built.
import { isObject } from '../../core/runtime/objects.js';
import { capitalize } from '../../core/text/words.js';
import { isBooleanText } from '../../reflection/conversion/scalars.js';
import { lacksOption, listTypeOf, typeOfItem, typeOfKey } from '../../reflection/conversion/type-parts.js';
import { describeValueType, isKnown, type ValueType } from '../../reflection/conversion/value-type.js';
import type { BeanType } from '../../reflection/types/token.js';
import { isFactoryBean } from '../contracts.js';
import { fit, targetOfPart, type Injection } from './fitting.js';
import type { LinkScope, LinkServices } from './link-scope.js';
import type { Target, ValuePlan } from './plan.js';
import { contentsOf, outlineOfExpression } from './value-contents.js';
import { partsOfValue, type ValuePart } from './value-parts.js';

/**
 * `isFinal` says that an instance will show no more of the type.
 * @throws StillLoading
 */
export function checkFit(
  scope: LinkScope,
  plan: ValuePlan,
  type: ValueType | undefined,
  target: Target,
  isFinal = true,
): void {
  if (!type && isFineAnywhere(scope.services, plan)) return;
  const whole = { label: scope.label, target, plan };
  const parts = partsOfValue(scope.services, plan, type);
  for (const part of parts) {
    if (part.entry) checkKey(scope, whole, part);
    checkPart(scope, whole, part);
  }
  if (isFinal && scope.needsTypes) warnOfBooleanText(scope.services, whole, parts);
}

/** Whether there is nothing to say of it, where its target has no type. */
export function isFineAnywhere(services: LinkServices, plan: ValuePlan): boolean {
  if (plan.kind === 'text') return !plan.type && !isBooleanText(plan.text);
  return plan.kind === 'reference' && !contentsOf(services, plan);
}

/** `textOf` gives what an expression has come to. */
export function warnOfBooleanText(
  { warnings }: LinkServices,
  whole: Injection,
  parts: readonly ValuePart[],
  textOf: (plan: ValuePlan) => string | undefined = () => undefined,
): void {
  for (const { plan, type, path } of parts) {
    const text = 'type' in plan && plan.type ? undefined : plan.kind === 'text' ? plan.text : textOf(plan);
    if (text !== undefined && !isKnown(type) && isBooleanText(text))
      warnings.booleanStaysText({ whole, path, plan }, text);
  }
}

function checkKey(scope: LinkScope, whole: Injection, { entry, table, path, plan }: ValuePart): void {
  if (entry?.key.kind !== 'text') return;
  checkPart(scope, whole, { plan: entry.key, type: typeOfKey(table), path: path.slice(0, -1) });
  if (!table || !lacksOption(table, entry.key.text)) return;
  const { warnings } = scope.services;
  if (entry.isForced) warnings.excuse({ whole, path, plan });
  else warnings.unknownOption({ whole, path, plan }, table, entry.key.source);
}

function checkPart(scope: LinkScope, whole: Injection, part: ValuePart): void {
  const { plan, type, contents } = part;
  const outline = outlineOfExpression(plan) ?? plan;
  const tryOut = (value: unknown, as: ValueType | undefined): void => {
    if (as) scope.attempt(() => fit(scope.services, value, as, whole, part));
  };
  if (plan.kind === 'text') {
    const applied = plan.type ?? type;
    // Making an instance runs a user's constructor, which has to wait for creation.
    const constructs =
      applied?.kind === 'instance' &&
      typeof applied.of === 'function' &&
      !scope.services.conversions.hasConverterFor(applied);
    if (!constructs) tryOut(plan.text, applied);
  } else if (outline.kind === 'constant') {
    if (!isObject(outline.value)) tryOut(outline.value, type);
  } else if (contents) tryOut('items' in contents ? [] : new Map(), type);
  else if (type) checkBean(scope, whole, part, type);
}

/** Finds a reference or an inner bean that cannot be what its target is declared to take. */
function checkBean(scope: LinkScope, whole: Injection, { plan, path, table }: ValuePart, type: ValueType): void {
  // A user's converter may make the one from the other.
  if (!type.mismatch || (type.kind === 'instance' && scope.services.conversions.service)) return;
  const types = typesBehind(scope, plan);
  const [beanType] = types;
  // A bean that is no collection itself becomes the only item of one.
  const isItem = typeof beanType === 'function' && !(Symbol.iterator in beanType.prototype);
  const wanted = isItem && (type.kind === 'array' || type.kind === 'set') ? typeOfItem(listTypeOf(type), 0) : type;
  const mismatch = beanType && wanted?.mismatch?.(types);
  if (!mismatch) return;
  const given = plan.kind === 'reference' ? `'${plan.name}'` : 'an inner bean';
  const name = describeValueType(type);
  const giving = `${capitalize(scope.label)} gives ${given} to ${targetOfPart(whole.target, path).description}`;
  const message = `${giving}, which takes ${name}. But ${classNameOf(scope, plan) ?? beanType.name.replace(/<.*/s, '')} ${mismatch.reason}.`;
  const isInOptions = table?.kind === 'object' && !table.values;
  if (!mismatch.isCertain || type.isAdvisory || isInOptions)
    scope.services.warnings.passedOn({ whole, path, plan }, message);
  else scope.report({ code: 'wrong-type', message, source: plan.source, hint: `Give it a bean of the type ${name}.` });
}

/** The export that a definition names. A package's class may be minified, or have another name inside. */
function classNameOf({ services }: LinkScope, plan: ValuePlan): string | undefined {
  const referenced =
    plan.kind === 'reference' ? services.merged.tryLocal(services.names.canonical(plan.name)) : undefined;
  const { beanClassName = '', factoryMethodName } = (plan.kind === 'bean' ? plan.plan.definition : referenced) ?? {};
  return factoryMethodName === undefined ? /^[^./#].*#([A-Z][\w$]*)$/.exec(beanClassName)?.[1] : undefined;
}

export function typesBehind({ services }: LinkScope, plan: ValuePlan): BeanType[] {
  const { names, prediction, reflection } = services;
  if (plan.kind === 'bean') {
    const { instantiation } = plan.plan;
    const hasClass = instantiation.kind === 'construct' && !isFactoryBean(instantiation.type.prototype);
    return hasClass ? reflection.withSupertypes([instantiation.type]) : [];
  }
  if (plan.kind !== 'reference' || plan.name.startsWith('&')) return [];
  if (!plan.toParent && names.hasLocal(plan.name)) return prediction.exposedTypes(names.canonical(plan.name));
  const name = plan.toParent ? plan.name : names.canonical(plan.name);
  return names.parent?.isDefined(name) ? reflection.withSupertypes(names.parent.typesOf(name)) : [];
}
