// A list or a table can be written in several ways. Here they all look alike, so that they get the same checks.
import type { Source } from '../../core/places/source.js';
import type { Expression } from '../../expression/syntax-tree.js';
import type { BeanDefinition } from '../definition/bean-definition.js';
import { partsOf, type BeanValue } from '../definition/bean-value.js';
import { isDataDefinition, isPlainObjectDefinition } from '../definition/data-definitions.js';
import { hasExpression } from './expression-linking.js';
import { LinkScope, type LinkServices } from './link-scope.js';
import { optionsSupport } from './options-linking.js';
import {
  referenceTo,
  textPlan,
  type BeanPlan,
  type EntryPlan,
  type ListPlan,
  type TablePlan,
  type ValuePlan,
} from './plan.js';

export type Contents = ListPlan | TablePlan;

export function nameOfEntry({ key }: EntryPlan): string | undefined {
  return key.kind === 'text' ? key.text : undefined;
}

/** What is in a collection, in an inner bean that is mere data, or in an inline list or map. */
export function ownContentsOf(plan: ValuePlan): Contents | undefined {
  if ('items' in plan || 'entries' in plan) return plan;
  if (plan.kind === 'bean') return contentsOfBean(plan.plan, plan.source);
  const literal = outlineOfExpression(plan);
  return literal && ownContentsOf(literal);
}

/** What an expression comes to, as far as it is written as a literal. */
export function outlineOfExpression(plan: ValuePlan): ValuePlan | undefined {
  if (plan.kind !== 'expression' || plan.type || plan.namesBean) return undefined;
  const [only, other] = plan.template.pieces;
  return typeof only === 'object' && other === undefined ? outlineOfLiteral(only, plan.source) : undefined;
}

/**
 * The same, and for a reference to a bean that is mere data, what is in that.
 * @throws StillLoading
 */
export function contentsOf(services: LinkServices, plan: ValuePlan): Contents | undefined {
  if (plan.kind !== 'reference') return ownContentsOf(plan);
  const { names, merged } = services;
  const definition = plan.toParent ? undefined : merged.tryLocal(names.canonical(plan.name));
  return definition && isDataDefinition(definition) ? contentsOfDefinition(services, definition) : undefined;
}

const CONTENT = /^(source(List|Set|Map)|properties)$/;

export function contentsOfBean(
  { definition, properties, instantiation }: BeanPlan,
  source: Source | undefined,
): Contents | undefined {
  if (!isDataDefinition(definition)) return undefined;
  if (!isPlainObjectDefinition(definition)) {
    const content = properties.find(({ name }) => CONTENT.test(name));
    return content && ownContentsOf(content.value);
  }
  // `new Object(options)` gives the options themselves.
  const [given] = 'args' in instantiation ? instantiation.args : [];
  const own = properties.flatMap(({ path: [step, deeper], value, source: place }) =>
    step && !deeper ? { key: textPlan(step.name, place), value, isForced: step.keyed } : [],
  );
  return { kind: 'props', entries: [...(given && 'entries' in given.plan ? given.plan.entries : []), ...own], source };
}

function contentsOfDefinition(services: LinkServices, definition: BeanDefinition): Contents | undefined {
  if (!isDataDefinition(definition)) return undefined;
  const { propertyValues, options, source } = definition;
  if (!isPlainObjectDefinition(definition)) {
    const content = propertyValues.find(({ name }) => CONTENT.test(name));
    return content && ownContentsOf(outlineOf(services, content.value, source));
  }
  const link = (value: BeanValue): ValuePlan => outlineOf(services, value, source);
  const silent = new LinkScope(services, { name: '', label: '', scope: '' }, source, []);
  const fromOptions = options ? optionsSupport.get().planOptions(silent, { link }, options, undefined).entries : [];
  const entries = propertyValues.flatMap(({ name, value, source: place }) => {
    const [, forced, plain] = /^\[([^\]]*)\]$|^([^.[]+)$/.exec(name) ?? [];
    const key = forced ?? plain;
    return key === undefined ? [] : { key: textPlan(key, place), value: link(value), isForced: !plain };
  });
  return { kind: 'props', entries: [...fromOptions, ...entries], source };
}

/** Stands for a value that shows only at creation, or that its own definition has checked. */
function opaque(source: Source | undefined): ValuePlan {
  return { kind: 'constant', value: null, source };
}

/** A plan that is good for checks alone. The bean that has the value links it, and reports what is wrong with it as such. */
function outlineOf(services: LinkServices, value: BeanValue, fallback: Source | undefined): ValuePlan {
  const source = value.source ?? fallback;
  const inner = (part: BeanValue): ValuePlan => outlineOf(services, part, source);
  if (value.kind === 'text' && value.type === undefined && !hasExpression(partsOf(value)))
    return { ...textPlan(value.text, source), parts: partsOf(value) };
  if (value.kind === 'reference' && !value.toParent) return referenceTo(value.name, source);
  if (value.kind === 'bean') return contentsOfDefinition(services, value.definition) ?? opaque(source);
  if ('items' in value) return { kind: value.kind, items: value.items.map(inner), source };
  if (!('entries' in value)) return opaque(source);
  return {
    kind: value.kind,
    entries: value.entries.map((each) => ({ key: inner(each.key), value: inner(each.value) })),
    source,
  };
}

function outlineOfLiteral(expression: Expression, source: Source | undefined, isKey = false): ValuePlan {
  const inner = (part: Expression): ValuePlan => outlineOfLiteral(part, source);
  if (expression.kind === 'list') return { kind: 'list', items: expression.items.map(inner), source };
  if (expression.kind === 'map') {
    const entries = expression.entries.map(([key, value]) => ({
      key: outlineOfLiteral(key, source, true),
      value: inner(value),
    }));
    return { kind: 'map', entries, source };
  }
  if (expression.kind === 'name' || expression.kind === 'bean')
    return isKey ? textPlan(expression.name, source) : referenceTo(expression.name, source);
  if (expression.kind !== 'literal') return opaque(source);
  return isKey ? textPlan(String(expression.value), source) : { kind: 'constant', value: expression.value, source };
}
