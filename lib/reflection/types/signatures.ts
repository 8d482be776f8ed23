// What a function takes: what its source shows, joined with what is declared of it.
import type { Class, Producer } from '../../core/runtime/objects.js';
import { unionOf } from '../conversion/type-parts.js';
import { preferDeclared, type ValueType } from '../conversion/value-type.js';
import { withEmitted, type DeclaredSignature, type DeclaredType } from './declared-types.js';

export interface Parameter {
  /** A destructured parameter has no name. */
  readonly name?: string;
  /** Further names that its declarations give it. */
  readonly aliases?: readonly string[];
  /** What it is declared to take, or else the type of its default. */
  readonly type?: ValueType;
  readonly declared?: DeclaredType;
  /** Whether it has a default, or may be left out for another reason. */
  readonly optional: boolean;
}

export interface Signature {
  readonly parameters: readonly Parameter[];
  /** Whether it may take more arguments than it names. So does a function whose source cannot be read. */
  readonly variadic: boolean;
  /** The type of those further arguments. */
  readonly rest?: ValueType;
  /** The superclass whose constructor it is, where a class passes its arguments on unseen. */
  readonly inheritedFrom?: Producer;
  /** The ways in which it is declared to be called. */
  readonly overloads?: readonly DeclaredSignature[];
  /** Gives the signature for a call that fits only some of the overloads. */
  readonly narrowedTo?: (overloads: readonly DeclaredSignature[]) => Signature;
}

/** That of a function of which only declarations are at hand. */
export const UNSEEN: Signature = { parameters: [], variadic: true };

export function joinSignature(
  source: Signature,
  declared: DeclaredSignature | undefined,
  emitted: readonly (Class | undefined)[] = [],
): Signature {
  if (!declared && emitted.length === 0) return source;
  const overloads = declared && (declared.overloads ?? [declared]);
  const narrowedTo = (fitting: readonly DeclaredSignature[]): Signature => joined(source, fitting, emitted);
  // The implementation allows what any overload does, and is what decorators stand on.
  return { ...joined(source, declared?.parameters ? [declared] : (overloads ?? []), emitted), overloads, narrowedTo };
}

function joined(
  source: Signature,
  overloads: readonly DeclaredSignature[],
  emitted: readonly (Class | undefined)[],
): Signature {
  const counts = overloads.map(({ parameters = [] }) => parameters.length);
  const length = Math.max(source.parameters.length, ...(source.variadic ? [emitted.length, ...counts] : []));
  const parameters = Array.from({ length }, (_, position): Parameter => {
    const own = source.parameters[position];
    const names = overloads.flatMap(({ parameters = [] }) => parameters[position]?.name ?? []);
    const types = overloads.flatMap((overload) => typeAt(overload, position) ?? []);
    const declared = withEmitted(anyOf(types), emitted[position]);
    const type = preferDeclared(declared?.value, own?.type);
    return { name: own ? own.name : names[0], aliases: names, type, declared, optional: own?.optional ?? true };
  });
  return { ...source, parameters, overloads, rest: unionOf(overloads.map(({ rest }) => rest?.value)) };
}

export function typeAt({ parameters = [], rest }: DeclaredSignature, position: number): DeclaredType | undefined {
  return position < parameters.length ? parameters[position]?.type : rest;
}

function anyOf(types: readonly DeclaredType[]): DeclaredType | undefined {
  const [first] = types;
  const distinct = [...new Map(types.map((type) => [type.name, type.value])).values()];
  const value = unionOf(distinct);
  if (!first || !value || distinct.length === 1) return first;
  return {
    name: value.name ?? first.name,
    value,
    optional: true,
    classes: () => types.flatMap((type) => type.classes()),
    admits: (given) => types.some((type) => type.admits(given)),
  };
}
