import { statedClassName } from '../../beans/definition/bean-definition.js';
import { isSecret } from '../../beans/link/fitting.js';
import type { BeanPlan, DependencyPlan, ValuePlan } from '../../beans/link/plan.js';
import { slotsOf, type Slot } from '../../context/inspection/wiring.js';
import { looksSecret, MASK, maskWithin } from '../../core/errors/secrets.js';
import { describeKind, isObject } from '../../core/runtime/objects.js';
import { describeOrigin, type TextPart } from '../../env/placeholder-resolver.js';

const LONGEST_TEXT = 300;
const MOST_ITEMS = 50;

/** What stands for the whole of a bean, as the argument of a `java.lang.String` or the content of a `util:map` does. */
const CONTENT = /^(value|text|source(List|Set|Map)|properties)$/;

/** Its class or its factory. */
export function describeMaker({ definition }: Pick<BeanPlan, 'definition'>): string {
  const { beanClass, factoryBeanName, factoryMethodName, instanceSupplier } = definition;
  const beanClassName = statedClassName(definition) ?? beanClass?.name;
  const owner = factoryBeanName ?? beanClassName ?? (instanceSupplier && 'a function') ?? '';
  return factoryMethodName === undefined ? owner : `${owner}.${factoryMethodName}()`;
}

/** One value of a bean as text, with its secrets masked, and the properties that have gone into it. */
export function describeSlot(bean: BeanPlan, slot: Slot): { text: string; origins: string[] } {
  const origins = new Set<string>();
  const describe = (value: ValuePlan, names: string): string => {
    switch (value.kind) {
      case 'text':
      case 'expression': {
        const parts = value.parts ?? [{ text: value.kind === 'text' ? value.text : '' }];
        for (const origin of parts.flatMap(originOf)) origins.add(origin);
        return looksSecret(names) ? MASK : describeText(parts, value.kind === 'text');
      }
      case 'constant':
        return describeConstant(value.value, names);
      case 'reference':
        return `the bean '${value.name}'${value.toParent ? ' of the parent context' : ''}`;
      case 'dependency':
        return describeDependency(value);
      case 'injection-point':
        return 'the injection point';
      case 'bean': {
        const given = slotsOf(value.plan).map(
          (inner) =>
            `${inner.name ?? inner.target}: ${describe(inner.value, `${names} ${namesOf(value.plan, inner)}`)}`,
        );
        return `${describeMaker(value.plan)} { ${listed(given)} }`.replace('{  }', '{}');
      }
      case 'list':
      case 'set':
        return `[${listed(value.items.map((item) => describe(item, names)))}]`;
      case 'map':
      case 'props': {
        const entries = value.entries.map(
          ({ key, value: item }) =>
            `${describe(key, '')}: ${describe(item, `${names} ${key.kind === 'text' ? key.text : ''}`)}`,
        );
        return `{ ${listed(entries)} }`;
      }
    }
  };
  return { text: describe(slot.value, namesOf(bean, slot)), origins: [...origins] };
}

/** The names that decide whether a value is secret. */
function namesOf(bean: BeanPlan, { name }: Slot): string {
  return name === undefined || CONTENT.test(name) ? bean.name : name;
}

function describeText(parts: readonly TextPart[], isQuoted: boolean): string {
  const text = maskWithin(parts.map((part) => (isSecret({ name: '' }, [part]) ? MASK : part.text)).join(''));
  const short = text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}...` : text;
  return isQuoted && text !== MASK ? `"${short}"` : short;
}

function describeConstant(value: unknown, names: string): string {
  if (isObject(value) || value === null || value === undefined) return describeKind(value);
  if (looksSecret(names)) return MASK;
  return describeText([{ text: (value as { toString(): string }).toString() }], typeof value === 'string');
}

function describeDependency({ dependency: { type, name, shape, timing }, candidates, isOpen }: DependencyPlan): string {
  const chosen = listed(candidates.map((candidate) => `'${candidate.name}'`));
  const beans = candidates.length === 0 ? `no bean${isOpen ? ' so far' : ''}` : `the bean${shape ? 's' : ''} ${chosen}`;
  const way = type && name === undefined ? `by the type ${type.name}` : 'by name';
  return `${beans}, ${way}${{ lazy: ', lazily', provider: ', through a provider', now: '' }[timing ?? 'now']}`;
}

function originOf({ origin, defaultFor }: TextPart): string[] {
  if (origin) return [`the property ${describeOrigin(origin)}`];
  return defaultFor === undefined ? [] : [`the default for '${defaultFor}', which no source has`];
}

function listed(items: readonly string[]): string {
  const more = items.length > MOST_ITEMS ? [`and ${items.length - MOST_ITEMS} more`] : [];
  return [...items.slice(0, MOST_ITEMS), ...more].join(', ');
}
