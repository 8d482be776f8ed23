import { capitalize } from '../../core/text/words.js';
import { factsOf, type BeanFacts } from './bean-facts.js';
import type { LinkServices } from './link-scope.js';
import { needsOf } from './needs.js';
import type { BeanPlan } from './plan.js';

/** A scoped bean that a prototype is given, directly or through other prototypes. Whoever keeps the prototype keeps that too. */
export function scopedBeanHeldBy(
  prototype: BeanPlan,
  planOf: (name: string) => BeanPlan | undefined,
  services: LinkServices,
): BeanFacts | undefined {
  const reached = new Set([prototype]);
  for (const plan of reached) {
    for (const { name } of needsOf(plan)) {
      const facts = factsOf(services, name);
      if (facts.shorterScope !== undefined) return facts;
      const next = planOf(facts.name);
      if (next?.scope === 'prototype') reached.add(next);
    }
  }
  return undefined;
}

/** Warns of each singleton that would keep a scoped bean for good by way of a prototype. */
export function warnOfScopesBehindPrototypes(plans: ReadonlyMap<string, BeanPlan>, services: LinkServices): void {
  const holders = new Map<string, BeanFacts>();
  const isScoped = ({ scope }: BeanPlan): boolean => scope !== 'singleton' && scope !== 'prototype';
  for (const plan of services.names.parent || [...plans.values()].some(isScoped) ? plans.values() : []) {
    const held = plan.scope === 'prototype' ? scopedBeanHeldBy(plan, (name) => plans.get(name), services) : undefined;
    if (held) holders.set(plan.key, held);
  }

  for (const plan of holders.size > 0 ? plans.values() : []) {
    for (const { name, phase } of plan.scope === 'singleton' ? needsOf(plan) : []) {
      const held = phase === 'depends-on' ? undefined : holders.get(services.names.canonical(name));
      if (!held) continue;
      const message =
        `${capitalize(plan.label)} is a singleton, and through the prototype '${name}' keeps one '${held.name}' beyond ` +
        `the end of its scope '${held.shorterScope ?? ''}'. Give '${held.name}' a scoped proxy, or inject it with lazy(...).`;
      services.warnings.once(`holds ${held.name}`, message, plan.definition.source);
    }
  }
}
