// What is allowed, and so passes a start in silence, but is worth a look.
import { hierarchyOf, MergedAnnotations } from '../../annotations/model/merged-annotations.js';
import { annotationsIn } from '../../annotations/model/store.js';
import { DestroyCallbacks } from '../../beans/creation/4-destruction/destroy-callbacks.js';
import { placeOf, statedClassName } from '../../beans/definition/bean-definition.js';
import { INFERRED } from '../../beans/link/bean-linking.js';
import type { BeanPlan, ValuePlan } from '../../beans/link/plan.js';
import { partsOfValue } from '../../beans/link/value-parts.js';
import { slotsOf } from '../../context/inspection/wiring.js';
import { findingsOf } from '../../core/errors/beans-error.js';
import { displayPlace } from '../../core/places/source.js';
import { methodOf, prototypeOf } from '../../core/runtime/objects.js';
import { capitalize } from '../../core/text/words.js';
import { exportMark } from '../../reflection/loading/class-search.js';
import { canonicalSpecifier } from '../../reflection/loading/module-import.js';
import { typesPackageOf } from '../checker/file-names.js';
import type { Examination, Warning } from '../examination/examination.js';

/** A bean file wins over a component or a `@Bean` method without a word. Of other overriding, the context itself warns. */
export function overridingWarnings({ parts, warnings }: Examination): Warning[] {
  const { definitions } = parts.container;
  const told = new Set(warnings.map(({ message }) => message));
  return [...definitions.overridden].flatMap(([name, losers]) => {
    const source = definitions.get(name)?.source;
    const messages = losers
      .filter(({ file }) => file !== source?.file)
      .map((loser) => `'${name}' overrides its definition at ${displayPlace(loser)}.`);
    return [...new Set(messages)]
      .filter((message) => !told.has(message))
      .map((message) => ({ message, source, isExempt: true }));
  });
}

/** Each annotation with the bean that its switch registers, and that switch. Of `@Transactional` a start itself warns. */
const SWITCHES = new Map([
  ['Aspect', ['beanwire.annotatedAspects', '@EnableAspectJAutoProxy or <aop:aspectj-autoproxy/>']],
  ['Scheduled', ['beanwire.annotatedSchedules', '@EnableScheduling or <task:annotation-driven/>']],
  ['Async', ['beanwire.asyncAdvisor', '@EnableAsync or <task:annotation-driven/>']],
]);

/** The first use of each annotation whose feature is not turned on. */
export function switchWarnings({ parts: { container } }: Examination): Warning[] {
  const types = container.definitions.names().flatMap((name) => container.candidates.describe(name).type ?? []);
  const merged = types
    .flatMap(hierarchyOf)
    .flatMap((type) => new MergedAnnotations(annotationsIn(type).map(({ use }) => use)).merged);
  return [...SWITCHES].flatMap(([name, [bean = '', remedy]]) => {
    const use = container.definitions.has(bean)
      ? undefined
      : merged.find(({ type }) => type.key === Symbol.for(`beanwire.@${name}`));
    return use ? { message: `@${name} has no effect.`, source: use.source, hint: `Turn it on with ${remedy}.` } : [];
  });
}

export function destructionWarnings(examination: Examination): Warning[] {
  const plans = [...examination.plans.values()].filter(({ definition }) => !definition.abstract);
  return plans.flatMap(withInnerBeans).flatMap((plan) => destructionWarning(examination, plan) ?? []);
}

/** A package without declarations is worth a word only where it is given text. */
export function untypedPackageWarnings({ plans, types, parts }: Examination): Warning[] {
  const { services } = parts.container.linker;
  const getsText = (plan: BeanPlan): boolean =>
    slotsOf(plan).some(
      ({ kind, value, type }) =>
        kind !== 'property' &&
        partsOfValue(services, value, type).some((part) => part.plan.kind === 'text' && !part.plan.type && !part.type),
    );
  const names = [...plans.values()]
    .flatMap(withInnerBeans)
    .filter(getsText)
    .flatMap(({ definition }) => statedClassName(definition) ?? []);
  const needed = new Set(names.map((name) => typesPackageOf(canonicalSpecifier(name.slice(0, exportMark(name))))));
  return [...(types?.indexed?.untyped ?? [])].flatMap(([name, warning]) =>
    needed.has(name) ? { ...warning, isExempt: true } : [],
  );
}

function withInnerBeans(plan: BeanPlan): BeanPlan[] {
  const within = (value: ValuePlan): BeanPlan[] => {
    if (value.kind === 'bean') return withInnerBeans(value.plan);
    if ('items' in value) return value.items.flatMap(within);
    return 'entries' in value ? value.entries.flatMap((entry) => within(entry.value)) : [];
  };
  return [plan, ...slotsOf(plan).flatMap(({ value }) => within(value))];
}

function destructionWarning({ parts }: Examination, plan: BeanPlan): Warning | undefined {
  const { definition, instantiation, label, scope } = plan;
  const { destroyMethodName: named, enforceDestroyMethod, targetType, source } = definition;
  const type = instantiation.kind === 'construct' ? instantiation.type : targetType;
  const prototype = typeof type === 'function' ? prototypeOf(type) : undefined;
  if (named === '') return undefined;
  const callbacks = prototype ? callbackNames(prototype, plan, parts) : [];
  if (scope === 'prototype') {
    const isStated = named !== undefined && named !== INFERRED && enforceDestroyMethod !== false;
    const unused = isStated ? named : callbacks.find((name) => name === 'destroy');
    if (unused === undefined) return undefined;
    const message = `${capitalize(label)} is a prototype, so its ${unused}() will not be called.`;
    return {
      message,
      source: placeOf(definition, 'destroyMethodName'),
      hint: 'Whoever asks for a prototype has to destroy it.',
    };
  }
  if (!methodOf(prototype, 'destroy') || callbacks.length > 0) return undefined;
  const remedy =
    definition.autowire === 'annotated'
      ? `Mark it with @PreDestroy, or name it in @Bean({ destroyMethod: 'destroy' }).`
      : 'Add destroy-method="destroy". If it is not meant for shutdown, destroy-method="" says so.';
  return { message: `${capitalize(label)} has a destroy() that will not be called.`, source, hint: remedy };
}

function callbackNames(prototype: object, plan: BeanPlan, { container }: Examination['parts']): string[] {
  try {
    const callbacks = new DestroyCallbacks({ processors: [] }, container.linker.services);
    return callbacks.of(Object.create(prototype), plan).map(({ name }) => name);
  } catch (error) {
    if (!findingsOf(error)) throw error;
    // It names a method that only the instance may have.
    return [plan.definition.destroyMethodName ?? ''];
  }
}
