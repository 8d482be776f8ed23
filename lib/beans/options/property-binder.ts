// `@ConfigurationProperties`: sets the fields of a bean from the properties under a prefix.
import { isObject, isPlainObject, isProducer, type Class } from '../../core/runtime/objects.js';
import type { ValuePath } from '../../reflection/conversion/conversions.js';
import { lacksOption, tableTypeOf, typeOfEntry } from '../../reflection/conversion/type-parts.js';
import {
  preferDeclared,
  typeOfValue,
  type ObjectType,
  type ValueType,
} from '../../reflection/conversion/value-type.js';
import { readPath, tryToRead, writableNames } from '../../reflection/properties/property-access.js';
import type { PropertyBinding } from '../definition/bean-definition.js';
import { fit, type Injection } from '../link/fitting.js';
import type { LinkScope } from '../link/link-scope.js';
import { textPlan, type InjectedValue, type Target, type ValuePlan } from '../link/plan.js';
import { checkFit, warnOfBooleanText } from '../link/value-checking.js';
import { nameOfEntry } from '../link/value-contents.js';
import { partsOfValue } from '../link/value-parts.js';
import { fieldsOf, planTable, planValue } from './options-plan.js';
import { settingsUnder, type Setting } from './settings.js';

function targetOf({ prefix }: PropertyBinding): Target {
  return { name: prefix, description: `its properties under '${prefix}'` };
}

/**
 * Checks the properties against what the class shows of its fields.
 * @throws StillLoading
 */
export function foreseeBinding(scope: LinkScope, binding: PropertyBinding, owner: Class): InjectedValue {
  const { properties } = scope.services.reflection;
  const { names, isComplete } = properties.namesOf(owner);
  const fields = new Map(names.map((name) => [name, properties.foresee(owner, [{ name, keyed: false }]).type]));
  const type: ValueType = { kind: 'object', fields, isComplete };
  const plan = planTable(scope, settingsUnder(scope, binding, type), type, binding.source);
  const target = targetOf(binding);
  checkFit(scope, plan, type, target, false);
  return { plan, type, target };
}

/** Binds one instance. What a field starts with shows its type, and an object there keeps what no property sets. */
export class PropertyBinder {
  readonly #whole: Injection;

  constructor(
    private readonly scope: LinkScope,
    private readonly binding: PropertyBinding,
  ) {
    this.#whole = { label: scope.label, target: targetOf(binding), plan: textPlan('', binding.source) };
  }

  /**
   * Converts the values, and gives the assignments, which are the user's code where there are setters.
   * @throws StillLoading
   */
  assignmentsFor(bean: object): (() => unknown)[] {
    const type = this.#typeOf(bean, undefined);
    return this.#bind(bean, settingsUnder(this.scope, this.binding, type), type, []);
  }

  #bind(owner: object, settings: readonly Setting[], table: ObjectType, path: ValuePath): (() => unknown)[] {
    const { reflection, warnings } = this.scope.services;
    return [...fieldsOf(this.scope, settings, table)].flatMap(([name, group]) => {
      const type = typeOfEntry(table, name);
      const inner = [...path, name];
      if (lacksOption(table, name)) {
        const plan = planValue(this.scope, group, undefined);
        if (plan) warnings.unknownOption({ whole: this.#whole, path: inner, plan }, table, group[0]?.source);
        return [];
      }
      const slot = reflection.properties.slotAt(owner, [{ name, keyed: false }]);
      const current = tryToRead(() => readPath(owner, [{ name, keyed: false }]));
      const nested = group.filter(({ steps }) => steps.length > 0);
      const holder = nested[0] === group[0] ? holderOfFields(current, type) : undefined;
      if (holder) {
        const assignments = this.#bind(holder, nested, this.#typeOf(holder, type), inner);
        return holder === current || assignments.length === 0
          ? assignments
          : [...assignments, () => slot.write(holder)];
      }
      const plan = planValue(this.scope, group, type);
      if (!plan) return [];
      const value = this.#convert(plan, type, inner);
      const isAdded = current instanceof Map && value instanceof Map && 'entries' in plan;
      return () => slot.write(isAdded ? new Map([...current, ...value]) : value);
    });
  }

  #typeOf(owner: object, declared: ValueType | undefined): ObjectType {
    const { properties } = this.scope.services.reflection;
    const table = isPlainObject(owner) ? tableTypeOf(declared) : undefined;
    const fields = new Map(table?.fields);
    for (const name of [...writableNames(owner), ...properties.declaredFields(owner)]) {
      const shown = properties.slotAt(owner, [{ name, keyed: false }]).type();
      fields.set(name, preferDeclared(typeOfEntry(table, name), shown));
    }
    const isComplete = !isPlainObject(owner) || (table?.kind === 'object' && table.isComplete);
    return { kind: 'object', fields, values: table?.values, isComplete };
  }

  #convert(plan: ValuePlan, type: ValueType | undefined, path: ValuePath): unknown {
    const { services } = this.scope;
    const parts = partsOfValue(services, plan, type).map((part) => ({ ...part, path: [...path, ...part.path] }));
    warnOfBooleanText(services, this.#whole, parts);
    return type ? fit(services, valueOf(plan), type, this.#whole, { path, plan }) : valueOf(plan);
  }
}

/** The object whose own fields nested properties go to: an instance itself, a copy of a plain one, or a new one. */
function holderOfFields(current: unknown, type: ValueType | undefined): object | undefined {
  if (isPlainObject(current)) return { ...current };
  if (isObject(current)) return typeOfValue(current)?.kind === 'instance' ? current : undefined;
  const loaded = type?.kind === 'unloaded' ? type.load() : type;
  return loaded?.kind === 'instance' && isProducer(loaded.of)
    ? (Reflect.construct(loaded.of, []) as object)
    : undefined;
}

/** Properties hold only text. */
function valueOf(plan: ValuePlan): unknown {
  if ('items' in plan) return plan.items.map(valueOf);
  if ('entries' in plan)
    return Object.fromEntries(plan.entries.map((entry) => [String(nameOfEntry(entry)), valueOf(entry.value)]));
  return plan.kind === 'text' ? plan.text : null;
}
