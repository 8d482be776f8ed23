import { needsOf } from './needs.js';
import type { BeanPlan } from './plan.js';

type Edge = readonly [from: string, to: string];

/**
 * A cycle with anything but singletons' properties in it works only if it is entered at the right bean. Where there
 * may be one, the beans that lead into cycles keep Spring's order among themselves, even in a parallel start.
 */
export function beansToBuildInOrder(plans: readonly BeanPlan[], canonical: (name: string) => string): Set<string> {
  const edges = plans.flatMap((plan) =>
    needsOf(plan).map(({ name, phase }) => ({
      ends: [plan.name, canonical(name)] as Edge,
      yields: phase === 'properties' && plan.scope === 'singleton',
    })),
  );
  const leadIn = leadingToCycles(edges.map(({ ends }) => ends));
  const leadOut = leadingToCycles(edges.map(({ ends: [from, to] }) => [to, from]));
  const isAmongCycles = (name: string): boolean => leadIn.has(name) && leadOut.has(name);
  return edges.some(({ ends, yields }) => !yields && ends.every(isAmongCycles)) ? leadIn : new Set();
}

/** What is left once the beans that need nothing more have been taken away, over and over. */
function leadingToCycles(edges: readonly Edge[]): Set<string> {
  const open = new Map<string, number>();
  const dependants = new Map<string, string[]>();
  for (const [from, to] of edges) {
    open.set(from, (open.get(from) ?? 0) + 1);
    if (!dependants.get(to)?.push(from)) dependants.set(to, [from]);
  }
  const free = [...dependants.keys()].filter((name) => !open.has(name));
  for (const name of free) {
    for (const dependant of dependants.get(name) ?? []) {
      const left = (open.get(dependant) ?? 1) - 1;
      if (left > 0) open.set(dependant, left);
      else if (open.delete(dependant)) free.push(dependant);
    }
  }
  return new Set(open.keys());
}
