import { whenLoaded } from '../../../core/async/loading.js';
import type { Task } from '../../../core/async/task.js';
import { refusal } from '../../../core/errors/beans-error.js';
import { capitalize } from '../../../core/text/words.js';
import { isBooleanText } from '../../../reflection/conversion/scalars.js';
import { isKnown, preferDeclared, type ValueType } from '../../../reflection/conversion/value-type.js';
import { isCounterpartDefinition, isDataDefinition } from '../../definition/data-definitions.js';
import { appliedType, fit } from '../../link/fitting.js';
import type { LinkServices } from '../../link/link-scope.js';
import {
  referenceTo,
  type BeanPlan,
  type DependencyPlan,
  type ExpressionPlan,
  type InjectedValue,
  type Reference,
  type Target,
  type ValuePlan,
} from '../../link/plan.js';
import { warnOfBooleanText } from '../../link/value-checking.js';
import { entryTarget } from '../../link/value-linking.js';
import { partsOfValue } from '../../link/value-parts.js';
import type { Creation } from '../tracking/creation.js';
import { beanFailure } from '../tracking/failures.js';
import type { UserCode } from '../tracking/user-code.js';
import type { ExpressionEvaluation } from './expression-evaluation.js';

/** How a bean that is being built gets the beans that it needs. */
export interface Supply {
  /** The singleton behind a reference, if it is finished. */
  finished(reference: Reference, requester: Creation): unknown;
  reference(reference: Reference, requester: Creation): Task<unknown>;
  innerBean(plan: BeanPlan, owner: Creation): Task<unknown>;
  dependency(plan: DependencyPlan, requester: Creation): Task<unknown>;
}

/** Turns planned values into real ones. */
export class ValueResolver {
  /** The expressions that have given `true` or `false` as text. */
  #booleanTexts: WeakMap<ValuePlan, string> | undefined;

  constructor(
    private readonly supply: Supply,
    private readonly services: LinkServices,
    private readonly expressions: ExpressionEvaluation,
    private readonly userCode: UserCode,
  ) {}

  /** As `resolve`, for the values that need no work, which most are. Gives nothing for the others. */
  atHand(plan: ValuePlan, creation: Creation): unknown {
    if (!this.services.takesShortcuts) return undefined;
    if (plan.kind === 'reference') return this.supply.finished(plan, creation);
    return plan.kind === 'text' && !plan.type ? plan.text : undefined;
  }

  /** The value for a target, converted to what that holds. `shown` is the type that the instance shows, if the plan knows none. */
  *inject(
    { plan, target, type }: InjectedValue,
    creation: Creation,
    shown?: () => ValueType | undefined,
  ): Task<unknown> {
    const value = yield* this.resolve(plan, target, creation);
    // A bean that was chosen for its type needs no conversion, and a lazy proxy must not be touched.
    if (plan.kind === 'dependency' && (!plan.dependency.shape || plan.dependency.timing)) return value;
    return yield* this.fit(value, preferDeclared(type, shown?.()), plan, target, creation);
  }

  /** The value, converted only as far as the definition itself says. */
  *resolve(plan: ValuePlan, target: Target, creation: Creation): Task<unknown> {
    switch (plan.kind) {
      case 'constant':
        return plan.value;
      case 'text':
        return plan.type ? yield* this.#convert(plan.text, plan.type, plan, target, creation) : plan.text;
      case 'reference':
        return yield* this.supply.reference(plan, creation);
      case 'dependency':
        return yield* this.supply.dependency(plan, creation);
      case 'injection-point':
        if (creation.injectionPoint) return creation.injectionPoint;
        throw refusal(
          'no-such-bean',
          `${capitalize(creation.plan.label)} needs an InjectionPoint, but is not being built for a decorated field or parameter.`,
          {
            source: plan.source,
            hint: 'Make it a prototype, and have it injected.',
          },
        );
      case 'expression':
        return yield* this.#evaluate(plan, target, creation);
      case 'bean':
        return yield* this.supply.innerBean(plan.plan, creation);
      case 'list':
      case 'set': {
        const items: unknown[] = [];
        for (const item of plan.items) items.push(yield* this.resolve(item, target, creation));
        return plan.kind === 'set' ? new Set(items) : items;
      }
      case 'map':
      case 'props': {
        const entries = new Map<unknown, unknown>();
        for (const { key, value } of plan.entries) {
          const resolvedKey = yield* this.resolve(key, target, creation);
          entries.set(resolvedKey, yield* this.resolve(value, entryTarget(target, key), creation));
        }
        return plan.kind === 'map' ? entries : Object.fromEntries(entries as Map<string, unknown>);
      }
    }
  }

  /** A resolved value, converted to what its target holds. */
  *fit(
    value: unknown,
    type: ValueType | undefined,
    plan: ValuePlan,
    target: Target,
    creation: Creation,
  ): Task<unknown> {
    this.checkBooleanText({ plan, type, target }, creation);
    const applied = appliedType(plan, type);
    return applied ? yield* this.#convert(value, applied, plan, target, creation) : value;
  }

  /** Warns where `true` or `false` stays text, now that all is known of the target's type. */
  checkBooleanText({ plan, type, target }: InjectedValue, { plan: bean }: Pick<Creation, 'plan'>): void {
    const isSingle = plan.kind === 'text' || plan.kind === 'dependency' || plan.kind === 'constant';
    if (isSingle && (plan.kind !== 'text' || isKnown(type) || !isBooleanText(plan.text))) return;
    if (isDataDefinition(bean.definition) || isCounterpartDefinition(bean.definition)) return;
    const parts = partsOfValue(this.services, plan, type);
    warnOfBooleanText(this.services, { label: bean.label, target, plan }, parts, (part) =>
      this.#booleanTexts?.get(part),
    );
  }

  *#evaluate(plan: ExpressionPlan, target: Target, creation: Creation): Task<unknown> {
    const { label } = creation.plan;
    const bean = (name: string) => this.supply.reference(referenceTo(name, plan.source), creation);
    const value = yield* this.expressions.evaluate(plan, {
      label,
      bean,
      enter: (code) => this.userCode.enter(creation, code),
    });
    // Quotes say that text is meant.
    const isQuoted = plan.template.pieces.every((piece) => typeof piece === 'object' && piece.kind === 'literal');
    if (typeof value === 'string' && !isQuoted && isBooleanText(value))
      (this.#booleanTexts ??= new WeakMap()).set(plan, value);
    if (!plan.namesBean) return plan.type ? yield* this.#convert(value, plan.type, plan, target, creation) : value;
    try {
      return yield* bean(String(value));
    } catch (error) {
      throw beanFailure([creation.plan], 'following the reference that its expression gave', error, plan.source);
    }
  }

  #convert(value: unknown, type: ValueType, plan: ValuePlan, target: Target, creation: Creation): Task<unknown> {
    return whenLoaded(() => fit(this.services, value, type, { label: creation.plan.label, target, plan }));
  }
}
