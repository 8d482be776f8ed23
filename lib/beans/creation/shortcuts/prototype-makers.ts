import type { Class, Producer } from '../../../core/runtime/objects.js';
import { decapitalize } from '../../../core/text/words.js';
import type { ValueType } from '../../../reflection/conversion/value-type.js';
import { setterName } from '../../../reflection/properties/property-access.js';
import { appliedType, fit } from '../../link/fitting.js';
import type { Linker } from '../../link/linker.js';
import type { BeanPlan, InjectedValue, MemberPlan, PropertyPlan, Target, ValuePlan } from '../../link/plan.js';
import type { Initializer } from '../3-assembly/initialization.js';
import { findSlot } from '../3-assembly/population.js';
import { beanFailure } from '../tracking/failures.js';
import type { ImpliedCreations, Lineage } from './implied-creations.js';
import type { Maker, Shortcuts } from './shortcuts.js';

type Filler = (bean: object) => void;

/** Makers call each other, so a deeper tree is left to the pipeline, which needs no call stack. */
const DEEPEST = 32;
/** There is a maker for each object of the tree. */
const LARGEST = 1000;

/**
 * Turns the plan of a prototype into a function. That is for beans for which the pipeline has been seen to do
 * nothing but construct and fill them, without waiting, and whose source shows that it always will. Each method gives nothing where more would be needed.
 */
export class PrototypeMakers {
  #plain = new WeakSet<BeanPlan>();
  #size = 0;

  constructor(
    private readonly linker: Linker,
    private readonly shortcuts: Shortcuts,
    private readonly initializer: Initializer,
    private readonly implied: ImpliedCreations,
  ) {}

  /** Notes a prototype or a scoped bean that had no callback and met no post-processor. */
  notePlain(plan: BeanPlan): void {
    this.#plain.add(plan);
  }

  reset(): void {
    this.#plain = new WeakSet();
  }

  makerOf(plan: BeanPlan): Maker | undefined {
    this.#size = 0;
    const make = this.#bean([plan]);
    if (!make) return undefined;
    const { implied } = this;
    return () => {
      try {
        return make();
      } finally {
        implied.leave();
      }
    };
  }

