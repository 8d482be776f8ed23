import type { Source } from '../../core/places/source.js';
import { capitalize } from '../../core/text/words.js';
import { listTypeOf, tableTypeOf, typeOfEntry, typeOfItem } from '../../reflection/conversion/type-parts.js';
import { isKnown, type TableType, type ValueType } from '../../reflection/conversion/value-type.js';
import { isForbiddenName, parsePropertyPath } from '../../reflection/properties/property-path.js';
import type { BeanOptions, PropertyValue } from '../definition/bean-definition.js';
import { optionsOverlap } from '../definition/inheritance.js';
import type { LinkScope } from '../link/link-scope.js';
import { textPlan, type EntryPlan, type ListPlan, type TablePlan, type ValuePlan } from '../link/plan.js';
import type { ValueLinker } from '../link/value-linking.js';
import { groupByField } from './field-matching.js';
import { settingsUnder, type Setting } from './settings.js';

/** The plan of the object that a bean's options make, for a parameter of this type. */
export function planOptions(
  scope: LinkScope,
  values: Pick<ValueLinker, 'link'>,
  options: BeanOptions,
  type: ValueType | undefined,
): TablePlan {
  const written = options.values.flatMap((option, position) =>
    settingOf(scope, values, option, options.values.slice(0, position)),
  );
  const ranks = scope.services.propertySources().length;
  const bound = options.prefixes
    .toReversed()
    .flatMap((prefix, position) =>
      prefix.kind === 'text'
        ? settingsUnder(scope, { prefix: prefix.text.trim(), source: prefix.source }, type, 1 + position * ranks)
        : [],
    );
  const source = options.values[0]?.source ?? options.prefixes[0]?.source ?? scope.source;
  return planTable(scope, [...written, ...bound], type, source);
}

function settingOf(
  scope: LinkScope,
  values: Pick<ValueLinker, 'link'>,
  option: PropertyValue,
  earlier: readonly PropertyValue[],
): Setting | [] {
  const { name, source = option.value.source ?? scope.source } = option;
  const plan = values.link(option.value);
  const rival = earlier.find((other) => optionsOverlap(name, other.name));
  if (rival) {
    const message = `${capitalize(scope.label)} has the options '${rival.name}' and '${name}', which set the same.`;
    scope.report({ code: 'bad-property', message, source, hint: 'Keep one of the two.' });
    return [];
  }
  const steps = scope.attempt(
    () => parsePropertyPath(name),
    () => `${capitalize(scope.label)} cannot have the option '${name}'`,
    source,
  );
  return steps ? { steps, style: 'option', rank: 0, name, source, value: () => plan } : [];
}

export function planTable(
  scope: LinkScope,
  settings: readonly Setting[],
  type: ValueType | undefined,
  source: Source | undefined,
): TablePlan {
  const table = tableTypeOf(type);
  const entries = [...fieldsOf(scope, settings, table)].flatMap(([name, group]): EntryPlan | [] => {
    const value = planValue(scope, group, typeOfEntry(table, name));
    return value ? { key: textPlan(name, group[0]?.source), value } : [];
  });
  return { kind: 'props', entries, source };
}

/** A library that merges its options into an object would let a property change what all objects inherit. */
export function fieldsOf(
  scope: LinkScope,
  settings: readonly Setting[],
  table: TableType | undefined,
): Map<string, Setting[]> {
  const groups = groupByField(settings, table);
  for (const [name, [first]] of groups) {
    if (!isForbiddenName(name) || !first) continue;
    groups.delete(name);
    scope.services.warnings.once(
      first.name,
      `'${first.name}' has no effect: no option may be named '${name}'.`,
      first.source,
    );
  }
  return groups;
}

/** `settings` are those of one field, the one that wins first. Gives nothing where only stray variables are left. */
export function planValue(
  scope: LinkScope,
  settings: readonly Setting[],
  type: ValueType | undefined,
): ValuePlan | undefined {
  const whole = settings.find(({ steps }) => steps.length === 0);
  const inner = settings.filter(({ steps, rank }) => steps.length > 0 && rank <= (whole?.rank ?? Infinity));
  const [first] = inner;
  if (!first) return whole?.value();
  if (indexOf(first, type) !== undefined) return planList(scope, inner, first, type);
  const table = planTable(scope, inner, type, first.source);
  if (table.entries.length === 0) return whole?.value();
  if (whole?.rank === first.rank)
    scope.services.warnings.once(
      whole.name,
      `'${whole.name}' has no effect beside '${first.name}'. Keep one of the two.`,
      whole.source,
    );
  return table;
}

function indexOf({ steps: [step], style }: Setting, type: ValueType | undefined): number | undefined {
  if (!step || !/^\d{1,6}$/.test(step.name)) return undefined;
  const isList = isKnown(type) ? listTypeOf(type) !== undefined : step.keyed || style === 'variable';
  return isList ? Number(step.name) : undefined;
}

/** A list comes whole from the source that wins. */
function planList(
  scope: LinkScope,
  settings: readonly Setting[],
  first: Setting,
  type: ValueType | undefined,
): ListPlan {
  const byIndex = new Map<number | undefined, Setting[]>();
  for (const setting of settings.filter(({ rank }) => rank === first.rank)) {
    const index = indexOf(setting, type);
    byIndex.set(index, [...(byIndex.get(index) ?? []), { ...setting, steps: setting.steps.slice(1) }]);
  }
  const items: ValuePlan[] = [];
  for (let index = 0, group = byIndex.get(0); group; group = byIndex.get(++index)) {
    byIndex.delete(index);
    const item = planValue(scope, group, typeOfItem(listTypeOf(type), index));
    if (item) items.push(item);
  }
  for (const [{ name, source } = first] of byIndex.values()) {
    const message = `${capitalize(scope.label)} cannot use '${name}': its list has no item ${items.length}.`;
    scope.report({
      code: 'bad-property',
      message,
      source,
      hint: 'Number the items from 0, without a gap, in one source.',
    });
  }
  return { kind: 'list', items, source: first.source };
}
