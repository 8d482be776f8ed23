import { errorOf } from '../../core/errors/beans-error.js';
import type { Finding } from '../../core/errors/problem.js';
import { didYouMean } from '../../core/errors/suggest.js';
import { capitalize, plural, quotedList } from '../../core/text/words.js';
import { tableTypeOf } from '../../reflection/conversion/type-parts.js';
import { familyOf, isKnown, type ValueType } from '../../reflection/conversion/value-type.js';
import type { Parameter, Signature } from '../../reflection/types/signatures.js';
import { narrowToFitting, takesText } from './overloads.js';
import { linkEach } from './plan-lists.js';
import type { ArgumentPlan, PlacedArgument, Target } from './plan.js';

/** No engine takes many more arguments than this, and an index beyond it is surely a slip. */
const MOST_ARGUMENTS = 1000;

const SCALARS = ['string', 'number', 'bigint', 'boolean'];

export const OPTIONS: Target = { name: undefined, description: 'its options', isOptions: true };

/** A function that arguments are placed for. */
export interface Callee {
  readonly name: string;
  readonly signature: Signature;
  /** Whether autowiring would fill this parameter with a bean. */
  readonly takesBean?: (position: number) => boolean;
}

/**
 * Decides which parameter each argument fills: by index, then by name, the others in order, and the options last.
 * A parameter that nothing fills stays undefined, since few third-party classes mark the optional ones.
 */
export function placeArguments(args: readonly ArgumentPlan[], callee: Callee, label: string): PlacedArgument[] {
  if (args.length === 0) return [];
  const { signature } = callee;
  const asWritten = placeAsWritten(args, signature);
  if (asWritten) return asWritten;
  const positions = positionsOf(args, callee, label);
  const narrowed = narrowToFitting(signature, positions);
  return linkEach(args, (argument) => placedAt(positions.get(argument) ?? 0, argument, narrowed));
}

/** The usual case: an argument for each parameter, in their order, and no type that speaks for another order. */
export function placeAsWritten(args: readonly ArgumentPlan[], signature: Signature): PlacedArgument[] | undefined {
  const { parameters } = signature;
  if (args.length !== parameters.length || !args.every(isInPlace)) return undefined;
  if (parameters.some(hasType) && !fillsOnlySignature(args, signature)) return undefined;
  return linkEach(args, (argument, position) => placedAt(position, argument, signature));
}

function isInPlace({ index, name, isOptions }: ArgumentPlan, position: number): boolean {
  return name === undefined && !isOptions && (index ?? position) === position;
}

function hasType({ type }: Parameter): boolean {
  return type !== undefined;
}

function fillsOnlySignature(args: readonly ArgumentPlan[], { parameters, overloads = [] }: Signature): boolean {
  return overloads.length < 2 && args.every((argument, position) => couldFill(argument, parameters[position]?.type));
}

function positionsOf(
  args: readonly ArgumentPlan[],
  { name: calleeName, signature, takesBean = () => false }: Callee,
  label: string,
): Map<ArgumentPlan, number> {
  const { parameters } = signature;
  const findings: Finding[] = [];
  const positions = new Map<ArgumentPlan, number>();
  const taken = new Set<number>();
  const place = (argument: ArgumentPlan, position: number): void => {
    const misfit = checkPosition(argument, position, signature, taken, calleeName || 'the function');
    if (misfit)
      findings.push({
        code: 'bad-argument',
        ...misfit,
        message: `${capitalize(label)} ${misfit.message}`,
        source: argument.source,
      });
    positions.set(argument, position);
    taken.add(position);
  };

  for (const argument of args) if (argument.index !== undefined) place(argument, argument.index);
  for (const argument of args) {
    if (argument.index !== undefined || argument.name === undefined) continue;
    place(argument, positionOfName(argument.name, parameters));
  }
  const loose = args.filter((argument) => !positions.has(argument) && !argument.isOptions);
  const free = Array.from({ length: Math.max(args.length, parameters.length) }, (_, position) => position).filter(
    (position) => !taken.has(position),
  );
  // Text passes over the parameters that autowiring will fill with beans.
  const forText = free.filter((position) => !takesBean(position));
  const usable = loose.every(({ value }) => value.kind === 'text') && forText.length >= loose.length ? forText : free;
  for (const [argument, position] of matchLoose(loose, usable, parameters)) place(argument, position);
  const options = args.find(({ isOptions }) => isOptions);
  if (options) place(options, positionOfOptions(Math.max(-1, ...taken) + 1, parameters, takesBean));
  if (findings.length > 0) throw errorOf(findings);
  return positions;
}

