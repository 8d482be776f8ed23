import { isPromise } from '../../../core/async/promises.js';
import type { Task } from '../../../core/async/task.js';
import { refusal } from '../../../core/errors/beans-error.js';
import { callbackOf } from '../../../core/runtime/callbacks.js';
import { classNameOf, classOf, describeKind } from '../../../core/runtime/objects.js';
import type {
  BeanPostProcessor,
  InstantiationAwareBeanPostProcessor,
  MergedBeanDefinitionPostProcessor,
} from '../../contracts.js';
import { toBeanValue } from '../../definition/bean-definition-builder.js';
import type { BeanDefinition, PropertyValue } from '../../definition/bean-definition.js';
import { copyOfDefinition, isSameDefinition } from '../../definition/copying.js';
import type { Linker } from '../../link/linker.js';
import type { BeanPlan } from '../../link/plan.js';
import type { Creation } from '../tracking/creation.js';
import type { UserCode } from '../tracking/user-code.js';
import type { Initializer } from './initialization.js';

type Hook = keyof InstantiationAwareBeanPostProcessor | keyof MergedBeanDefinitionPostProcessor;

/** Calls a hook of a post-processor on behalf of the bean that is being built. */
export function runHook(
  userCode: UserCode,
  creation: Creation,
  processor: BeanPostProcessor,
  hook: Hook,
  args: readonly unknown[],
): Task<unknown> {
  const step = `${hook} of ${classNameOf(processor)}`;
  return userCode.run(creation, step, () => {
    const result = callbackOf(processor, hook)?.call(processor, ...args);
    // Where the bean itself looks like a promise, so does its wrapper.
    return !args.includes(result) && isPromise(result) && !args.some(isPromise) ? Promise.resolve(result) : result;
  });
}

/** The hooks that post-processors have around a bean's construction. What they change in a definition is linked anew. */
export class InstantiationHooks {
  /** The plan that `postProcessMergedBeanDefinition` has made of each. */
  readonly #merged = new WeakMap<BeanPlan, BeanPlan>();
  /** The last plan that `postProcessProperties` has made of each. A prototype usually gets the same every time. */
  readonly #withProperties = new WeakMap<BeanPlan, BeanPlan>();

  constructor(
    private readonly initializer: Initializer,
    private readonly userCode: UserCode,
    private readonly linker: Linker,
  ) {}

  /** What a post-processor puts in the place of the bean, if one does. */
  *beforeInstantiation(creation: Creation): Task<unknown> {
    const { instantiation, definition, name } = creation.plan;
    const type = instantiation.kind === 'construct' ? instantiation.type : definition.targetType;
    if (typeof type !== 'function') return undefined;
    for (const processor of this.#having('postProcessBeforeInstantiation')) {
      const substitute = yield* this.#run(creation, processor, 'postProcessBeforeInstantiation', type, name);
      if (substitute !== null && substitute !== undefined) return substitute;
    }
    return undefined;
  }

  /** Brings the creation's plan up to date. False if nothing is to be injected. */
  *afterInstantiation(bean: unknown, creation: Creation): Task<boolean> {
    if (bean === null) return true;
    yield* this.#processDefinition(bean, creation);
    for (const processor of this.#having('postProcessAfterInstantiation')) {
      const goesOn = yield* this.#run(creation, processor, 'postProcessAfterInstantiation', bean, creation.plan.name);
      if (goesOn === false) return false;
    }
    yield* this.#processProperties(bean, creation);
    return true;
  }

  resetDefinition(name: string): void {
    for (const processor of this.#having('resetBeanDefinition'))
      (processor as MergedBeanDefinitionPostProcessor).resetBeanDefinition?.(name);
  }

  *#processDefinition(bean: unknown, creation: Creation): Task {
    const { plan } = creation;
    const processors = this.#having('postProcessMergedBeanDefinition');
    if (processors.length === 0) return;
    if (!this.#merged.has(plan)) {
      const definition = copyOfDefinition(plan.definition);
      const type = plan.instantiation.kind === 'construct' ? plan.instantiation.type : (classOf(bean) ?? Object);
      for (const processor of processors)
        yield* this.#run(creation, processor, 'postProcessMergedBeanDefinition', definition, type, plan.name);
      this.#merged.set(plan, yield* this.#relink(plan, definition));
    }
    creation.plan = this.#merged.get(plan) ?? plan;
  }

  *#processProperties(bean: unknown, creation: Creation): Task {
    const { plan } = creation;
    const processors = this.#having('postProcessProperties');
    if (processors.length === 0) return;
    const definition = copyOfDefinition(plan.definition);
    for (const processor of processors) {
      const given = definition.propertyValues;
      const result = (yield* this.#run(creation, processor, 'postProcessProperties', given, bean, plan.name)) ?? given;
      if (!Array.isArray(result)) {
        const message = `postProcessProperties of ${classNameOf(processor)} gave ${describeKind(result)} for ${plan.label}.`;
        throw refusal('wrong-type', message, { source: definition.source, hint: 'Return the list, or nothing.' });
      }
      definition.propertyValues = result as PropertyValue[];
    }
    creation.plan = yield* this.#relink(this.#withProperties.get(plan) ?? plan, definition);
    this.#withProperties.set(plan, creation.plan);
  }

  /** A post-processor may give a property any value that a `BeanDefinitionBuilder` takes. */
  *#relink(plan: BeanPlan, changed: BeanDefinition): Task<BeanPlan> {
    const propertyValues = changed.propertyValues.map((each) => ({ ...each, value: toBeanValue(each.value) }));
    const definition = { ...changed, propertyValues };
    return isSameDefinition(definition, plan.definition) ? plan : yield* this.linker.replan(plan, definition);
  }

  #having(hook: Hook): BeanPostProcessor[] {
    return this.initializer.processors.filter((processor) => callbackOf(processor, hook));
  }

  #run(creation: Creation, processor: BeanPostProcessor, hook: Hook, ...args: unknown[]): Task<unknown> {
    return runHook(this.userCode, creation, processor, hook, args);
  }
}
