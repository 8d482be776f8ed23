import type { Container } from '../../beans/container.js';
import { isFactoryBean } from '../../beans/contracts.js';
import { beanFailure } from '../../beans/creation/tracking/failures.js';
import { inOrder, orderMethodOf, orderOf, PriorityOrdered } from '../../beans/ordering.js';
import { scopedTargetName } from '../../beans/proxies/scoped-proxy.js';
import { prototypeOf } from '../../core/runtime/objects.js';
import type { BeanType } from '../../reflection/types/token.js';

type RoleTest = (specimen: unknown) => boolean;

/**
 * The beans whose methods give them a role, in the order of definition, without building any. `test` is
 * given the singleton or else its prototype. A FactoryBean that has the role itself is named with `&`.
 */
export function namesWhere(container: Container, test: RoleTest, among = allNames(container)): string[] {
  const { definitions, singletons, prediction } = container;
  const names: string[] = [];
  // Beans of one class have one prototype.
  let lastWithoutRole: unknown;
  among.forEach((name) => {
    const specimen = prediction.specimen(name);
    if (specimen === undefined || specimen === lastWithoutRole || singletons.isStandIn(name)) return;
    const isFactory = isFactoryBean(specimen);
    const productHasRole = isFactory && prediction.exposedTypes(name).some((type) => classHasRole(type, test));
    if (!productHasRole && !test(specimen)) {
      if (!isFactory) lastWithoutRole = specimen;
      return;
    }
    // The target of a scoped proxy plays its role through the proxy.
    if (definitions.aliases.get(name) || name.startsWith(scopedTargetName(''))) return;
    names.push(isFactory && !productHasRole ? `&${name}` : name);
  });
  return names;
}

function allNames({ definitions, singletons }: Container): readonly string[] {
  return definitions.names().concat([...singletons.registeredNames()].filter((name) => !definitions.has(name)));
}

function classHasRole(type: BeanType, test: RoleTest): boolean {
  return typeof type === 'function' && test(prototypeOf(type));
}

/** The beans that have one role. They are looked for again only when the definitions may have changed. */
export class BeansInRole {
  #found: { readonly revision: number; readonly names: readonly string[] } | undefined;

  constructor(
    private readonly container: Container,
    private readonly test: RoleTest,
  ) {}

  names(): readonly string[] {
    const { revision } = this.container;
    if (this.#found?.revision !== revision) this.#found = { revision, names: namesWhere(this.container, this.test) };
    return this.#found.names;
  }

  /** For when beans have been built, which may show methods that their classes did not. */
  forget(): void {
    this.#found = undefined;
  }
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
