import type { DeclaredType } from '../../reflection/types/declared-types.js';
import type { BeanType } from '../../reflection/types/token.js';
import { capitalize } from '../../core/words.js';
import { isFactoryBean } from '../contracts.js';
import type { LinkScope } from './link-scope.js';
import type { Target, ValuePlan } from './plan.js';

/**
 * Refuses a reference or an inner bean that cannot be what the type index says its target takes.
 * @throws StillLoading
 */
export function checkDeclaredType(
  scope: LinkScope,
  plan: ValuePlan,
  declared: DeclaredType | undefined,
  target: Target,
): void {
  if (!declared?.misfit) return;
  if ('items' in plan) for (const item of plan.items) checkDeclaredType(scope, item, declared.element, target);
  if ('entries' in plan)
    for (const { value } of plan.entries) checkDeclaredType(scope, value, declared.element, target);
  // A user's converter may make the one from the other.
  if (declared.value?.kind === 'instance' && scope.services.conversions.service) return;
  const types = typesBehind(scope, plan);
  const [type] = types;
  // A bean that is no collection itself becomes the only item of one.
  const isItem =
    typeof type === 'function' &&
    !(Symbol.iterator in type.prototype) &&
    /^(array|set)$/.test(declared.value?.kind ?? '');
  const reason = type && (declared.element ? isItem && declared.element.misfit?.(types) : declared.misfit(types));
  if (!reason) return;
  const given = plan.kind === 'reference' ? `'${plan.name}'` : 'an inner bean';
  scope.report({
    code: 'wrong-type',
    message: `${capitalize(scope.label)} gives ${given} to ${target.description}, which takes ${declared.name}. But ${type.name} ${reason}.`,
    source: plan.source,
    hint: `Give it a bean of the type ${declared.name}.`,
  });
}

export function typesBehind({ services: { names, prediction, candidates } }: LinkScope, plan: ValuePlan): BeanType[] {
  if (plan.kind === 'bean') {
    const { instantiation } = plan.plan;
    const isKnown = instantiation.kind === 'construct' && !isFactoryBean(instantiation.type.prototype);
    return isKnown ? prediction.withErasedTypes([instantiation.type]) : [];
  }
  if (plan.kind !== 'reference' || plan.toParent || plan.name.startsWith('&') || !names.isDefined(plan.name)) return [];
  if (names.hasLocal(plan.name)) return prediction.exposedTypes(names.canonical(plan.name));
  return prediction.withErasedTypes([candidates.describe(plan.name).type ?? []].flat());
}
