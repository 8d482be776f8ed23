import { scopeOf } from '../../beans/definition/bean-definition.js';
import { isInternal, linksOf, slotsOf } from '../../context/inspection/wiring.js';
import { displayPlace } from '../../core/places/source.js';
import type { Examination } from '../examination/examination.js';
import type { Graph, GraphBean, GraphEdge } from '../graph/graph-model.js';
import { describeMaker, describeSlot } from './value-description.js';

/** Where one bean names another in several ways, the edge is of the first of these. */
const STRONGEST_FIRST = ['needs', 'deferred', 'parent'] as const;

/** The application's own beans. */
export function beansOf({ parts: { container }, plans }: Examination): GraphBean[] {
  const { definitions, names } = container;
  const own = definitions.entries().filter(([name]) => !isInternal(name));
  return own.map(([name, written]) => {
    const plan = plans.get(name);
    const definition = plan?.definition ?? written;
    return {
      name,
      aliases: names.aliasesOf(name),
      madeBy: describeMaker({ definition }),
      scope: scopeOf(definition),
      lazy: definition.lazyInit,
      abstract: definition.abstract,
      place: displayPlace(written.source),
      values: plan ? slotsOf(plan).map((slot) => ({ target: slot.target, value: describeSlot(plan, slot).text })) : [],
    };
  });
}

export function edgesOf({ parts: { container }, plans }: Examination): GraphEdge[] {
  const isShown = (name: string): boolean => container.definitions.has(name) && !isInternal(name);
  return [...plans.values()].flatMap((plan) => {
    const byName = new Map<string, GraphEdge>();
    for (const { name: to, kind, via } of isShown(plan.name) ? linksOf(container, plan) : []) {
      const earlier = byName.get(to);
      const strongest = STRONGEST_FIRST.find((each) => each === kind || each === earlier?.kind) ?? kind;
      if (isShown(to))
        byName.set(to, { from: plan.name, to, kind: strongest, via: [...new Set([...(earlier?.via ?? []), via])] });
    }
    return [...byName.values()];
  });
}

export function graphOf(examination: Examination): Graph {
  return { version: 1, beans: beansOf(examination), edges: edgesOf(examination) };
}
