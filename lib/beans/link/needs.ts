import type { BeanPlan, ValuePlan } from './plan.js';

/** When a bean needs another. Only while its properties are set does it exist, and can be handed out early. */
export type Phase = 'depends-on' | 'construction' | 'properties';

export interface Need {
  readonly name: string;
  readonly phase: Phase;
  /** False where creation may yet choose another bean, or none. */
  readonly isCertain: boolean;
}

/** The beans of its own context that a plan needs in order to be built, in the order in which it asks for them. */
export function needsOf(bean: BeanPlan): Need[] {
  const needs: Need[] = [];
  const addValue = (value: ValuePlan, phase: Phase): void => {
    if (value.kind === 'reference' && !value.toParent) needs.push({ name: value.name, phase, isCertain: true });
    else if (value.kind === 'bean') addBean(value.plan, phase);
    else if ('items' in value) for (const item of value.items) addValue(item, phase);
    else if ('entries' in value)
      for (const item of value.entries.flatMap((entry) => [entry.key, entry.value])) addValue(item, phase);
    else if (value.kind === 'expression') {
      for (const { kind, name } of value.template.mentions)
        if (kind === 'bean') needs.push({ name, phase, isCertain: false });
    } else if (value.kind === 'dependency' && !value.dependency.timing) {
      for (const { name } of value.candidates) needs.push({ name, phase, isCertain: !value.isOpen });
    }
  };
  // All that an inner bean needs, its owner needs in the phase that builds the inner bean.
  const addBean = ({ dependsOn, instantiation, members, properties }: BeanPlan, ownersPhase?: Phase): void => {
    for (const reference of dependsOn) addValue(reference, ownersPhase ?? 'depends-on');
    const args =
      instantiation.kind === 'method'
        ? [
            instantiation.owner,
            ...(instantiation.call?.args.map(({ plan }) => plan) ?? instantiation.given.map(({ value }) => value)),
          ]
        : instantiation.args.map(({ plan }) => plan);
    for (const value of args) addValue(value, ownersPhase ?? 'construction');
    for (const { values } of members) for (const { plan } of values) addValue(plan, ownersPhase ?? 'properties');
    for (const { value } of properties) addValue(value, ownersPhase ?? 'properties');
  };
  addBean(bean);
  return needs;
}
