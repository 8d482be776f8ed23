import type { Container } from '../../beans/container.js';
import { isFactoryBean } from '../../beans/contracts.js';
import { beanFailure } from '../../beans/creation/tracking/failures.js';
import { inOrder, orderMethodOf, orderOf, PriorityOrdered } from '../../beans/ordering.js';
import { scopedTargetName } from '../../beans/proxies/scoped-proxy.js';
import { prototypeOf } from '../../core/runtime/objects.js';

/**
 * The beans whose methods give them a role, in the order of definition, without building any. `test` is
 * given the singleton or else its prototype. A FactoryBean that has the role itself is named with `&`.
 */
export function namesWhere(
  { definitions, singletons, prediction }: Container,
  test: (specimen: unknown) => boolean,
): string[] {
  const names: string[] = [];
  const registered = [...singletons.registeredNames()].filter((name) => !definitions.has(name));
  definitions
    .names()
    .concat(registered)
    .forEach((name) => {
      const specimen = prediction.specimen(name);
      if (specimen === undefined || singletons.isStandIn(name)) return;
      const isFactory = isFactoryBean(specimen);
      const productHasRole =
        isFactory &&
        prediction.exposedTypes(name).some((type) => typeof type === 'function' && test(prototypeOf(type)));
      if (!productHasRole && !test(specimen)) return;
      // The target of a scoped proxy plays its role through the proxy.
      if (definitions.aliases.get(name) || name.startsWith(scopedTargetName(''))) return;
      names.push(isFactory && !productHasRole ? `&${name}` : name);
    });
  return names;
}

export function inOrderOfBeans<T>(container: Container, beans: readonly T[]): T[] {
  return inOrder(container.reflection, beans, (bean) => {
    try {
      return orderOf(bean);
    } catch (error) {
      throw beanFailure([container.culpritOf(bean)], 'getOrder', error);
    }
  });
}

/** Post-processors are built and applied in three rounds: `PriorityOrdered` ones, ordered ones, and the rest. */
export function inRounds(
  { prediction, names, reflection }: Container,
  candidates: readonly string[],
): [string[], string[], string[]] {
  const rounds: [string[], string[], string[]] = [[], [], []];
  for (const name of candidates) {
    const canonical = names.canonical(name);
    if (reflection.declares(prediction.instanceType(canonical), PriorityOrdered)) rounds[0].push(name);
    else rounds[orderMethodOf(prediction.specimen(canonical)) ? 1 : 2].push(name);
  }
  return rounds;
}
