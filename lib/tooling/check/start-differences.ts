// Finds where a start would not do what was checked, because it lacks the types that the checker has given.
import { isDeepStrictEqual } from 'node:util';
import type { Container } from '../../beans/container.js';
import { linkBean } from '../../beans/link/bean-linking.js';
import { describePath } from '../../beans/link/fitting.js';
import type { LinkServices } from '../../beans/link/link-scope.js';
import type { BeanPlan } from '../../beans/link/plan.js';
import { nameOfEntry } from '../../beans/link/value-contents.js';
import { partsOfValue, type ValuePart } from '../../beans/link/value-parts.js';
import { likelyTypeOf, slotsOf, type Slot } from '../../context/inspection/wiring.js';
import { StillLoading, whenLoaded } from '../../core/async/loading.js';
import { run, type Task } from '../../core/async/task.js';
import type { Finding } from '../../core/errors/problem.js';
import { tableTypeOf, typeOfEntry } from '../../reflection/conversion/type-parts.js';
import { isKnown } from '../../reflection/conversion/value-type.js';
import { INDEX_FILE } from '../../reflection/type-index/index-format.js';
import { builtInToken } from '../../reflection/types/token.js';
import type { Examination, Warning } from '../examination/examination.js';

/** The interfaces that have an effect only if a class declares them. */
const CONTRACTS = [
  'DisposableBean',
  'EnvironmentAware',
  'PriorityOrdered',
  'ApplicationRunner',
  'CommandLineRunner',
  'Advisor',
  'TransactionManager',
];

/** Stands for a value that only an instance could tell. */
const UNCERTAIN = Symbol('uncertain');

/** What a bean comes to, by a description of each place: "the option 'max'". */
type Outcome = Map<string, unknown>;

/** It links the beans a second time, so the container's own plans are of no use afterwards. */
export async function startDifferences({ parts, types, quietly }: Examination): Promise<Warning[]> {
  if (!types?.indexed) return [];
  const { container } = parts;
  const { reflection } = container;
  const checked = reflection.index;
  const outcomesWith = (index: typeof checked) => {
    reflection.index = index;
    container.invalidate();
    return run(outcomesOf(container));
  };
  const [expected, actual] = await quietly(async () => [
    await outcomesWith(checked),
    await outcomesWith(types.ofStart),
  ]);
  reflection.index = checked;
  container.invalidate();

  const differing = [...expected].flatMap(([name, outcome]) => {
    const other = actual.get(name);
    const places = outcome && other ? placesThatDiffer(outcome, other) : [];
    if (outcome && !other) return { name, what: `'${name}' would be refused` };
    return places.length > 0 ? { name, what: `'${name}' in ${listed(places, 3)}` } : [];
  });
  const [first] = differing;
  if (!first) return [];
  const reason = types.ofStart ? 'the type index is out of date' : 'there is no type index';
  return [
    {
      message: `A start would differ from what was checked, since ${reason}: ${listed(
        differing.map(({ what }) => what),
        5,
        '; ',
      )}.`,
      source: container.definitions.get(first.name)?.source,
      hint: `Run 'beanwire index', and deploy ${INDEX_FILE} with the code.`,
    },
  ];
}

function listed(items: readonly string[], most: number, separator = ', '): string {
  return [...items.slice(0, most), ...(items.length > most ? [`and ${items.length - most} more`] : [])].join(separator);
}

function placesThatDiffer(expected: Outcome, actual: Outcome): string[] {
  const isUncertain = (place: string): boolean =>
    [...actual].some(([other, value]) => value === UNCERTAIN && place.startsWith(other.replace(/options$/, 'option ')));
  return [...expected]
    .filter(
      ([place, value]) => value !== UNCERTAIN && !isDeepStrictEqual(value, actual.get(place)) && !isUncertain(place),
    )
    .map(([place]) => place);
}

/** A bean that has a problem has no outcome. */
function* outcomesOf(container: Container): Task<Map<string, Outcome | undefined>> {
  const { linker, definitions } = container;
  const outcomes = new Map<string, Outcome | undefined>();
  for (const [name, definition] of definitions.entries()) {
    const outcome = yield* whenLoaded(() => {
      const findings: Finding[] = [];
      const plan = linkBean(linker.services, name, definition, findings);
      return plan && findings.length === 0 ? outcomeOf(linker.services, plan, '') : undefined;
    });
    outcomes.set(name, outcome);
  }
  return outcomes;
}

function outcomeOf(services: LinkServices, bean: BeanPlan, prefix: string, outcome: Outcome = new Map()): Outcome {
  const { reflection } = services;
  const owner = bean.instantiation.kind === 'construct' ? bean.instantiation.type : undefined;
  for (const name of CONTRACTS) outcome.set(`${prefix}being a ${name}`, reflection.declares(owner, builtInToken(name)));
  const events = owner && reflection.typeArgumentOf(owner, 'ApplicationListener');
  if (events && isKnown(events.value)) outcome.set(`${prefix}the events that it hears`, events.name);
  for (const [position, slot] of slotsOf(bean).flatMap(fieldByField).entries()) {
    // The name of a parameter may be known only with the types.
    const place = prefix + (slot.target.startsWith('argument ') ? `argument ${position}` : slot.target);
    const { type, isFinal } = likelyTypeOf(services, bean, slot);
    if (!isFinal) outcome.set(place, UNCERTAIN);
    for (const part of isFinal ? partsOfValue(services, slot.value, type) : []) {
      const path = describePath(part.path);
      const where = path === '' ? place : slot.kind === 'options' ? `${prefix}option ${path}` : `${place} at ${path}`;
      if (part.plan.kind === 'bean' && !part.contents) outcomeOf(services, part.plan.plan, `${where}, `, outcome);
      else outcome.set(where, resultOf(services, part));
    }
  }
  return outcome;
}

/** Each field that `@ConfigurationProperties` sets is a property of its own. */
function fieldByField(slot: Slot): Slot[] {
  if (slot.kind !== 'bound' || !('entries' in slot.value)) return [slot];
  return slot.value.entries.map((entry) => {
    const name = nameOfEntry(entry);
    return {
      kind: 'property',
      target: `property ${name}`,
      name,
      value: entry.value,
      type: typeOfEntry(tableTypeOf(slot.type), name),
    };
  });
}

function resultOf({ conversions }: LinkServices, { plan, type, contents }: ValuePart): unknown {
  if (plan.kind === 'dependency') return plan.candidates.map(({ name }) => name);
  const sample = contents
    ? 'items' in contents
      ? []
      : contents.kind === 'map'
        ? new Map()
        : {}
    : plan.kind === 'text' && !plan.type
      ? plan.text
      : undefined;
  try {
    return type && type.kind !== 'instance' ? conversions.convert(sample, type, { from: plan.source }) : sample;
  } catch (error) {
    if (error instanceof StillLoading) throw error;
    return UNCERTAIN;
  }
}
