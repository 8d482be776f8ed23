import type { Container } from '../beans/container.js';
import { isBeanPostProcessor } from '../beans/contracts.js';
import type { BeanDefinition } from '../beans/definition/bean-definition.js';
import { visitDefinition } from '../beans/definition/visit.js';
import { hintForMissing } from '../beans/injection/candidates.js';
import type { BeanPlan } from '../beans/link/plan.js';
import { isInternal, linksOf, planEveryBean, slotsOf } from '../context/inspection/wiring.js';
import type { ContextParts } from '../context/setup/context-parts.js';
import { namesWhere } from '../context/startup/bean-roles.js';
import type { Task } from '../core/async/task.js';
import type { Source } from '../core/places/source.js';
import { describeKind, isProducer } from '../core/runtime/objects.js';
import { sourceOf } from '../reflection/source/function-source.js';
import { isToken, type BeanType } from '../reflection/types/token.js';

/** Beans that the context itself looks for. */
const WELL_KNOWN = ['conversionService', 'messageSource'];

/** Removes the definitions that the wanted beans can do without, and the problems that only those have. */
export function* keepOnly(parts: ContextParts, wanted: readonly (string | BeanType)[], from: Source): Task {
  const { container, problems } = parts;
  const { definitions, names, singletons } = container;
  const plans = yield* planEveryBean(container);
  const kept = new Set([
    ...wanted.flatMap((each) => namesFor(parts, each, from)),
    ...[...namesWhere(container, isBeanPostProcessor), ...WELL_KNOWN].map((name) => names.canonical(name)),
    // What has been built by now is a factory post-processor, what that needs, or a stand-in.
    ...definitions
      .names()
      .filter((name) => singletons.has(name) || (isInternal(name) && !definitions.get(name)?.abstract)),
  ]);
  for (const name of kept) {
    const plan = plans.get(name);
    const parentName = definitions.get(name)?.parentName;
    if (plan) for (const next of neededBy(container, plan)) kept.add(next);
    else if (parentName !== undefined) kept.add(names.canonical(parentName));
  }

  const removed = definitions.entries().filter(([name]) => !kept.has(name));
  const unneededPlaces = new Set(removed.flatMap(([, definition]) => placesIn(definition)));
  problems.forget(({ code, source }) => code === 'unresolved-placeholder' && unneededPlaces.has(source));
  const aliases = definitions.aliases
    .entries()
    .filter(([alias]) => definitions.has(names.canonical(alias)) && !kept.has(names.canonical(alias)));
  for (const [alias] of aliases) definitions.removeAlias(alias);
  for (const [name] of removed) definitions.remove(name);
}

function namesFor({ container: { names, types }, problems }: ContextParts, wanted: unknown, from: Source): string[] {
  if (typeof wanted === 'string') {
    if (!names.isDefined(wanted)) problems.add(names.missing(wanted, "The option 'only' names", from));
    return [names.canonical(wanted)];
  }
  if (!isProducer(wanted) && !isToken(wanted)) {
    const message = `The option 'only' takes names, classes and tokens, not ${describeKind(wanted)}.`;
    problems.add({ code: 'bad-option', message, source: from });
    return [];
  }
  const found = types.namesOf(wanted as BeanType).map((name) => names.canonical(name));
  const message = `The option 'only' names the type ${wanted.name}, which no bean is known to have.`;
  if (found.length === 0)
    problems.add({ code: 'no-such-bean', message, source: from, hint: hintForMissing(wanted as BeanType) });
  return found;
}

function neededBy(container: Container, plan: BeanPlan): string[] {
  // What is wanted by type may be among the products of factories that state no type.
  const isUndecided = slotsOf(plan).some(
    ({ value }) =>
      value.kind === 'dependency' && value.isOpen && (value.candidates.length === 0 || value.dependency.shape),
  );
  return [
    ...linksOf(container, plan).map(({ name }) => name),
    ...(isUndecided ? container.types.unknown() : []),
    ...calledBeanMethods(container, plan),
  ];
}

/** The beans that a `@Bean` method gets by calling its neighbours. */
function calledBeanMethods({ merged, names }: Container, { instantiation }: BeanPlan): string[] {
  if (instantiation.kind !== 'method' || !instantiation.call) return [];
  const source = sourceOf(instantiation.call.fn);
  const overrides = merged.tryLocal(names.canonical(instantiation.owner.name))?.methodOverrides ?? [];
  return overrides.flatMap(({ methodName, beanName }) =>
    source.includes(`.${methodName}(`) ? names.canonical(beanName) : [],
  );
}

function placesIn(root: BeanDefinition): (Source | undefined)[] {
  const places: (Source | undefined)[] = [];
  visitDefinition(root, {
    definition: (definition) => places.push(definition.source, ...Object.values(definition.places ?? {})),
    value: ({ source }) => places.push(source),
  });
  return places.filter(Boolean);
}
