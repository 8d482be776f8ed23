// Of a function's overloads, those count that fit its arguments.
import { Misfit, parseBigInt, parseBoolean, parseNumber } from '../../reflection/conversion/scalars.js';
import { chooseConstant } from '../../reflection/conversion/text-in-unions.js';
import { alternativesOf, listTypeOf, tableTypeOf } from '../../reflection/conversion/type-parts.js';
import { familyOf, isKnown, type ValueType } from '../../reflection/conversion/value-type.js';
import type { DeclaredSignature } from '../../reflection/types/declared-types.js';
import { typeAt, type Signature } from '../../reflection/types/signatures.js';
import type { ArgumentPlan } from './plan.js';
import { nameOfEntry, ownContentsOf } from './value-contents.js';

type Positions = ReadonlyMap<ArgumentPlan, number>;

/** The signature with the types of the overloads that fit best. If none does, all count. */
export function narrowToFitting(signature: Signature, positions: Positions): Signature {
  const { overloads = [], narrowedTo } = signature;
  if (overloads.length < 2 || !narrowedTo) return signature;
  const all = [...positions];
  const count = Math.max(-1, ...positions.values()) + 1;
  const tests: ((overload: DeclaredSignature) => boolean)[] = [
    ({ parameters = [], rest }) => count <= parameters.length || rest !== undefined,
    (overload) => all.every(([argument, position]) => suits(argument, typeAt(overload, position)?.value)),
    ({ parameters = [] }) => parameters.slice(count).every(({ optional }) => optional),
    (overload) => all.every(([argument, position]) => hasAllOptions(argument, typeAt(overload, position)?.value)),
  ];
  const fitting = tests.reduce((left, test) => (left.some(test) ? left.filter(test) : left), overloads);
  return narrowedTo(fitting);
}

function suits({ value, type: stated, isOptions }: ArgumentPlan, wanted: ValueType | undefined): boolean {
  const alternatives = alternativesOf(wanted);
  if (!alternatives.every(isKnown)) return true;
  const own = stated ?? ('type' in value ? value.type : undefined);
  if (own) return alternatives.some((each) => familyOf(each) === familyOf(own) || each.kind === 'choice');
  if (value.kind === 'text') return alternatives.some((each) => takesText(each, value.text));
  const contents = ownContentsOf(value);
  if (contents && 'items' in contents) return listTypeOf(wanted) !== undefined;
  if (!contents && !isOptions) return true;
  const table = tableTypeOf(wanted);
  return table !== undefined && !('behaviour' in table && table.behaviour);
}

function hasAllOptions({ value }: ArgumentPlan, wanted: ValueType | undefined): boolean {
  const contents = ownContentsOf(value);
  const names = contents && 'entries' in contents ? contents.entries.map(nameOfEntry) : [];
  const table = tableTypeOf(wanted, names);
  return names.every((name) => table?.fields?.has(String(name)));
}

const PARSERS: Partial<Record<ValueType['kind'], (text: string) => unknown>> = {
  number: parseNumber,
  bigint: parseBigInt,
  boolean: parseBoolean,
};

/** Whether text may be meant for a type that is no union. It loads nothing, and runs no code of the user's. */
export function takesText(type: ValueType, text: string): boolean {
  if (['function', 'object', 'map', 'unloaded'].includes(type.kind)) return false;
  try {
    if (type.kind === 'choice') chooseConstant(text, type.constants);
    PARSERS[type.kind]?.(text);
    return true;
  } catch (error) {
    if (error instanceof Misfit) return false;
    throw error;
  }
}