  #bean(lineage: Lineage): Maker | undefined {
    const [plan] = lineage;
    const { instantiation, dependsOn, definition } = plan;
    if (!this.#plain.has(plan) || lineage.length > DEEPEST || ++this.#size > LARGEST) return undefined;
    if (instantiation.kind !== 'construct' || plan.bound || dependsOn.length > 0 || definition.autowire === 'byName')
      return undefined;
    if (instantiation.args.some(({ position }, index) => position !== index)) return undefined;
    if (!this.#buildsAlike(instantiation.type, plan)) return undefined;

    const args = whole(instantiation.args.map((argument) => this.#injected(argument, lineage)));
    const members = whole(plan.members.map((member) => this.#member(member, lineage)));
    const values = whole(plan.properties.map((property) => this.#value(property.value, property, lineage)));
    if (!args || !members || !values) return undefined;
    const construct = constructing(instantiation.fn, args, lineage, this.implied);
    if (members.length === 0 && values.length === 0) return construct;
    return () => {
      const bean = construct() as object;
      for (const fill of members) fill(bean);
      const made = values.map((make) => make());
      plan.properties.forEach((property, index) => this.#set(bean, property, made[index], lineage));
      return bean;
    };
  }

  #buildsAlike(type: Class, { definition, members, properties }: BeanPlan): boolean {
    const destroyers = [
      'destroy',
      'close',
      'shutdown',
      ...(definition.destroyMethodName ? [definition.destroyMethodName] : []),
    ];
    const callbacks = [...this.initializer.callbackNames, 'getObject', 'getObjectType', ...destroyers];
    const { reflection } = this.linker.services;
    // A path leads to other objects, whose classes are not known.
    if (properties.some(({ path, name }) => path[0]?.name !== name)) return false;
    const setters = properties.map(({ name }) => setterName(name));
    return reflection.buildsAlike(
      type,
      [...callbacks, ...setters],
      [
        ...setters,
        ...properties.flatMap(({ name }) => [name, decapitalize(name)]),
        ...members.flatMap(({ member: { name, method } }) => (method && name.startsWith('#') ? method : name)),
      ],
    );
  }

  #member({ member, values }: MemberPlan, lineage: Lineage): Filler | undefined {
    // Anything else is converted by what the instance holds.
    if (values.some(({ plan }) => plan.kind !== 'dependency')) return undefined;
    const makers = whole(values.map((value) => this.#injected(value, lineage)));
    if (!makers) return undefined;
    return (bean) => {
      const made = makers.map((make) => make());
      this.implied.running = lineage;
      try {
        member.inject(bean, made);
      } catch (error) {
        throw beanFailure(lineage, `injecting '${member.name}'`, error, member.source);
      }
    };
  }

  #set(bean: object, property: PropertyPlan, value: unknown, lineage: Lineage): void {
    this.implied.running = lineage;
    const slot = findSlot(this.linker.services, bean, property, lineage[0]);
    const fitted = this.#fit(value, appliedType(property.value, slot.type()), property.value, property, lineage);
    try {
      slot.write(fitted);
    } catch (error) {
      throw beanFailure(lineage, `setting '${property.name}'`, error, property.source);
    }
  }

  #injected({ plan, target, type }: InjectedValue, lineage: Lineage): Maker | undefined {
    const make = this.#value(plan, target, lineage);
    const applied = plan.kind === 'dependency' ? undefined : appliedType(plan, type);
    return make && applied ? () => this.#fit(make(), applied, plan, target, lineage) : make;
  }

  #value(plan: ValuePlan, target: Target, lineage: Lineage): Maker | undefined {
    switch (plan.kind) {
      case 'constant':
        return () => plan.value;
      case 'text':
        return () => this.#fit(plan.text, plan.type, plan, target, lineage);
      case 'bean':
        return this.#bean([plan.plan, ...lineage]);
      case 'reference':
        return plan.toParent ? undefined : this.#named(plan.name, lineage);
      case 'dependency': {
        const [only] = plan.candidates;
        const isFixed = only?.isLocal && !plan.isOpen && !plan.dependency.shape && !plan.dependency.timing;
        return isFixed ? this.#named(only.name, lineage) : undefined;
      }
      default:
        return undefined;
    }
  }

  #named(name: string, lineage: Lineage): Maker | undefined {
    const canonical = this.linker.services.names.canonical(name);
    const shared = name.startsWith('&') ? undefined : this.shortcuts.beans.get(canonical);
    if (shared !== undefined) return () => shared;
    const plan = this.linker.known(canonical);
    // A scoped bean has to come from its scope.
    return plan?.scope === 'prototype' ? this.#bean([plan, ...lineage]) : undefined;
  }

  #fit(value: unknown, type: ValueType | undefined, plan: ValuePlan, target: Target, [{ label }]: Lineage): unknown {
    return type ? fit(this.linker.services, value, type, { label, target, plan }) : value;
  }
}

function whole<T>(items: (T | undefined)[]): T[] | undefined {
  return items.includes(undefined) ? undefined : (items as T[]);
}

/** An array of arguments would cost as much as the object, so the usual counts do without one. */
function constructing(fn: Producer, args: readonly Maker[], lineage: Lineage, implied: ImpliedCreations): Maker {
  const type = fn as new (...args: unknown[]) => unknown;
  const [first, second, third] = args;
  const failure = (error: unknown): Error => beanFailure(lineage, 'its constructor', error);
  if (!first) {
    return () => {
      implied.running = lineage;
      try {
        return new type();
      } catch (error) {
        throw failure(error);
      }
    };
  }
  return () => {
    const all = third ? args.map((make) => make()) : undefined;
    const one = all ? undefined : first();
    const two = all ? undefined : second?.();
    implied.running = lineage;
    try {
      if (all) return new type(...all);
      return second ? new type(one, two) : new type(one);
    } catch (error) {
      throw failure(error);
    }
  };
}
