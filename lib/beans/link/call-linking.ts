import { capitalize } from '../../core/text/words.js';
import { isKnown } from '../../reflection/conversion/value-type.js';
import { isPathSpecifier } from '../../reflection/loading/module-import.js';
import type { Callable } from '../../reflection/reflection.js';
import type { DeclaredMembers } from '../../reflection/types/declared-types.js';
import type { Signature } from '../../reflection/types/signatures.js';
import type { BeanDefinition } from '../definition/bean-definition.js';
import { placeArguments, placeAsWritten } from './argument-placement.js';
import { autowireParameters, type OpenCall } from './autowiring.js';
import type { LinkScope } from './link-scope.js';
import { linkOptions, optionsArgument } from './options-linking.js';
import { narrowToFitting } from './overloads.js';
import type { ArgumentPlan, PlacedArgument } from './plan.js';
import { checkFit, isFineAnywhere } from './value-checking.js';
import { contentsOf } from './value-contents.js';
import type { ValueLinker } from './value-linking.js';

/** A function that makes a bean, and the class that has it, if any. */
export interface Maker extends Callable {
  readonly method?: { readonly name: string; readonly isStatic: boolean };
}

/** The definition's own arguments, then its options, and what decorators and autowiring give the other parameters. */
export interface LinkedArguments {
  readonly args: PlacedArgument[];
  /** The arguments before they were placed, with the options. */
  readonly given: readonly ArgumentPlan[];
  readonly product?: DeclaredMembers;
}

/** @throws StillLoading */
export function linkCall(
  scope: LinkScope,
  values: ValueLinker,
  definition: BeanDefinition,
  written: readonly ArgumentPlan[],
  maker: Maker,
): LinkedArguments {
  const { owner, method } = maker;
  const { metadata, reflection } = scope.services;
  const wanted =
    (owner && metadata.current && scope.attempt(() => metadata.current?.parametersOf(owner, method))) ?? [];
  const isAllWritten = wanted.length === 0 && !fillsAllParameters(definition) && !definition.options;
  if (isAllWritten && written.length === 0 && !reflection.index) return { args: [], given: written };

  const signature = reflection.signatureOf(maker);
  const isOverloaded = (signature.overloads?.length ?? 0) > 1;
  const args = isAllWritten && !isOverloaded ? placeAsWritten(written, signature) : undefined;
  if (!args) return linkOpenCall(scope, values, definition, written, { ...maker, signature, wanted });
  args.forEach((argument) => checkArgument(scope, definition, argument));
  return { args, given: written, product: signature.overloads?.[0]?.product() };
}

function fillsAllParameters({ autowire }: BeanDefinition): boolean {
  return autowire === 'constructor' || autowire === 'annotated';
}

/** For a call in which it has to be worked out which parameter gets what. */
function linkOpenCall(
  scope: LinkScope,
  values: ValueLinker,
  definition: BeanDefinition,
  written: readonly ArgumentPlan[],
  { fn, owner, method, signature, wanted }: Maker & Pick<OpenCall, 'signature' | 'wanted'>,
): LinkedArguments {
  const fillsAll = fillsAllParameters(definition);
  const takesBean = (position: number): boolean =>
    wanted[position]
      ? wanted[position].text === undefined
      : fillsAll && signature.parameters[position]?.declared?.beans !== undefined;
  const callee = { name: fn?.name ?? method?.name ?? '', signature, takesBean };
  const place = (args: readonly ArgumentPlan[]) => scope.attempt(() => placeArguments(args, callee, scope.label));
  let given = written;
  let placed: PlacedArgument[] | undefined;
  if (definition.options) {
    // Which properties are options shows from the type of the parameter, which depends on where the options go.
    const trial = place([
      ...written,
      optionsArgument(definition.options, { kind: 'props', entries: [], source: undefined }),
    ]);
    given = [...written, linkOptions(scope, values, definition.options, trial?.at(-1)?.type)];
    placed = trial && place(given);
  } else placed = place(given);

  const args = placed ?? [];
  for (const argument of args) checkArgument(scope, definition, argument);
  const product = signature.overloads && productOf(signature, given, args);
  if (placed && fn && (wanted.length > 0 || fillsAll))
    args.push(...autowireParameters(scope, values, definition, { owner, signature, wanted, placed }));
  return { args, given, product };
}

function productOf(
  signature: Signature,
  given: readonly ArgumentPlan[],
  placed: readonly PlacedArgument[],
): DeclaredMembers | undefined {
  const positions = new Map(given.map((argument, at) => [argument, placed[at]?.position ?? at]));
  return narrowToFitting(signature, positions).overloads?.[0]?.product();
}

function checkArgument(scope: LinkScope, definition: BeanDefinition, { plan, type, target }: PlacedArgument): void {
  if (!type && isFineAnywhere(scope.services, plan)) return;
  checkFit(scope, plan, type, target);
  if (isKnown(type) || plan.kind === 'text' || contentsOf(scope.services, plan)?.kind !== 'map') return;
  const { beanClassName = '.' } = definition;
  const isOfPackage = beanClassName.includes('#')
    ? !isPathSpecifier(beanClassName)
    : /^[a-z@][^.]*$/.test(beanClassName);
  if (!isOfPackage && !/^(opt(ion)?s?|conf(ig)?|settings)$/.test(target.name ?? '')) return;
  const message = `${capitalize(scope.label)} gets a Map for ${target.name === undefined ? target.description : `'${target.name}'`}.`;
  const remedy = `If that takes an options object, write o: attributes or <bean class="Object">, or run 'beanwire index'.`;
  scope.services.warnings.once('map', `${message} ${remedy}`, plan.source);
}
