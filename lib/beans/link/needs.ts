import type { BeanPlan, InjectedValue, ValuePlan } from './plan.js';

/** When a bean needs another. Only while its properties are set does it exist, and can be handed out early. */
export type Phase = 'depends-on' | 'construction' | 'properties';

export interface Need {
  readonly name: string;
  readonly phase: Phase;
  /** False where creation may yet choose another bean, or none. */
  readonly isCertain: boolean;
}

type NeedListener = (name: string, phase: Phase, isCertain: boolean) => void;

/** The beans of its own context that a plan needs in order to be built, in the order in which it asks for them. */
export function needsOf(bean: BeanPlan): Need[] {
  const needs: Need[] = [];
  forEachNeed(bean, (name, phase, isCertain) => needs.push({ name, phase, isCertain }));
  return needs;
}

/** As `needsOf`, without the list. All that an inner bean needs, its owner needs in the phase that builds the inner bean. */
export function forEachNeed(bean: BeanPlan, tell: NeedListener, ownersPhase?: Phase): void {
  const { dependsOn, instantiation, members, properties } = bean;
  let phase = ownersPhase ?? 'depends-on';
  const visit = (value: ValuePlan): void => forEachNeedOfValue(value, phase, tell);
  const visitInjected = ({ plan }: InjectedValue): void => visit(plan);
  const visitGiven = ({ value }: { value: ValuePlan }): void => visit(value);
  dependsOn.forEach(visit);

  phase = ownersPhase ?? 'construction';
  if (instantiation.kind === 'method') {
    visit(instantiation.owner);
    if (instantiation.call) instantiation.call.args.forEach(visitInjected);
    else instantiation.given.forEach(visitGiven);
  } else instantiation.args.forEach(visitInjected);

  phase = ownersPhase ?? 'properties';
  members.forEach(({ values }) => values.forEach(visitInjected));
  properties.forEach(visitGiven);
}

function forEachNeedOfValue(value: ValuePlan, phase: Phase, tell: NeedListener): void {
  switch (value.kind) {
    case 'reference':
      if (!value.toParent) tell(value.name, phase, true);
      break;
    case 'bean':
      forEachNeed(value.plan, tell, phase);
      break;
    case 'list':
    case 'set':
      for (const item of value.items) forEachNeedOfValue(item, phase, tell);
      break;
    case 'map':
    case 'props':
      for (const entry of value.entries) {
        forEachNeedOfValue(entry.key, phase, tell);
        forEachNeedOfValue(entry.value, phase, tell);
      }
      break;
    case 'expression':
      for (const { kind, name } of value.template.mentions) if (kind === 'bean') tell(name, phase, false);
      break;
    case 'dependency':
      if (!value.dependency.timing) for (const { name } of value.candidates) tell(name, phase, !value.isOpen);
      break;
    default:
  }
}
