import type { DeclaredType } from '../../reflection/types/declared-types.js';
import { signatureOf, type Parameter, type Signature } from '../../reflection/source/signature.js';
import { parseBoolean, parseNumber } from '../../reflection/conversion/scalars.js';
import { familyOf, preferDeclared, type ValueType } from '../../reflection/conversion/value-type.js';
import { errorOf } from '../../core/errors/beans-error.js';
import type { Finding } from '../../core/errors/problem.js';
import { didYouMean } from '../../core/errors/suggest.js';
import type { Producer } from '../../core/objects.js';
import { capitalize, plural, quotedList } from '../../core/words.js';
import type { ArgumentPlan, PlacedArgument } from './plan.js';

/** No engine takes many more arguments than this, and an index beyond it is surely a slip. */
const MOST_ARGUMENTS = 1000;

/**
 * Decides which parameter each argument fills: by index, then by name, and the others in order.
 * A parameter that nothing fills stays undefined, since few third-party classes mark the optional ones.
 */
export function placeArguments(
  args: readonly ArgumentPlan[],
  fn: Producer,
  label: string,
  declared: readonly (DeclaredType | undefined)[] = [],
  takesBean: (position: number) => boolean = () => false,
): PlacedArgument[] {
  if (args.length === 0) return [];
  const signature = signatureOf(fn);
  const parameters =
    declared.length === 0
      ? signature.parameters
      : signature.parameters.map((parameter, position) => ({
          ...parameter,
          type: preferDeclared(declared[position]?.value, parameter.type),
        }));
  const isAsWritten =
    args.length === parameters.length &&
    args.every(({ index, name }, position) => name === undefined && (index ?? position) === position) &&
    parameters.every(({ type }) => !type);
  if (isAsWritten) return args.map((argument, position) => placedAt(position, argument, parameters[position]));

  const findings: Finding[] = [];
  const positions = new Map<ArgumentPlan, number>();
  const taken = new Set<number>();
  const place = (argument: ArgumentPlan, position: number): void => {
    const misfit = checkPosition(argument, position, signature, taken, fn.name || 'the function');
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
    place(
      argument,
      parameters.findIndex(({ name }) => name === argument.name),
    );
  }
  const loose = args.filter((argument) => !positions.has(argument));
  const free = Array.from({ length: Math.max(args.length, parameters.length) }, (_, position) => position).filter(
    (position) => !taken.has(position),
  );
  // Text passes over the parameters that autowiring will fill with beans.
  const forText = free.filter((position) => !takesBean(position));
  const usable = loose.every(({ value }) => value.kind === 'text') && forText.length >= loose.length ? forText : free;
  for (const [argument, position] of matchLoose(loose, usable, parameters)) place(argument, position);
  if (findings.length > 0) throw errorOf(findings);

  return args.map((argument) => {
    const position = positions.get(argument) ?? 0;
    return placedAt(position, argument, parameters[position]);
  });
}

export function placedAt(position: number, argument: ArgumentPlan, parameter: Parameter | undefined): PlacedArgument {
  const name = parameter?.name ?? argument.name;
  const description = name === undefined ? `argument ${position}` : `the argument '${name}'`;
  return { plan: argument.value, position, target: { name, description }, type: argument.type ?? parameter?.type };
}

function checkPosition(
  { name, index }: ArgumentPlan,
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
      message: `gives an argument ${position} (counting from 0), but ${callee} takes ${takes}.`,
      hint: listing ?? 'Remove it.',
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
  if (!wanted) return true;
  const { value } = argument;
  const stated = statesType(argument, wanted);
  if (stated !== undefined || value.kind !== 'text') return stated ?? true;
  try {
    if (wanted.kind === 'number') parseNumber(value.text);
    if (wanted.kind === 'boolean') parseBoolean(value.text);
    return true;
  } catch {
    return false;
  }
}
