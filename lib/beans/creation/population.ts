import { attribute, errorOf } from '../../core/errors/beans-error.js';
import { isObject } from '../../core/objects.js';
import { slotAt, writableNames, type Slot } from '../../core/properties/property-access.js';
import type { Task } from '../../core/task.js';
import { capitalize } from '../../core/words.js';
import { placeOf } from '../definition/bean-definition.js';
import type { BeanPlan, PropertyPlan } from '../link/plan.js';
import type { BeanNames } from '../registry/bean-names.js';
import type { Creation } from './creation.js';
import type { UserCode } from './user-code.js';
import type { ValueResolver } from './value-resolution.js';

/** Types whose values come from text. As in Spring, autowiring leaves such properties alone. */
const SIMPLE_TYPES = new Set(['string', 'number', 'bigint', 'boolean', 'date', 'url']);

/** Sets the properties of a bean. */
export class Populator {
  constructor(
    private readonly values: ValueResolver,
    private readonly userCode: UserCode,
    private readonly names: BeanNames,
  ) {}

  /** As in Spring, every value is built before the first is set: autowired ones first, though they are set last. */
  *populate(bean: unknown, creation: Creation): Task {
    const { plan } = creation;
    const autowired = plan.definition.autowire === 'byName' ? this.#autowiredByName(bean, plan) : [];
    const resolved = new Map<PropertyPlan, unknown>();
    for (const property of [...autowired, ...plan.properties]) {
      resolved.set(property, yield* this.values.resolve(property.value, property, creation));
    }
    // A bean that is mere text or a number is not autowired either.
    for (const property of [
      ...plan.properties,
      ...autowired.filter((candidate) => isObject(resolved.get(candidate))),
    ]) {
      const slot = findSlot(bean, property, plan);
      const value = yield* this.values.fit(resolved.get(property), slot.type(), property.value, property, creation);
      yield* this.userCode.run(creation, `setting '${property.name}'`, () => slot.write(value), property.source);
    }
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
        const value = { kind: 'reference', name, toParent: false, source } as const;
        return { name, description: `the property '${name}'`, path: [{ name, keyed: false }], value, source };
      })
      .filter((property) => !SIMPLE_TYPES.has(findSlot(bean, property, plan).type()?.kind ?? ''));
  }
}

function findSlot(bean: unknown, { name, path, source }: PropertyPlan, { label }: BeanPlan): Slot {
  try {
    return slotAt(bean, path);
  } catch (error) {
    throw errorOf(attribute(error, 'creation-failed', `${capitalize(label)} cannot set '${name}'`, source));
  }
}
