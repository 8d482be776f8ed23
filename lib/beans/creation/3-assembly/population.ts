import { whenLoaded } from '../../../core/async/loading.js';
import type { Task } from '../../../core/async/task.js';
import { errorOf, withLocation } from '../../../core/errors/beans-error.js';
import { classOf, isObject } from '../../../core/runtime/objects.js';
import { capitalize } from '../../../core/text/words.js';
import { preferDeclared, typeOfValue } from '../../../reflection/conversion/value-type.js';
import { setterName, tryToRead, writableNames, type Slot } from '../../../reflection/properties/property-access.js';
import { placeOf, type PropertyBinding } from '../../definition/bean-definition.js';
import { LinkScope, type LinkServices } from '../../link/link-scope.js';
import type { Linker } from '../../link/linker.js';
import { bindingOf, optionsSupport } from '../../link/options-linking.js';
import { referenceTo, type BeanPlan, type MemberPlan, type PropertyPlan } from '../../link/plan.js';
import type { BeanNames } from '../../registry/bean-names.js';
import type { ValueResolver } from '../2-dependencies/value-resolution.js';
import { assignPlainField, needsNoFitting, type Assignment } from '../shortcuts/plain-fields.js';
import type { Creation } from '../tracking/creation.js';
import type { UserCode } from '../tracking/user-code.js';

/** Types whose values come from text. As in Spring, autowiring leaves such properties alone. */
const SIMPLE_TYPES = new Set(['string', 'number', 'bigint', 'boolean', 'date', 'url']);

/** False where it is plain from the plan that there is nothing to set. */
export function needsPopulating({ instantiation, members, properties, definition, bound }: BeanPlan): boolean {
  return (
    instantiation.kind !== 'construct' ||
    members.length + properties.length > 0 ||
    definition.autowire === 'byName' ||
    bound !== undefined
  );
}

/** Sets the properties of a bean. */
export class Populator {
  constructor(
    private readonly values: ValueResolver,
    private readonly userCode: UserCode,
    private readonly names: BeanNames,
    private readonly linker: Linker,
  ) {}

  /** As in Spring, every value is built before the first is set: autowired ones first, though they are set last. */
  *populate(bean: unknown, creation: Creation): Task {
    const { plan } = creation;
    if (isObject(bean)) {
      if (plan.instantiation.kind !== 'construct' || plan.members.length > 0)
        yield* this.#injectMembers(bean, creation);
      const binding = bindingOf(this.linker.services, plan.definition, classOf(bean));
      if (binding) yield* this.#bindProperties(bean, binding, creation);
    }
    const autowired = plan.definition.autowire === 'byName' ? yield* this.#resolveByName(bean, creation) : undefined;
    const assignments: Assignment[] = [];
    for (const property of plan.properties) {
      const resolved =
        this.values.atHand(property.value, creation) ??
        (yield* this.values.resolve(property.value, property, creation));
      assignments.push({ property, resolved });
    }
    if (autowired) assignments.push(...autowired);
    for (const assignment of assignments)
      if (!assignPlainField(this.linker.services, bean, assignment, plan))
        yield* this.#assign(bean, assignment, creation);
  }

  *#assign(bean: unknown, { property, resolved }: Assignment, creation: Creation): Task {
    const slot = findSlot(this.linker.services, bean, property, creation.plan);
    const type = slot.type();
    const value =
      this.linker.services.takesShortcuts && needsNoFitting(resolved, type)
        ? resolved
        : yield* this.values.fit(resolved, type, property.value, property, creation);
    yield* this.userCode.run(creation, `setting '${property.name}'`, () => slot.write(value), property.source);
  }

  *#resolveByName(bean: unknown, creation: Creation): Task<Assignment[]> {
    const found: Assignment[] = [];
    for (const property of this.#autowiredByName(bean, creation.plan)) {
      const resolved = yield* this.values.resolve(property.value, property, creation);
      // A bean that is mere text or a number is not autowired either.
      if (isObject(resolved)) found.push({ property, resolved });
    }
    return found;
  }

  *#injectMembers(bean: object, creation: Creation): Task {
    const { plan } = creation;
    const members = plan.instantiation.kind === 'construct' ? plan.members : yield* this.#membersOfProduct(bean, plan);
    for (const member of members) yield* this.#injectMember(bean, member, creation);
  }

  *#bindProperties(bean: object, binding: PropertyBinding, creation: Creation): Task {
    const assignments = yield* whenLoaded(() => {
      const scope = new LinkScope(this.linker.services, creation.plan, binding.source, []);
      const found = new (optionsSupport.get().PropertyBinder)(scope, binding).assignmentsFor(bean);
      if (scope.findings.length > 0) throw errorOf(scope.findings);
      return found;
    });
    for (const assign of assignments)
      yield* this.userCode.run(creation, `taking the properties under '${binding.prefix}'`, assign, binding.source);
  }

  *#membersOfProduct(bean: object, plan: BeanPlan): Task<readonly MemberPlan[]> {
    const type = classOf(bean);
    const mayHaveMembers = this.linker.services.metadata.current !== undefined || plan.definition.autowire === 'byType';
    return type && mayHaveMembers ? yield* this.linker.membersFor(plan, type) : plan.members;
  }

  /** Where an optional bean is missing, a field is left as it is, and a method is called only if it has a default or other values. */
  *#injectMember(bean: object, { member, values, indispensable }: MemberPlan, creation: Creation): Task {
    const shown = member.isMethod ? undefined : () => typeOfValue(tryToRead(() => member.read(bean)));
    const resolved: unknown[] = [];
    for (const value of values) resolved.push(yield* this.values.inject(value, creation, shown));
    if (resolved.length > 0 && resolved.every((value) => value === undefined)) return;
    if (indispensable?.some((position) => resolved[position] === undefined)) return;
    yield* this.userCode.run(
      creation,
      `injecting '${member.name}'`,
      () => member.inject(bean, resolved),
      member.source,
    );
  }

  #autowiredByName(bean: unknown, plan: BeanPlan): PropertyPlan[] {
    if (!isObject(bean)) return [];
    const source = placeOf(plan.definition, 'autowire');
    const given = new Set(plan.properties.map(({ name }) => name));
    return writableNames(bean)
      .filter(
        (name) =>
          !given.has(name) &&
          this.names.isDefined(name) &&
          !this.names.definitions.get(this.names.canonical(name))?.abstract,
      )
      .map((name): PropertyPlan => {
        const value = referenceTo(name, source);
        return { name, description: `the property '${name}'`, path: [{ name, keyed: false }], value, source };
      })
      .filter((property) => !SIMPLE_TYPES.has(findSlot(this.linker.services, bean, property, plan).type()?.kind ?? ''));
  }
}

export function findSlot(
  { reflection: { properties } }: LinkServices,
  bean: unknown,
  { name, path, member, type, source }: PropertyPlan,
  { label }: BeanPlan,
): Slot {
  if (member && isObject(bean) && !(name in bean) && !(setterName(name) in bean)) {
    return {
      type: () => properties.typeOf(bean, member.name, () => typeOfValue(member.read(bean))),
      write: (value) => member.inject(bean, [value]),
    };
  }
  try {
    const slot = properties.slotAt(bean, path);
    // Only the plan knows what a factory is declared to return, and what lies along a path.
    return type?.mismatch ? { ...slot, type: () => preferDeclared(type, slot.type()) } : slot;
  } catch (error) {
    throw errorOf(withLocation(error, 'creation-failed', `${capitalize(label)} cannot set '${name}'`, source));
  }
}
