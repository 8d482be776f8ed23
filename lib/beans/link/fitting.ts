import { errorOf, findingsOf, refusal, withLocation } from '../../core/errors/beans-error.js';
import { looksSecret, MASK } from '../../core/errors/secrets.js';
import { classOf, describeKind, isObject } from '../../core/runtime/objects.js';
import { capitalize, shorten } from '../../core/text/words.js';
import { describeOrigin, itemsOf, type TextPart } from '../../env/placeholder-resolver.js';
import type { ValuePath } from '../../reflection/conversion/conversions.js';
import { unfilledCollections } from '../../reflection/conversion/own-objects.js';
import { Misfit } from '../../reflection/conversion/scalars.js';
import {
  lacksOption,
  listTypeOf,
  tableTypeOf,
  typeOfEntry,
  typeOfItem,
} from '../../reflection/conversion/type-parts.js';
import {
  ANY,
  classOfType,
  describeValueType,
  isKnown,
  type ValueType,
} from '../../reflection/conversion/value-type.js';
import type { LinkServices } from './link-scope.js';
import type { PartOfInjection } from './link-warnings.js';
import type { Target, ValuePlan } from './plan.js';
import { nameOfEntry, ownContentsOf } from './value-contents.js';

/** Where a value is going, and where it came from. */
export interface Injection {
  readonly label: string;
  readonly target: Target;
  readonly plan: ValuePlan;
}

/** What converts values, and warns of those that it passes on. */
export type Fitter = Pick<LinkServices, 'conversions' | 'warnings'>;

/**
 * Converts a value for its target, or one `part` of it. Linking calls this to try text out, and creation to get the value.
 * @throws StillLoading, or a BeansError at the value's place
 */
export function fit(
  { conversions, warnings }: Fitter,
  value: unknown,
  type: ValueType,
  whole: Injection,
  { path, plan }: Pick<PartOfInjection, 'path' | 'plan'> = { path: [], plan: whole.plan },
): unknown {
  try {
    const listener =
      type.isAdvisory || type.kind === 'union' || isObject(value)
        ? warnings.listenerFor({ whole, path, plan })
        : undefined;
    const items = typeof value === 'string' ? itemsOf(textPartsOf(plan)) : undefined;
    const converted = conversions.convert(items && listTypeOf(type) ? [...items] : value, type, {
      from: plan.source,
      listener,
    });
    if (!isObject(value) || !unfilledCollections.has(value)) return converted;
    const wanted = ['array', 'set', 'map', 'object'].includes(type.kind) ? classOfType(type) : classOf(value);
    if (converted === value && wanted === classOf(value)) return value;
    throw refusal('dependency-cycle', 'That collection is in a cycle, so it is still empty and cannot be converted.', {
      hint: `Break the cycle, or define it as ${describeValueType(type)}.`,
    });
  } catch (error) {
    if (!(error instanceof Misfit) && !findingsOf(error)) throw error;
    const subject = describeGiving(value, { ...whole, target: targetOfPart(whole.target, path), plan });
    if (!(error instanceof Misfit)) throw errorOf(withLocation(error, 'bad-value', subject, plan.source));
    const origins = originsOf(plan);
    const unresolved = typeof value === 'string' && value.includes('${') && origins.length === 0;
    const remedy = unresolved
      ? 'No configurer has resolved its placeholder. Is there a <context:property-placeholder/>?'
      : error.hint;
    const hint = [...origins, remedy ?? "Correct the value, or state another type with 'type'."].join('\n');
    throw refusal('bad-value', `${subject}, which needs ${error.expected}.`, {
      source: plan.source,
      hint,
      cause: error.cause,
    });
  }
}

/** "'pool' gives '80x' to the property 'port'", with a secret masked. */
export function describeGiving(value: unknown, { label, target, plan }: Injection): string {
  const isMasked = isSecret(target, textPartsOf(plan)) || namesSecret(plan);
  // Linking tries a table out with an empty Map, whatever it will be.
  const kind = describeKind(value instanceof Map && plan.kind !== 'map' && plan.kind !== 'reference' ? {} : value);
  const shown = typeof value === 'string' ? `'${isMasked ? MASK : shorten(value)}'` : kind;
  return `${capitalize(label)} gives ${shown} to ${target.description}`;
}

export function originsOf(plan: ValuePlan): string[] {
  return textPartsOf(plan).flatMap(({ origin }) =>
    origin ? `It comes from the property ${describeOrigin(origin)}.` : [],
  );
}

function textPartsOf(plan: ValuePlan): readonly TextPart[] {
  return 'parts' in plan ? (plan.parts ?? []) : [];
}

/** `ssl.ca[0]` */
export function describePath(path: ValuePath): string {
  return path.map((step, at) => (typeof step === 'number' ? `[${step}]` : at > 0 ? `.${step}` : step)).join('');
}

/** An item is spoken of as its list is, and an entry by its key. */
export function targetOfPart(target: Target, path: ValuePath): Target {
  const last = path.findLastIndex((step) => typeof step === 'string');
  if (last === -1) return target;
  const name = describePath(path.slice(0, last + 1));
  const description = target.isOptions ? `the option '${name}'` : `'${name}' of ${target.description}`;
  return { description, name: `${target.name ?? ''}[${name}]` };
}

/** An expression such as `#{environment['db.password']}` gives a secret. */
function namesSecret(plan: ValuePlan): boolean {
  return plan.kind === 'expression' && plan.parts.some(({ text }) => looksSecret(text));
}

export function isSecret(target: Pick<Target, 'name'>, parts: readonly TextPart[]): boolean {
  return (
    looksSecret(target.name ?? '') || parts.some((part) => part.origin?.secret ?? looksSecret(part.defaultFor ?? ''))
  );
}

/** The type that a resolved value is converted to for a target of this type, if any. What states a type of its own keeps that. */
export function appliedType(plan: ValuePlan, type: ValueType | undefined): ValueType | undefined {
  if (!isKnown(type)) return undefined;
  if ('type' in plan && plan.type) {
    // It may yet be put in a collection.
    const isItem = (type.kind === 'array' || type.kind === 'set') && plan.type.kind !== 'string';
    return isItem ? { kind: type.kind } : undefined;
  }
  const contents = ownContentsOf(plan);
  if (!contents || !statesType(contents)) return type;
  const ofPart = (part: ValuePlan, declared: ValueType | undefined): ValueType => appliedType(part, declared) ?? ANY;
  if ('items' in contents) {
    const list = listTypeOf(type);
    return list ? { ...list, items: contents.items.map((item, at) => ofPart(item, typeOfItem(list, at))) } : type;
  }
  const table = tableTypeOf(type, contents.entries.map(nameOfEntry));
  if (!table) return type;
  const fields = new Map(table.fields);
  for (const entry of contents.entries) {
    const name = nameOfEntry(entry);
    if (name !== undefined && !lacksOption(table, name))
      fields.set(name, ofPart(entry.value, typeOfEntry(table, name)));
  }
  return { ...table, fields };
}

function statesType(plan: ValuePlan): boolean {
  const contents = ownContentsOf(plan);
  if (!contents) return 'type' in plan && plan.type !== undefined;
  return 'items' in contents
    ? contents.items.some(statesType)
    : contents.entries.some(({ value }) => statesType(value));
}
