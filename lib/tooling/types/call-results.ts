// What a factory with overloads or type parameters returns depends on its arguments. So the checker is given the call.
import path from 'node:path';
import type { LinkServices } from '../../beans/link/link-scope.js';
import type { PlacedArgument, TextPlan, ValuePlan } from '../../beans/link/plan.js';
import { nameOfEntry, ownContentsOf } from '../../beans/link/value-contents.js';
import { alternativesOf, tableTypeOf, typeOfEntry } from '../../reflection/conversion/type-parts.js';
import { familyOf, type ValueType } from '../../reflection/conversion/value-type.js';
import type { TypedProject } from '../checker/typed-project.js';
import { HELPERS } from './declaration-file.js';

/** The TypeScript for what each call returns. A call whose result cannot be named from the declaration file has none. */
export function resultsOfCalls(
  project: TypedProject,
  out: string,
  calls: ReadonlyMap<string, string>,
): Map<string, string> {
  const names = [...calls.keys()];
  const lines = [
    `${HELPERS.replaceAll('\n', ' ')} ${SETTLED}`,
    ...Array.from(calls.values(), (call, at) => `export const result${at} = settled(${call});`),
  ];
  const file = path.join(path.dirname(out), `__beanwire_results__${/\.[cm]?ts$/.exec(out)?.[0] ?? '.ts'}`);
  const { output, faultyLines } = project.declarationsOf(file, lines.join('\n'));
  const faulty = new Set(faultyLines.map((line) => line - 2));
  const declared = output.split(/^export declare const result\d+: /m).slice(1);
  const results = declared.map((text) => text.replace(/;\s*(export \{\};\s*)?$/, '').replace(/\s*\n\s*/g, ' '));
  return new Map(
    names.flatMap((name, at) => {
      const result = results.length === names.length && !faulty.has(at) ? results[at] : undefined;
      return result === undefined || /^(any|unknown|never)$/.test(result) ? [] : [[name, result] as const];
    }),
  );
}

/** As the container waits for a promise, and takes any other thenable as it is. */
const SETTLED = 'declare function settled<T>(result: T): Settled<T>;';

/** Arguments that have the shape of a bean's. No value but a boolean is written, so no setting gets into the file. */
export function argumentsLike(services: LinkServices, args: readonly PlacedArgument[]): string {
  const written = Array.from({ length: Math.max(-1, ...args.map(({ position }) => position)) + 1 }, () => 'undefined');
  for (const { position, plan, type } of args) written[position] = valueLike(services, plan, type);
  return written.join(', ');
}

const ANYTHING = 'null as any';

function valueLike(services: LinkServices, plan: ValuePlan, type: ValueType | undefined): string {
  if (plan.kind === 'constant' && typeof plan.value === 'boolean') return String(plan.value);
  if (plan.kind === 'text') return scalarLike(services, plan, plan.type ?? type);
  const contents = ownContentsOf(plan);
  const table = contents && 'entries' in contents ? tableTypeOf(type, contents.entries.map(nameOfEntry)) : undefined;
  if (!contents || 'items' in contents || table?.kind !== 'object') return ANYTHING;
  const fields = contents.entries.flatMap((entry) => {
    const name = nameOfEntry(entry);
    if (name === undefined || !table.fields?.has(name)) return [];
    return `${JSON.stringify(name)}: ${valueLike(services, entry.value, typeOfEntry(table, name))}`;
  });
  return `{ ${fields.join(', ')} }`;
}

function scalarLike({ conversions }: LinkServices, { text }: TextPlan, type: ValueType | undefined): string {
  const kinds = alternativesOf(type).map(familyOf);
  const isPlain =
    kinds.length > 0 &&
    kinds.every((kind) => ['string', 'number', 'boolean', 'choice', 'object', 'function'].includes(kind));
  const value = type && isPlain ? conversions.convert(text, type) : undefined;
  if (typeof value === 'boolean') return String(value);
  return typeof value === 'number' || (typeof value === 'string' && !kinds.includes('choice'))
    ? `${ANYTHING} as ${typeof value}`
    : ANYTHING;
}
