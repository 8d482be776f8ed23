import type { Finding } from '../../core/errors/problem.js';
import { withPlace } from '../../core/places/source.js';
import { forEachNeed, type Phase } from './needs.js';
import type { BeanPlan } from './plan.js';

export interface LoopMember {
  readonly plan: BeanPlan;
  readonly phase: Phase;
}

interface Edge {
  readonly to: BeanPlan;
  readonly phase: Phase;
}

/** A factory post-processor may change it. */
export interface CyclePolicy {
  allowCircularReferences: boolean;
}

export interface CycleSearch {
  /** Every plan of the context. */
  readonly plans: readonly BeanPlan[];
  /** The beans that start-up builds, in its order. */
  readonly eager: readonly BeanPlan[];
  readonly planOf: (name: string) => BeanPlan | undefined;
  readonly allowCircularReferences: boolean;
}

export function findCycles({ plans, eager, planOf, allowCircularReferences }: CycleSearch): Finding[] {
  const edges = new Map<BeanPlan, Edge[]>();
  plans.forEach((plan) => edges.set(plan, edgesOf(plan, planOf)));
  const yields = (plan: BeanPlan, phase: Phase): boolean =>
    allowCircularReferences && phase === 'properties' && plan.scope === 'singleton';

  const unbreakable = findLoops(plans, (plan) => edges.get(plan)?.filter(({ phase }) => !yields(plan, phase)) ?? []);
  // A loop with a singleton's property in it works if it is entered there, so Spring's order is followed through.
  const loops =
    unbreakable.length > 0
      ? unbreakable
      : findLoops(
          eager,
          (plan) => edges.get(plan) ?? [],
          ({ plan, phase }) => phase === 'depends-on' || yields(plan, phase),
        );
  return loops.map((loop) => describeCycle(loop, allowCircularReferences));
}

function edgesOf(bean: BeanPlan, planOf: CycleSearch['planOf']): Edge[] {
  const edges: Edge[] = [];
  forEachNeed(bean, (name, phase, isCertain) => {
    const to = isCertain ? planOf(name) : undefined;
    if (to) edges.push({ to, phase });
  });
  return edges;
}

/** A depth-first walk on a stack of its own. Each bean is in at most one of the loops that it gives. */
function findLoops(
  roots: readonly BeanPlan[],
  edgesFrom: (plan: BeanPlan) => readonly Edge[],
  mayReenter: (member: LoopMember) => boolean = () => false,
): LoopMember[][] {
  const loops: LoopMember[][] = [];
  const path: { plan: BeanPlan; phase: Phase; edges: Iterator<Edge, undefined> }[] = [];
  const depths = new Map<BeanPlan, number>();
  let reportedDepth = -1;
  const enter = (plan: BeanPlan): void => {
    depths.set(plan, path.push({ plan, phase: 'depends-on', edges: edgesFrom(plan).values() }) - 1);
  };
  for (const root of roots) {
    if (!depths.has(root)) enter(root);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const edge = top.edges.next().value;
      if (!edge) {
        depths.set(top.plan, Infinity);
        path.pop();
        reportedDepth = Math.min(reportedDepth, path.length - 1);
        continue;
      }
      top.phase = edge.phase;
      const depth = depths.get(edge.to);
      const met = depth === undefined ? undefined : path[depth];
      if (depth === undefined) enter(edge.to);
      else if (met && depth > reportedDepth && !mayReenter(met)) {
        loops.push(path.slice(depth).map(({ plan, phase }) => ({ plan, phase })));
        reportedDepth = path.length - 1;
      }
    }
  }
  return loops;
}

/** The loop starts with the bean that was needed a second time. */
export function describeCycle(loop: readonly LoopMember[], allowCircularReferences: boolean): Finding {
  const [first] = loop;
  const steps = loop.map(({ plan }) => withPlace(plan.name, plan.definition.source));
  const finding = (code: Finding['code'], lead: string, hint: string): Finding => ({
    code,
    message: `${lead}:\n${[...steps, first?.plan.name].join(' -> ')}`,
    source: first?.plan.definition.source,
    hint,
  });
  const entry = loop.find(({ plan, phase }) => phase === 'properties' && plan.scope === 'singleton');
  if (entry && !allowCircularReferences) {
    const hint = 'Break the loop, or turn the option allowCircularReferences on.';
    return finding('dependency-cycle', 'These beans need each other', hint);
  }
  // An inner bean cannot be built ahead of its owner.
  const canGoFirst = entry !== undefined && entry.plan.key === entry.plan.name;
  const reorder = canGoFirst
    ? `It works if '${entry.plan.name}' is built first: define that above the others.`
    : undefined;
  if (loop.every(({ phase }) => phase === 'depends-on')) {
    return finding('dependency-cycle', 'These beans each have to be built before the next', "Remove one 'depends-on'.");
  }
  if (loop.some(({ phase }) => phase === 'construction') && first?.plan.scope === 'singleton') {
    const hint = reorder ?? 'Inject one of them through a property, or lazily.';
    return finding('constructor-cycle', 'These beans need each other to be constructed', hint);
  }
  const hint =
    reorder ?? 'Only a singleton can be injected before it is finished. Make one a singleton, or use a lookup-method.';
  return finding('dependency-cycle', 'These beans need each other', hint);
}