function positionOfName(name: string, parameters: readonly Parameter[]): number {
  const own = parameters.findIndex((parameter) => parameter.name === name);
  return own === -1 ? parameters.findIndex(({ aliases }) => aliases?.includes(name)) : own;
}

/** Right after the other arguments, or else after the beans that autowiring puts there. */
function positionOfOptions(
  first: number,
  parameters: readonly Parameter[],
  takesBean: (position: number) => boolean,
): number {
  const takesOptions = (position: number): boolean => {
    const table = tableTypeOf(parameters[position]?.type);
    return table?.kind === 'object' && table.behaviour === undefined;
  };
  let position = first;
  while (takesBean(position) && !takesOptions(position)) position++;
  return position < parameters.length ? position : first;
}

export function placedAt(position: number, argument: ArgumentPlan, { parameters, rest }: Signature): PlacedArgument {
  const parameter = parameters[position];
  const name = parameter?.name ?? argument.name;
  const description = name === undefined ? `argument ${position}` : `the argument '${name}'`;
  const target = argument.isOptions ? OPTIONS : { name, description };
  return { plan: argument.value, position, target, type: argument.type ?? (parameter ? parameter.type : rest) };
}

function checkPosition(
  { name, index, isOptions }: ArgumentPlan,
  position: number,
  { parameters, variadic }: Signature,
  taken: ReadonlySet<number>,
  callee: string,
): Pick<Finding, 'message' | 'hint'> | undefined {
  const names = parameters.flatMap((parameter) => parameter.name ?? []);
  const listing = names.length > 0 ? `Its parameters are ${quotedList(names)}.` : undefined;
  if (position < 0) {
    return {
      message: `gives an argument '${name}', but ${callee} has no parameter of that name.`,
      hint: didYouMean(name ?? '', names) ?? listing ?? "Its source shows no names: use 'index', or the order.",
    };
  }
  if (taken.has(position)) return { message: `gives argument ${position} twice.`, hint: 'Remove one of the two.' };
  if (position >= (variadic ? MOST_ARGUMENTS : parameters.length)) {
    const takes = variadic ? `at most ${MOST_ARGUMENTS}` : plural(parameters.length, 'argument');
    return {
      message: `gives ${isOptions ? 'its options as' : 'an'} argument ${position} (counting from 0), but ${callee} takes ${takes}.`,
      hint: listing ?? 'Remove it.',
    };
  }
  const { type, name: own = String(position) } = parameters[position] ?? {};
  if (isOptions && type && !type.isAdvisory && SCALARS.includes(familyOf(type))) {
    return {
      message: `gives its options as the argument '${own}', which takes a ${familyOf(type)}.`,
      hint: `Options follow the other arguments, so give '${own}' as well.`,
    };
  }
  if (index !== undefined && name !== undefined && names.includes(name) && parameters[position]?.name !== name) {
    return { message: `gives the argument '${name}' the index ${index}, which is another parameter's.`, hint: listing };
  }
  return undefined;
}

/** The order of the file, unless that cannot be right and the arguments' stated types show a better one. */
function matchLoose(
  loose: readonly ArgumentPlan[],
  free: readonly number[],
  parameters: readonly Parameter[],
): Map<ArgumentPlan, number> {
  const inOrder = (args: readonly ArgumentPlan[], positions: readonly number[]) =>
    args.map((argument, index) => [argument, positions[index] ?? MOST_ARGUMENTS] as const);
  const plain = inOrder(loose, free);
  if (plain.every(([argument, position]) => couldFill(argument, parameters[position]?.type))) return new Map(plain);

  const byType = new Map<ArgumentPlan, number>();
  for (const position of free) {
    const wanted = parameters[position]?.type;
    const match = wanted && loose.find((argument) => !byType.has(argument) && statesType(argument, wanted) === true);
    if (match) byType.set(match, position);
  }
  const used = new Set(byType.values());
  const others = inOrder(
    loose.filter((argument) => !byType.has(argument)),
    free.filter((position) => !used.has(position)),
  );
  return new Map([...byType, ...others]);
}

/** Nothing, where the argument states no type. */
function statesType({ type, value }: ArgumentPlan, wanted: ValueType): boolean | undefined {
  const stated = type ?? ('type' in value ? value.type : undefined);
  return stated && familyOf(stated) === familyOf(wanted);
}

function couldFill(argument: ArgumentPlan, wanted: ValueType | undefined): boolean {
  if (!isKnown(wanted) || wanted.kind === 'union') return true;
  const { value } = argument;
  const stated = statesType(argument, wanted);
  return stated ?? (value.kind !== 'text' || !/^(number|boolean)$/.test(wanted.kind) || takesText(wanted, value.text));
}
