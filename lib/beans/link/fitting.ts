import type { Conversions } from '../../reflection/conversion/conversions.js';
import { Misfit } from '../../reflection/conversion/scalars.js';
import type { ValueType } from '../../reflection/conversion/value-type.js';
import { attribute, errorOf, findingsOf, refusal } from '../../core/errors/beans-error.js';
import { looksSecret, MASK } from '../../core/errors/secrets.js';
import { describeKind } from '../../core/objects.js';
import { capitalize, shorten } from '../../core/words.js';
import { describeOrigin, type TextPart } from '../../env/placeholder-resolver.js';
import type { Target, ValuePlan } from './plan.js';

/** Where a value is going, and where it came from. */
export interface Injection {
  readonly label: string;
  readonly target: Target;
  readonly plan: ValuePlan;
}

/**
 * Converts a value for its target. Linking calls this to try text out, and creation to get the value.
 * @throws StillLoading, or a BeansError at the value's place
 */
export function fit(conversions: Conversions, value: unknown, type: ValueType, injection: Injection): unknown {
  const { label, target, plan } = injection;
  try {
    return conversions.convert(value, type, plan.source);
  } catch (error) {
    if (!(error instanceof Misfit) && !findingsOf(error)) throw error;
    const parts = 'parts' in plan ? (plan.parts ?? []) : [];
    const shown =
      typeof value === 'string'
        ? `'${isSecret(target, parts) || namesSecret(plan) ? MASK : shorten(value)}'`
        : describeKind(value);
    const subject = `${capitalize(label)} gives ${shown} to ${target.description}`;
    if (!(error instanceof Misfit)) throw errorOf(attribute(error, 'bad-value', subject, plan.source));
    const origins = parts.flatMap(({ origin }) =>
      origin ? [`It comes from the property ${describeOrigin(origin)}.`] : [],
    );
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

/** An expression such as `#{environment['db.password']}` gives a secret. */
function namesSecret(plan: ValuePlan): boolean {
  return plan.kind === 'expression' && plan.parts.some(({ text }) => looksSecret(text));
}

export function isSecret(target: Pick<Target, 'name'>, parts: readonly TextPart[]): boolean {
  return (
    looksSecret(target.name ?? '') || parts.some((part) => part.origin?.secret ?? looksSecret(part.defaultFor ?? ''))
  );
}

/** The type that a resolved value is converted to for a target of this type, if any. */
export function appliedType(plan: ValuePlan, type: ValueType | undefined): ValueType | undefined {
  if (!type || !takesTargetType(plan, type)) return undefined;
  // Items whose type the file states keep it, whatever the target's initial items are.
  const statesItemTypes = 'items' in plan && plan.items.some((item) => 'type' in item && item.type);
  return statesItemTypes && 'element' in type ? { kind: type.kind } : type;
}

/** Whether the target's type applies. Text with a stated type keeps that, though it may yet be put in a collection. */
export function takesTargetType(plan: ValuePlan, type: ValueType): boolean {
  return (
    !('type' in plan) ||
    plan.type === undefined ||
    ((type.kind === 'array' || type.kind === 'set') && plan.type.kind !== 'string')
  );
}
