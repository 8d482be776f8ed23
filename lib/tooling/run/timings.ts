import type { DependencyGraph } from '../../beans/creation/4-destruction/dependency-graph.js';
import type { BeanTiming } from '../../beans/creation/tracking/timings.js';
import { oneLine, standardOutput } from '../output/terminal.js';

const MOST_LISTED = 10;

interface Chain {
  readonly last: BeanTiming;
  readonly before: Chain | undefined;
  readonly total: number;
}

const shown = (milliseconds: number): string => `${milliseconds.toFixed(1)} ms`;

export function printTimings(timings: readonly BeanTiming[], dependencies: DependencyGraph): void {
  const slowest = timings.toSorted((a, b) => b.ownDuration - a.ownDuration).slice(0, MOST_LISTED);
  standardOutput.table([
    ['Slowest beans', 'Own time', 'With what it needs'],
    ...slowest.map(({ name, ownDuration, duration }) => [name, shown(ownDuration), shown(duration)]),
  ]);
  const path = criticalPath(timings, dependencies);
  if (!path) return;
  const steps: string[] = [];
  for (let chain: Chain | undefined = path; chain; chain = chain.before)
    steps.push(`${oneLine(chain.last.name)} (${shown(chain.last.ownDuration)})`);
  standardOutput.line(
    `\n${standardOutput.paint('bold', 'Critical path')}, ${shown(path.total)}: ${steps.join(' -> ')}`,
  );
}

/** The slowest chain of beans that need each other, which no parallel start can beat. Timings come in the order of finishing. */
function criticalPath(timings: readonly BeanTiming[], dependencies: DependencyGraph): Chain | undefined {
  const chains = new Map<string, Chain>();
  const longer = (one: Chain | undefined, other: Chain | undefined) =>
    other && other.total >= (one?.total ?? 0) ? other : one;
  for (const last of timings) {
    let before: Chain | undefined;
    // Inner beans and prototypes have no timing of their own, but lead to singletons.
    const needed = new Set(dependencies.dependenciesOf(last.name));
    for (const key of needed) {
      before = longer(before, chains.get(key));
      if (!chains.has(key)) for (const next of dependencies.dependenciesOf(key)) needed.add(next);
    }
    chains.set(last.name, { last, before, total: last.ownDuration + (before?.total ?? 0) });
  }
  return [...chains.values()].reduce<Chain | undefined>(longer, undefined);
}
